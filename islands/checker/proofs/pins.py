"""Pins that break a rule by themselves, or collide with each other."""

from collections.abc import Iterator

import numpy as np

from islands.checker.checks.clashes import Clashes, common_time, what_is_shared
from islands.checker.placement import Placement
from islands.checker.proofs.finding import Finding
from islands.checker.proofs.openings import Openings
from islands.checker.rooms import unsuitable
from islands.checker.rows import pin_row, pin_rows, pin_words
from islands.checker.rules.problem import checks_of
from islands.checker.wording import meeting_names
from islands.counting import counted
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def unusable_pins(openings: Openings) -> Iterator[Finding]:
    problem = openings.problem
    for meeting in np.flatnonzero(problem.pins.pinned).tolist():
        event, room = problem.event_of[meeting], problem.pins.room[meeting]
        if room != NOWHERE and not problem.suitable[event, room]:
            message = (
                f"{problem.label(meeting)} is pinned to room {problem.rooms[room]}, "
                f"which {unsuitable(problem, event, room)}."
            )
            yield Finding.about(
                problem, "pin", message, [pin_row(problem, meeting)], events=event, rooms=room
            )
            room = NOWHERE
        starts = openings.starts[meeting] & openings.on_pin(meeting)
        if room != NOWHERE:
            starts = openings.pinned_starts(meeting)
        if openings.has_a_room[event] and not starts.any():
            yield _no_time(openings, meeting, room)


def _no_time(openings: Openings, meeting: int, room: int) -> Finding:
    problem, calendar = openings.problem, openings.calendar
    event = problem.event_of[meeting]
    length, on_pin = int(calendar.duration[meeting]), openings.on_pin(meeting)
    rooms = np.flatnonzero(problem.suitable[event]) if room == NOWHERE else np.array([room])
    slots = np.flatnonzero(on_pin & problem.domains.allows_time(meeting, openings.slots))
    absences = openings.absences(meeting, slots, rooms)
    if slots.size:
        fault = f"is unavailable to {absences.words()}"
    elif (on_pin & calendar.fits(length)).any():
        fault = "is not among its starts"
    else:
        fault = f"does not leave it {counted(length, 'period')} in a row"
    pin = pin_words(problem, meeting, with_room=False) or pin_words(problem, meeting)
    message = f"{problem.label(meeting)} is pinned to {pin}, which {fault}."
    return Finding.of_absences(absences, "pin", message, event, [pin_row(problem, meeting)])


def colliding_pins(problem: Problem) -> Iterator[Finding]:
    if np.all(problem.pinned_slot == NOWHERE):
        return
    rooms = np.where(problem.pins.room == NOWHERE, NO_ROOM, problem.pins.room)
    placement = Placement(problem, Timetable(problem.pinned_slot, rooms))
    checks = (check for check in checks_of(problem, True) if isinstance(check, Clashes))
    for clash in (clash for check in checks for clash in check.find(placement).worded()):
        meetings = list(clash.meetings)
        message = (
            f"{meeting_names(problem, meetings)} are pinned to "
            f"{common_time(problem, meetings, problem.pinned_slot[meetings])}, but they "
            f"{what_is_shared(problem, clash.kind, clash.owners)}."
        )
        involved = {f"{clash.kind}s": clash.owners, "events": tuple(problem.event_of[meetings])}
        yield Finding.about(problem, "pin", message, pin_rows(problem, meetings), **involved)
