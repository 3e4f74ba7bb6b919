"""Dealing regions out to islands, so that no two of them can break a rule between them.

Islands that get the same regions form a *group*. For one epoch each tie belongs to one group, and
an event moves only if all its ties are its group's. The more that regions share, the more events
sit out an epoch. Every island computes the same deal, from the same seed.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import NOWHERE, Flags

# A shared tie goes to the region with most of its events, after each region's count has been
# multiplied by a log-normal number with this deviation. So every event has its turn to move.
_DEVIATION = 1.5


class Deal(NamedTuple):
    """As one island sees it."""

    own: int  # group
    group: np.ndarray  # [region] or NOWHERE
    movable: Flags  # [event] by the island


class Dealer:
    def __init__(self, ties: csr_array, region: np.ndarray) -> None:
        """`ties` is [tie, event], and `region` is by event."""
        self.region, self.count = region, int(region.max()) + 1
        tie, event = ties.nonzero()
        _, pair, events_there = np.unique(
            tie.astype(np.int64) * self.count + region[event], False, True, True
        )
        # The entries of the ties that cross regions.
        shared = events_there[pair] < np.bincount(tie)[tie]
        self._event, self._events_there = event[shared], events_there[pair][shared]
        _, self._first_entry, self._tie = np.unique(tie[shared], True, True)

    def deal(
        self, wanted: np.ndarray, rank: int, islands: int, random: np.random.Generator
    ) -> Deal:
        """Only the `wanted` regions are dealt. The others stay put."""
        groups = min(islands, len(wanted))
        group = np.full(self.count, NOWHERE)
        group[np.roll(wanted, random.integers(len(wanted)))] = _in_groups(len(wanted), islands)
        movable = group[self.region] == rank % groups
        movable[self._sitting_out(group, random)] = False
        return Deal(rank % groups, group, movable)

    def groups_for(self, islands: int) -> np.ndarray:
        """[event] Its group in a typical deal of all the regions."""
        return _in_groups(self.count, islands)[self.region]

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


def _in_groups(regions: int, islands: int) -> np.ndarray:
    """[region] Neighbours go to the same group, since then what they share needs no dealing."""
    return np.arange(regions) * min(islands, regions) // regions


def draw_owners(
    demand: np.ndarray, group: np.ndarray, times: int, random: np.random.Generator
) -> np.ndarray:
    """[time, room] A group, drawn in proportion to its regions' `demand` ([region, room])."""
    needs = np.cumsum(demand * (group != NOWHERE)[:, None], axis=0)
    draws = random.random((times, demand.shape[1])) * needs[-1]
    return np.asarray(group[sum(draws >= passed for passed in needs[:-1])])
