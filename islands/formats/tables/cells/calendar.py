"""The days and periods that other tables name."""

import re

from islands.formats.tables.cells.days import (
    EVERY_DAY,
    RANGE_MARK,
    dates_of,
    day_key,
    english,
    english_list,
    long_range,
    suggest_day,
    weekday_of_each,
)
from islands.formats.tables.cells.dotted import settle_dotted
from islands.formats.tables.cells.findings import CellError, listed, quoted
from islands.formats.tables.cells.spelling import nearly
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import (
    clock_range,
    format_time,
    is_clock,
    number_list,
    period_number,
    split_items,
)
from islands.model.limits import LIMITS
from islands.model.week import DAY_NAMES, STANDARD_WEEK, Period, Week

_WHOLE_DAY = ("all", "allday", "wholeday", "fullday", "allperiods", "any", "anytime", "*")


class Calendar:
    """Finds slots by day and period. `week` is None if its table had mistakes.

    It is `dotted` if that table writes its times like 9.00.
    """

    def __init__(self, week: Week | None, dotted: bool = False) -> None:
        self.week = week or STANDARD_WEEK
        self.known, self._dotted = week is not None, dotted
        self.slots = {(p.day, p.number): slot for slot, p in enumerate(self.week.periods)}
        self.numbers = sorted({period.number for period in self.week.periods})
        names = self.week.days
        self._days = {str(date): day for day, date in enumerate(dates_of(names) or ())}
        self._days |= {day_key(name): day for day, name in enumerate(names)}
        self._weekdays = weekday_of_each(names)

    def settle(self, table: Table, day: str = "", period: str = "") -> Table:
        """Call before parsing these columns, for what only a whole column or a warning settles."""
        if self.known and day in table.columns:
            table.query_signs(day, (*self.week.days, "~～〜"))
        if self.known and period in table.columns:
            table.query_signs(period, (*self.week.days, "~～"))
            return settle_dotted(table, period, self.week, self._dotted)
        return table

    def find_day(self, name: str) -> int | None:
        if name in self.week.days:
            return self.week.days.index(name)
        if (day := self._days.get(day_key(name))) is not None:
            return day
        alike = [day for day, other in enumerate(self.week.days) if nearly(other) == nearly(name)]
        return alike[0] if len(alike) == 1 else None

    def day(self, name: str) -> int | None:
        day = self.find_day(name)
        if day is None and self.known:
            days = self._on_weekdays(name)
            if len(days) == 1 and english(name):
                return days[0]
            if days or len(split_items(name)) > 1 or self._range_ends(name):
                choices = f" of {listed([self.week.days[at] for at in days], 3)}" if days else ""
                raise CellError(f"{quoted(name)} is several days. Write one{choices}.")
            raise CellError(f"the week has no day called {quoted(name)}.", lambda: self._hint(name))
        return day if self.known else None

    def days(self, text: str) -> list[int]:
        """From a list whose items are days, or ranges such as Mon-Fri.

        In a cycle or among dates, a weekday stands for each day that falls on it.
        """
        days: set[int | None] = set()
        for item in [text] if self.find_day(text) is not None else split_items(text) or [text]:
            if self.find_day(item) is not None:
                days.add(self.day(item))
            elif nearly(item) in EVERY_DAY:
                days.update(range(len(self.week.days)))
            elif (run := list(map(self.find_day, long_range(item)))) and None not in run:
                days.update(run)
            elif ends := self._range_ends(item):
                days.update(self._range(item, *ends))
            elif some := self._on_weekdays(item):
                days.update(some)
            else:
                parts = re.split(r" *[/&+・、] *| and | +", item)
                several = None not in map(self.find_day, parts)
                days.update(map(self.day, parts if several else [item]))
        return sorted(day for day in days if day is not None) if self.known else []

    def period(self, text: str) -> int | None:
        """From its number, or the time at which it starts."""
        if not is_clock(text):
            return period_number(text)
        start, end = clock_range(text)
        if end is not None:
            raise CellError(f"{quoted(text)} is a range of times. Write only when it starts.")
        numbers = self._by_clock(text, [p for p in self.week.periods if p.start == start])
        return numbers[0] if numbers else None

    def periods(self, text: str) -> list[int]:
        """From a list of periods and ranges. A range of times gives every period it touches."""
        if nearly(text) in _WHOLE_DAY:
            return self.numbers
        if not is_clock(text):
            return number_list("period", text, LIMITS["periods"])
        numbers: set[int | None] = set()
        for item in split_items(text):
            start, end = clock_range(item) if is_clock(item) else (0, None)
            if end is None:
                numbers.update([self.period(item)] if is_clock(item) else self.periods(item))
            else:
                touched = [p for p in self.week.periods if _touches(p, start, end)]
                numbers.update(self._by_clock(item, touched))
        return sorted(number for number in numbers if number)

    def some_periods(self, text: str) -> list[int]:
        """Like `periods`, for a column with no day beside it: some day must have one of them."""
        numbers = self.periods(text)
        beyond = [number for number in numbers if self.known and number > self.numbers[-1]]
        if beyond or (numbers and all(map(self.lacks, numbers))):
            number = (beyond or numbers)[0]
            raise CellError(f"no day has a period {number}. Correct it, or add it to the week.")
        return numbers

    def lacks(self, number: int) -> bool:
        return self.known and number not in self.numbers

    def slot(self, table: Table, record: int, day: int | None, number: int | None) -> int | None:
        """None if the day or period is, or if the week lacks it, which is reported."""
        if day is None or number is None:
            return None
        if (day, number) not in self.slots:
            numbers = self.week.number[self.week.day == day].tolist()
            unbroken = numbers[-1] - numbers[0] + 1 == len(numbers) > 1
            choice = f"{numbers[0]} to {numbers[-1]}" if unbroken else ", ".join(map(str, numbers))
            remedy = f"Use {choice}, or add it to the week table."
            if any(period.start == 60 * number for period in self.week.periods):
                remedy += f" For the time, write {number}:00."
            message = f"{self.week.days[day]} has no period {number}. {remedy}"
            table.mistake(record, message, column="period")
        return self.slots.get((day, number))

    def _hint(self, name: str) -> str:
        # One day suggested for what may be several would drop the others.
        close = not english(name) and suggest_day(name, self.week.days)
        return close or f' Its days are {listed(self.week.days, 7)}; separate several with "|".'

    def _on_weekdays(self, text: str) -> list[int]:
        """The days that English weekdays stand for. Only a span may have some that it lacks."""
        named = english_list(text)
        is_span = re.fullmatch(r"week ?(day|end)s?|work\w* ?days?|\w-\w+", text.casefold())
        if not (is_span or set(named) <= set(self._weekdays)):
            return []
        return [day for day, weekday in enumerate(self._weekdays) if weekday in named]

    def _range_ends(self, text: str) -> tuple[str, str] | None:
        for mark in RANGE_MARK.finditer(text):
            ends = text[: mark.start()], text[mark.end() :]
            if all(self.find_day(end) is not None or english(end) for end in ends):
                return ends
        return None

    def _range(self, text: str, first: str, last: str) -> list[int]:
        days = self.week.days
        start, end = self.find_day(first), self.find_day(last)
        if start is not None and end is not None and start <= end:
            return list(range(start, end + 1))
        if start is None or end is None:  # Mon-Fri, in a week that has no Friday
            order = [DAY_NAMES.index(english(name) or "Sun") for name in (first, last)]
            within = DAY_NAMES[order[0] : order[1] + 1] if english(first) and english(last) else ()
            if found := [day for day, name in enumerate(self._weekdays) if name in within]:
                return found
        if not self.known:
            return []
        message = f"{quoted(text)} is no range of the days {listed(days, 7)}."
        raise CellError(f'{message} List them, separated by "|".')

    def _by_clock(self, text: str, periods: list[Period]) -> list[int]:
        """The periods' numbers, which must mean those times on every day."""
        numbers = sorted({period.number for period in periods})
        if not self.known:
            return []
        if not periods:
            starts = sorted({p.start for p in self.week.periods if p.start is not None})
            choice = f"Periods start at {', '.join(map(format_time, starts))}."
            remedy = choice if starts else "Give its number, or put times in the week table."
            raise CellError(f"there is no period at {quoted(text)}. {remedy}")
        if len(periods) != sum(period.number in numbers for period in self.week.periods):
            raise CellError(f"{quoted(text)} is not the same period on every day. Give its number.")
        return numbers


def _touches(period: Period, start: int, end: int) -> bool:
    if period.start is None:
        return False
    return period.start < end and start < (period.end or period.start + 1)
