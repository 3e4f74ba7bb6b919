"""Crossover and mutation.

`cross` and `mutate` make a child for the annealing to work on. The others use partition crossover,
whose child is finished as it is, and never worse than its parents.
"""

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
from islands.solvers.teams.partition import related_order

# Ranges of the share of the courses that come from the second parent, and that are left out.
_INHERITED, _MUTATED = (0.05, 0.4), (0.02, 0.15)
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

    @cached_property
    def _ties(self) -> Ties:
        return Ties(self._problem, self._search.state)

    def _related_events(self, shares: tuple[float, float]) -> Flags:
        rng = self._search.numpy_rng()
        rank = np.argsort(related_order(self._ties.every, rng))
        return (rank < rng.uniform(*shares) * len(rank))[self._ties.unit]

    def cross(self, parent: Individual, donor: Individual) -> Individual:
        """Some related courses of the second, with their students, and what fits of the first."""
        search, events = self._search, self._related_events(_INHERITED)
        first, second = parent.timetable, donor.timetable
        self._statistics.counts["crossovers"] += 1
        taken = events[self._problem.event_of]
        pairs = np.concatenate(
            [
                first.sections[~events[first.sections[:, 1]]],
                second.sections[events[second.sections[:, 1]]],
            ]
        )
        slots = np.where(taken, second.slots, first.slots)
        child = Timetable(slots, np.where(taken, second.rooms, first.rooms), pairs)
        # What is already in place is never pushed out by what is loaded next.
        search.load(replace(child, slots=np.where(taken, slots, NOWHERE)))
        search.load(child)
        return search.individual()

    def mutate(self, individual: Individual) -> Individual:
        """Leave out a few related courses, which the local search will put back."""
        self._statistics.counts["mutations"] += 1
        left_out = self._related_events(_MUTATED)[self._problem.event_of]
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
