"""Meetings that share a slot and a person, a room or an event."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from islands.check.attendance import by_meeting, tally
from islands.check.wording import listed, named
from islands.model.arrays import NOWHERE, Integers, Relation
from islands.model.problem import Problem


class Clash(NamedTuple):
    noun: str  # "student", "teacher", "room" or "event"
    who: list[int]  # all of that kind who are wanted at exactly these meetings
    meetings: tuple[int, ...]
    shared: str  # as in "share teacher T1"

    def subject(self, problem: Problem) -> str:
        return listed(self.meetings, problem.label)


def clashes(problem: Problem, slots: Integers, rooms: Integers) -> Iterator[Clash]:
    """Clashes among the meetings that have a slot; a meeting may lack a room."""
    count = problem.meeting_count
    housed = np.flatnonzero(rooms != NOWHERE).astype(np.int32)
    in_room = tally(rooms[housed], housed, (len(problem.rooms), count))
    for noun, names, attends in (
        ("room", problem.rooms, in_room),
        ("teacher", problem.teachers, by_meeting(problem, problem.teaching)),
        ("student", problem.students, by_meeting(problem, problem.enrolment)),
    ):
        for meetings, who in _double_bookings(attends, slots, problem.week.slots).items():
            yield Clash(noun, who, meetings, f"share {named(noun, names, who)}")
    own = tally(problem.event_of, np.arange(count, dtype=np.int32), (len(problem.events), count))
    for meetings, who in _double_bookings(own, slots, problem.week.slots).items():
        yield Clash("event", who, meetings, "are meetings of one event")


def _double_bookings(
    attends: Relation, slots: Integers, week_length: int
) -> dict[tuple[int, ...], list[int]]:
    """For each set of simultaneous meetings, the rows of [who, meeting] that hold just that set."""
    who, meetings = attends.nonzero()
    timed = slots[meetings] != NOWHERE
    who, meetings = who[timed], meetings[timed]
    cells = who.astype(np.int64) * week_length + slots[meetings]
    order = np.argsort(cells, kind="stable")
    who, meetings, cells = who[order], meetings[order], cells[order]
    starts = np.flatnonzero(np.diff(cells, prepend=-1))
    ends = np.append(starts[1:], len(cells))
    crowded = ends - starts > 1
    bookings = defaultdict(list)
    for start, end in zip(starts[crowded].tolist(), ends[crowded].tolist(), strict=True):
        bookings[tuple(meetings[start:end].tolist())].append(int(who[start]))
    return bookings
