"""The timetable as the page's scripts read it.

It is in columns, not records: the names of fields would be most of the page.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from islands.formats.tables.problem.pins import pinned_meetings
from islands.formats.tables.timetable.rows import as_lists, event_titles
from islands.model.arrays import NOWHERE, Flags, Integers, Relation, relation
from islands.model.problem import Problem
from islands.model.timetable import Lock
from islands.present.display import KINDS, Display
from islands.present.page_times import PageTimes, hours
from islands.present.scope import Scope

Data = dict[str, Any]


def merged(*parts: Data) -> Data:
    """Parts may each give some of the columns of one table."""
    whole: Data = {}
    for part in parts:
        for key, value in part.items():
            whole[key] = whole[key] | value if key in whole else value
    return whole


def problem_data(display: Display, scope: Scope, times: PageTimes, public: bool = False) -> Data:
    """What is the same in every timetable of the problem."""
    problem, audience, week = display.problem, display.audience, display.problem.week
    courses, course, _ = _courses(problem)
    shown_courses = set(course[scope.kept["event"]].tolist())
    closures, index_of = times.closures(), audience.index_of
    closures["student"] = {
        index_of[s]: own for s, own in closures["student"].items() if s in index_of
    }
    parents = audience.students[audience.first_parent :]
    subgroups = [
        scope.indices("student", (index_of[student] for student in own if student in index_of))
        for own, kept in zip(parents, scope.kept["student"][audience.first_parent :], strict=True)
        if kept
    ]
    seats = problem.seats if problem.offerings is None else problem.offerings.limit
    numbers = np.arange(problem.meeting_count) - problem.first_meeting[problem.event_of] + 1
    pinned = () if public else np.flatnonzero(pinned_meetings(problem))
    owners = {
        kind: {
            "id": scope.column(kind, display.names(kind)),
            "unlisted": scope.indices(kind, np.flatnonzero(scope.kept[kind] & ~scope.listed[kind])),
            # That a room is closed is nobody's secret, and the list of free rooms needs it.
            "unavailable": {}
            if public and kind != "room"
            else scope.of_listed(kind, closures[kind]),
        }
        for kind in KINDS
    }
    own_columns = {
        "name": problem.name,
        "limited": bool(scope.names),
        "numbered": display.numbered,
        "onClock": display.on_clock,
        "features": problem.features,
        "closed": closures["all"][0],
        "day": {"id": week.days, "shown": display.days},
        "slot": {
            "day": week.day.tolist(),
            "period": week.number.tolist(),
            "hours": [hours(period.start, period.end) for period in week.periods],
        },
        "meeting": {
            "event": scope.column("meeting", scope.numbers["event"][problem.event_of]),
            "number": scope.column("meeting", np.where(_has_several(problem), numbers, 0)),
            "pinned": scope.indices("meeting", pinned),
        },
        "event": {
            "title": scope.column("event", event_titles(problem)),
            "seats": scope.column("event", seats),
            "features": _flagged(problem.needs[scope.kept["event"]]),
            "course": scope.column("event", course),
            "courses": [name if n in shown_courses else "" for n, name in enumerate(courses)],
        },
        "room": {
            "capacity": scope.column("room", problem.capacity),
            "building": scope.of_listed("room", _buildings(problem)),
            "features": _flagged(problem.offers[scope.kept["room"]]),
        },
        "teacher": {"events": scope.events("teacher", problem.teaching)},
        "student": {
            "size": scope.column("student", audience.sizes),
            "firstParent": int(scope.kept["student"][: audience.first_parent].sum()),
            "subgroups": subgroups,
        },
    }
    return merged(owners, own_columns)


def placement_data(display: Display, scope: Scope, times: PageTimes) -> Data:
    """When and where each meeting is. It comes last, since it holds the table of times."""
    timetable = display.timetable
    rooms = np.where(timetable.placed, timetable.rooms, NOWHERE)
    rooms[rooms >= 0] = scope.numbers["room"][rooms[rooms >= 0]]
    locks = sum(int(part) * timetable.locked(part) for part in (Lock.TIME, Lock.ROOM))
    meeting = {
        "time": [*map(times.number, scope.column("meeting", display.times))],
        "room": scope.column("meeting", rooms),
        "lock": {n: lock for n, lock in enumerate(scope.column("meeting", locks)) if lock},
    }
    return {"meeting": meeting, **times.data()}


def attendance_data(display: Display, scope: Scope) -> Data:
    """What depends on the sections that students are in."""
    people = display.attendance.T @ display.problem.group_size
    groups = (scope.indices("student", own) for own in scope.column("event", display.groups_at))
    courses, lacking = _without_section(display)
    return {
        "event": {
            "people": scope.column("event", people),
            "groups": {event: own for event, own in enumerate(groups) if own},
        },
        "student": {
            "events": scope.events("student", display.audience.events),
            "unsectioned": scope.of_listed(
                "student", {index: [courses[n] for n in own] for index, own in lacking.items()}
            ),
        },
    }


def _without_section(display: Display) -> tuple[Sequence[str], dict[int, list[int]]]:
    """The courses, and those that each of the audience asks for but has no section of."""
    problem, index_of = display.problem, display.audience.index_of
    courses, course, requests = _courses(problem)
    if requests is None:
        return courses, {}
    sections = np.flatnonzero((course != NOWHERE) & (problem.meetings > 0))
    of_course = relation(sections, course[sections], (len(course), len(courses)))
    lacking = as_lists(csr_array(requests > (display.attendance @ of_course)))
    return courses, {index_of[s]: own for s, own in enumerate(lacking) if own and s in index_of}


def _courses(problem: Problem) -> tuple[Sequence[str], Integers, Relation | None]:
    if (offerings := problem.offerings) is not None:
        course = offerings.course_of[offerings.config_of[offerings.subpart_of]]
        return offerings.courses, course, offerings.requests
    if (extras := problem.extras) is not None:
        return extras.courses, extras.section_of, extras.requests
    return (), np.full(len(problem.events), NOWHERE, np.int32), None


def _has_several(problem: Problem) -> Flags:
    """[meeting] Whether its event has others, so that it needs a number."""
    return problem.meetings[problem.event_of] > 1


def _buildings(problem: Problem) -> dict[int, str]:
    if (extras := problem.extras) is None:
        return {}
    housed = enumerate(extras.building.tolist())
    return {room: extras.buildings[building] for room, building in housed if building != NOWHERE}


def _flagged(table: Flags) -> dict[int, list[int]]:
    """The columns set in each row that has any."""
    return {row: columns for row, columns in enumerate(as_lists(csr_array(table))) if columns}
