"""Pins that break a rule by themselves, or collide with each other."""

from collections.abc import Iterator

import numpy as np

from islands.check.clashes import clashes
from islands.check.proofs.finding import Finding
from islands.check.reasons import Reasons
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem


def unusable_pins(reasons: Reasons) -> Iterator[Finding]:
    problem = reasons.problem
    for meeting in np.flatnonzero(problem.pinned_slot != NOWHERE).tolist():
        event = problem.event_of[meeting]
        slot, room = problem.pinned_slot[meeting], problem.pinned_room[meeting]
        if room != NOWHERE and not problem.suitable[event, room]:
            message = (
                f"{problem.label(meeting)} is pinned to room {problem.rooms[room]}, "
                f"which {reasons.unsuitable(event, room)}."
            )
            yield Finding.about(problem, "pin", message, events=event, rooms=room)
        room_shut = room != NOWHERE and problem.room_unavailable[room, slot]
        if room_shut or (not reasons.usable[event, slot] and problem.suitable[event].any()):
            rooms = np.array([room]) if room_shut else np.flatnonzero(problem.suitable[event])
            slots = np.array([slot])
            message = (
                f"{problem.label(meeting)} is pinned to {problem.week.label(slot)}, "
                f"which is unavailable to {reasons.unavailable_to(event, slots, rooms)}."
            )
            teachers, students = reasons.absentees(event, slots)
            shut = rooms if problem.room_unavailable[rooms, slot].all() else rooms[:0]
            yield Finding.about(
                problem,
                "pin",
                message,
                events=event,
                rooms=shut,
                teachers=teachers,
                students=students,
            )


def colliding_pins(problem: Problem) -> Iterator[Finding]:
    if np.all(problem.pinned_slot == NOWHERE):
        return
    for clash in clashes(problem, problem.pinned_slot, problem.pinned_room):
        when = problem.week.label(problem.pinned_slot[clash.meetings[0]])
        message = f"{clash.subject(problem)} are pinned to {when}, but they {clash.shared}."
        events = problem.event_of[list(clash.meetings)].tolist()
        involved = {f"{clash.noun}s": clash.who, "events": events}
        yield Finding.about(problem, "pin", message, **involved)
