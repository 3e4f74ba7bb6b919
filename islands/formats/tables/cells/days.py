"""The names of days."""

import re
from collections.abc import Sequence

from islands.errors import did_you_mean
from islands.formats.tables.cells.spelling import loosely
from islands.model.week import DAY_NAMES

RANGE_MARK = re.compile(r" *(?:[-–—]|\.\.+) *| +(?:to|through|thru|until|bis|a|à|au|al) +")

_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ENGLISH = {"weds": "Wed"} | {
    f"{full}s"[:length]: short
    for full, short in zip(_FULL_NAMES, DAY_NAMES, strict=True)
    for length in range(2, len(full) + 2)
}


def english(name: str) -> str | None:
    """The short name of an English day."""
    return _ENGLISH.get(loosely(name))


def english_range(text: str) -> list[str]:
    """The days of "Mon-Fri" or "Sun to Thu"; empty for anything else."""
    ends = [english(end) for end in RANGE_MARK.split(text)]
    if len(ends) != 2 or None in ends:
        return []
    first, last = (DAY_NAMES.index(end) for end in filter(None, ends))
    return [DAY_NAMES[(first + step) % 7] for step in range((last - first) % 7 + 1)]


def is_foreign_range(text: str) -> bool:
    """Such as "Lun-Vie", which does not say what the days between are called."""
    ends = RANGE_MARK.split(text)
    if len(ends) != 2 or not all(end.rstrip(".").isalpha() for end in ends):
        return False
    from islands.formats.tables.cells.day_names import weekdays  # slow to import

    return weekdays(ends) is not None


def day_key(name: str) -> str:
    return english(name) or loosely(name)


def suggest_day(name: str, days: Sequence[str]) -> str:
    full = [full.title() for full in _FULL_NAMES if _ENGLISH[full] in days]
    return did_you_mean(name[:100], [*days, *full])


def in_week_order(names: list[str]) -> list[str]:
    """Sorting the rows must not reorder the days, but a week may begin at the weekend."""
    if all(name.isascii() and name.isdigit() for name in names):
        return sorted(names, key=lambda name: name.zfill(20))
    if not set(names) <= set(DAY_NAMES):
        return names
    start = DAY_NAMES.index(names[0])
    rotated = sorted(names, key=lambda name: (DAY_NAMES.index(name) - start) % 7)
    if names == rotated and names[0] in ("Sat", "Sun"):
        return names
    return sorted(names, key=DAY_NAMES.index)
