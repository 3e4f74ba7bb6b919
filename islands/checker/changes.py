"""What moved since the timetable that was re-planned."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Literal

import numpy as np

from islands.checker.attendance import sectioned
from islands.checker.wording import event_names, meeting_name, time_name
from islands.counting import counted
from islands.model.arrays import NO_ROOM, NOWHERE, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable

Kind = Literal["unplaced", "time", "room", "new", "section"]
PHRASES: dict[Kind, str] = {
    "unplaced": "no longer placed",
    "time": "moved to another time",
    "room": "changed room only",
    "new": "newly placed",
    "section": "changed section",
}


@dataclass(frozen=True)
class Change:
    kind: Kind
    meeting: int
    before: str
    after: str
    message: str
    student: int | None = None  # who changed section; `meeting` is then the first of one section

    def __str__(self) -> str:
        return self.message


def changes(problem: Problem, timetable: Timetable) -> list[Change]:
    """Each meeting that is not where `problem.previous` had it, the most disruptive kind first.

    Then each student who is in another section.
    """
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
            message = f"{meeting_name(problem, meeting)}: {before} -> {after}"
            found.append(Change(kind, meeting, before, after, message))
    return found + _section_changes(problem, previous, timetable)


def summarise_changes(found: list[Change]) -> str:
    counts = Counter(change.kind for change in found if change.student is None)
    parts = [f"{counted(count, 'meeting')} {PHRASES[kind]}" for kind, count in counts.items()]
    if students := {change.student for change in found} - {None}:
        parts.append(f"{counted(len(students), 'student')} {PHRASES['section']}")
    return f"{'; '.join(parts)}." if parts else "Nothing moved."


def _place(problem: Problem, timetable: Timetable, meeting: int) -> str:
    slot, room = timetable.slots[meeting], timetable.rooms[meeting]
    if slot == NOWHERE:
        return "not placed"
    if room == NO_ROOM:
        return time_name(problem, slot)
    where = "a room that has gone" if room == NOWHERE else f"room {problem.rooms[room]}"
    return f"{time_name(problem, slot)} in {where}"


def _section_changes(problem: Problem, previous: Timetable, timetable: Timetable) -> list[Change]:
    """One for each student and course, if they had a section of it and still ask for one."""
    if (offerings := problem.offerings) is not None:
        course_of = offerings.course_of[offerings.config_of[offerings.subpart_of]]
        requests = offerings.requests
    elif (extras := problem.extras) is not None:
        course_of, requests = (
            np.where(problem.meetings > 0, extras.section_of, NOWHERE),
            extras.requests,
        )
    else:
        return []
    difference = (sectioned(problem, timetable) - sectioned(problem, previous)).tocoo()
    moves: dict[tuple[int, int], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for student, event, sign in zip(difference.row, difference.col, difference.data, strict=True):
        moves[int(student), int(course_of[event])][int(sign > 0)].append(int(event))
    found = []
    for (student, course), (left, joined) in moves.items():
        if left and course in row(requests, student):
            before = event_names(problem, left)
            after = event_names(problem, joined) if joined else "no section"
            message = f"Student {problem.students[student]}: {before} -> {after}"
            meeting = int(problem.first_meeting[(joined or left)[0]])
            found.append(Change("section", meeting, before, after, message, student))
    return found
