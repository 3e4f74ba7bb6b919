"""Events that have no room, or too few slots, even in an empty timetable."""

from collections.abc import Iterator

import numpy as np

from islands.checker.proofs.finding import Finding
from islands.checker.proofs.openings import Openings
from islands.checker.rooms import no_room
from islands.checker.wording import event_name
from islands.counting import counted


def without_a_room(openings: Openings) -> Iterator[Finding]:
    problem = openings.problem
    for event in np.flatnonzero((problem.meetings > 0) & ~openings.has_a_room).tolist():
        yield Finding.about(problem, "no_room", no_room(problem, event), events=event)


def short_of_slots(openings: Openings) -> Iterator[Finding]:
    problem, calendar = openings.problem, openings.calendar
    short = openings.periods > openings.usable.sum(axis=1)
    short[problem.event_of[~openings.starts.any(axis=1)]] = True
    for event in np.flatnonzero(short & openings.has_a_room).tolist():
        meetings = np.arange(*problem.first_meeting[event : event + 2])
        longest = meetings[calendar.duration[meetings].argmax()]
        length, rooms = int(calendar.duration[longest]), np.flatnonzero(problem.suitable[event])
        allowed = problem.domains.allows_time(longest, openings.slots)
        lost = np.flatnonzero(allowed & ~openings.starts[longest])
        absences = openings.absences(longest, lost, rooms)
        who = absences.words()
        name, needed = event_name(problem, event), openings.amount(openings.periods[event])
        slots = counted(openings.usable[event].sum(), "slot")
        if not allowed.any():
            where = (
                ""
                if problem.domains.may_start(longest, openings.slots).all()
                else " from a start that it is allowed"
            )
            lasts = counted(length, "period")
            message = f"{name} lasts {lasts}, but no day has so many in a row{where}."
        elif not openings.starts[longest].any():
            message = f"{name} has no available slot. The slots are unavailable to {who}."
        elif lost.size:
            message = (
                f"{name} has {needed}, but only {slots} for them. "
                f"The others are unavailable to {who}."
            )
        else:
            limit = (
                "the week has" if openings.usable[event].all() else "its lengths and starts leave"
            )
            message = f"{name} has {needed}, but {limit} only {slots}."
        yield Finding.of_absences(absences, "no_slot", message, event)
