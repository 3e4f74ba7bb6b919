"""The parts of an .xlsx file.

openpyxl's own reader takes over twice as long over a large enrolments sheet, and cannot tell a
formula that was never calculated from an empty cell.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from io import BytesIO
from typing import IO
from xml.etree.ElementTree import Element, iterparse, parse
from zipfile import ZipFile

from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from islands.formats.tables.books.grid import Grid, GridRow, Span
from islands.formats.tables.books.numbers import BUILT_IN, add_number, add_text, iso_text
from islands.formats.tables.cells.escaping import workbook_text
from islands.formats.tables.cells.values import UNCALCULATED

# Found without parsing, since merges come after the rows that they apply to.
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_HIDDEN_COLUMNS = re.compile(rb"""<(?:\w+:)?col [^>]*hidden=["'](?:1|true)[^>]*>""")
_BOUND = re.compile(rb"""\b(?:min|max)=["']([0-9]{1,5})""")


class XlsxBook:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        book_part = next(
            part for kind, part in self._links("").values() if kind == "officeDocument"
        )
        book, links = self._root(book_part), self._links(book_part)
        self._space = book.tag.removesuffix("workbook")  # differs in "strict" files
        self._parts: dict[str, str] = {}  # that holds each sheet, by title
        self.hidden: dict[str, bool] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            # Old macros leave entries that link to nothing.
            link = next((link for key, link in sheet.items() if key.endswith("}id")), "")
            kind, part = links[link] if link else ("", "")
            if kind == "worksheet":
                self._parts[sheet.attrib["name"]] = part
                self.hidden[sheet.attrib["name"]] = sheet.get("state", "visible") != "visible"
        from_1904 = any(options.get("date1904") in ("1", "true") for options in book)
        self._epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
        # Programs that write formulas and cannot calculate them ask Excel to, and store a 0.
        self._unfinished = any(options.get("fullCalcOnLoad") in ("1", "true") for options in book)
        parts = dict(links.values())
        self._strings: list[str] = []
        self._struck_strings: set[str] = set()  # by index, of those that are so in part
        self._formats: dict[str | None, str] = {}  # by style
        self._struck: set[str] = set()  # styles
        if "sharedStrings" in parts:
            with archive.open(parts["sharedStrings"]) as file:
                for item in self._each(file, "si"):
                    if self._has_struck_run(item):
                        self._struck_strings.add(str(len(self._strings)))
                    self._strings.append(self._text(item))
        if "styles" in parts:
            styles = self._root(parts["styles"])
            self._formats, self._struck = _number_formats(styles), _struck_styles(styles)

    def grid(self, title: str) -> Grid:
        return Grid(self._rows(title), *self._layout(self.archive.read(self._parts[title])))

    def _layout(self, xml: bytes) -> tuple[list[Span], set[int]]:
        spans = (range_boundaries(reference.decode()) for reference in _MERGED.findall(xml))
        hidden: set[int] = set()
        for element in _HIDDEN_COLUMNS.findall(xml, 0, xml.find(b"sheetData")):
            first, last = sorted(map(int, _BOUND.findall(element)))
            hidden.update(range(first - 1, last))
        return [
            Span(top, bottom, left - 1, right - 1) for left, top, right, bottom in spans
        ], hidden

    def _rows(self, title: str) -> Iterator[GridRow]:
        number = 0
        for row in self._each(BytesIO(self.archive.read(self._parts[title])), "row"):
            number = int(row.get("r") or number + 1)
            read = GridRow(number, [], row.get("hidden") in ("1", "true"))
            column, texts = -1, read.texts
            for cell in row:
                reference = cell.get("r")
                column = _column(reference.rstrip("0123456789")) if reference else column + 1
                if len(cell) and (text := self._read(cell, read, column)):
                    texts += [""] * (column - len(texts))
                    texts[column : column + 1] = [text]
                    read.struck |= cell.get("s") in self._struck
            yield read

    def _root(self, part: str) -> Element:
        with self.archive.open(part) as file:
            return parse(file).getroot()

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that one refers to, by identifier."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self._root(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def _each(self, file: IO[bytes], name: str) -> Iterator[Element]:
        tag = self._space + name
        for _, element in iterparse(file):
            if element.tag == tag:
                yield element
                element.clear()

    def _text(self, item: Element) -> str:
        """Plain text, or the runs of formatted text; not their phonetic guides."""
        tag = self._space + "t"
        runs = item.findall(self._space + "r") or [item]
        return workbook_text("".join([run.findtext(tag) or "" for run in runs]))

    def _has_struck_run(self, item: Element) -> bool:
        runs = item.findall(self._space + "r")
        return any(
            _is_struck(run.find("{*}rPr")) and run.findtext("{*}t", "").strip() for run in runs
        )

    def _read(self, cell: Element, row: GridRow, column: int) -> str:
        kind, number_format = cell.get("t"), self._formats.get(cell.get("s"), "")
        if kind == "inlineStr":
            items = cell.findall(self._space + "is")
            row.struck |= any(map(self._has_struck_run, items))
            return add_text(row, column, "".join(map(self._text, items)), number_format)
        value = cell.findtext(self._space + "v")
        if not value:
            # A formula whose result is empty text is marked as text.
            pending = kind != "str" and cell.find(self._space + "f") is not None
            return UNCALCULATED if pending else ""
        if kind == "s":
            row.struck |= value in self._struck_strings
            text = self._strings[int(value)]
            return add_text(row, column, text, number_format) if number_format else text
        if kind == "d":
            return iso_text(value)
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        if kind not in (None, "n"):
            return workbook_text(value)
        if self._unfinished and not float(value) and cell.find(self._space + "f") is not None:
            row.placeholders.append(column)
        return add_number(row, column, value, number_format, self._epoch)


def _number_formats(styles: Element) -> dict[str | None, str]:
    """By style, for those that are not General. A cell with no style has the first."""
    formats = BUILT_IN | {
        int(custom.attrib["numFmtId"]): custom.attrib["formatCode"]
        for custom in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    used = [formats.get(int(style.get("numFmtId", 0)), "General") for style in cell_styles]
    by_style = [*((str(at), form) for at, form in enumerate(used)), *((None, f) for f in used[:1])]
    return {style: form for style, form in by_style if form != "General"}


def _is_struck(font: Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")


def _struck_styles(styles: Element) -> set[str]:
    fonts = {
        str(at) for at, font in enumerate(styles.iterfind("{*}fonts/{*}font")) if _is_struck(font)
    }
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index) for index, style in cell_styles if style.get("fontId") in fonts}


@cache
def _column(letters: str) -> int:
    return int(column_index_from_string(letters)) - 1
