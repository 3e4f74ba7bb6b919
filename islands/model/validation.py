"""Shapes, ranges and sizes of a problem. Kernels check no bounds, so nothing may skip this."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from islands.errors import InputError
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.data import ProblemData
from islands.model.extras import Extras
from islands.model.limits import LIMITS, check_limit
from islands.model.offerings_validation import validate_offerings
from islands.model.rule_types import RULE_TYPES
from islands.model.timetable import Timetable

Range = tuple[str, ArrayLike, float, float]  # a name, values, and the lowest and highest allowed
LARGEST = np.iinfo(np.int32).max


def validate(problem: ProblemData) -> None:
    _check_shapes(problem.name, problem, _shapes(problem))
    _check_ranges(problem.name, _ranges(problem))
    room_only = (problem.pinned_room != NOWHERE) & (problem.pinned_slot == NOWHERE)
    if problem.extras is None and room_only.any():
        raise InputError(f"{problem.name}: a meeting pinned to a room needs a pinned slot too.")
    if problem.extras is not None and problem.offerings is not None:
        raise InputError(f"{problem.name}: a problem has extras or offerings, never both.")
    if problem.extras is not None:
        _check_shapes(problem.name, problem.extras, _extras_shapes(problem, problem.extras))
        check_limit("weeks", problem.extras.weeks.shape[1], problem.name)
        _check_ranges(problem.name, _extras_ranges(problem, problem.extras))
        _check_ranges(problem.name, _row_ranges(problem, problem.extras))
    if problem.offerings is not None:
        validate_offerings(problem)  # and its earlier timetable
    elif problem.previous is not None:
        _check_previous(problem, problem.previous)
    _check_sizes(problem)


def _check_shapes(name: str, record: object, shapes: Mapping[str, tuple[int, ...]]) -> None:
    for key, shape in shapes.items():
        value = getattr(record, key)
        found = (len(value),) if isinstance(value, tuple) else value.shape
        if found != shape:
            raise InputError(f"{name}: {key} has shape {found}, but needs {shape}.")


def _check_ranges(name: str, ranges: Iterable[Range]) -> None:
    for key, given, lowest, highest in ranges:
        values = np.asarray(given)
        wrong = values[(values < lowest) | (values > highest)]
        if wrong.size:
            raise InputError(f"{name}: {key} holds {wrong[0]}, outside {lowest} to {highest}.")


def _shapes(problem: ProblemData) -> dict[str, tuple[int, ...]]:
    events, rooms, features = len(problem.events), len(problem.rooms), len(problem.features)
    students, teachers, slots = len(problem.students), len(problem.teachers), problem.week.slots
    meetings = int(problem.meetings.sum())
    return {
        "titles": (events,),
        "meetings": (events,),
        "seats": (events,),
        "capacity": (rooms,),
        "group_size": (students,),
        "needs": (events, features),
        "offers": (rooms, features),
        "enrolment": (students, events),
        "teaching": (teachers, events),
        "closed": (slots,),
        "event_unavailable": (events, slots),
        "room_unavailable": (rooms, slots),
        "student_unavailable": (students, slots),
        "teacher_unavailable": (teachers, slots),
        "order": (len(problem.order), 2),
        "pinned_slot": (meetings,),
        "pinned_room": (meetings,),
    }


def _ranges(problem: ProblemData) -> Iterable[Range]:
    yield "meetings", problem.meetings, 0, np.inf
    yield "seats", problem.seats, 0, np.inf
    yield "capacity", problem.capacity, 0, np.inf
    yield "group_size", problem.group_size, 1, np.inf
    yield "enrolment", problem.enrolment.data, 1, 1
    yield "teaching", problem.teaching.data, 1, 1
    yield "order", problem.order, 0, len(problem.events) - 1
    yield "pinned_slot", problem.pinned_slot, NOWHERE, problem.week.slots - 1
    yield "pinned_room", problem.pinned_room, NOWHERE, len(problem.rooms) - 1


def _extras_shapes(problem: ProblemData, extras: Extras) -> dict[str, tuple[int, ...]]:
    events, rooms, meetings = len(problem.events), len(problem.rooms), len(problem.pinned_slot)
    optional = {
        "tagged": (events, len(extras.tags)),
        "room_optional": (events,),
        "goes_with": (events,),
    }
    return {key: shape for key, shape in optional.items() if getattr(extras, key) is not None} | {
        "duration": (meetings,),
        "starts": (events, problem.week.slots),
        "weeks": (events, max(extras.weeks.shape[-1], 1)),
        "open_ended": (events,),
        "roomless": (events,),
        "listed_rooms": (events, rooms),
        "reserved_for": problem.offers.shape,
        "building": (rooms,),
        "travel": (len(extras.buildings), len(extras.buildings)),
        "section_of": (events,),
        "section_size": (events,),
        "requests": (len(problem.students), len(extras.courses)),
        "pinned_day": (meetings,),
        "pinned_period": (meetings,),
    }


def _extras_ranges(problem: ProblemData, extras: Extras) -> Iterable[Range]:
    yield "duration", extras.duration, 1, LARGEST
    yield "building", extras.building, NOWHERE, len(extras.buildings) - 1
    yield "travel", extras.travel, 0, LARGEST
    yield "travel less the way back", extras.travel - extras.travel.T, 0, 0
    yield "section_of", extras.section_of, NOWHERE, len(extras.courses) - 1
    yield "section_size", extras.section_size, NOWHERE, LARGEST
    if extras.goes_with is not None:
        yield "goes_with", extras.goes_with, NOWHERE, len(problem.events) - 1
    yield "requests", extras.requests.data, 1, 1
    yield "pinned_day", extras.pinned_day, NOWHERE, len(problem.week.days) - 1
    periods = extras.pinned_period[extras.pinned_period != NOWHERE]
    yield "pinned_period", periods, 1, int(problem.week.number.max())


def _row_ranges(problem: ProblemData, extras: Extras) -> Iterable[Range]:
    """Of the rows of `unavailable` and `rules`, column by column."""
    rows, rules = extras.unavailable, extras.rules
    names = {
        "event": problem.events,
        "teacher": problem.teachers,
        "student": problem.students,
        "room": problem.rooms,
        "all": (),
    }
    children = [member for parent in extras.parents for member in parent.members]
    yield "parents.members", children, 0, len(problem.students) - 1
    for rule in rules:
        if rule.type not in RULE_TYPES or rule.kind not in RULE_TYPES[rule.type].kinds:
            raise InputError(f'{problem.name}: there is no {rule.kind} rule "{rule.type}".')
    for table, stated in ("unavailable", rows), ("rules", rules):
        if unknown := {row.kind for row in stated} - names.keys():
            raise InputError(f'{problem.name}: {table} has the unknown kind "{min(unknown)}".')
        for kind, known in names.items():
            members = [member for row in stated if row.kind == kind for member in row.members]
            yield f"{table}.members of kind {kind}", members, 0, len(known) - 1
        yield f"{table}.weight", [row.weight or 0 for row in stated], 0, LARGEST
    last_slot, last_week = problem.week.slots - 1, extras.weeks.shape[1] - 1
    yield "unavailable.slots", [slot for row in rows for slot in row.slots], 0, last_slot
    yield "unavailable.weeks", [week for row in rows for week in row.weeks], 0, last_week
    yield "rules.value", [rule.value for rule in rules], 0, LARGEST
    yield "rules.allowance", [rule.allowance for rule in rules], 0, LARGEST
    yield "rules.slots", [slot for rule in rules for slot in rule.slots], 0, last_slot
    tags = 0 if extras.tagged is None else len(extras.tags)
    yield "rules.tags", [tag for rule in rules for tag in rule.tags], 0, tags - 1
    periods = [period for rule in rules for period in rule.periods]
    yield "rules.periods", periods, 1, LIMITS["periods"]
    rooms = [room for rule in rules for room in rule.rooms]
    yield "rules.rooms", rooms, 0, len(problem.rooms) - 1


def _check_previous(problem: ProblemData, previous: Timetable) -> None:
    meetings, pairs = len(problem.pinned_slot), previous.sections
    if not previous.slots.shape == previous.rooms.shape == (meetings,):
        raise InputError(f"{problem.name}: the earlier timetable needs {meetings} meetings.")
    if pairs.shape[1:] != (2,):
        raise InputError(f"{problem.name}: the earlier sections need a student and an event each.")
    lowest_room = NOWHERE if problem.extras is None else NO_ROOM
    ranges = [
        ("the earlier slots", previous.slots, NOWHERE, problem.week.slots - 1),
        ("the earlier rooms", previous.rooms, lowest_room, len(problem.rooms) - 1),
        ("the earlier sections' students", pairs[:, 0], 0, len(problem.students) - 1),
        ("the earlier sections' events", pairs[:, 1], 0, len(problem.events) - 1),
    ]
    _check_ranges(problem.name, ranges)


def _check_sizes(problem: ProblemData) -> None:
    meetings = problem.meetings.astype(np.int64)
    loads = np.concatenate([problem.enrolment @ meetings, problem.teaching @ meetings, meetings])
    sizes = {
        "events": len(problem.events),
        "meetings": meetings.sum(),
        "rooms": len(problem.rooms),
        "features": len(problem.features),
        "students": len(problem.students),
        "teachers": len(problem.teachers),
        "enrolments": problem.enrolment.nnz,
        "people": problem.group_size.sum(dtype=np.int64),
        "seats": problem.seats.max(initial=0),
        "ordered pairs of meetings": meetings[problem.order].prod(axis=1).sum(),
        "shared pairs of meetings": (loads**2).sum(),
    }
    for what, count in sizes.items():
        check_limit(what, int(count), problem.name)
