"""Events that have no room, or too few slots, even in an empty timetable."""

from collections.abc import Iterator

import numpy as np

from islands.checker.proofs.finding import Finding
from islands.checker.tables.reasons import Reasons
from islands.checker.wording import event_name
from islands.counting import counted


def without_a_room(reasons: Reasons) -> Iterator[Finding]:
    problem = reasons.problem
    for event in np.flatnonzero((problem.meetings > 0) & ~reasons.has_a_room).tolist():
        yield Finding.about(problem, "no_room", reasons.no_room(event), events=event)


def short_of_slots(reasons: Reasons) -> Iterator[Finding]:
    problem, calendar = reasons.problem, reasons.calendar
    short = reasons.periods > reasons.usable.sum(axis=1)
    short[problem.event_of[~reasons.starts.any(axis=1)]] = True
    for event in np.flatnonzero(short & reasons.has_a_room).tolist():
        meetings = np.arange(*problem.first_meeting[event : event + 2])
        longest = meetings[calendar.duration[meetings].argmax()]
        length, rooms = int(calendar.duration[longest]), np.flatnonzero(problem.suitable[event])
        allowed = calendar.fits(length) & reasons.extras.starts[event]
        lost = np.flatnonzero(allowed & ~reasons.starts[longest])
        who = reasons.unavailable_to(event, lost, rooms, length)
        name, needed = event_name(problem, event), reasons.amount(reasons.periods[event])
        slots = counted(reasons.usable[event].sum(), "slot")
        if not allowed.any():
            where = "" if reasons.extras.starts[event].all() else " from a start that it is allowed"
            lasts = counted(reasons.extras.duration[longest], "period")
            message = f"{name} lasts {lasts}, but no day has so many in a row{where}."
        elif not reasons.starts[longest].any():
            message = f"{name} has no available slot. The slots are unavailable to {who}."
        elif lost.size:
            message = (
                f"{name} has {needed}, but only {slots} for them. "
                f"The others are unavailable to {who}."
            )
        else:
            limit = (
                "the week has" if reasons.usable[event].all() else "its lengths and starts leave"
            )
            message = f"{name} has {needed}, but {limit} only {slots}."
        absent = reasons.absent(event, lost, rooms, length)
        yield Finding.about(
            problem,
            "no_slot",
            message,
            events=event,
            rooms=absent.rooms,
            teachers=absent.teachers,
            students=absent.students,
        )
