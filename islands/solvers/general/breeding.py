"""Crossover and mutation.

`cross` and `mutate` make a child for the annealing to work on. After a long cooling, that would
undo more than it could redo. So the child is then confined to a *neighbourhood* of related courses,
small enough to be annealed well in the time that it has.

The others use partition crossover, whose child is finished, and never worse than its parents.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from islands.evolve.individual import Individual
from islands.evolve.statistics import Statistics
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general.local_search import LocalSearch
from islands.solvers.general.ties import Ties
from islands.solvers.teams.partition import nearest_first

# Ranges of the share of what may change that comes from the second parent, and that is left out.
_INHERITED, _MUTATED = (0.05, 0.4), (0.02, 0.15)
# A child has at least so many steps, and so many for each meeting and enrolment, which hide the
# cost of making it.
_FEWEST_STEPS, _STEPS_PER_ITEM = 500_000, 40
_EFFORT = 10_000  # a child's steps for each meeting of its neighbourhood
_WHOLE = 0.5  # a neighbourhood of this share of the meetings takes in the rest
# Shares of the steps. While partition crossover has had more, quenched timetables are left alone,
# and then migrants are only selected. The former are far apart, so crossing them pays least.
_MOST_FOR_ELITE, _MOST_FOR_MIGRANTS = 0.03, 0.15


def difference(first: Individual, second: Individual) -> int:
    one, other = first.timetable, second.timetable
    meetings = np.count_nonzero((one.slots != other.slots) | (one.rooms != other.rooms))
    return int(meetings) or int(not np.array_equal(one.sections, other.sections))


class Breeder:
    def __init__(self, problem: Problem, search: LocalSearch, statistics: Statistics) -> None:
        self._problem, self._search, self._statistics = problem, search, statistics
        # [unit] From the centre of the neighbourhood, whose edge is at 1. Empty if there is none.
        self._distance = np.zeros(0)

    @cached_property
    def _ties(self) -> Ties:
        return Ties(self._problem, self._search.state)

    def confine(self, most: float) -> float:
        """Choose the next child's neighbourhood, and give its share of the `most` steps.

        Children of all sizes get about equal time in all.
        """
        fewest = max(_FEWEST_STEPS, _STEPS_PER_ITEM * self._search.size)
        least = fewest / max(fewest, most)
        share = least / self._search.numpy_rng().uniform(least, 1)
        size = max(1.0, share * most / _EFFORT) / self._problem.meeting_count
        self._distance = self._distances() / (size if size < _WHOLE else 1)
        return share

    def _distances(self) -> np.ndarray:
        """[unit] The share of the meetings that are nearer to a centre, drawn at random."""
        ties, rng = self._ties, self._search.numpy_rng()
        order = nearest_first(ties.every, int(ties.unit[rng.choice(self._problem.event_of)]), rng)
        nearer = np.cumsum(ties.sizes[order]) - ties.sizes[order]
        return nearer[np.argsort(order)] / ties.sizes.sum()

    @property
    def neighbourhood(self) -> Flags | None:
        """[meeting] Those that the present child may change, or None if it may change all."""
        if not len(self._distance) or self._distance.max() < 1:
            return None
        return (self._distance < 1)[self._ties.unit[self._problem.event_of]]

    def forget_neighbourhood(self) -> None:
        self._distance = np.zeros(0)

    def _nearest_events(self, shares: tuple[float, float]) -> Flags:
        """To the centre of the neighbourhood, or else to a new one."""
        distance = self._distance if len(self._distance) else self._distances()
        return (distance < self._search.numpy_rng().uniform(*shares))[self._ties.unit]

    def cross(self, parent: Individual, donor: Individual) -> Individual:
        """Some related courses of the second, with their students, and what fits of the first."""
        search, events = self._search, self._nearest_events(_INHERITED)
        first, second = parent.timetable, donor.timetable
        self._statistics.counts["crossovers"] += 1
        taken, movable = events[self._problem.event_of], self.neighbourhood
        pairs = np.concatenate(
            [
                first.sections[~events[first.sections[:, 1]]],
                second.sections[events[second.sections[:, 1]]],
            ]
        )
        slots = np.where(taken, second.slots, first.slots)
        child = Timetable(slots, np.where(taken, second.rooms, first.rooms), pairs)
        # What is already in place is never pushed out by what is loaded next.
        for placed in [taken] if movable is None else [~movable, ~movable | taken]:
            search.load(replace(child, slots=np.where(placed, slots, NOWHERE)))
        search.load(child)
        return search.individual()

    def mutate(self, individual: Individual) -> Individual:
        """Leave out a few related courses, which the local search will put back."""
        self._statistics.counts["mutations"] += 1
        left_out = self._nearest_events(_MUTATED)[self._problem.event_of]
        slots = np.where(left_out, NOWHERE, individual.timetable.slots)
        self._search.load(replace(individual.timetable, slots=slots))
        return self._search.individual()

    def recombine(self, first: Individual, second: Individual, is_free: bool) -> Individual | None:
        """Of two finished timetables. Unless it `is_free`, only within its share of the steps."""
        if not is_free and not self._is_within(_MOST_FOR_ELITE):
            return None
        fitter, donor = sorted((first, second), key=lambda parent: parent.fitness)
        child = self._partition_crossover(fitter, donor)
        return child if child.fitness < fitter.fitness else fitter

    def cross_migrant(self, member: Individual, migrant: Individual) -> Individual:
        """They had a common ancestor not long ago, so much of what each has gained can be kept."""
        is_affordable, counts = self._is_within(_MOST_FOR_MIGRANTS), self._statistics.counts
        if member.mean_cost is None or not is_affordable or not difference(member, migrant):
            return migrant
        fitter, donor = sorted((member, migrant), key=lambda parent: parent.selection_key)
        child = self._partition_crossover(fitter, donor)
        self._statistics.note(child)
        counts["crossovers"] += 1
        counts["crossovers_improved"] += child.fitness < min(fitter.fitness, donor.fitness)
        mean_cost = fitter.selection_key[-1] - max(0, fitter.cost - child.cost)
        return replace(child, temperature=member.temperature, mean_cost=mean_cost)

    def _is_within(self, share: float) -> bool:
        return self._statistics.counts["crossover_steps"] <= share * self._statistics.steps

    def _partition_crossover(self, parent: Individual, donor: Individual) -> Individual:
        self._search.load(parent.timetable)
        steps = self._search.recombine(donor.timetable)
        self._statistics.steps += steps
        self._statistics.counts["crossover_steps"] += steps
        return self._search.individual()

    def snapshot(self) -> dict[str, np.ndarray]:
        return {"distance": self._distance}

    def restore(self, snapshot: Mapping[str, np.ndarray]) -> None:
        """Older snapshots have no neighbourhood."""
        self._distance = np.array(snapshot.get("distance", []))
