"""Writing a problem's tables, as CSV files or as a workbook to edit."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from islands.errors import InputError
from islands.files import atomic_path, writing
from islands.formats.tables.cells.escaping import escape, workbook_cell
from islands.formats.tables.cells.schema import RULES, TRAVEL
from islands.formats.tables.layout.sources import (
    CHOICES_SHEET,
    is_workbook,
    refuse_other_spreadsheets,
    table_files,
)
from islands.formats.tables.problem.rows import Cells, problem_rows
from islands.model.problem import Problem
from islands.model.rule_types import RULE_TYPES
from islands.model.week import DAY_NAMES

MAX_SHEET_ROWS = 1_048_576

_LONGEST_CHOICES = 255  # characters; Excel calls a file with more damaged
_NUMBERS = {"meetings", "size", "capacity", "weight", "meeting", "allowance"}


def write_tables(problem: Problem, path: str | Path) -> None:
    """Write a folder of CSV files, or a workbook if `path` ends in .xlsx.

    They read back as the same problem. Empty tables are written too: they show their columns.
    """
    if problem.offerings is not None:
        raise InputError(f"{path}: an ITC-2019 problem cannot be written as tables.")
    try:
        tables = problem_rows(problem)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    write_rows(tables, Path(path))


def require_new(path: Path) -> None:
    """Tables are never written over or among someone's own."""
    if path.suffix.lower() in (".csv", ".xlsm", ".xls", ".ods", ".tim", ".ctt", ".xml", ".fet"):
        raise InputError(f"{path}: name a folder for CSV tables, or a file that ends in .xlsx.")
    refuse_other_spreadsheets(path)
    with writing(path):
        if path.is_dir() and not is_workbook(path):
            taken = [path / name for name in table_files(path)]
        else:
            taken = [path] if path.exists() or path.is_symlink() else []
    if taken:
        raise InputError(f"{taken[0]} exists already, so nothing was written. Choose a new name.")


def write_rows(tables: Mapping[str, Sequence[Cells]], path: Path) -> None:
    """From each table's rows, by name, with its header first."""
    if path.suffix.lower() in (".xls", ".ods"):
        raise InputError(f"{path}: {path.suffix} files can only be read. End the name in .xlsx.")
    if is_workbook(path):
        _write_workbook(path, tables)
        return
    for name, rows in tables.items():
        _write_csv(path / f"{name}.csv", rows)
    for schema in TRAVEL, RULES:
        if schema.name not in tables and (stale := path / f"{schema.name}.csv").exists():
            _write_csv(stale, [schema.columns])  # or an earlier problem's would apply


def _write_csv(path: Path, rows: Sequence[Cells]) -> None:
    lines = [[escape(cell) if isinstance(cell, str) else cell for cell in cells] for cells in rows]
    # Excel needs a byte-order mark to see UTF-8, and scripts are better off without one.
    plain = all(str(cell).isascii() for cells in lines for cell in cells)
    encoding = "ascii" if plain else "utf-8-sig"
    with atomic_path(path) as temporary, temporary.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(lines)


def _write_workbook(path: Path, tables: Mapping[str, Sequence[Cells]]) -> None:
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Font

    if max(map(len, tables.values())) > MAX_SHEET_ROWS:
        raise InputError(f"{path}: a sheet holds {MAX_SHEET_ROWS:,} rows. Write a folder instead.")
    days = list(dict.fromkeys(str(cells[0]) for cells in tables["week"][1:]))
    with atomic_path(path) as temporary, temporary.open("wb") as file:
        book = Workbook(write_only=True)
        for name, rows in tables.items():
            sheet = book.create_sheet(name)
            _lay_out(sheet, rows, days)
            header = [workbook_cell(sheet, heading) for heading in rows[0]]
            for cell in header:
                cell.font = Font(bold=True)
            sheet.append(header)
            for cells in rows[1:]:
                typed = [workbook_cell(sheet, cell) for cell in cells]
                for cell, heading in zip(typed, rows[0], strict=True):
                    cell.number_format = _number_format(str(heading))
                sheet.append(typed)
        if "rules" in tables:  # their names are too many to be held in the drop-down list itself
            sheet = book.create_sheet(CHOICES_SHEET)
            sheet.sheet_state = "hidden"
            for name in RULE_TYPES:
                sheet.append([name])
        book.save(file)


def _number_format(column: str) -> str:
    """As text, a cell keeps 007 and 1-4 as they are typed."""
    return "General" if column in _NUMBERS else "@"


def _lay_out(sheet: Any, rows: Sequence[Cells], days: Sequence[str]) -> None:
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    sheet.freeze_panes = "A2"
    for number, cells in enumerate(zip(*rows[:200], strict=True), 1):
        letter, column = get_column_letter(number), str(cells[0])
        longest = max(len(str(cell)) for cell in cells)
        sheet.column_dimensions[letter].width = min(max(longest + 3, 12), 60)
        sheet.column_dimensions[letter].number_format = _number_format(column)
        if choices := _choices(sheet.title, column, days):
            drop_down = DataValidation("list", choices, allow_blank=True)
            # The other columns also take lists and ranges, which are typed.
            drop_down.showErrorMessage = column in ("rule", "kind")
            drop_down.add(f"{letter}2:{letter}{MAX_SHEET_ROWS}")
            sheet.data_validations.append(drop_down)


def _choices(table: str, column: str, days: Sequence[str]) -> str:
    """The formula of a column's drop-down list; empty for none."""
    if column == "rule":
        return f"'{CHOICES_SHEET}'!$A$1:$A${len(RULE_TYPES)}"
    kinds = ("teacher", "student", "event", *(() if table == "rules" else ("room", "all")))
    days = DAY_NAMES if table == "week" else days
    choices = {"kind": kinds, "day": days, "weeks": ("odd", "even", "all")}.get(column, ())
    listed = ",".join(choices)
    fits = 0 < len(listed) <= _LONGEST_CHOICES and not set('",') & set("".join(choices))
    return f'"{listed}"' if fits else ""
