"""Each broken hard rule, in words."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from islands.check import hard
from islands.check.clashes import clashes
from islands.check.reasons import Reasons
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True)
class Violation:
    rule: str  # the field of Score that counts it
    meetings: tuple[int, ...]
    message: str

    def __str__(self) -> str:
        return self.message


def violations(problem: Problem, timetable: Timetable) -> list[Violation]:
    """What the placed meetings break. People who suffer the same clash share one entry."""
    reasons = Reasons(problem)
    return [
        *_misplaced(reasons, timetable),
        *_misordered(problem, timetable),
        *_clashing(problem, timetable),
    ]


def _misplaced(reasons: Reasons, timetable: Timetable) -> Iterator[Violation]:
    problem = reasons.problem
    slots, rooms, when = timetable.slots, timetable.rooms, problem.week.label
    for meeting in hard.in_unsuitable_rooms(problem, timetable).tolist():
        fault = reasons.unsuitable(problem.event_of[meeting], rooms[meeting])
        where = f"{problem.label(meeting)} is in room {problem.rooms[rooms[meeting]]}"
        yield Violation("unsuitable_rooms", (meeting,), f"{where}, which {fault}.")
    for meeting in hard.in_unavailable_slots(problem, timetable).tolist():
        who = reasons.unavailable_to(problem.event_of[meeting], slots[[meeting]], rooms[[meeting]])
        where = f"{problem.label(meeting)} is on {when(slots[meeting])}"
        yield Violation("unavailable", (meeting,), f"{where}, which is unavailable to {who}.")
    for meeting in hard.off_their_pins(problem, timetable).tolist():
        pin, room = when(problem.pinned_slot[meeting]), problem.pinned_room[meeting]
        if room != NOWHERE:
            pin += f" in room {problem.rooms[room]}"
        yield Violation(
            "broken_pins",
            (meeting,),
            f"{problem.label(meeting)} is pinned to {pin}, but is on {when(slots[meeting])} "
            f"in room {problem.rooms[rooms[meeting]]}.",
        )


def _misordered(problem: Problem, timetable: Timetable) -> Iterator[Violation]:
    for pair in hard.misordered_pairs(problem, timetable).tolist():
        first, second = (
            f"{problem.label(meeting)} on {problem.week.label(timetable.slots[meeting])}"
            for meeting in pair
        )
        yield Violation("misordered", tuple(pair), f"{first} must come before {second}.")


def _clashing(problem: Problem, timetable: Timetable) -> Iterator[Violation]:
    slots = np.where(timetable.placed, timetable.slots, NOWHERE)
    for clash in clashes(problem, slots, timetable.rooms):
        when = problem.week.label(slots[clash.meetings[0]])
        message = f"{clash.subject(problem)} clash on {when}: they {clash.shared}."
        yield Violation(f"{clash.noun}_clashes", clash.meetings, message)
