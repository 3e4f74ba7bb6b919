"""The parts of an .xlsx file.

openpyxl's own reader takes over twice as long over a large enrolments sheet, and cannot tell a
formula that was never calculated from an empty cell. It still supplies the rules for dates.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from typing import IO
from xml.etree.ElementTree import Element, iterparse, parse
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from islands.formats.cells import workbook_text
from islands.formats.tables.values import MINUTES_A_DAY, UNCALCULATED, format_time

MAX_SHEET_ROWS = 1_048_576

_DIGITS_FORMAT = re.compile(r"(0+)(?:\.(0{1,2}))?")
_LAST_DATE = 2_958_465  # 31 December 9999


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        book_part = next(
            part for kind, part in self._links("").values() if kind == "officeDocument"
        )
        book, links = self._root(book_part), self._links(book_part)
        self._space = book.tag.removesuffix("workbook")  # differs in "strict" files
        self.sheets: dict[str, str] = {}  # the part that holds each, by title
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            kind, part = links[next(link for key, link in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet":
                self.sheets[sheet.attrib["name"]] = part
        from_1904 = any(options.get("date1904") in ("1", "true") for options in book)
        self._epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
        parts = dict(links.values())
        self._strings: list[str] = []
        self._formats: list[str] = []
        if "sharedStrings" in parts:
            with archive.open(parts["sharedStrings"]) as file:
                self._strings = [self._text(item) for item in self._each(file, "si")]
        if "styles" in parts:
            self._formats = _number_formats(self._root(parts["styles"]))

    def rows(self, file: IO[bytes]) -> Iterator[tuple[int, list[str], bool]]:
        """A sheet's rows: the number, the text that each cell shows, and whether it is hidden."""
        number = 0
        for row in self._each(file, "row"):
            number = int(row.get("r") or number + 1)
            texts: list[str] = []
            column = -1
            for cell in row:
                reference = cell.get("r")
                column = _column(reference.rstrip("0123456789")) if reference else column + 1
                if len(cell) and (text := self._shown(cell)):
                    texts += [""] * (column - len(texts))
                    texts[column : column + 1] = [text]
            yield number, texts, row.get("hidden") in ("1", "true")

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
        return self._number(value, self._formats[style] if style < len(self._formats) else "")

    def _number(self, value: str, number_format: str) -> str:
        number = float(value)
        if _is_date(number_format) and 0 <= number <= _LAST_DATE:
            if number < 1 or (number < 2 and ":" in number_format):
                return format_time(round(number * MINUTES_A_DAY))
            return str(from_excel(number, self._epoch)).removesuffix(" 00:00:00")
        text = value if value.isdigit() else f"{number:.15g}"
        if digits := _DIGITS_FORMAT.fullmatch(number_format):
            # Zeros are part of an identifier: 7 shown as 007, or 1.1 as 1.10.
            whole, _, fraction = text.partition(".")
            decimals = f".{fraction.ljust(len(digits[2] or ''), '0')}" if fraction else ""
            return whole.zfill(len(digits[1])) + decimals
        return text


def _number_formats(styles: Element) -> list[str]:
    """[style]"""
    formats = BUILTIN_FORMATS | {
        int(custom.attrib["numFmtId"]): custom.attrib["formatCode"]
        for custom in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    return [formats.get(int(style.get("numFmtId", 0)), "") for style in cell_styles]


@cache
def _is_date(number_format: str) -> bool:
    return bool(is_date_format(number_format))


@cache
def _column(letters: str) -> int:
    return int(column_index_from_string(letters)) - 1
