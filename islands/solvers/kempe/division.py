"""An island's share of a plain timetable.

Each person, each ordered pair and each room in each slot is dealt to one group. So the groups'
changes are independent: any mix of them breaks no rule, and their costs add up.
"""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.kempe.partition import room_demand, ties
from islands.solvers.teams.dealing import Dealer, draw_owners


class Share(NamedTuple):
    """What one island may change."""

    group: int
    regions: np.ndarray
    movable: Flags  # [event]
    usable: Flags  # [slot, room] where vacant


class Division:
    def __init__(self, problem: Problem, region: np.ndarray) -> None:
        """`region` is by event."""
        self._problem, self.region = problem, region
        self._dealer, self._demand = Dealer(ties(problem), region), room_demand(problem, region)
        self.count = self._dealer.count

    def deal(
        self, timetable: Timetable, wanted: np.ndarray, rank: int, islands: int, seed: int
    ) -> Share:
        """The share of one of several islands in the `wanted` regions. The others stay put."""
        problem, placed = self._problem, timetable.placed
        usable = ~problem.room_unavailable.T
        if min(islands, len(wanted)) == 1:
            return Share(0, wanted, np.isin(self.region, wanted), usable)
        random = np.random.default_rng(seed)
        own, group, movable = self._dealer.deal(wanted, rank, islands, random)
        owners = draw_owners(self._demand, group, problem.week.slots, random)
        occupants = group[self.region[problem.event_of[placed]]]
        owners[timetable.slots[placed], timetable.rooms[placed]] = occupants
        return Share(own, np.flatnonzero(group == own), movable, usable & (owners == own))
