"""A workbook's sheets, as the rows of text that they show."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cached_property
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from islands.errors import InputError
from islands.formats.tables.books.grid import Book, Grid, GridRow, Span
from islands.formats.tables.books.sheet import Marks, Row, Sheet
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.findings import Findings, quoted
from islands.formats.tables.cells.values import split_list
from islands.formats.text.decoding import MEGABYTE, check_size, read_bytes

MAX_WORKBOOK_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_UNPACKED_ODS_BYTES = 100 * MEGABYTE  # it is parsed whole

_LEAVE_OUT = "is read like any other. To leave it out, delete it."


class Workbook:
    def __init__(self, path: Path, findings: Findings) -> None:
        self.path, self.findings = path, findings
        content = read_bytes(path, MAX_WORKBOOK_BYTES)
        with self._reading():
            self._book = self._open(content)
        self.titles = list(self._book.hidden)
        if not self.titles:
            raise InputError(f"{path} has no sheet of cells. Check that it is the right file.")

    def sheet(self, title: str) -> Sheet:
        place = f"{self.path.name}, sheet {title.strip()}"
        if self._book.hidden[title]:
            self.findings.doubt(place, None, f"this hidden sheet {_LEAVE_OUT}")
        with self._reading():
            grid = self._book.grid(title)
        marks = Marks(grid.merged, texts=lambda: self._texts)
        rows = self._rows(grid, place, marks)
        return Sheet(place, rows, hidden_columns=grid.hidden_columns, marks=marks)

    @cached_property
    def _texts(self) -> set[str]:
        """Takes a second reading, but few workbooks have identifiers with formats."""
        with self._reading():
            grids = map(self._book.grid, self.titles)
            cells = {text for grid in grids for row in grid.rows for text in row.texts}
        return {item for cell in cells for item in split_list(clean(cell))}

    def _open(self, content: bytes) -> Book:
        """By content, since systems that export ".xls" often write something else."""
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            from islands.formats.tables.books.xls import XlsBook

            return XlsBook(content)
        archive = ZipFile(BytesIO(content))
        unpacked = sum(member.file_size for member in archive.infolist())
        is_ods = "content.xml" in archive.namelist()
        limit = MAX_UNPACKED_ODS_BYTES if is_ods else MAX_UNPACKED_BYTES
        check_size(f"{self.path}, once unpacked,", unpacked, limit)
        if is_ods:
            from islands.formats.tables.books.ods import OdsBook

            return OdsBook(content)
        from islands.formats.tables.books.xlsx import XlsxBook

        return XlsxBook(archive)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError, ImportError):
            raise
        except Exception as error:  # damage surfaces as almost any kind, from several parsers
            raise InputError(
                f"{self.path} cannot be read as a workbook: it is damaged, has a password, or is "
                "in another format. Open it in a spreadsheet, and save it as .xlsx with no "
                "password."
            ) from error

    def _rows(self, grid: Grid, place: str, marks: Marks) -> Iterator[Row]:
        merged = _Merged(grid.merged)
        with self._reading():
            for row in grid.rows:
                for column, shown in row.shown.items():
                    marks.shown.setdefault(column, {})[row.number] = clean(shown)
                for column in row.placeholders:
                    marks.placeholders.append((row.number, column))
                if clean("".join(row.texts)):
                    if row.hidden or row.struck or row.scientific:
                        self._warn(place, row)
                    yield row.number, merged.fill(row.number, row.texts)

    def _warn(self, place: str, row: GridRow) -> None:
        if row.hidden:
            self.findings.doubt(place, row.number, f"a hidden row {_LEAVE_OUT}")
        if row.struck:
            self.findings.doubt(place, row.number, f"text that is struck through {_LEAVE_OUT}")
        for text in row.scientific:
            self.findings.doubt(
                place,
                row.number,
                f"a cell formatted as scientific is read as {quoted(text)}. If a name such as 3E2 "
                "was typed, format the column as text and type it again.",
            )


class _Merged:
    """Cells that span several rows, and so count in each: a day beside its periods, say."""

    def __init__(self, spans: Collection[Span]) -> None:
        self._starting: dict[int, list[tuple[int, int]]] = {}  # by first row: column, last row
        self._carried: dict[int, tuple[str, int]] = {}  # by column: text, last row
        for first, last, column, _ in spans:
            if last > first:
                self._starting.setdefault(first, []).append((column, last))

    def fill(self, row: int, texts: list[str]) -> list[str]:
        for column, (text, last) in self._carried.items():
            if row <= last and text:
                texts += [""] * (column + 1 - len(texts))
                texts[column] = text
        for column, last in self._starting.get(row, ()):
            self._carried[column] = texts[column] if column < len(texts) else "", last
        return texts
