"""What a spreadsheet makes of 1-2, in a workbook and as it saves it in various countries."""

import re

from islands.formats.tables.cells.day_names import is_month

_IN_FIGURES = re.compile(
    r"(19|20)[0-9]{2}([-/.]) ?[0-9]{1,2}\2 ?[0-9]{1,2}\.?([ T][0-9:]{5,8})?"
    r"|[0-9]{1,2}([-/.]) ?[0-9]{1,2}\4 ?(19|20)[0-9]{2}( [0-9:]{4,8})?"
    r"|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2}"
    r"|([0-9]{2,4}[年년] ?)?[0-9]{1,2}[月월] ?([0-9]{1,2}[日일])?"
)
_MONTH = r"(?P<month>[^\s0-9./-]{3,12}|[^\s0-9./-]\.[^\s0-9./-]{1,2})\.?"
_DAY_FIRST = re.compile(rf"([0-2]?[0-9]|3[01])([-/]|\. ?){_MONTH}([-/. ][0-9]{{2,4}})?")
_MONTH_FIRST = re.compile(rf"{_MONTH}[-.][0-9]{{2}}")


def is_date(text: str) -> bool:
    if _IN_FIGURES.fullmatch(text):
        return True
    if match := _DAY_FIRST.fullmatch(text):
        return is_month(match["month"])
    # Many a room is called "Lab-01", so only a few languages' months are trusted here.
    match = _MONTH_FIRST.fullmatch(text)
    return bool(match and is_month(match["month"], "de en es fr hu it nl pt ru"))
