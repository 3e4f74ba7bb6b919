"""The week table."""

import re
from dataclasses import replace
from itertools import pairwise

from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.dotted import DOTTED, as_times
from islands.formats.tables.cells.findings import CellError, quoted
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import (
    MINUTES_A_DAY,
    clock_range,
    clock_time,
    format_time,
    is_clock,
    number_list,
    period_number,
)
from islands.formats.tables.problem.week_days import one_day_each, read_days
from islands.model.limits import LIMITS
from islands.model.week import STANDARD_WEEK, Period, Week

SHORTEST_BREAK = 30  # minutes; anything less is time to change rooms
_DAWN = 6 * 60


def read_calendar(table: Table) -> Calendar:
    cells = (cell for column in ("period", "start", "end") for cell in table.text(column))
    return Calendar(_read_week(table), dotted=any(map(DOTTED.search, cells)))


def _read_week(table: Table) -> Week | None:
    if not len(table):
        if table.columns:
            table.warn(None, "it has no periods, so the week is Mon to Fri with 9 periods a day.")
        return STANDARD_WEEK if table.whole else None
    earlier_mistakes = len(table.findings.mistake)
    table = one_day_each(table)
    written = table.text("period")
    if _are_times(written) and not any(table.text("start")):
        table = replace(
            table, columns=table.columns | {"start": written, "period": [""] * len(table)}
        )
    if by_clock := not any(table.text("period")) and "start" in table.columns:
        days, names = read_days(table, table.text("start"))
        starts, ends = _read_times(table.requiring("start"))
        _check_order_of_night(table, days, starts)
        numbers = _number_by_clock(table, days, starts, ends)
    else:
        table = _one_period_each(table.requiring("period"))
        days, names = read_days(table, table.text("period"))
        numbers = table.values("period", _period)
    sound = table.whole and len(table.findings.mistake) == earlier_mistakes
    if not by_clock:
        starts, ends = _read_times(table)
    records: dict[tuple[int, int], int] = {}
    for record, (day, number) in enumerate(zip(days, numbers, strict=True)):
        if day and number:
            first = records.setdefault((names.index(day), number), record)
            if first != record:
                message = f"{day} period {number} is a duplicate of row {table.rows[first]}."
                remedy = 'Delete one row, or renumber it; in a cycle, write "Mon A" and "Mon B".'
                table.mistake(record, f"{message} {remedy}", column="period")
    periods = {
        record: Period(*place, starts[record], ends[record])
        for place, record in sorted(records.items())
    }
    _check_times(table, periods)
    if len(table.findings.mistake) == earlier_mistakes:
        _doubt_night(table, periods)
        _doubt_hours(table, periods)
    return Week(tuple(names), tuple(periods.values())) if sound else None


def _are_times(cells: list[str]) -> bool:
    """Not so 9.00, 10.00 and 11.00, which serve as numbers."""
    numbers = all(re.fullmatch(r"[0-9]{1,2}\.00", cell) for cell in cells)
    return not numbers and all(is_clock(as_times(cell)) for cell in cells)


def _one_period_each(table: Table) -> Table:
    """A range of periods with one start and one end shares that time out evenly."""
    each = table.one_each("period", _split_periods)
    ranges = [(at, _split_periods(cell)) for at, cell in enumerate(table.text("period"))]
    if len(each) == len(table) or not any(table.text("start")):
        return each
    firsts, lasts = _read_times(table)
    starts, ends = list[str](), list[str]()
    for record, numbers in ranges:
        first, last = firsts[record], lasts[record]
        if not numbers[1:] or first is None:
            starts += [table.text("start")[record]] * len(numbers)
            ends += [table.text("end")[record]] * len(numbers)
            continue
        count = int(numbers[-1]) - int(numbers[0]) + 1  # with any breaks
        step, left = divmod((last or 0) - first, count)
        if step < 1 or left:
            table.mistake(
                record,
                f"periods {quoted(table.text('period')[record])} need a start and an end that "
                f"divide into {count} equal parts. Correct them, or give each period a row.",
            )
        times = [first + step * (int(number) - int(numbers[0])) for number in numbers]
        starts += ["" if step < 1 else format_time(time) for time in times]
        ends += ["" if step < 1 else format_time(time + step) for time in times]
    return replace(each, columns=each.columns | {"start": starts, "end": ends})


def _split_periods(cell: str) -> list[str]:
    try:
        return list(map(str, number_list("period", cell, LIMITS["periods"])))
    except CellError:
        return [cell]  # which `_period` reports


def _period(text: str) -> int:
    number_list("period", text, LIMITS["periods"])
    return period_number(text)


