"""Dealing a timetable's regions out to islands, so that their changes can never collide.

Islands that get the same regions form a *group*. For one epoch each person, each ordered pair and
each room in each slot belongs to one group, and an event moves only if all its people are its
group's. So the groups' changes are independent: any mix of them breaks no rule, and their costs add
up. The more that regions share, the more events sit out an epoch.

Every island computes the same deal, from the same timetable and seed.
"""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.kempe.partition import room_demand, ties

# A shared person goes to the region with most of their events, after each region's count has been
# multiplied by a log-normal number with this deviation. So every event has its turn to move.
_DEVIATION = 1.5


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
        self.count = int(region.max()) + 1
        tie, event = ties(problem).nonzero()
        _, pair, events_there = np.unique(
            tie.astype(np.int64) * self.count + region[event], False, True, True
        )
        # The entries of the ties that cross regions.
        shared = events_there[pair] < np.bincount(tie)[tie]
        self._event, self._events_there = event[shared], events_there[pair][shared]
        _, self._first_entry, self._tie = np.unique(tie[shared], True, True)
        self._demand = room_demand(problem, region)

    def deal(
        self, timetable: Timetable, wanted: np.ndarray, rank: int, islands: int, seed: int
    ) -> Share:
        """The share of one of several islands in the `wanted` regions. The others stay put."""
        problem = self._problem
        usable = ~problem.room_unavailable.T
        groups = min(islands, len(wanted))
        if groups == 1:
            return Share(0, wanted, np.isin(self.region, wanted), usable)
        random, own = np.random.default_rng(seed), rank % groups
        # Neighbours go to the same group, since then what they share needs no dealing.
        group = np.full(self.count, NOWHERE)
        group[np.roll(wanted, random.integers(len(wanted)))] = (
            np.arange(len(wanted)) * groups // len(wanted)
        )
        movable = group[self.region] == own
        movable[self._sitting_out(group, random)] = False
        usable = usable & (self._room_owners(timetable, group, random) == own)
        return Share(own, np.flatnonzero(group == own), movable, usable)

    def _sitting_out(self, group: np.ndarray, random: np.random.Generator) -> np.ndarray:
        """The events with a tie that goes to another group."""
        strength = random.lognormal(0, _DEVIATION, self.count) * (group != NOWHERE)
        if not len(self._event):
            return self._event
        region = self.region[self._event]
        claim = self._events_there * strength[region]
        wins = claim == np.maximum.reduceat(claim, self._first_entry)[self._tie]
        owner = np.maximum.reduceat(np.where(wins, group[region], NOWHERE), self._first_entry)
        return self._event[group[region] != owner[self._tie]]

    def _room_owners(
        self, timetable: Timetable, group: np.ndarray, random: np.random.Generator
    ) -> np.ndarray:
        """[slot, room] The occupant's group, or one drawn in proportion to its need of the room."""
        problem = self._problem
        needs = np.cumsum(self._demand * (group != NOWHERE)[:, None], axis=0)
        draws = random.random((problem.week.slots, len(problem.rooms))) * needs[-1]
        owners = group[sum(draws >= passed for passed in needs[:-1])]
        placed = timetable.placed
        occupants = group[self.region[problem.event_of[placed]]]
        owners[timetable.slots[placed], timetable.rooms[placed]] = occupants
        return owners
