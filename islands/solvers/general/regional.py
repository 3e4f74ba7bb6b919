"""Annealing a large timetable a region at a time, alone or as one of a team.

A region's arrays fit in the processor's cache, and it has temperatures that suit its own costs.
A visit holds every other meeting still, and ends feasible if it began so.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from islands.config.settings import SearchSettings
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.solvers.general.cooling import Curve
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Focus
from islands.solvers.general.local_search import LocalSearch, Stretch
from islands.solvers.general.lowering.arrays import Array
from islands.solvers.general.lowering.focus import focus_on
from islands.solvers.general.regions import LARGE, split_units
from islands.solvers.general.strictness import FIRST_STRICTNESS, steered
from islands.solvers.general.ties import Ties
from islands.solvers.teams.dealing import Dealer, draw_owners
from islands.solvers.teams.partition import coupling

_TANGLED = 0.1  # the share of hard ties that lead out of a region
# An epoch's steps for each meeting, times the square of the soft coupling between shares. Past
# this, islands that cross their migrants do better than a team on the generated terms.
_MOST_STALE = 12


class Share(NamedTuple):
    """What one island may change in an epoch.

    Other groups' meetings cannot break a hard rule with its own. They can change its soft costs,
    which it learns of only at the next exchange.
    """

    group: int
    movable: Flags  # [event]
    foreign: Flags  # [room] dealt to another group
    kept: Array  # [meeting, 2] the times and rooms that it had, and may use wherever they are


def regional_search(
    problem: Problem, search: LocalSearch, settings: SearchSettings
) -> "RegionalSearch | None":
    """None if the problem is better annealed whole."""
    if problem.meeting_count <= LARGE or search.move_cost:
        return None
    ties = Ties(problem, search.state)
    dealer = Dealer(ties.hard, split_units(ties))
    return RegionalSearch(problem, search, ties, dealer, settings) if dealer.count > 1 else None


class RegionalSearch:
    def __init__(
        self,
        problem: Problem,
        search: LocalSearch,
        ties: Ties,
        dealer: Dealer,
        settings: SearchSettings,
    ) -> None:
        """The dealer deals units."""
        unit = ties.unit
        self.is_tangled = coupling(ties.hard, dealer.region) > _TANGLED
        self._problem, self._search, self._unit, self._dealer = problem, search, unit, dealer
        self.of_meeting = dealer.region[unit[problem.event_of]]
        self._meetings = [self.of_meeting == each for each in range(dealer.count)]
        self._whole = {
            region: focus_on(search.state, own)
            for region, own in enumerate(self._meetings)
            if own.any()
        }
        self._scales = search.scales_of(self._meetings)
        self._curves = [Curve(each.curve(settings, 0, search.scale)) for each in self._scales]
        self._strictness = np.full(dealer.count, FIRST_STRICTNESS)
        # [region, room] The meetings that it would get, if each chose among its rooms at random.
        usable, lists = search.state.rooms.cost >= 0, search.state.meetings.room_list
        counts = [np.bincount(lists[own], minlength=len(usable)) for own in self._meetings]
        self._demand = (np.array(counts) / usable.sum(axis=1).clip(1)) @ usable
        self.share: Share | None = None
        self._dealt: dict[int, Focus] = {}
        self._closed = search.state.rooms.closed
        self._coupling = cache(lambda islands: ties.soft_coupling(dealer.groups_for(islands)))

    def suits_team(self, islands: int, steps: float) -> bool:
        """Given each island's steps in an epoch.

        Each tunes its share to the others as they were. The further they all move meanwhile, the
        more of that comes undone at the exchange.
        """
        return steps / self._problem.meeting_count * self._coupling(islands) ** 2 <= _MOST_STALE

    def deal(self, rank: int, islands: int, seed: int) -> None:
        """Take a share of the loaded timetable."""
        dealer, meetings = self._dealer, self._search.state.meetings
        random = np.random.default_rng(seed)
        own, group, movable = dealer.deal(np.arange(dealer.count), rank, islands, random)
        movable = movable[self._unit]
        foreign = draw_owners(self._demand, group, 1, random)[0] != own
        foreign[: c.FIRST_ROOM] = False
        moving = np.flatnonzero(movable[self._problem.event_of])
        kept = np.column_stack([meetings.time[moving], meetings.room[moving]])
        self._take(Share(own, movable, foreign, kept))

    def _take(self, share: Share) -> None:
        state, movable = self._search.state, share.movable[self._problem.event_of]
        self.share, self._closed = share, state.rooms.closed | share.foreign
        self._closed[share.kept[:, 0], share.kept[:, 1]] = False
        self._dealt = {
            region: focus_on(state, own & movable, self._whole[region])
            for region, own in enumerate(self._meetings)
            if movable[own].any()
        }

    def sweep(self, steps: int, position: float, factor: float, in_share: bool) -> Stretch:
        """Visit each region of the loaded timetable, or of the share, at a place on its curve.

        `factor` is on the curves' temperatures.
        """
        search = self._search
        focuses = self._dealt if in_share else self._whole
        closed = self._closed if in_share else search.state.rooms.closed
        size = sum(len(focus.meetings) for focus in focuses.values())
        taken, excess = 0, 0.0
        for region, focus in focuses.items():
            temperature = self._curves[region].at(position)
            penalty = self._strictness[region] * max(self._scales[region].hot, temperature)
            length = max(1, round(steps * len(focus.meetings) / size))
            visit = search.anneal_part(
                focus, closed, length, factor * temperature, factor * penalty
            )
            self._strictness[region] = steered(self._strictness[region], visit.feasible_share)
            taken, excess = taken + visit.steps, excess + visit.mean_cost - search.cost
        drift = search.recount()
        return Stretch(taken or steps, search.cost + excess, float(search.is_complete), drift)

    def snapshot(self) -> dict[str, Array]:
        arrays = {"regions_strictness": self._strictness.copy()}
        if self.share is None:
            return arrays
        return arrays | {f"share_{name}": np.array(x) for name, x in self.share._asdict().items()}

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        """Older snapshots have no regions."""
        self._strictness[:] = snapshot.get("regions_strictness", FIRST_STRICTNESS)
        self.share = None
        if "share_group" in snapshot:
            group, *arrays = (snapshot[f"share_{name}"] for name in Share._fields)
            self._take(Share(group.item(), *arrays))
