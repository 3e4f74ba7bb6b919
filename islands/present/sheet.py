"""Writing a sheet of a workbook, row by row."""

import errno
import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from itertools import repeat
from pathlib import Path
from typing import Any

from lxml.etree import SerialisationError
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from islands.files import atomic_path, writing
from islands.formats.tables.cells.escaping import workbook_cell

LINE_HEIGHT, TALLEST_ROW = 15, 409  # points; the second is Excel's limit

_LINE = Side("thin", color="B8C0CC")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"font": Font("Calibri", 14, bold=True)},
    "heading": {
        "font": Font("Calibri", 11, bold=True),
        "fill": PatternFill("solid", fgColor="E3EAF4"),
        "border": _BOX,
        "alignment": Alignment(vertical="top", horizontal="left"),
    },
    "table": {"alignment": Alignment(horizontal="left")},
    "class": {
        "fill": PatternFill("solid", fgColor="FDF6E3"),
        "border": _BOX,
        "alignment": Alignment(wrap_text=True, vertical="top"),
    },
    "free": {"border": _BOX},
    "free left": {"border": Border(left=_LINE, top=_LINE, bottom=_LINE)},
    "free right": {"border": Border(right=_LINE, top=_LINE, bottom=_LINE)},
}


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    """A workbook to add sheets to, which is then written to `path`."""
    book, packed = Workbook(write_only=True), io.BytesIO()
    # openpyxl streams each sheet to a temporary file, which may be on another disk.
    with writing(f"{path} by way of {tempfile.gettempdir()}"):
        try:
            yield book
            for sheet in book:
                _finish(sheet)
            book.save(packed)
        except SerialisationError as error:  # lxml's name for the system's error: IO_ENOSPC
            number = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
            raise OSError(number, str(error)) from error
        finally:
            for sheet in book:
                _abandon(sheet)
    with atomic_path(path) as temporary:
        temporary.write_bytes(packed.getbuffer())


def _finish(sheet: Any) -> None:
    """lxml says nothing if only the last part of a file finds no room."""
    sheet.close()
    ending = b"</worksheet>"
    with Path(sheet._writer.out).open("rb") as file:
        file.seek(max(0, file.seek(0, io.SEEK_END) - len(ending)))
        if file.read() != ending:
            raise OSError(errno.ENOSPC, "cut short")


def _abandon(sheet: Any) -> None:
    """A stream left open would fail once more when it is collected, and print a traceback."""
    for stream in filter(None, (sheet._rows, sheet._writer)):
        with suppress(Exception):
            stream.close()
    if sheet._writer:
        Path(sheet._writer.out).unlink(missing_ok=True)


class Sheet:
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

    def add(self, values: Sequence[Any], style: str | Sequence[str] = "", lines: float = 1) -> None:
        """A row, in one style or in one for each cell."""
        self.length += 1
        if lines > 1:
            self.sheet.row_dimensions[self.length].height = min(lines * LINE_HEIGHT, TALLEST_ROW)
        styles = repeat(style) if isinstance(style, str) else style
        self.sheet.append([*map(self.cell, values, styles)])

    def merge(self, row: int, column: int, rows: int, columns: int) -> None:
        """Join the cells from this one on. Rows and columns count from 1."""
        if rows * columns > 1:
            # `merged_cells.add` would compare it with every range so far.
            cells = CellRange(None, column, row, column + columns - 1, row + rows - 1)
            self.sheet.merged_cells.ranges.add(cells)
