"""A workbook's sheets, as the rows of text that they show."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from openpyxl.utils import range_boundaries

from islands.errors import InputError
from islands.formats.cells import clean
from islands.formats.tables.findings import Findings
from islands.formats.tables.table import Row, Sheet
from islands.formats.tables.xlsx import Package
from islands.formats.text import MEGABYTE, check_size, read_bytes

MAX_WORKBOOK_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE

# These come after the rows that they apply to, so they are looked for first.
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_HIDDEN = "a hidden row is read like any other. To leave it out, delete it."


class Workbook:
    def __init__(self, path: Path, findings: Findings) -> None:
        self.path, self.findings = path, findings
        content = read_bytes(path, MAX_WORKBOOK_BYTES)
        with self._reading():
            archive = ZipFile(BytesIO(content))
            unpacked = sum(member.file_size for member in archive.infolist())
            check_size(f"{path}, once unpacked,", unpacked, MAX_UNPACKED_BYTES)
            self._package = Package(archive)
        self.titles = list(self._package.sheets)
        if not self.titles:
            raise InputError(f"{path} has no sheet of cells. Check that it is the right file.")

    def sheet(self, title: str) -> Sheet:
        place = f"{self.path.name}, sheet {title.strip()}"
        return Sheet(place, self._rows(title, place))

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # damage surfaces as almost any kind, from several parsers
            raise InputError(
                f"{self.path} cannot be read as a workbook: it is damaged, has a password, or is "
                "in another format. Open it in a spreadsheet, and save it as .xlsx with no "
                "password."
            ) from error

    def _rows(self, title: str, place: str) -> Iterator[Row]:
        with self._reading():
            xml = self._package.archive.read(self._package.sheets[title])
            merged = _Merged(xml)
            for row, texts, hidden in self._package.rows(BytesIO(xml)):
                if clean("".join(texts)):
                    if hidden:
                        self.findings.warning(place, row, _HIDDEN)
                    yield row, merged.fill(row, texts)


class _Merged:
    """Cells that span several rows, and so count in each: a day beside its periods, say."""

    def __init__(self, xml: bytes) -> None:
        self._starting: dict[int, list[tuple[int, int]]] = {}  # by first row: column, last row
        self._carried: dict[int, tuple[str, int]] = {}  # by column: text, last row
        for reference in _MERGED.findall(xml):
            column, first, _, last = range_boundaries(reference.decode())
            if last > first:
                self._starting.setdefault(first, []).append((column - 1, last))

    def fill(self, row: int, texts: list[str]) -> list[str]:
        for column, (text, last) in self._carried.items():
            if row <= last and text:
                texts += [""] * (column + 1 - len(texts))
                texts[column] = text
        for column, last in self._starting.get(row, ()):
            self._carried[column] = texts[column] if column < len(texts) else "", last
        return texts
