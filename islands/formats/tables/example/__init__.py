"""A small, invented science faculty to start from."""

import csv
from pathlib import Path

from islands.formats.tables.cells.schema import PROBLEM_TABLES
from islands.formats.tables.problem.rows import Cells
from islands.formats.tables.problem.write import require_new, write_rows

_FACULTY = Path(__file__).with_name("faculty")


def write_example(path: Path) -> None:
    """Write it as CSV tables or a workbook, never over or among someone's own tables."""
    require_new(path)
    write_rows({schema.name: _rows(schema.name) for schema in PROBLEM_TABLES}, path)


def _rows(table: str) -> list[Cells]:
    """As an office would type them. Written from a `Problem`, a year's enrolments would be
    repeated for each of its subgroups."""
    lines = (_FACULTY / f"{table}.csv").read_text(encoding="utf-8").splitlines()
    return [[int(cell) if cell.isdigit() else cell for cell in row] for row in csv.reader(lines)]
