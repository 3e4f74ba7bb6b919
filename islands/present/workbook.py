"""The timetable as a workbook: the table that reads back, then sheets for people."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from math import ceil
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from islands.check.verdict import Verdict, judge
from islands.files import atomic_path
from islands.formats.cells import workbook_cell
from islands.formats.meeting_times import clock
from islands.formats.timetable_rows import Cell, Row, rows, timetable_table
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import Week
from islands.present.owners import Owner, owners

MOST_GRIDS = 1_000  # Excel keeps at most 1,026 page breaks in a sheet
GRID_WIDTH, WIDEST_COLUMN = 28, 50  # characters
LINE_HEIGHT, TALLEST_ROW = 15, 409  # points; the second is Excel's limit

_BOX = Border(*[Side("thin", color="B8C0CC")] * 4)
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"font": Font("Calibri", 14, bold=True)},
    "heading": {
        "font": Font("Calibri", 11, bold=True),
        "fill": PatternFill("solid", fgColor="E3EAF4"),
        "border": _BOX,
        "alignment": Alignment(vertical="top", horizontal="left"),
    },
    "table": {"alignment": Alignment(horizontal="left")},
    "grid": {"border": _BOX, "alignment": Alignment(wrap_text=True, vertical="top")},
}


def write_workbook(problem: Problem, timetable: Timetable, path: Path) -> None:
    table = list(rows(problem, timetable))
    everyone = list(owners(problem, timetable, "student"))
    groups = [owner for owner in everyone if owner.noun == "Group"]
    grids = {
        "by room": list(owners(problem, timetable, "room")),
        "by teacher": list(owners(problem, timetable, "teacher")),
        "by student": everyone if len(everyone) <= MOST_GRIDS else groups,
    }
    with atomic_path(path) as temporary, temporary.open("wb") as file:
        book = Workbook(write_only=True)
        _write_table(_Sheet(book, "timetable"), timetable_table(problem, timetable))
        for title, weeks in grids.items():
            for part, first in enumerate(range(0, len(weeks), MOST_GRIDS), 1):
                sheet = _Sheet(book, title if part == 1 else f"{title} {part}")
                _write_grids(sheet, problem.week, table, weeks[first : first + MOST_GRIDS])
        _write_summary(_Sheet(book, "summary"), judge(problem, timetable))
        book.save(file)


class _Sheet:
    """A sheet written from the top down, and printed one landscape page wide."""

    def __init__(self, book: Workbook, title: str) -> None:
        self.sheet, self.length = book.create_sheet(title), 0
        self.sheet.page_setup.orientation = "landscape"
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.styles: dict[tuple[str, bool], Any] = {}

    def set_widths(self, widths: Iterable[int]) -> None:
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width

    def cell(self, value: str | int | None, style: str) -> Any:
        cell, key = workbook_cell(self.sheet, value), (style, isinstance(value, str))
        # Setting a style hashes all of it, which would take most of the time.
        if key not in self.styles:
            for aspect, setting in _STYLES.get(style, {}).items():
                setattr(cell, aspect, setting)
            self.styles[key] = cell._style
        cell._style = copy(self.styles[key])
        return cell

    def add(self, values: Sequence[Any], style: str = "", first: str = "", lines: int = 1) -> None:
        """A row. `first` is the style of its first cell, if that differs."""
        self.length += 1
        if lines > 1:
            self.sheet.row_dimensions[self.length].height = min(lines * LINE_HEIGHT, TALLEST_ROW)
        styles = [first or style] + [style] * (len(values) - 1)
        self.sheet.append([*map(self.cell, values, styles)])


def _write_table(sheet: _Sheet, table: list[Sequence[Cell]]) -> None:
    longest = (
        max(len(str(value or "")) for value in column) for column in zip(*table, strict=True)
    )
    sheet.set_widths(min(length + 4, WIDEST_COLUMN) for length in longest)
    sheet.sheet.freeze_panes = "B2"
    sheet.sheet.print_title_rows = "1:1"
    sheet.sheet.auto_filter.ref = f"A1:{get_column_letter(len(table[0]))}{len(table)}"
    sheet.add(table[0], "heading")
    for row in table[1:]:
        sheet.add(row, "table")


def _write_grids(sheet: _Sheet, week: Week, table: list[Row], weeks: list[Owner]) -> None:
    sheet.set_widths([12] + [GRID_WIDTH] * len(week.days))
    sheet.sheet.sheet_view.showGridLines = False
    starts = defaultdict(set)
    for period in week.periods:
        starts[period.number].add(period.start)
    common = {n: clock(*times) if len(times) == 1 else None for n, times in starts.items()}
    for owner in weeks:
        entries: dict[tuple[str | None, int | None], list[str]] = defaultdict(list)
        for row in (table[meeting] for meeting in owner.meetings):
            details = (
                "" if row.start == common[row.period or 0] else row.start,
                "" if owner.kind == "room" else row.room,
                "" if owner.kind == "teacher" else row.teachers,
            )
            lines = f"{row.event} {row.name}".rstrip(), " · ".join(filter(None, details))
            entries[row.day, row.period].extend(filter(None, lines))
        sheet.add([f"{owner.noun} {owner.name}"], "title")
        sheet.add(["Period", *week.days], "heading")
        for number, start in sorted(common.items()):
            cells = [entries[day, number] for day in week.days]
            height = max(sum(ceil(len(line) / GRID_WIDTH) for line in cell) for cell in cells)
            label = f"{number}  ({start})" if start else number
            sheet.add([label, *map("\n".join, cells)], "grid", "heading", max(height, 2))
        sheet.add([])
        sheet.sheet.row_breaks.append(Break(sheet.length))


def _write_summary(sheet: _Sheet, verdict: Verdict) -> None:
    sheet.set_widths([WIDEST_COLUMN, 12, 12, 12])
    # A problem is named after its file, and a file's name need not be valid Unicode.
    sheet.add([verdict.problem.name.encode(errors="replace").decode()], "title")
    sheet.add([verdict.score.headline])
    sheet.add([])
    sheet.add(["Soft rule", "Breaches", "Weight", "Points"], "heading")
    for _, text, breaches, weight in verdict.soft_rules:
        sheet.add([text, breaches, weight, breaches * weight])
    sheet.add(["Soft cost", None, None, verdict.score.soft])
    for heading, items in verdict.sections.items():
        sheet.add([])
        sheet.add([heading], "heading")
        for item in items:
            sheet.add([str(item)])
