"""Meetings that share a period and a person, a room or an event."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from islands.checker.attendance import expand
from islands.checker.tables.calendar import DAY
from islands.checker.tables.hard import exclusive
from islands.checker.tables.placement import KINDS, Diaries, Placement
from islands.checker.wording import in_weeks, listed, named


class Clash(NamedTuple):
    noun: str  # "student", "teacher", "room" or "event"
    who: list[int]  # all of that kind who are wanted at exactly these meetings
    meetings: tuple[int, ...]
    subject: str  # the meetings, by name
    when: str  # the first period in which all of them are running
    shared: str  # as in "share teacher T1"


def clashes(placement: Placement) -> Iterator[Clash]:
    problem, calendar = placement.problem, placement.calendar
    for noun in KINDS:
        diaries, bookings = exclusive(placement, noun), defaultdict(set)
        crowded = diaries.daily(diaries.overlaps()).ravel() > 0
        diaries = diaries.where(crowded[diaries.cell])
        for weeks in calendar.unlike_weeks:
            for meetings, owner in _double_bookings(diaries.during(weeks)):
                bookings[meetings].add(owner)
        for meetings, owners in bookings.items():
            who, at = sorted(owners), list(meetings)
            when = problem.week.label(placement.timetable.slots[at].max())
            when += in_weeks(int(np.bitwise_and.reduce(placement.weeks[at])), calendar.term)
            shared = f"share {named(noun, calendar.names(noun), who)}"
            shared = "are meetings of one event" if noun == "event" else shared
            yield Clash(noun, who, meetings, listed(meetings, problem.label), when, shared)


def _double_bookings(diaries: Diaries) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each set of meetings that one owner has in one period, with that owner."""
    cells, entries = expand(diaries.cell * DAY + diaries.start, diaries.end - diaries.start)
    order = np.lexsort((diaries.meeting[entries], cells))
    owners, meetings = diaries.owner[entries[order]], diaries.meeting[entries[order]]
    starts = np.flatnonzero(np.diff(cells[order], prepend=-1))
    ends = np.append(starts[1:], len(cells))[: len(starts)]
    crowded = ends - starts > 1
    for start, end in zip(starts[crowded].tolist(), ends[crowded].tolist(), strict=True):
        yield tuple(meetings[start:end].tolist()), int(owners[start])
