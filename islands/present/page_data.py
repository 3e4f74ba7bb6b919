"""The timetable as the page's scripts read it.

It is in columns, not records: the names of fields would be most of the page.
"""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from islands.formats.tables.timetable.meeting_times import hours_name
from islands.formats.tables.timetable.rows import as_lists, event_titles
from islands.model.arrays import NOWHERE, Flags, relation
from islands.model.problem import Problem
from islands.present.display import KINDS, Display
from islands.present.page_times import PageTimes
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
    courses, course = problem.courses.names, problem.courses.course
    shown_courses = set(course[scope.kept["event"]].tolist())
    closures, index_of = {kind: times.closures(kind) for kind in KINDS}, audience.index_of
    closures["student"] = {
        index_of[s]: own for s, own in closures["student"].items() if s in index_of
    }
    parents = audience.students[audience.first_parent :]
    subgroups = [
        scope.indices("student", (index_of[student] for student in own if student in index_of))
        for own, kept in zip(parents, scope.kept["student"][audience.first_parent :], strict=True)
        if kept
    ]
    numbers = np.arange(problem.meeting_count) - problem.first_meeting[problem.event_of] + 1
    pinned = () if public else np.flatnonzero(problem.pins.pinned)
    owners: Data = {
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
        "eventNoun": problem.event_noun,
        "onClock": display.on_clock,
        "features": problem.features,
        "closed": times.closures("all").get(0, []),
        "day": {"id": week.days, "shown": display.days},
        "slot": {
            "day": week.day.tolist(),
            "period": week.number.tolist(),
            "hours": [hours_name(period.start, period.end) for period in week.periods],
        },
        "meeting": {
            "event": scope.column("meeting", scope.numbers["event"][problem.event_of]),
            "number": scope.column("meeting", np.where(_has_several(problem), numbers, 0)),
            "pinned": scope.indices("meeting", pinned),
        },
        "event": {
            "title": scope.column("event", event_titles(problem)),
            "seats": scope.column("event", problem.domains.size),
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
    placed = np.flatnonzero(timetable.placed & scope.kept["meeting"])
    numbers = np.full(len(rooms), NOWHERE)
    numbers[placed] = times.of_meetings(placed, timetable.slots[placed])
    meeting: Data = {
        "time": scope.column("meeting", numbers),
        "room": scope.column("meeting", rooms),
        "lock": {
            n: lock for n, lock in enumerate(timetable.held[scope.kept["meeting"]].tolist()) if lock
        },
    }
    return {"meeting": meeting, **times.data()}


def attendance_data(display: Display, scope: Scope) -> Data:
    """What depends on the sections that students are in."""
    people = display.attendance.T @ display.problem.group_size
    groups = (scope.indices("student", own) for own in scope.column("event", display.groups_at))
    return {
        "event": {
            "people": scope.column("event", people),
            "groups": {event: own for event, own in enumerate(groups) if own},
        },
        "student": {
            "events": scope.events("student", display.audience.events),
            "unsectioned": scope.of_listed("student", _without_section(display)),
        },
    }


def _without_section(display: Display) -> dict[int, list[str]]:
    """The courses that each of the audience asks for but has no section of."""
    courses, index_of = display.problem.courses, display.audience.index_of
    if not courses.requests.nnz:
        return {}
    sections = np.flatnonzero(courses.held)
    shape = len(courses.course), len(courses.names)
    attended = display.attendance @ relation(sections, courses.course[sections], shape)
    return {
        index_of[student]: [courses.names[course] for course in own]
        for student, own in enumerate(as_lists(csr_array(courses.requests > attended)))
        if own and student in index_of
    }


def _has_several(problem: Problem) -> Flags:
    """[meeting] Whether its event has others, so that it needs a number."""
    return problem.meetings[problem.event_of] > 1


def _buildings(problem: Problem) -> dict[int, str]:
    housed = enumerate(problem.campus.building.tolist())
    return {
        room: problem.campus.buildings[building] for room, building in housed if building != NOWHERE
    }


def _flagged(table: Flags) -> dict[int, list[int]]:
    """The columns set in each row that has any."""
    return {row: columns for row, columns in enumerate(as_lists(csr_array(table))) if columns}
