"""Meetings at times and in rooms, as arrays."""

from collections.abc import Callable

import numpy as np

from islands.checker.arrays import lowest_bit
from islands.checker.memo import once
from islands.model.arrays import Flags, Index
from islands.model.calendar import Times
from islands.model.problem import Problem

DAY = 1024  # `day * DAY + start` puts times in order, and no time ends so late
LONGEST = DAY // 2  # a longer meeting fits no day, and is counted as this long


class Places:
    """Columns that broadcast against each other. Each is gathered only when it is first read."""

    meeting: np.ndarray
    slot: np.ndarray
    room: np.ndarray  # negative for none
    days: np.ndarray  # a mask
    weeks: np.ndarray  # a mask
    day: np.ndarray  # the first of `days`, or in a schedule the one that the entry is for
    start: np.ndarray
    end: np.ndarray  # the period after its last
    order: np.ndarray  # in a schedule: by day, then start, then the event's name

    def __init__(self, column: Callable[[str], np.ndarray]) -> None:
        self._column = column

    def __getattr__(self, name: str) -> np.ndarray:
        if name.startswith("_"):
            raise AttributeError(name)
        setattr(self, name, values := self._column(name))
        return values

    @classmethod
    def of(cls, problem: Problem, meetings: Index, slots: Index, rooms: Index) -> "Places":
        given = {"meeting": meetings, "slot": slots, "room": rooms}
        columns = {name: np.asarray(values) for name, values in given.items()}
        return cls((columns | _columns(problem.calendar.times(meetings, slots))).__getitem__)

    @classmethod
    def during(cls, times: Times) -> "Places":
        """Times alone, such as closures."""
        return cls(_columns(times).__getitem__)

    def at(self, index: Index) -> "Places":
        return Places(lambda name: getattr(self, name)[index])

    def then(self, others: "Places") -> "Places":
        return Places(lambda name: np.concatenate([getattr(self, name), getattr(others, name)]))

    def by_day(self, problem: Problem) -> tuple["Places", np.ndarray]:
        """A row for each day of each of these, in order of time, and the row that it comes from."""
        source, day = np.nonzero(self.days[:, None] >> np.arange(len(problem.calendar.days)) & 1)
        order = (day * DAY + self.start[source]) * problem.meeting_count
        order += _by_name(problem)[self.meeting[source]]
        ranked = np.argsort(order, kind="stable")
        places = self.at(source[ranked])
        places.day, places.order = day[ranked], order[ranked]
        return places, source[ranked]


def share_a_date(a: Places, b: Places) -> Flags:
    return (a.days & b.days != 0) & (a.weeks & b.weeks != 0)


def overlap(a: Places, b: Places, gap: Index = 0) -> Flags:
    """Whether they meet on a common date with less than `gap` between them."""
    return (a.start < b.end + gap) & (b.start < a.end + gap) & share_a_date(a, b)


def _columns(times: Times) -> dict[str, np.ndarray]:
    start = times.start.astype(np.int64)
    return {
        "days": times.days,
        "weeks": times.weeks,
        "day": np.bitwise_count(lowest_bit(times.days) - 1).astype(np.int64),
        "start": start,
        "end": start + np.minimum(times.length, LONGEST),
    }


@once
def _by_name(problem: Problem) -> np.ndarray:
    """[meeting] Its rank. This settles which of two classes that start together comes first."""
    events = problem.events
    rank = np.argsort(np.array(sorted(range(len(events)), key=events.__getitem__), int))
    return np.argsort(np.argsort(rank[problem.event_of], kind="stable"))
