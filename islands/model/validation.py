"""Shapes, ranges and sizes of a problem. Kernels check no bounds, so nothing may skip this."""

from typing import TYPE_CHECKING

import numpy as np

from islands.errors import InputError
from islands.model.arrays import NOWHERE
from islands.model.limits import check_limit

if TYPE_CHECKING:
    from islands.model.problem import Problem


def validate(problem: "Problem") -> None:
    _check_shapes(problem)
    _check_ranges(problem)
    _check_sizes(problem)


def _check_shapes(problem: "Problem") -> None:
    events, rooms, features = len(problem.events), len(problem.rooms), len(problem.features)
    students, teachers, slots = len(problem.students), len(problem.teachers), problem.week.slots
    meetings = int(problem.meetings.sum())
    shapes = {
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
    for key, shape in shapes.items():
        value = getattr(problem, key)
        found = (len(value),) if isinstance(value, tuple) else value.shape
        if found != shape:
            raise InputError(f"{problem.name}: {key} has shape {found}, but needs {shape}.")
    previous = problem.previous
    if previous is not None and not previous.slots.shape == previous.rooms.shape == (meetings,):
        raise InputError(f"{problem.name}: the earlier timetable needs {meetings} meetings.")


def _check_ranges(problem: "Problem") -> None:
    last_slot, last_room = problem.week.slots - 1, len(problem.rooms) - 1
    ranges = [
        ("meetings", problem.meetings, 0, np.inf),
        ("seats", problem.seats, 0, np.inf),
        ("capacity", problem.capacity, 0, np.inf),
        ("group_size", problem.group_size, 1, np.inf),
        ("enrolment", problem.enrolment.data, 1, 1),
        ("teaching", problem.teaching.data, 1, 1),
        ("order", problem.order, 0, len(problem.events) - 1),
        ("pinned_slot", problem.pinned_slot, NOWHERE, last_slot),
        ("pinned_room", problem.pinned_room, NOWHERE, last_room),
    ]
    if problem.previous is not None:
        ranges.append(("the earlier slots", problem.previous.slots, NOWHERE, last_slot))
        ranges.append(("the earlier rooms", problem.previous.rooms, NOWHERE, last_room))
    for key, values, lowest, highest in ranges:
        wrong = values[(values < lowest) | (values > highest)]
        if wrong.size:
            raise InputError(
                f"{problem.name}: {key} holds {wrong[0]}, outside {lowest} to {highest}."
            )
    room_only = (problem.pinned_room != NOWHERE) & (problem.pinned_slot == NOWHERE)
    if problem.extras is None and room_only.any():
        raise InputError(f"{problem.name}: a meeting pinned to a room needs a pinned slot too.")


def _check_sizes(problem: "Problem") -> None:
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
