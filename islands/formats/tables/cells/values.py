"""Numbers, times and lists, as people type them and spreadsheets save them."""

import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal

from islands.formats.tables.cells.dates import is_date
from islands.formats.tables.cells.findings import CellError, quoted
from islands.model.limits import LIMITS

UNCALCULATED = "#UNCALCULATED!"  # stands for a workbook's formula that has no stored result
MINUTES_A_DAY = 24 * 60

_FORMULA_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}
_SEPARATOR = re.compile(r"[;|\n]")
_DECIMAL = re.compile(r"[+-]?[0-9]{1,20}([.,][0-9]{0,20})?([eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([,. '’])[0-9]{3}(?:\2[0-9]{3}){0,4})((?!\2)[.,]0+)?")
_AMBIGUOUS = re.compile(r"([1-9][0-9]{0,2})[.,]000")
_RANGE = re.compile(r"([0-9]+) *(?:[-–—]|to) *([0-9]+)")
# What each column of whole numbers counts, and the words beside a number that only repeat that.
_COUNTS = {
    "capacity": ("one number of seats", "seats?|places?|people|persons?|students?|pax|max"),
    "size": ("one number of people", "seats?|places?|people|persons?|students?|pax"),
    "meetings": ("how many there are in a week", "x|times|meetings?|(x |times )?(a|per) week"),
    "duration": ("how many periods it takes", "periods?|slots?"),
    "periods": ("how many periods it takes", "periods?|slots?"),
    "period": ("the number of one period", "period|slot|p|st|nd|rd|th"),
    "week": ("the week's number", "st|nd|rd|th"),
}
_BACKWARDS = {
    "week": "Weeks count from the start of term, whose first is 1. Number them so, or write "
    'calendar weeks over the New Year as two ranges, such as "40 to 52|1 to 3".',
    "period": 'Put the earlier one first; or, if they are hours, write times like "11:00-14:00".',
}
_DAY_FRACTION = re.compile(r"0[.,][0-9]{1,20}")
_CLOCK = re.compile(
    r"(?:(?:1899|1900|1904|1970)-..-..[ t])?"  # the date that a spreadsheet gives a bare time
    r"(?P<hour>[0-9]{1,2})(?:h|[:.h]?(?P<minute>[0-9]{2})(?::00(?:\.0+)?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|h|uhr)?"
)


def is_formula_error(text: str) -> bool:
    return text == UNCALCULATED or text in _FORMULA_ERRORS


def check_cell(text: str) -> str:
    if text == UNCALCULATED:
        raise CellError(
            "a formula here has never been calculated. Open the workbook in a spreadsheet and "
            "save it, or put the value in its place."
        )
    if text in _FORMULA_ERRORS:
        raise CellError(f"a formula here failed with {text}. Mend it, or type the value.")
    return text


def split_list(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, _SEPARATOR.split(text)))))


def whole_number(column: str, least: int, most: int, hint: str = "") -> Callable[[str], int]:
    def parse(text: str) -> int:
        if match := _AMBIGUOUS.fullmatch(text):
            small = match[1]
            raise CellError(
                f"{column} {quoted(text)} could be {small} or {small}000. Write it in digits alone."
            )
        number = decimal(text)
        if number is None or number != number.to_integral_value():
            raise CellError(
                f"{column} {quoted(text)} is not a whole number. {_advice(column, text)}"
            )
        if not least <= number <= most:
            raise CellError(f"{column} is {text}, but must be from {least} to {most:,}.{hint}")
        return int(number)

    return parse


def _advice(column: str, text: str) -> str:
    """It offers the cell's own number only if nothing that matters would be lost with the rest."""
    counts, units = _COUNTS.get(column, ("one number", "periods?|days?"))
    if bare := re.fullmatch(rf"(?:{units})?\.? ?([0-9]+) ?(?:{units})?\.?", text.casefold()):
        return f"Write digits alone, such as {bare[1]}."
    times = " A time needs a colon, as in 9:00." if column == "period" else ""
    return f"Write {counts}, in digits alone.{times}"


def time_unit(heading: str) -> str:
    """ "min" or "h", if a heading says so."""
    unit = re.search(r"(?<![a-z])(?:(min)|h(?:ours?|rs?)?(?![a-z]))", heading.casefold())
    return "" if not unit else "min" if unit[1] else "h"


