"""The week table, and the days and periods that other tables name."""

from collections.abc import Sequence
from itertools import pairwise

from islands.errors import did_you_mean
from islands.formats.tables.findings import CellError, listed, quoted
from islands.formats.tables.names import loosely
from islands.formats.tables.table import Table
from islands.formats.tables.values import (
    MINUTES_A_DAY,
    clock_time,
    format_time,
    number_list,
    period_number,
    split_items,
)
from islands.model.limits import LIMITS
from islands.model.week import DAY_NAMES, STANDARD_WEEK, Period, Week

_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ENGLISH = {"weds": "Wed"} | {
    f"{full}s"[:length]: short
    for full, short in zip(_FULL_NAMES, DAY_NAMES, strict=True)
    for length in range(2, len(full) + 2)
}


class Calendar:
    """Finds slots by day and period. `week` is None if its table had mistakes."""

    def __init__(self, week: Week | None) -> None:
        self.week = week or STANDARD_WEEK
        self.known = week is not None
        self._days = {_day_key(name): day for day, name in enumerate(self.week.days)}
        self.slots = {(p.day, p.number): slot for slot, p in enumerate(self.week.periods)}
        self.numbers = sorted({period.number for period in self.week.periods})

    def find_day(self, name: str) -> int | None:
        return self._days.get(_day_key(name))

    def day(self, name: str) -> int | None:
        day = self.find_day(name)
        if day is None and self.known:
            raise CellError(
                f"the week has no day called {quoted(name)}.",
                lambda: self._suggest(name) or f" Its days are {listed(self.week.days, 7)}.",
            )
        return day if self.known else None

    def days(self, text: str) -> list[int]:
        names = [text] if self.find_day(text) is not None else split_items(text) or [text]
        return sorted({day for day in map(self.day, names) if day is not None})

    def period(self, text: str) -> int:
        return period_number(text)

    def periods(self, text: str) -> list[int]:
        return number_list("period", text, LIMITS["periods"])

    def some_periods(self, text: str) -> list[int]:
        """Like `periods`, for a column with no day beside it: some day must have one of them."""
        numbers = self.periods(text)
        if all(map(self.lacks, numbers)):
            raise CellError(f"no day has a period {numbers[0]}. Correct it, or add it to the week.")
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
            table.mistake(
                record,
                f"{self.week.days[day]} has no period {number}. "
                f"Use {choice}, or add it to the week table.",
            )
        return self.slots.get((day, number))

    def _suggest(self, name: str) -> str:
        return "" if _english(name) else _suggest_day(name, self.week.days)


def read_week(table: Table) -> Week | None:
    if not len(table):
        if table.columns:
            table.warn(None, "it has no periods, so the week is Mon to Fri with 9 periods a day.")
        return STANDARD_WEEK if table.whole else None
    earlier_mistakes = len(table.findings.mistake)
    days, numbers = _read_days(table), table.values("period", period_number)
    names = _in_week_order(list(dict.fromkeys(filter(None, days))))
    if len(names) > LIMITS["days"]:
        table.mistake(None, f"a week has at most 7 days, but this has {listed(names, 9)}.")
    sound = table.whole and len(table.findings.mistake) == earlier_mistakes
    starts, ends = table.values("start", clock_time), table.values("end", clock_time)
    records: dict[tuple[int, int], int] = {}
    for record, (day, number) in enumerate(zip(days, numbers, strict=True)):
        if day and number:
            first = records.setdefault((names.index(day), number), record)
            if first != record:
                message = f"{day} period {number} is a duplicate of row {table.rows[first]}."
                table.mistake(record, f"{message} Delete one row, or renumber it.")
    periods = {
        record: Period(*place, starts[record], MINUTES_A_DAY if ends[record] == 0 else ends[record])
        for place, record in sorted(records.items())
    }
    _check_times(table, periods)
    return Week(tuple(names), tuple(periods.values())) if sound else None


def _read_days(table: Table) -> list[str | None]:
    """English days get their short names. Those of another language stay as first written."""
    written = list(dict.fromkeys(filter(None, table.text("day"))))
    # Two letters prove little: Mo, Fr and Sa are German too.
    evident = sum(bool(_english(name)) and len(name.rstrip(".")) > 2 for name in written)
    english = all(map(_english, written)) or evident > len(written) / 2
    first_written = {loosely(name): name for name in reversed(written)}

    def parse(name: str) -> str:
        if not english:
            return first_written[loosely(name)]
        if short := _english(name):
            return short
        advice = _suggest_day(name, DAY_NAMES) or " Write one day in each row, such as Mon."
        raise CellError(f"{quoted(name)} is not a day of the week.{advice}")

    return table.values("day", parse)


def _in_week_order(names: list[str]) -> list[str]:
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


def _check_times(table: Table, periods: dict[int, Period]) -> None:
    for record, period in periods.items():
        if period.start is not None and period.end is not None and period.end <= period.start:
            table.mistake(
                record,
                f"the period ends at {format_time(period.end)}, which is not after its start at "
                f"{format_time(period.start)}. Use the 24-hour clock.",
            )
    for (_, earlier), (record, period) in pairwise(periods.items()):
        if earlier.day != period.day or period.start is None:
            continue
        starts = f"period {period.number} starts at {format_time(period.start)}"
        if earlier.start is not None and period.start <= earlier.start:
            remedy = "Use the 24-hour clock, and number the periods in time order."
            table.mistake(record, f"{starts}, no later than period {earlier.number}. {remedy}")
        elif earlier.end is not None and period.start < earlier.end:
            effect = "Classes in different periods are never taken to clash."
            table.warn(record, f"{starts}, before period {earlier.number} ends. {effect}")


def _english(name: str) -> str | None:
    return _ENGLISH.get(loosely(name))


def _day_key(name: str) -> str:
    return _english(name) or loosely(name)


def _suggest_day(name: str, days: Sequence[str]) -> str:
    full = [full.title() for full in _FULL_NAMES if _ENGLISH[full] in days]
    return did_you_mean(name[:100], [*days, *full])
