"""When rooms are taken, by meetings or by closures."""

import numpy as np

from islands.model.arrays import Flags, Integers
from islands.model.problem import Problem


class Bookings:
    """At first it holds only the closures. Meetings are given as arrays, and all are placed."""

    def __init__(self, problem: Problem, slots: Integers) -> None:
        calendar = problem.calendar
        self._slots, self._lengths, self._weeks = slots, calendar.duration, calendar.meeting_weeks
        self._taken = np.zeros((calendar.slot_count, len(problem.rooms)), np.int64)  # in weeks
        for weeks in calendar.unlike_weeks:
            self._taken[problem.closures.periods("room", weeks).T] |= weeks

    def is_free(self, meetings: np.ndarray) -> Flags:
        """[meeting, room] A meeting's own booking is in its way too."""
        first, last = self._slots[meetings], self._slots[meetings] + self._lengths[meetings] - 1
        taken = self._taken[first]
        for offset in range(1, self._lengths[meetings].max(initial=0)):
            taken |= self._taken[np.minimum(first + offset, last)]
        return np.equal(taken & self._weeks[meetings, None], 0)

    def book(self, meetings: np.ndarray, rooms: np.ndarray | int) -> None:
        np.bitwise_or.at(self._taken, *self._periods(meetings, rooms))

    def release(self, meetings: np.ndarray, rooms: np.ndarray) -> None:
        cells, weeks = self._periods(meetings, rooms)
        np.bitwise_and.at(self._taken, cells, ~weeks)

    def book_without_clash(self, meetings: np.ndarray, rooms: np.ndarray) -> bool:
        """Book them, and say whether every room was free."""
        if np.any(self._slots[meetings] + self._lengths[meetings] > len(self._taken)):
            return False
        before = np.bitwise_count(self._taken).sum()
        self.book(meetings, rooms)
        wanted = np.bitwise_count(self._periods(meetings, rooms)[1]).sum()
        return bool(np.bitwise_count(self._taken).sum() == before + wanted)

    def _periods(
        self, meetings: np.ndarray, rooms: np.ndarray | int
    ) -> tuple[tuple[np.ndarray, np.ndarray], np.ndarray]:
        """The slot and room of each period that they fill, and its weeks."""
        lengths = self._lengths[meetings]
        entry, offset = np.nonzero(np.arange(lengths.max(initial=0)) < lengths[:, None])
        room = rooms[entry] if isinstance(rooms, np.ndarray) else np.full(len(entry), rooms)
        return (self._slots[meetings[entry]] + offset, room), self._weeks[meetings[entry]]