def decimal(text: str) -> Decimal | None:
    """For columns of whole numbers, where 1,200 and 1.200 can only be twelve hundred."""
    text = unicodedata.normalize("NFKC", text).removeprefix("'").replace("−", "-")
    if match := _GROUPED.fullmatch(text):
        return Decimal(match[1].replace(match[2], ""))
    return Decimal(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None


period_number = whole_number("period", 1, LIMITS["periods"])
meeting_number = whole_number("meeting", 1, LIMITS["meetings"])


_weight = whole_number("weight", 0, 1_000_000)


def weight_number(text: str) -> int:
    number = decimal(text)
    if number is None:
        raise CellError(
            f"weight {quoted(text)} is not a number. Write the cost of a breach, such as 10, or "
            "leave it blank for what must hold."
        )
    if number != number.to_integral_value():
        raise CellError(
            f"weight {quoted(text)} is not a whole number. Only the ratios of weights matter, so "
            "multiply them all by 10 or 100."
        )
    return _weight(text)


def refuse_date(column: str, text: str, example: str) -> None:
    if is_date(text) or re.fullmatch("4[0-9]{4}", text):  # the second is a date's serial
        raise CellError(
            f"{column} {quoted(text)} looks like a range or list that a spreadsheet has turned "
            f'into a date. Type it again as "{example}", or format the cell as text first.'
        )


def split_items(text: str) -> list[str]:
    """A list of numbers or days, in which commas separate too, and repeats are kept."""
    if re.fullmatch("[0-9]+,0+", text):
        return [text]
    return list(filter(None, map(str.strip, re.split(r"[;|\n,]", text))))


def number_list(column: str, text: str, most: int) -> list[int]:
    """From a list whose items are numbers, or ranges such as 1-4."""
    refuse_date(column, text, "1 to 4")
    number = whole_number(column, 1, most)
    numbers: set[int] = set()
    for item in split_items(text.removeprefix("'")) or [text]:
        match = _RANGE.fullmatch(item)
        if not match and re.search("[0-9][^0-9]+0*[1-9]", item):
            raise CellError(
                f'{column} {quoted(item)} is not a whole number. Write a list like "1|3", and a '
                'range like "1 to 4".'
            )
        first, last = map(number, match.groups() if match else (item, item))
        if first > last:
            raise CellError(f"the {column}s {quoted(item)} run backwards. {_BACKWARDS[column]}")
        numbers.update(range(first, last + 1))
    return sorted(numbers)


def clock_time(text: str) -> int:
    """Minutes after midnight."""
    plain = unicodedata.normalize("NFKC", text).casefold().removeprefix("'")
    if _DAY_FRACTION.fullmatch(plain):
        return round(float(plain.replace(",", ".")) * MINUTES_A_DAY)
    if match := _CLOCK.fullmatch(plain):
        hour, minute = int(match["hour"]), int(match["minute"] or 0)
        if match["half"] and 1 <= hour <= 12:
            hour = hour % 12 + (12 if match["half"] == "p" else 0)
        contrary = match["half"] == "a" and hour > 12
        if minute < 60 and 60 * hour + minute <= MINUTES_A_DAY and not contrary:
            return 60 * hour + minute
    raise CellError(f"{quoted(text)} is not a time of day. Write it like 9:00 or 14:30.")


def is_clock(text: str) -> bool:
    """Whether it can only be a time. "9" and "9.00" could be periods."""
    return bool(re.search(r"[0-9](:[0-9]|h\b|h[0-9]| ?[ap]\.?m\b)", text, re.IGNORECASE))


def clock_range(text: str) -> tuple[int, int | None]:
    """A time, or two as in 9:00-10:30."""
    ends = re.split(r" *[-–—~～] *| to ", text)
    if len(ends) != 2:
        return clock_time(text), None
    start, end = clock_time(ends[0]), clock_time(ends[1]) or MINUTES_A_DAY
    half = re.compile(r"[ap]\.? ?m", re.IGNORECASE)
    if half.search(ends[1]) and not half.search(ends[0]) and start + 720 < end:
        start += 720  # 1-3 pm
    if end <= start:
        raise CellError(f"the times {quoted(text)} run backwards. Use the 24-hour clock.")
    return start, end


def format_time(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
