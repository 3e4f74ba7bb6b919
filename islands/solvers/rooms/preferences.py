"""How well a room suits a meeting, where the problem's own costs do not say."""

import re

import numpy as np

from islands.model.arrays import Flags, Integers
from islands.model.problem import Problem

SPECIAL, AWAY = 4, 2  # costs of a needless special room, and of one that is not the event's own
_SPECIAL_NAME = re.compile(r"(?<![a-z])(labs?|labor\w*|studios?|workshops?|gym\w*)(?![a-z])", re.I)
_RARE = 1 / 3  # of the rooms; a feature that so few offer is special if any event needs it


class Preferences:
    def __init__(self, problem: Problem, slots: Integers, seats: np.ndarray) -> None:
        """`seats` is by event."""
        self._problem, self._slots, self._seats = problem, slots, seats
        self._offered = problem.offers.sum(axis=1)
        self._special = _special_features(problem)

    def changes(self, meetings: np.ndarray, rooms: np.ndarray) -> np.ndarray | int:
        """[meeting, room] The cost of leaving an earlier room."""
        previous = self._problem.previous
        if previous is None:
            return 0
        # One who keeps the time comes first: for them a new room is the only change.
        worth = np.where(previous.slots[meetings] == self._slots[meetings], len(meetings) + 1, 1)
        return worth[:, None] * (rooms != previous.rooms[meetings, None])

    def mismatch(self, events: np.ndarray, rooms: np.ndarray) -> tuple[Flags, np.ndarray]:
        """[event, room] Whether it is needlessly special; and, from 0 to 1, how loosely it fits."""
        problem = self._problem
        unneeded = ~problem.needs[events][:, self._special]
        offers = problem.offers[rooms][:, self._special]
        is_special = unneeded.astype(np.float32) @ offers.T.astype(np.float32) > 0
        # Empty seats, squared so that larger events get the larger rooms.
        spare = problem.capacity[rooms] - self._seats[events, None]
        largest = problem.capacity.max(initial=0)
        looseness = np.minimum(1, (spare / (largest + 1)) ** 2) + self._offered[rooms]
        return is_special, looseness / (len(problem.features) + 1)

    def costs(self, meetings: np.ndarray, rooms: np.ndarray, homes: np.ndarray) -> np.ndarray:
        """[meeting, room] Summed over the meetings, each preference outweighs those after it."""
        is_special, looseness = self.mismatch(self._problem.event_of[meetings], rooms)
        is_away = (homes[:, None] >= 0) & (homes[:, None] != rooms)
        costs = is_special * SPECIAL + is_away * AWAY + looseness / len(meetings)
        return np.add(costs, self.changes(meetings, rooms) * (len(meetings) * (SPECIAL + AWAY) + 1))


def _special_features(problem: Problem) -> np.ndarray:
    """Those that are rare and needed, and those whose names say so, such as "lab benches"."""
    is_rare = problem.offers.sum(axis=0) <= max(1, _RARE * len(problem.rooms))
    is_named = np.array([bool(_SPECIAL_NAME.search(name)) for name in problem.features], bool)
    return np.flatnonzero(is_rare & problem.needs.any(axis=0) | is_named)
