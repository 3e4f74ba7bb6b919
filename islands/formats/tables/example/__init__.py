"""A small, invented science faculty to start from."""

import csv
from pathlib import Path

from islands.errors import InputError
from islands.files import writing
from islands.formats.tables.cells.schema import PROBLEM_TABLES
from islands.formats.tables.layout.sources import (
    is_workbook,
    refuse_other_spreadsheets,
    table_files,
)
from islands.formats.tables.problem.rows import Cells
from islands.formats.tables.problem.write import write_rows

_FACULTY = Path(__file__).with_name("faculty")


def write_example(path: Path) -> None:
    """Write it as CSV tables or a workbook, never over or among someone's own tables."""
    if path.suffix.lower() in (".csv", ".xlsm", ".xls", ".ods", ".tim", ".ctt", ".xml"):
        raise InputError(f"{path}: name a folder for CSV tables, or a file that ends in .xlsx.")
    refuse_other_spreadsheets(path)
    with writing(path):
        if path.is_dir() and not is_workbook(path):
            taken = [path / name for name in table_files(path)]
        else:
            taken = [path] if path.exists() or path.is_symlink() else []
    if taken:
        raise InputError(f"{taken[0]} exists already, so nothing was written. Choose a new name.")
    write_rows({schema.name: _rows(schema.name) for schema in PROBLEM_TABLES}, path)


def _rows(table: str) -> list[Cells]:
    """As an office would type them. Written from a `Problem`, a year's enrolments would be
    repeated for each of its subgroups."""
    lines = (_FACULTY / f"{table}.csv").read_text(encoding="utf-8").splitlines()
    return [[int(cell) if cell.isdigit() else cell for cell in row] for row in csv.reader(lines)]
