"""Keeping a name as text in a spreadsheet, where `=1+1` would otherwise be run as a formula."""

import re
import unicodedata
from typing import Any

# Apostrophes before the sign are escaped too, so that escaping can always be undone.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# A workbook spells a character that XML forbids as _xHHHH_, so text of that form needs it too.
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_SPELLED = re.compile("_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_INVISIBLE = str.maketrans("\xa0\u2007\u202f", "   ", "\ufeff\u200b\u2060\xad\u200e\u200f")


def escape(text: str) -> str:
    """Text for a CSV cell: with an apostrophe in front if it could be taken for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape(text: str) -> str:
    """The inverse of `escape`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def workbook_cell(sheet: Any, value: str | int | None) -> Any:
    """An openpyxl cell to append to `sheet`. Text stays text, with no apostrophe added."""
    from openpyxl.cell import WriteOnlyCell  # slow to import, and seldom needed

    if not isinstance(value, str):
        return WriteOnlyCell(sheet, value)
    cell = WriteOnlyCell(sheet, _NOT_XML.sub(lambda m: f"_x{ord(m[0]):04X}_", value) or None)
    if value:
        cell.data_type = "s"
    cell.number_format = "@"  # or editing the cell would turn 007 into 7
    return cell


def workbook_text(stored: str) -> str:
    """The text that a workbook's stored string stands for."""
    return _SPELLED.sub(lambda m: chr(int(m[1], 16)), stored) if "_x" in stored else stored


def clean(text: str) -> str:
    """Text without the differences that nobody can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return text.replace("\r\n", "\n").replace("\r", "\n").strip()
