"""The week table."""

from dataclasses import replace
from itertools import pairwise

from islands.formats.tables.cells.days import (
    english,
    english_range,
    in_week_order,
    is_foreign_range,
    suggest_day,
)
from islands.formats.tables.cells.findings import CellError, listed, quoted
from islands.formats.tables.cells.spelling import loosely, nearly
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import (
    MINUTES_A_DAY,
    clock_range,
    clock_time,
    format_time,
    is_clock,
    number_list,
    period_number,
    split_items,
    split_list,
)
from islands.model.limits import LIMITS
from islands.model.week import DAY_NAMES, STANDARD_WEEK, Period, Week

_SHORTEST_BREAK = 30  # minutes; anything less is time to change rooms


def read_week(table: Table) -> Week | None:
    if not len(table):
        if table.columns:
            table.warn(None, "it has no periods, so the week is Mon to Fri with 9 periods a day.")
        return STANDARD_WEEK if table.whole else None
    earlier_mistakes = len(table.findings.mistake)
    table = table.one_each("day", _split_days)
    written = table.text("period")
    if all(map(is_clock, written)) and not any(table.text("start")):
        table = replace(
            table, columns=table.columns | {"start": written, "period": [""] * len(table)}
        )
    if by_clock := not any(table.text("period")) and "start" in table.columns:
        days = _read_days(table, table.text("start"))
        starts, ends = _read_times(table.requiring("start"))
        numbers = _number_by_clock(table, days, starts, ends)
    else:
        table = table.requiring("period").one_each("period", _split_periods)
        days, numbers = _read_days(table, table.text("period")), table.values("period", _period)
    names = in_week_order(list(dict.fromkeys(filter(None, days))))
    if len(names) > LIMITS["days"]:
        table.mistake(None, f"a week has at most 7 days, but this has {listed(names, 9)}.")
    sound = table.whole and len(table.findings.mistake) == earlier_mistakes
    if not by_clock:
        starts, ends = _read_times(table)
    records: dict[tuple[int, int], int] = {}
    for record, (day, number) in enumerate(zip(days, numbers, strict=True)):
        if day and number:
            first = records.setdefault((names.index(day), number), record)
            if first != record:
                message = f"{day} period {number} is a duplicate of row {table.rows[first]}."
                table.mistake(record, f"{message} Delete one row, or renumber it.")
    periods = {
        record: Period(*place, starts[record], ends[record])
        for place, record in sorted(records.items())
    }
    _check_times(table, periods)
    return Week(tuple(names), tuple(periods.values())) if sound else None


def _split_days(cell: str) -> list[str]:
    items = split_items(cell)
    if not all(english(item) or english_range(item) for item in items):
        return split_list(cell)
    return [day for item in items for day in english_range(item) or [item]]


def _split_periods(cell: str) -> list[str]:
    try:
        return list(map(str, number_list("period", cell, LIMITS["periods"])))
    except CellError:
        return [cell]  # which `_period` reports


def _period(text: str) -> int:
    number_list("period", text, LIMITS["periods"])
    return period_number(text)


def _read_days(table: Table, periods: list[str]) -> list[str | None]:
    """English days get their short names. Those of another language stay as first written."""
    written = list(dict.fromkeys(filter(None, table.text("day"))))
    # Two letters prove little: Mo, Fr and Sa are German too.
    evident = sum(bool(english(name)) and len(name.rstrip(".")) > 2 for name in written)
    in_english = all(map(english, written)) or evident > len(written) / 2
    spelling = {} if in_english else _one_spelling(table, periods)

    def parse(name: str) -> str:
        if is_foreign_range(name):
            raise CellError(f'{quoted(name)} is a range of days. List them, separated by "|".')
        if short := english(name) if in_english else spelling[name]:
            return short
        advice = suggest_day(name, DAY_NAMES) if name.isalpha() else ""
        advice = advice or ' Write a day such as "Mon", or a range such as "Mon-Fri".'
        raise CellError(f"{quoted(name)} is not a day of the week.{advice}")

    return table.values("day", parse)


def _one_spelling(table: Table, periods: list[str]) -> dict[str, str]:
    """Nearly the same names are one day, unless both have a period: Slovak has St and Št."""
    days = table.text("day")
    first = {loosely(name): name for name in reversed(days)}
    used: dict[str, set[str]] = {}
    for name, period in zip(days, periods, strict=True):
        used.setdefault(first[loosely(name)], set()).add(period)
    meant: dict[str, str] = {}
    by_key: dict[str, str] = {}
    for name in used:
        meant[name] = twin = by_key.setdefault(nearly(name), name)
        if twin != name and used[twin] & used[name]:
            meant[name] = name
            message = f"{listed([twin, name])} count as different days."
            table.doubt(days.index(name), f"{message} If they are one, spell it one way.")
        elif twin != name:
            table.warn(days.index(name), f"took {quoted(name)} to mean the day {quoted(twin)}.")
    return {name: meant[first[loosely(name)]] for name in days}


def _read_times(table: Table) -> tuple[list[int | None], list[int | None]]:
    """[record] Starts and ends. The start column may hold both, as in 9:00-9:50."""
    spans = [span or (None, None) for span in table.values("start", clock_range)]
    ends = table.values("end", clock_time)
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
        numbers[later] = numbers[earlier] + (2 if pause >= _SHORTEST_BREAK else 1)
    return numbers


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
