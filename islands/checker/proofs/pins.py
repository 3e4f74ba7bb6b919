"""Pins that break a rule by themselves, or collide with each other."""

from collections.abc import Iterator

import numpy as np

from islands.checker.proofs.finding import Finding
from islands.checker.tables.clashes import clashes
from islands.checker.tables.placement import Placement
from islands.checker.tables.reasons import Reasons
from islands.counting import counted
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def unusable_pins(reasons: Reasons) -> Iterator[Finding]:
    problem = reasons.problem
    for meeting in np.flatnonzero((reasons.calendar.pins != NOWHERE).any(axis=1)).tolist():
        event, room = problem.event_of[meeting], problem.pinned_room[meeting]
        if room != NOWHERE and not problem.suitable[event, room]:
            message = (
                f"{problem.label(meeting)} is pinned to room {problem.rooms[room]}, "
                f"which {reasons.unsuitable(event, room)}."
            )
            yield Finding.about(problem, "pin", message, events=event, rooms=room)
            room = NOWHERE
        starts = reasons.starts[meeting] & reasons.calendar.on_pin(meeting)
        if room != NOWHERE:
            starts = reasons.pinned_starts(meeting)
        if reasons.has_a_room[event] and not starts.any():
            yield _no_time(reasons, meeting, room)


def _no_time(reasons: Reasons, meeting: int, room: int) -> Finding:
    problem, calendar = reasons.problem, reasons.calendar
    event = problem.event_of[meeting]
    length, on_pin = int(calendar.duration[meeting]), calendar.on_pin(meeting)
    rooms = np.flatnonzero(problem.suitable[event]) if room == NOWHERE else np.array([room])
    slots = np.flatnonzero(on_pin & calendar.fits(length) & reasons.extras.starts[event])
    if slots.size:
        fault = f"is unavailable to {reasons.unavailable_to(event, slots, rooms, length)}"
    elif (on_pin & calendar.fits(length)).any():
        fault = "is not among its starts"
    else:
        fault = f"does not leave it {counted(length, 'period')} in a row"
    pin = reasons.pin(meeting, with_room=False) or reasons.pin(meeting)
    absent = reasons.absent(event, slots, rooms, length)
    return Finding.about(
        problem,
        "pin",
        f"{problem.label(meeting)} is pinned to {pin}, which {fault}.",
        events=event,
        rooms=absent.rooms,
        teachers=absent.teachers,
        students=absent.students,
    )


def colliding_pins(problem: Problem) -> Iterator[Finding]:
    if np.all(problem.pinned_slot == NOWHERE):
        return
    rooms = np.where(problem.pinned_room == NOWHERE, NO_ROOM, problem.pinned_room)
    for clash in clashes(Placement(problem, Timetable(problem.pinned_slot, rooms))):
        message = f"{clash.subject} are pinned to {clash.when}, but they {clash.shared}."
        events = problem.event_of[list(clash.meetings)].tolist()
        involved = {f"{clash.noun}s": clash.who, "events": events}
        yield Finding.about(problem, "pin", message, **involved)
