"""The columns of a timetable's table that describe its problem, as it was when it was written.

They place nothing. Where they differ from the problem, it has changed since, or someone has
edited a cell that has no effect.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

from islands.counting import counted
from islands.formats.tables.cells import values
from islands.formats.tables.cells.findings import CellError
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.table import Table
from islands.formats.tables.timetable.columns import PLAIN_COLUMNS, parse_weeks
from islands.formats.tables.timetable.meeting_times import (
    WEEK_PATTERNS,
    Weeks,
    event_weeks,
    hours_name,
)
from islands.formats.tables.timetable.rows import as_lists, event_titles
from islands.model.arrays import NOWHERE
from islands.model.limits import LIMITS
from islands.model.problem import Problem

Value = TypeVar("Value")
_COLUMNS = {"length": "duration", "weeks": "weeks", "teachers": "teachers"}


def read_leniently(table: Table, column: str, parse: Callable[[str], Value]) -> list[Value | None]:
    """[record] A cell that cannot be read draws a warning, and counts as blank."""
    parsed: dict[str, Value] = {}
    wrong = {}
    for cell in filter(None, set(table.text(column))):
        try:
            parsed[cell] = parse(cell)
        except CellError as error:
            wrong[cell] = error.message
    for record, cell in enumerate(table.text(column) if wrong else ()):
        if cell in wrong:
            table.warn(record, f'"{column}" is passed over: {wrong[cell]}')
    return [*map(parsed.get, table.text(column))]


def renamed_events(table: Table, problem: Problem, names: Names) -> dict[str, str]:
    """The new identifier of each event that has gone, and whose `name` a new one alone bears."""
    bearers: dict[str, tuple[set[str], list[str]]] = {}
    for identifier, title in zip(table.text("event"), table.text("name"), strict=True):
        bearers.setdefault(title, (set(), []))[0].add(identifier)
    for identifier, title in zip(problem.events, event_titles(problem), strict=True):
        if title and title in bearers:
            bearers[title][1].append(identifier)
    listed = set(map(names.find, set(table.text("event"))))
    return {
        min(old): new[0]
        for old, new in bearers.values()
        if len(old) == len(new) == 1
        and names.find(min(old)) is None
        and names.find(new[0]) not in listed
    }


def differences(
    table: Table,
    problem: Problem,
    events: Sequence[int | None],
    meetings: Sequence[int | None],
    slots: Sequence[int],
) -> list[dict[str, Any]]:
    """[record] The fields of `FormerMeeting` in which a row by period is unlike the problem."""
    durations = read_leniently(
        table, "duration", values.whole_number("duration", 1, LIMITS["periods"])
    )
    weeks = read_leniently(table, "weeks", _weeks_text)
    if table.columns.keys() - {"locked"} == set(PLAIN_COLUMNS):  # as written for a plain problem
        durations, weeks = [1] * len(table), ["all"] * len(table)
    hours, teachers = _former_hours(table, problem, slots), _teachers(table, problem)
    weeks_now, teachers_now = event_weeks(problem), as_lists(problem.teaching.T.tocsr())
    durations_now, found = problem.calendar.duration.tolist(), []
    for record, (event, meeting) in enumerate(zip(events, meetings, strict=True)):
        duration = durations[record]
        unlike: dict[str, Any] = {}
        if duration and (meeting is None or duration != durations_now[meeting]):
            unlike["length"] = counted(duration, "period")
        if weeks[record] and (event is None or weeks[record] != weeks_now[event].text):
            unlike["weeks"] = weeks[record]
        now = None if event is None else {problem.teachers[at] for at in teachers_now[event]}
        if teachers and set(teachers[record]) != now:
            unlike["teachers"] = teachers[record]
        if hours[record]:
            unlike["hours"] = hours[record]
        found.append(unlike)
    return found


def warn_of_differences(
    table: Table, problem: Problem, found: Sequence[dict[str, Any]], slots: Sequence[int]
) -> None:
    """For a timetable that is said to be of the problem as it is."""
    periods = problem.week.periods
    starts = _times(table, "start")
    for record, (unlike, slot, start) in enumerate(zip(found, slots, starts, strict=True)):
        for field, column in _COLUMNS.items():
            if field in unlike and table.text(column)[record]:
                table.warn(record, f'"{column}" differs from the problem\'s, which is what counts.')
        if slot != NOWHERE and start is not None and periods[slot].start not in (None, start):
            table.warn(record, '"start" is not when its "period" starts. The period counts.')


def _weeks_text(text: str) -> str:
    if text.casefold() in WEEK_PATTERNS:
        return text.casefold()
    return Weeks.of(parse_weeks(text, 0), None).text


def _teachers(table: Table, problem: Problem) -> list[tuple[str, ...]]:
    """[record] In the problem's spelling. Empty if there is no such column."""
    names = Names("teacher", problem.teachers, "")

    @cache
    def spelled(cell: str) -> tuple[str, ...]:
        found = ((name, names.find(name)) for name in names.split(cell))
        return tuple(name if at is None else names.names[at] for name, at in found)

    return [*map(spelled, table.columns.get("teachers", ()))]


def _times(table: Table, column: str) -> list[int | None]:
    return read_leniently(table, column, values.clock_time)


def _former_hours(table: Table, problem: Problem, slots: Sequence[int]) -> list[str | None]:
    """[record] The hours of a period that the week has since moved.

    A row that was moved by hand keeps the start of some other period, and is not one of these.
    """
    periods = problem.week.periods
    usual, hours = {period.start for period in periods} | {None}, list[str | None]()
    for slot, start, end in zip(slots, _times(table, "start"), _times(table, "end"), strict=True):
        moved = slot != NOWHERE and periods[slot].start is not None and start not in usual
        hours.append(hours_name(start, end) if moved else None)
    return hours
