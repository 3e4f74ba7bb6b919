"""The text that a workbook's number, date or time is read as."""

import re
from datetime import datetime, timedelta
from functools import cache

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import from_excel

from islands.formats.tables.books.grid import GridRow
from islands.formats.tables.books.number_formats import shown_number, shown_text
from islands.formats.tables.cells.values import MINUTES_A_DAY, format_time

_DIGITS_FORMAT = re.compile(r"(0+)(?:\.(0{1,2}))?")
_LAST_DATE = 2_958_465  # 31 December 9999
_ISO = re.compile(r"(?:([0-9]{4}-[0-9]{2}-[0-9]{2})T?)?(?:([0-9]{2}):([0-9]{2}):?([0-9.]*))?Z?")
_DURATION = re.compile(r"P(?:([0-9]+)D)?T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?")

# A file does not spell out its built-in formats. These are East Asia's and Thailand's.
BUILT_IN: dict[int, str] = {
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    **dict.fromkeys([32, 33, 75, 76, 78, 79, 80], "h:mm"),
    **BUILTIN_FORMATS,
}


def add_number(row: GridRow, column: int, stored: str, number_format: str, epoch: datetime) -> str:
    """Gives its text, and notes in `row` what else its format makes of it."""
    text = _number_text(stored, number_format, epoch)
    if number_format in ("", "General") or _is_date(number_format):
        return text
    if "0E+" in number_format.upper() or "0E-" in number_format.upper():
        row.scientific.append(text)
    elif (shown := shown_number(float(stored), number_format)) != text:
        row.shown[column] = shown
    return text


def add_text(row: GridRow, column: int, text: str, number_format: str) -> str:
    """Likewise for text, which a format can hide or add to."""
    is_plain = number_format in ("", "General", "@")
    if not is_plain and (shown := shown_text(text, number_format)) != text.strip():
        row.shown[column] = shown
    return text


def iso_text(stored: str) -> str:
    """A date, time or duration that is stored as ISO 8601, often a hair short of its minute."""
    if match := _DURATION.fullmatch(stored):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        return format_time(round(MINUTES_A_DAY * days + 60 * hours + minutes + seconds / 60))
    if not (match := _ISO.fullmatch(stored)):
        return stored
    hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    time = round(60 * hours + minutes + seconds / 60)
    if not match[1] or match[1] in ("1899-12-30", "1899-12-31", "1904-01-01"):
        return format_time(time)
    moment = datetime.fromisoformat(match[1]) + timedelta(minutes=time)
    return str(moment).removesuffix(" 00:00:00")


def _number_text(stored: str, number_format: str, epoch: datetime) -> str:
    number = float(stored)
    if _is_date(number_format) and 0 <= number <= _LAST_DATE:
        if number < 1 or (number < 2 and ":" in number_format):
            return format_time(round(number * MINUTES_A_DAY))
        return str(from_excel(number, epoch)).removesuffix(" 00:00:00")
    text = stored if stored.isdigit() else f"{number:.15g}"
    if (digits := _DIGITS_FORMAT.fullmatch(number_format)) and "e" not in text:
        # Zeros are part of an identifier: 7 shown as 007, or 1.1 as 1.10.
        whole, _, fraction = text.partition(".")
        decimals = f".{fraction.ljust(len(digits[2] or ''), '0')}" if fraction else ""
        return whole.zfill(len(digits[1])) + decimals
    return text


@cache
def _is_date(number_format: str) -> bool:
    return bool(is_date_format(number_format))
