"""Annealing a large timetable a region at a time, in sweeps that all follow one cooling."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from islands.evolve.individual import Individual
from islands.model.arrays import NOWHERE, Integers
from islands.model.problem import Problem
from islands.solvers.kempe.cooling import temperature_at
from islands.solvers.kempe.division import Division, Share
from islands.solvers.kempe.itemised import day_costs, event_costs
from islands.solvers.kempe.local_search import LocalSearch
from islands.solvers.kempe.partition import split_events, ties
from islands.solvers.kempe.region import Region
from islands.solvers.kempe.relaxation import COMPARISON_PENALTY, Relaxation
from islands.solvers.kempe.restrictions import ordered_meetings
from islands.solvers.teams.partition import coupling

_MEETINGS_PER_SLOT = 13  # in a region, at most
_MOST_COUPLING = 0.3  # beyond this, too many chains would cross the regions' boundaries
# Chains cannot cross a boundary, so partitions alternate where there is time to build several.
_MOST_PARTITIONS, _STEPS_PER_PARTITION = 3, 2000  # steps a meeting
_FRESH = 0.0  # in place of a penalty weight: the meeting is yet to be taken out
_COLD = 0.97  # from this far along the curve, a visit ends at the cheapest timetable that it passed


def is_large(problem: Problem) -> bool:
    """Whether it has more meetings than one region holds."""
    return problem.meeting_count > _MEETINGS_PER_SLOT * problem.week.slots


def first_partition(problem: Problem, search: LocalSearch) -> Integers | None:
    """Each event's region, or None if the problem is better annealed whole."""
    is_quick = not is_large(problem) and search.state.clashes.masked
    if is_quick or problem.previous is not None or not search.placeable.any():
        return None
    region = split_events(problem, _MEETINGS_PER_SLOT * problem.week.slots, seed=0)
    return region if coupling(ties(problem), region) <= _MOST_COUPLING else None


class RegionalSearch:
    def __init__(
        self,
        problem: Problem,
        whole: LocalSearch,
        partition: Integers,
        curve_for: Callable[[Problem], np.ndarray],
    ) -> None:
        self._problem, self._whole, self._curve_for = problem, whole, curve_for
        self._divisions = {0: Division(problem, partition)}
        self.region_count = self._divisions[0].count
        self._most_partitions = _MOST_PARTITIONS if coupling(ties(problem), partition) else 1
        self._order = ordered_meetings(problem)
        self._regions: dict[bytes, tuple[Region, np.ndarray]] = {}

        self.share: Share | None = None  # what it works on
        self._partition = 0  # to which the share belongs
        self._queue: list[int] = []  # the regions yet to be visited in this sweep
        # [meeting] What the relaxation remembers, kept here because regions overlap.
        self._penalty = np.full(problem.meeting_count, _FRESH, np.float32)
        self._gained_weight = np.zeros(problem.meeting_count, np.int64)

    @property
    def is_between_sweeps(self) -> bool:
        return not self._queue

    def begin_cooling(self) -> None:
        self._penalty.fill(_FRESH)
        self._gained_weight.fill(0)
        self.drop_share()

    def drop_share(self) -> None:
        self.share, self._queue = None, []

    def deal(
        self, individual: Individual, rank: int, islands: int, seed: int, effort: float
    ) -> None:
        """Take a share of the regions in which the individual has anything to gain.

        `effort` is the steps a meeting that an island will have taken by the end of the cooling.
        """
        self._partition = seed % min(1 + int(effort / _STEPS_PER_PARTITION), self._most_partitions)
        division, problem, slots = self._division(), self._problem, individual.timetable.slots
        costly = problem.enrolment.T @ day_costs(problem, slots).sum(axis=1) > 0
        costly |= event_costs(problem, slots, 0) > 0
        costly[problem.event_of[slots == NOWHERE]] = True
        wanted = np.unique(division.region[costly] if costly.any() else division.region)
        self.share = division.deal(individual.timetable, wanted, rank, islands, seed)
        self._queue = []

    def visit(
        self,
        individual: Individual,
        steps: float,
        fallen: float,
        relaxation_share: float | None,
    ) -> tuple[Individual, int, dict[str, int]]:
        """Anneal the next region. Give the result, the steps taken and the moves' counts."""
        assert self.share is not None
        random = self._whole.generator()
        self._queue = self._queue or random.permutation(self.share.regions).tolist()
        region, curve = self._region(self._queue.pop())
        search, temperature = region.search, temperature_at(curve, fallen)
        before = region.load(individual.timetable, self.share.movable, self.share.usable, random)
        if relaxation_share is None:
            outcome = search.anneal(
                steps, temperature, before, before + 1 if fallen > _COLD else -1
            )
            after = outcome.cost
            if outcome.incumbent is not None:
                search.load(outcome.incumbent)
                after = search.recount()
        else:
            meetings, relaxation = search.in_own_order(region.meetings), Relaxation(search)
            if penalty := float(self._penalty[meetings].mean()):
                relaxation.penalty = penalty
            else:
                search.load(np.full(len(meetings), NOWHERE, np.int32))
            unplaced = search.unplaced
            unplaced.weight[:] = unplaced.own_weight + self._gained_weight[meetings]
            outcome = relaxation.anneal(round(steps), temperature, relaxation_share)
            self._gained_weight[meetings] = unplaced.weight - unplaced.own_weight
            self._penalty[meetings], after = relaxation.penalty, outcome.cost
        result = region.put_back(individual, after - before)
        mean_cost = individual.cost - before + outcome.mean_cost
        if relaxation_share is not None:
            elsewhere = result.unplaced - search.list_waiting()
            mean_cost += COMPARISON_PENALTY * temperature * elsewhere
        return replace(result, mean_cost=mean_cost), outcome.steps, search.take_counts()

    def _division(self) -> Division:
        if self._partition not in self._divisions:
            largest = _MEETINGS_PER_SLOT * self._problem.week.slots
            partition = split_events(self._problem, largest, self._partition)
            self._divisions[self._partition] = Division(self._problem, partition)
        return self._divisions[self._partition]

    def _region(self, index: int) -> tuple[Region, np.ndarray]:
        """It is built when first visited, with temperatures that suit its own meetings."""
        events = self._division().region == index
        key = np.packbits(events).tobytes()
        if key not in self._regions:
            region = Region(self._problem, events, self._order, self._whole)
            self._regions[key] = region, self._curve_for(region.problem)
        return self._regions[key]

    def snapshot(self) -> dict[str, np.ndarray]:
        arrays: dict[str, np.ndarray] = {
            "penalty": self._penalty.copy(),
            "gained_weight": self._gained_weight.copy(),
        }
        if self.share is None:
            return arrays
        return arrays | {
            "sweep": np.array([self._partition, self.share.group, *self._queue]),
            "regions": self.share.regions,
            "movable": np.packbits(self.share.movable),
            "usable": np.packbits(self.share.usable),
        }

    def restore(self, snapshot: Mapping[str, np.ndarray]) -> None:
        self.begin_cooling()
        if "penalty" in snapshot:  # absent in version 1
            self._penalty[:] = snapshot["penalty"]
            self._gained_weight[:] = snapshot["gained_weight"]
        if "sweep" in snapshot:
            self._partition, group, *self._queue = snapshot["sweep"].tolist()
            rooms, slots = self._problem.room_unavailable.shape
            movable = np.unpackbits(snapshot["movable"], count=len(self._problem.events)) > 0
            usable = np.unpackbits(snapshot["usable"], count=slots * rooms) > 0
            self.share = Share(group, snapshot["regions"], movable, usable.reshape(slots, rooms))
