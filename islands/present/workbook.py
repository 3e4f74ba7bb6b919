"""The timetable as a workbook: the tables that read back, then sheets for people."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from openpyxl.utils import get_column_letter

from islands.checker.verdict import Verdict, judge
from islands.errors import InputError
from islands.formats.tables.timetable.rows import (
    Cell,
    has_sections,
    sections_table,
    timetable_table,
)
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.display import Display
from islands.present.privacy import named_sections
from islands.present.sheet import Sheet, new_workbook
from islands.present.wishes import dearest_parts, shown_owners
from islands.present.workbook_grids import Grids

MOST_GRIDS = 1_000  # Excel keeps at most 1,026 page breaks in a sheet
MOST_ROWS = 1_048_576  # Excel's limit
MOST_WISHES = 200
WIDEST_COLUMN = 50  # characters


def write_workbook(
    problem: Problem, timetable: Timetable, path: Path, public: bool = False
) -> None:
    """A `public` one has no summary, which tells of people's wishes."""
    display = Display(problem, timetable)
    tables = {"timetable": timetable_table(problem, timetable)}
    if has_sections(problem):
        tables["sections"] = sections_table(problem, named_sections(problem, timetable))
        if len(tables["sections"]) > MOST_ROWS:
            raise InputError(
                f"The sections need more rows than the {MOST_ROWS:,} that a sheet holds. "
                "Export them as CSV."
            )
    everyone = display.owners("student")
    groups = [owner for owner in everyone if owner.noun == "Group"]
    weeks = {
        "by room": display.owners("room"),
        "by teacher": display.owners("teacher"),
        "by student": everyone if len(everyone) <= MOST_GRIDS else groups,
    }
    with new_workbook(path) as book:
        grids = Grids(display)
        for title, table in tables.items():
            _write_table(Sheet(book, title), table)
        for title, owners in weeks.items():
            for part, first in enumerate(range(0, len(owners), MOST_GRIDS), 1):
                sheet = Sheet(book, title if part == 1 else f"{title} {part}")
                grids.write(sheet, owners[first : first + MOST_GRIDS])
        if not public:
            _write_summary(Sheet(book, "summary"), display, judge(problem, timetable))


def _write_table(sheet: Sheet, table: list[Sequence[Cell]]) -> None:
    longest = (max(len(str(cell or "")) for cell in column) for column in zip(*table, strict=True))
    sheet.set_widths(min(length + 4, WIDEST_COLUMN) for length in longest)
    sheet.sheet.freeze_panes = "B2"
    sheet.sheet.print_title_rows = "1:1"
    sheet.sheet.auto_filter.ref = f"A1:{get_column_letter(len(table[0]))}{len(table)}"
    sheet.add(table[0], "heading")
    for row in table[1:]:
        sheet.add(row, "table")


def _write_summary(sheet: Sheet, display: Display, verdict: Verdict) -> None:
    sheet.set_widths([WIDEST_COLUMN, 12, 12, 12])
    # A problem is named after its file, and a file's name need not be valid Unicode.
    sheet.add([verdict.problem.name.encode(errors="replace").decode()], "title")
    sheet.add([verdict.score.headline])
    for warning in verdict.warnings:
        sheet.add([f"Warning: {warning}"])
    sheet.add([])
    sheet.add(["Soft rule", "Breaches", "Weight", "Points"], "heading")
    for part in dearest_parts(verdict):
        sheet.add([part.text, part.breaches, part.weight, part.cost])
    sheet.add(["Soft cost", None, None, verdict.score.soft])
    _, owners = shown_owners(display, verdict)
    worst = [verdict.wishes[at] for at in np.flatnonzero(owners >= 0)[:MOST_WISHES].tolist()]
    for heading, items in (verdict.sections | {"The worst unmet wishes": worst}).items():
        if items:
            sheet.add([])
            sheet.add([heading], "heading")
        for item in items:
            sheet.add([str(item)])
