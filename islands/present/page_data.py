"""The timetable as the page's scripts read it.

It is in columns, not records: the names of fields would be most of the page.
"""

from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from islands.formats.tables.problem.pins import pinned_meetings
from islands.formats.tables.timetable.meeting_times import (
    EVERY_WEEK,
    MeetingTime,
    Weeks,
    clock,
    clock_time,
    period_time,
    term_weeks,
)
from islands.formats.tables.timetable.rows import as_lists, event_titles
from islands.model.arrays import NOWHERE, Flags
from islands.present.display import Display, weeks_phrase

Closures = dict[str, dict[int, list[int]]]  # [kind][index] times; the kind "all" has one index, 0


class _Times:
    """Numbers each distinct time, so that the page holds it once."""

    def __init__(self) -> None:
        self.numbers: dict[MeetingTime, int] = {}

    def number(self, time: MeetingTime | None) -> int:
        return NOWHERE if time is None else self.numbers.setdefault(time, len(self.numbers))


def timetable_data(display: Display) -> dict[str, Any]:
    problem, audience, times = display.problem, display.audience, _Times()
    week, closures = problem.week, _closures(display, times)
    meeting_times = [*map(times.number, display.times)]
    own_closures = {
        audience.index_of[student]: closed
        for student, closed in closures["student"].items()
        if student in audience.index_of
    }
    return {
        "name": problem.name,
        "numbered": display.numbered,
        "onClock": display.on_clock,
        "features": problem.features,
        "closed": closures["all"][0],
        "day": {"id": week.days, "shown": display.days},
        "slot": {
            "day": week.day.tolist(),
            "period": week.number.tolist(),
            "hours": [_hours(period.start, period.end) for period in week.periods],
        },
        **_time_data(display, list(times.numbers)),
        "meeting": {
            "event": problem.event_of.tolist(),
            "time": meeting_times,
            "room": np.where(display.timetable.placed, display.timetable.rooms, NOWHERE).tolist(),
            "pinned": np.flatnonzero(pinned_meetings(problem)).tolist(),
        },
        "event": _event_data(display) | {"unavailable": closures["event"]},
        "room": {
            "id": problem.rooms,
            "capacity": problem.capacity.tolist(),
            "building": _buildings(display),
            "features": _flagged(problem.offers),
            "unavailable": closures["room"],
        },
        "teacher": {
            "id": problem.teachers,
            "events": as_lists(problem.teaching),
            "unavailable": closures["teacher"],
        },
        "student": {
            "id": audience.names,
            "size": audience.sizes,
            "events": as_lists(audience.events),
            "firstParent": audience.first_parent,
            "subgroups": _subgroups(display),
            "unavailable": own_closures,
        },
    }


def _event_data(display: Display) -> dict[str, Any]:
    problem = display.problem
    courses: tuple[str, ...] = ()
    course = np.full(len(problem.events), NOWHERE)
    if (offerings := problem.offerings) is not None:
        courses = offerings.courses
        course = offerings.course_of[offerings.config_of[offerings.subpart_of]]
    elif problem.extras is not None:
        courses, course = problem.extras.courses, problem.extras.section_of
    return {
        "id": problem.events,
        "title": event_titles(problem),
        "people": (display.attendance.T @ problem.group_size).tolist(),
        "seats": (problem.seats if offerings is None else offerings.limit).tolist(),
        "features": _flagged(problem.needs),
        "groups": {event: groups for event, groups in enumerate(display.groups_at) if groups},
        "course": course.tolist(),
        "courses": courses,
    }


def _time_data(display: Display, times: list[MeetingTime]) -> dict[str, Any]:
    term = range(term_weeks(display.problem))
    patterns = dict.fromkeys([display.usual_weeks, *(time.weeks for time in times)])
    numbers = {weeks: number for number, weeks in enumerate(patterns)}
    spans = [*map(display.span, times)]
    return {
        "time": {
            "days": [time.days for time in times],
            "weeks": [numbers[time.weeks] for time in times],
            "from": [start for start, _ in spans],
            "to": [end for _, end in spans],
            "hours": [_hours(time.start, time.end) for time in times],
        },
        "weeks": {  # the first pattern is the usual one
            "listed": [[*filter(weeks.includes, term)] for weeks in patterns],
            "phrase": [*map(weeks_phrase, patterns)],
            "choices": _week_choices(display, list(patterns)),
        },
    }


def _week_choices(display: Display, patterns: list[Weeks]) -> list[tuple[int, str]]:
    """Each week that has a class, and its name. There are none if all weeks are alike."""
    if all(weeks.text == "all" for weeks in patterns):
        return []
    if all(weeks.open_ended for weeks in patterns):
        return [(0, "Odd weeks"), (1, "Even weeks")]
    taught = [
        week
        for week in range(term_weeks(display.problem))
        if any(weeks.includes(week) for weeks in display.week_patterns)
    ]
    return [(week, f"Week {week + 1}") for week in taught]


def _closures(display: Display, times: _Times) -> Closures:
    """When each event, room and person can never have a class."""
    problem = display.problem
    closures: Closures = defaultdict(lambda: defaultdict(list))

    @cache
    def period(slot: int, weeks: Weeks) -> int:
        return times.number(period_time(problem.week, slot, 1, weeks))

    def close(kind: str, index: int, slot: int, weeks: Weeks = EVERY_WEEK) -> None:
        closures[kind][index].append(period(slot, weeks))

    if (offerings := problem.offerings) is not None:
        for index, room in enumerate(offerings.closed_room.tolist()):
            closure = clock_time(offerings, offerings.closures, index)
            closures["room"][room].append(times.number(closure))
        return closures
    for slot in np.flatnonzero(problem.closed).tolist():
        close("all", 0, slot)
    for kind in "event", "room", "teacher", "student":
        for index, slot in np.argwhere(getattr(problem, f"{kind}_unavailable")).tolist():
            close(kind, index, slot)
    for row in () if problem.extras is None else problem.extras.unavailable:
        weeks = Weeks.of(row.weeks, None)
        for index in (row.members or (0,)) if row.weight is None else ():
            for slot in row.slots:
                close(row.kind, index, slot, weeks)
    return closures


def _buildings(display: Display) -> dict[int, str]:
    if (extras := display.problem.extras) is None:
        return {}
    housed = enumerate(extras.building.tolist())
    return {room: extras.buildings[building] for room, building in housed if building != NOWHERE}


def _subgroups(display: Display) -> list[list[int]]:
    """[parent] Those that may be named."""
    audience = display.audience
    index_of = audience.index_of
    parents = audience.students[audience.first_parent :]
    return [[index_of[student] for student in own if student in index_of] for own in parents]


def _hours(start: int | None, end: int | None) -> str:
    return "" if start is None else "–".join(filter(None, map(clock, (start, end))))


def _flagged(table: Flags) -> dict[int, list[int]]:
    """The columns set in each row that has any."""
    return {row: columns for row, columns in enumerate(as_lists(csr_array(table))) if columns}
