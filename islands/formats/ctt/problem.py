"""Reading a `.ctt` problem. Courses become events, and curricula become students."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from islands.counting import counted, some_of
from islands.formats.ctt.lines import Line, read_lines
from islands.formats.ctt.sections import read_sections
from islands.formats.text.decoding import Notify, log
from islands.formats.text.remarks import Remarks, shown
from islands.model.arrays import Flags, Relation, relation
from islands.model.extras import Extras
from islands.model.limits import LIMITS, check_limit
from islands.model.problem import Problem
from islands.model.reading import Skipped
from islands.model.rules import Rule
from islands.model.week import Week
from islands.model.weights import Weights

_COURSE = ("course", "teacher", "lectures", "minimum working days", "students")
_EXTENDED = ("daily lecture limits", "double lectures", "sites", "room constraints")
_WORKING_DAY_WEIGHT = 5
_UNKNOWN_COURSE = "Correct the name, or add the course under COURSES:."


def read_ctt(path: str | Path, notify: Notify | None = None) -> Problem:
    """A `.ctt` or `.ectt` file, with the 2007 competition's costs as its rules."""
    remarks = Remarks(Path(path))
    sections = read_sections(read_lines(remarks, notify), remarks)
    days, periods = (
        sections.count("Days:", "days", 1),
        sections.count("Periods_per_day:", "periods", 1),
    )
    sections.count("Courses:", "events", 1)
    sections.count("Rooms:", "rooms", 1)
    courses, rooms, curricula, closed, _ = sections.lines.values()
    for line in courses:
        line.expect(*_COURSE, *["double lectures"] * sections.extended)
    for line in rooms:
        line.expect("room", "seats", *["site"] * sections.extended)
    if sections.extended:
        remarks.warn(
            "extended",
            None,
            "this is the extended format, scored with the 2007 competition's four costs (UD2). "
            "Its daily lecture limits, double lectures, sites and room constraints play no part.",
        )

    events = _define(courses, "course")
    lectures = [line.whole(2, "the number of lectures", LIMITS["meetings"]) for line in courses]
    check_limit("meetings", sum(lectures), str(path))
    teachers = {name: n for n, name in enumerate(dict.fromkeys(line.words[1] for line in courses))}
    taught_by = [teachers[line.words[1]] for line in courses]
    problem = Problem.build(
        name=remarks.path.stem,
        source="ctt",
        week=Week.of_lengths(*[periods] * days),
        events=tuple(events),
        rooms=tuple(_define(rooms, "room")),
        students=tuple(_define(curricula, "curriculum")),
        teachers=tuple(teachers),
        meetings=lectures,
        seats=[line.whole(4, "the number of students", LIMITS["seats"]) for line in courses],
        capacity=[line.whole(1, "the number of seats", LIMITS["seats"]) for line in rooms],
        enrolment=_enrolment(curricula, events),
        teaching=relation(taught_by, range(len(events)), (len(teachers), len(events))),
        event_unavailable=_unavailable(closed, events, days, periods),
        weights=Weights(last_slot=0, three_in_a_row=0, single_class=0, same_day=0),
    )
    extras = Extras.build(problem, rules=_rules(courses), has_rules_table=True)
    warnings = _uncharged(courses, lectures, remarks)
    remarks.tell(notify)
    for warning in warnings:
        (notify or log)(f"Warning: {warning}")
    unread = _EXTENDED if sections.extended else ()
    skipped = tuple(Skipped("constraint", remarks.path.name, name, "not in UD2") for name in unread)
    return replace(problem, extras=extras, warnings=warnings, skipped=skipped)


def _uncharged(courses: list[Line], lectures: list[int], remarks: Remarks) -> tuple[str, ...]:
    """A course with no lectures is in no timetable, so no rule sees it."""
    idle = [line for line, n in zip(courses, lectures, strict=True) if not n and int(line.words[3])]
    if not idle:
        return ()
    names = some_of([line.words[0] for line in idle], name=shown)
    cost = _WORKING_DAY_WEIGHT * sum(int(line.words[3]) for line in idle)
    return (
        f"{remarks.place(idle[0].number)}: {counted(len(idle), 'course')} with no lectures, so "
        f"left out of the cost: {names}. The competition's validator adds {cost:,} to every "
        "timetable for the minimum working days.",
    )


def _define(lines: list[Line], noun: str) -> dict[str, int]:
    """The index of the name that starts each line."""
    indices: dict[str, int] = {}
    for index, line in enumerate(lines):
        if (first := indices.setdefault(line.words[0], index)) != index:
            raise line.error(
                f"{noun} {shown(line.words[0])} is already on line {lines[first].number}. "
                f"Give each {noun} its own name."
            )
    return indices


def _enrolment(curricula: list[Line], events: dict[str, int]) -> Relation:
    who: list[int] = []
    what: list[int] = []
    for curriculum, line in enumerate(curricula):
        if len(line.words) < 2:
            line.expect("curriculum", "number of courses", "the courses")
        stated, count = (
            line.whole(1, "the number of courses", LIMITS["events"]),
            len(line.words) - 2,
        )
        if stated != count:
            raise line.error(
                f"curriculum {shown(line.words[0])} promises {stated} courses but lists {count}. "
                "Correct the number, and keep the list on one line."
            )
        who += [curriculum] * count
        what += [line.find(2 + n, "course", events, _UNKNOWN_COURSE) for n in range(count)]
    return relation(who, what, (len(curricula), len(events)))


def _unavailable(lines: list[Line], events: dict[str, int], days: int, periods: int) -> Flags:
    """[event, slot]"""
    closed = np.zeros((len(events), days, periods), bool)
    for line in lines:
        line.expect("course", "day", "period")
        event = line.find(0, "course", events, _UNKNOWN_COURSE)
        day, period = line.whole(1, "the day", days - 1), line.whole(2, "the period", periods - 1)
        closed[event, day, period] = True
    return closed.reshape(len(events), -1)


def _rules(courses: list[Line]) -> tuple[Rule, ...]:
    """The competition's four costs, with its weights."""
    working_days = (
        Rule(
            type="min_days",
            kind="event",
            members=(event,),
            value=line.whole(3, "the minimum of working days", LIMITS["meetings"]),
            weight=_WORKING_DAY_WEIGHT,
            place=f"{line.remarks.path.name}, line {line.number}",
        )
        for event, line in enumerate(courses)
    )
    return (
        Rule(type="enough_seats", kind="event", weight=1, place="room capacity"),
        *(rule for rule in working_days if rule.value),
        Rule(type="isolated", kind="student", weight=2, place="curriculum compactness"),
        Rule(type="same_room", kind="event", weight=1, place="room stability"),
    )
