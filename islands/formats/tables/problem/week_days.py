"""The days that the week table names."""

import re

from islands.formats.tables.cells import day_names
from islands.formats.tables.cells.dates import is_date
from islands.formats.tables.cells.day_names import weekdays
from islands.formats.tables.cells.days import (
    EVERY_DAY,
    cycle_day,
    dates_of,
    day_key,
    english,
    english_days_in,
    english_list,
    foreign_list,
    in_time_order,
    in_week_order,
    is_range,
    long_range,
    suggest_day,
)
from islands.formats.tables.cells.findings import CellError, listed, quoted
from islands.formats.tables.cells.spelling import loosely, nearly
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import split_items, split_list
from islands.model.limits import LIMITS
from islands.model.week import DAY_NAMES

_REMEDY = 'Write a day such as "Mon", a range such as "Mon-Fri", or a list with "|".'


def one_day_each(table: Table) -> Table:
    """With a record for each day of a list or a range."""
    items = {item for cell in set(table.text("day")) for item in split_list(cell)}
    # Among other languages' days, "Wt" is no list of initials. "1-2" may be day 2 of week 1.
    has_foreign = any(item.isalpha() and len(item) > 1 and not english_list(item) for item in items)
    dashed = [item for item in items if re.fullmatch(r"\D*[0-9]+-[0-9]+", item)]
    names = set(dashed) if dashed[2:] or not all(map(long_range, dashed)) else set()

    def split(item: str) -> list[str]:
        if english(item) or item in names or (has_foreign and item.isalpha() and len(item) < 4):
            return [item]
        if re.fullmatch(r"\w+ \w+", item) and weekdays([item]):  # such as "Thứ Tư"
            return [item]
        if days := english_list(item) or long_range(item) or foreign_list(item):
            return days if len(set(days)) > 1 else [item]
        parts = split_items(item)
        if parts[1:] and all(p.isdigit() or cycle_day(p) or long_range(p) for p in parts):
            return [day for part in parts for day in split(part)]
        return [item]

    table.query("day", _weekend_in_range)
    return table.one_each("day", lambda cell: [d for item in split_list(cell) for d in split(item)])


def read_days(table: Table, periods: list[str]) -> tuple[list[str | None], list[str]]:
    """[record] Its day; then the days in order.

    English days get their short names. Others stay as first written.
    """
    written = list(dict.fromkeys(filter(None, table.text("day"))))
    # Two letters prove little: Mo, Fr and Sa are German too.
    evident = sum(bool(english(name)) and len(name.rstrip(".")) > 2 for name in written)
    in_cycle = sum(map(bool, map(cycle_day, written))) > 1
    in_english = all(map(english, written)) or (evident > len(written) / 2 and not in_cycle)
    spelling = {} if in_english else _one_spelling(table, periods)

    def parse(name: str) -> str:
        if is_range(name):
            raise CellError(f'{quoted(name)} is a range of days. List them, separated by "|".')
        if nearly(name) in EVERY_DAY or len(set(english_days_in(name))) > 1:
            raise CellError(f"{quoted(name)} does not say plainly which days it is. {_REMEDY}")
        if short := english(name) if in_english else spelling[name]:
            return short
        advice = suggest_day(name, DAY_NAMES) or f" {_REMEDY}"
        raise CellError(f"{quoted(name)} is not a day of the week.{advice}")

    days = table.values("day", parse)
    names = in_week_order(list(dict.fromkeys(filter(None, days))))
    if len(names) > LIMITS["days"]:
        message = f"a week has at most {LIMITS['days']} days, but this has {listed(names, 9)}."
        table.mistake(None, message, column="day")
    elif len(names) > len(DAY_NAMES):
        names = in_time_order(names)
    elif names != in_time_order(names) or not day_names.in_week_order(weekdays(names) or []):
        table.doubt(None, f"the days are taken in the order listed: {listed(names, 7)}.")
    if not in_english:
        _doubt_odd_days(table, days, names, in_cycle)
    return days, names


def _weekend_in_range(cell: str) -> str:
    dates = dates_of(long_range(cell)) or []
    if dates[5:] and (weekend := [str(day) for day in dates if day.weekday() > 4]):
        message = f"{quoted(cell)} takes in the weekend: {listed(weekend, 2)}."
        return f'{message} To leave that out, give a range for each week, separated by "|".'
    return ""


def _doubt_odd_days(table: Table, days: list[str | None], names: list[str], in_cycle: bool) -> None:
    """Any name can be a day's, so one that stands for several is told only by its company."""
    if len(names) == 1 and not re.fullmatch(r"\w* ?[0-9]+", name := names[0]):
        if not (cycle_day(name) or is_date(name) or dates_of(names) or weekdays(names)):
            message = f"the week has one day, called {quoted(name)}."
            table.doubt(days.index(name), f'{message} List several with "|" between them.')
        return
    for name in () if in_cycle else names:
        own = english_days_in(name)
        if own and own[0] in map(english, names) and not english(name):
            message = f"{listed([own[0], name])} count as different days."
            table.doubt(days.index(name), f"{message} If they are one, spell it one way.")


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
        meant[name] = twin = by_key.setdefault(nearly(day_key(name)), name)
        if twin != name and used[twin] & used[name]:
            meant[name] = name
            message = f"{listed([twin, name])} count as different days."
            table.doubt(days.index(name), f"{message} If they are one, spell it one way.")
        elif twin != name:
            table.warn(days.index(name), f"took {quoted(name)} to mean the day {quoted(twin)}.")
    return {name: meant[first[loosely(name)]] for name in days}
