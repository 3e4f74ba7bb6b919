"""What moved since the timetable that was re-planned."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np

from islands.counting import counted
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable

Kind = Literal["unplaced", "time", "room", "new"]
PHRASES: dict[Kind, str] = {
    "unplaced": "no longer placed",
    "time": "moved to another time",
    "room": "changed room only",
    "new": "newly placed",
}


@dataclass(frozen=True)
class Change:
    kind: Kind
    meeting: int
    before: str
    after: str
    message: str

    def __str__(self) -> str:
        return self.message


def changes(problem: Problem, timetable: Timetable) -> list[Change]:
    """Each meeting that is not where `problem.previous` had it, the most disruptive kind first."""
    previous = problem.previous
    if previous is None:
        return []
    had_slot, placed = previous.slots != NOWHERE, timetable.placed
    same_slot = previous.slots == timetable.slots
    kinds: dict[Kind, np.ndarray] = {
        "unplaced": had_slot & ~placed,
        "time": had_slot & placed & ~same_slot,
        "room": placed & same_slot & (previous.rooms != timetable.rooms),
        "new": placed & ~had_slot,
    }
    found = []
    for kind, chosen in kinds.items():
        for meeting in np.flatnonzero(chosen).tolist():
            before = _place(problem, previous, meeting)
            after = _place(problem, timetable, meeting) if placed[meeting] else "unplaced"
            message = f"{problem.label(meeting)}: {before} -> {after}"
            found.append(Change(kind, meeting, before, after, message))
    return found


def summarise_changes(found: list[Change]) -> str:
    counts = Counter(change.kind for change in found)
    parts = [f"{counted(count, 'meeting')} {PHRASES[kind]}" for kind, count in counts.items()]
    return f"{'; '.join(parts)}." if parts else "Nothing moved."


def _place(problem: Problem, timetable: Timetable, meeting: int) -> str:
    slot, room = timetable.slots[meeting], timetable.rooms[meeting]
    if slot == NOWHERE:
        return "not placed"
    where = "a room that has gone" if room == NOWHERE else f"room {problem.rooms[room]}"
    return f"{problem.week.label(slot)} in {where}"
