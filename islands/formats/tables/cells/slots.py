"""Lists of times that may name days as well as periods: "7-9", or "Mon 1-3|Tue 2|Fri"."""

import re
from contextlib import suppress
from itertools import pairwise

from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import CellError, quoted
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import split_list

_Times = tuple[list[int], list[int]]  # days and periods' numbers; none of either stands for all


def read_slots(table: Table, column: str, calendar: Calendar) -> list[list[int] | None]:
    """[record]"""
    table = calendar.settle(table, period=column)
    items: dict[str, list[_Times]] = {}

    def parse(text: str) -> list[int]:
        items[text] = _items(text, calendar)
        slots = {
            calendar.slots.get((day, number), -1)
            for days, numbers in items[text]
            for day in days or range(len(calendar.week.days))
            for number in numbers or calendar.numbers
        }
        if slots == {-1} and calendar.known:
            raise CellError(f"the week has no period at {quoted(text)}. Correct it, or add one.")
        return sorted(slots - {-1})

    def doubt_of(text: str) -> str:
        each = items.get(text, [])
        if any(all(first) and not then[0] for first, then in pairwise(each)):
            return f"in {quoted(text)}, a period with no day before it counts on every day."
        return ""

    slots = table.values(column, parse)
    table.query(column, doubt_of)
    return slots


def _items(text: str, calendar: Calendar) -> list[_Times]:
    try:
        return [([], calendar.some_periods(text))]
    except CellError as error:
        with suppress(CellError):
            return [times for item in split_list(text) for times in _item(item, calendar)]
        if not any(_days(word, calendar) for word in re.findall(r"[^\W\d]\w*", text)):
            raise error
    raise CellError(
        f"{quoted(text)} is not a list of the week's times. Write periods, days or both, such as "
        '"7 to 9" or "Mon 1 to 3|Fri".'
    )


def _item(text: str, calendar: Calendar) -> list[_Times]:
    with suppress(CellError):
        return [([], calendar.some_periods(text))]
    words = text.split(" ")
    cuts = [(" ".join(words[:at]), " ".join(words[at:])) for at in range(len(words[:12]), 0, -1)]
    # One day's own name comes first: "2 4" is period 4 of day 2, where the days are numbered.
    for start, rest in sorted(cuts, key=lambda cut: calendar.find_day(cut[0]) is None):
        with suppress(CellError):
            if days := _days(start, calendar):
                return [(days, calendar.some_periods(rest) if rest else [])]
    if "," not in text:
        raise CellError(text)
    return [times for part in text.split(",") for times in _item(part.strip(), calendar)]


def _days(text: str, calendar: Calendar) -> list[int]:
    with suppress(CellError):
        return calendar.days(text)
    return []
