"""The text that a number shows under one of Excel's number formats."""

import re
from datetime import datetime
from functools import cache

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from islands.formats.tables.cells.values import MINUTES_A_DAY, format_time

_DIGITS_FORMAT = re.compile(r"(0+)(?:\.(0{1,2}))?")
_LAST_DATE = 2_958_465  # 31 December 9999


def number_text(stored: str, number_format: str, epoch: datetime) -> str:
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


def is_scientific(number_format: str) -> bool:
    return "0E+" in number_format.upper() or "0E-" in number_format.upper()


@cache
def _is_date(number_format: str) -> bool:
    return bool(is_date_format(number_format))
