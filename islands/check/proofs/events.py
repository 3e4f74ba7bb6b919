"""Events that have no room, or too few slots, even in an empty timetable."""

from collections.abc import Iterator

import numpy as np

from islands.check.proofs.finding import Finding
from islands.check.reasons import Reasons
from islands.check.wording import event_name
from islands.counting import counted


def without_a_room(reasons: Reasons) -> Iterator[Finding]:
    problem = reasons.problem
    for event in np.flatnonzero((problem.meetings > 0) & ~problem.suitable.any(axis=1)).tolist():
        yield Finding.about(problem, "no_room", reasons.no_room(event), events=event)


def short_of_slots(reasons: Reasons) -> Iterator[Finding]:
    problem = reasons.problem
    usable = reasons.usable.sum(axis=1)
    short = (problem.meetings > usable) & problem.suitable.any(axis=1)
    for event in np.flatnonzero(short).tolist():
        name, meetings = event_name(problem, event), counted(problem.meetings[event], "meeting")
        lost = np.flatnonzero(~reasons.usable[event])
        rooms = np.flatnonzero(problem.suitable[event])
        who = reasons.unavailable_to(event, lost, rooms)
        slots = counted(usable[event], "slot")
        if not lost.size:
            message = f"{name} has {meetings}, but the week has only {slots}."
        elif usable[event]:
            message = (
                f"{name} has {meetings}, but only {slots} for them. "
                f"The others are unavailable to {who}."
            )
        else:
            message = f"{name} has no available slot. The slots are unavailable to {who}."
        teachers, students = reasons.absentees(event, lost)
        yield Finding.about(
            problem,
            "no_slot",
            message,
            events=event,
            rooms=rooms if problem.room_unavailable[rooms].all(axis=0).any() else [],
            teachers=teachers,
            students=students,
        )
