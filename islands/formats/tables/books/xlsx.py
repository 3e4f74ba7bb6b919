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

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from islands.formats.tables.books.grid import Grid, GridRow
from islands.formats.tables.books.numbers import is_scientific, number_text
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
            kind, part = links[next(link for key, link in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet":
                self._parts[sheet.attrib["name"]] = part
                self.hidden[sheet.attrib["name"]] = sheet.get("state", "visible") != "visible"
        from_1904 = any(options.get("date1904") in ("1", "true") for options in book)
        self._epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
        parts = dict(links.values())
        self._strings: list[str] = []
        self._formats: list[str] = []
        self._struck: set[str] = set()  # styles
        if "sharedStrings" in parts:
            with archive.open(parts["sharedStrings"]) as file:
                self._strings = [self._text(item) for item in self._each(file, "si")]
        if "styles" in parts:
            styles = self._root(parts["styles"])
            self._formats, self._struck = _number_formats(styles), _struck_styles(styles)
        self._scientific = {str(at) for at, form in enumerate(self._formats) if is_scientific(form)}

    def grid(self, title: str) -> Grid:
        return Grid(self._rows(title), *self._layout(self.archive.read(self._parts[title])))

    def _layout(self, xml: bytes) -> tuple[list[tuple[int, int, int]], set[int]]:
        spans = (range_boundaries(reference.decode()) for reference in _MERGED.findall(xml))
        hidden: set[int] = set()
        for element in _HIDDEN_COLUMNS.findall(xml, 0, xml.find(b"sheetData")):
            first, last = sorted(map(int, _BOUND.findall(element)))
            hidden.update(range(first - 1, last))
        return [(column - 1, first, last) for column, first, _, last in spans], hidden

    def _rows(self, title: str) -> Iterator[GridRow]:
        number = 0
        for row in self._each(BytesIO(self.archive.read(self._parts[title])), "row"):
            number = int(row.get("r") or number + 1)
            texts: list[str] = []
            column, struck, scientific = -1, False, []
            for cell in row:
                reference = cell.get("r")
                column = _column(reference.rstrip("0123456789")) if reference else column + 1
                if len(cell) and (text := self._shown(cell)):
                    texts += [""] * (column - len(texts))
                    texts[column : column + 1] = [text]
                    style = cell.get("s")
                    struck |= style in self._struck
                    if style in self._scientific and cell.get("t") in (None, "n"):
                        scientific.append(text)
            yield GridRow(number, texts, row.get("hidden") in ("1", "true"), struck, scientific)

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

    def _shown(self, cell: Element) -> str:
        kind = cell.get("t")
        if kind == "inlineStr":
            return "".join(map(self._text, cell.findall(self._space + "is")))
        value = cell.findtext(self._space + "v")
        if not value:
            # A formula whose result is empty text is marked as text.
            pending = kind != "str" and cell.find(self._space + "f") is not None
            return UNCALCULATED if pending else ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        if kind not in (None, "n"):
            return workbook_text(value)
        style = int(cell.get("s", 0))
        number_format = self._formats[style] if style < len(self._formats) else ""
        return number_text(value, number_format, self._epoch)


def _number_formats(styles: Element) -> list[str]:
    """[style]"""
    formats = BUILTIN_FORMATS | {
        int(custom.attrib["numFmtId"]): custom.attrib["formatCode"]
        for custom in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    return [formats.get(int(style.get("numFmtId", 0)), "") for style in cell_styles]


def _struck_styles(styles: Element) -> set[str]:
    strikes = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
    fonts = {
        str(font)
        for font, strike in enumerate(strikes)
        if strike is not None and strike.get("val") not in ("0", "false")
    }
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index) for index, style in cell_styles if style.get("fontId") in fonts}


@cache
def _column(letters: str) -> int:
    return int(column_index_from_string(letters)) - 1