def _read_times(table: Table) -> tuple[list[int | None], list[int | None]]:
    """[record] Starts and ends. The start column may hold both, as in 9:00-9:50."""
    spans = [span or (None, None) for span in table.values("start", clock_range)]
    ends = table.values("end", clock_time)
    for record, (span, end) in enumerate(zip(spans, ends, strict=True)):
        if end and span[1] not in (None, end):
            table.doubt(record, 'the period has two ends, and the one under "end" is read.')
    ends = [span[1] if end is None else end for span, end in zip(spans, ends, strict=True)]
    return [start for start, _ in spans], [MINUTES_A_DAY if end == 0 else end for end in ends]


def _number_by_clock(
    table: Table, days: list[str | None], starts: list[int | None], ends: list[int | None]
) -> list[int | None]:
    """[record] A time has one number on all days, unless the days' periods are out of step."""
    times: dict[str | None, dict[int, int | None]] = {}
    for day, start, end in zip(days, starts, ends, strict=True):
        if start is not None:
            times.setdefault(day, {})[start] = end
    numbering = {day: _numbered(own) for day, own in times.items()}
    shared = _numbered({start: end for own in times.values() for start, end in own.items()})

    def breaks(numbers: dict[int, int], own: dict[int, int | None]) -> list[bool]:
        return [numbers[later] > numbers[earlier] + 1 for earlier, later in pairwise(sorted(own))]

    if all(breaks(shared, own) == breaks(numbering[day], own) for day, own in times.items()):
        numbering = dict.fromkeys(times, shared)
    if any(max(numbers.values()) > LIMITS["periods"] for numbers in numbering.values()):
        table.mistake(None, f"a day has at most {LIMITS['periods']} periods, breaks included.")
    elif times:
        day, own = max(times.items(), key=lambda item: len(item[1]))
        shown = ", ".join(
            f"{numbering[day][start]} at {format_time(start)}" for start in sorted(own)
        )
        message = "numbered the periods by their times, skipping a number at a break."
        table.warn(None, f"{message} {day} has {shown}.")
    return [
        None if start is None else numbering[day][start]
        for day, start in zip(days, starts, strict=True)
    ]


def _numbered(times: dict[int, int | None]) -> dict[int, int]:
    """By start. A period with no end is taken to last for the usual step between starts."""
    steps = sorted(later - earlier for earlier, later in pairwise(sorted(times)))
    usual = steps[(len(steps) - 1) // 2] if steps else 0
    numbers = {min(times): 1} if times else {}
    for earlier, later in pairwise(sorted(times)):
        pause = later - (times[earlier] or earlier + usual)
        numbers[later] = numbers[earlier] + (2 if pause >= SHORTEST_BREAK else 1)
    return numbers


def _check_order_of_night(table: Table, days: list[str | None], starts: list[int | None]) -> None:
    """Periods are numbered by their times, so a 1:00 after 11:00 would come first in its day."""
    latest: dict[str | None, int] = {}
    if any(start >= 13 * 60 for start in filter(None, starts)):
        return
    for record, (day, start) in enumerate(zip(days, starts, strict=True)):
        if start is not None and start < 8 * 60 and start + 3 * 60 < latest.get(day, 0):
            message = f"a time listed after {format_time(latest[day])} is in the early morning."
            report = table.mistake if start < _DAWN else table.doubt
            report(record, f"{message} Use the 24-hour clock: 13:00 for 1 pm.")
        latest[day] = max(latest.get(day, 0), start or 0)


def _doubt_night(table: Table, periods: dict[int, Period]) -> None:
    starts = {record: p.start for record, p in periods.items() if p.start is not None}
    night = [record for record, start in starts.items() if start < _DAWN]
    round_the_clock = max(starts.values(), default=0) >= 22 * 60 and len(night) > len(starts) / 8
    if night and not round_the_clock:
        message = f"a period starts at {format_time(starts[night[0]])}, in the night."
        table.doubt(night[0], f"{message} For the afternoon, use the 24-hour clock.")


def _doubt_hours(table: Table, periods: dict[int, Period]) -> None:
    """A period far longer than others, or hours of the 12-hour clock as the periods' numbers."""
    lengths = {at: p.end - p.start for at, p in periods.items() if p.end and p.start is not None}
    for record, length in lengths.items():
        if length > 8 * 60 and length > 3 * min(lengths.values()):
            table.doubt(record, f"a period lasts {length // 60} hours. Check its start and end.")
    numbers = {period.number for period in periods.values()}
    for (_, earlier), (record, later) in pairwise(sorted(periods.items())):
        turns = earlier.day == later.day and earlier.number in (11, 12) and later.number <= 2
        if turns and 6 not in numbers and later.start is None:
            message = f"period {later.number} is taken to come before period {earlier.number}."
            table.doubt(record, f"{message} If they are hours, use the 24-hour clock.")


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
            table.doubt(record, f"{starts}, before period {earlier.number} ends. {effect}")
