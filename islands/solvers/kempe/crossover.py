"""Partition crossover.

The events in which two parents differ fall into groups that do not interact: no person has events
of two groups on the same day, in either parent, and no order links them. A group's cost therefore
does not depend on which parent the others come from, and the child takes each from the parent in
which it is cheaper. Only rooms are left to check.
"""

import numpy as np
from scipy.sparse import block_array, coo_array
from scipy.sparse.csgraph import connected_components

from islands.evolve.individual import Individual
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.solvers.kempe.itemised import day_costs, event_costs
from islands.solvers.kempe.local_search import LocalSearch
from islands.solvers.kempe.partition import ties

_MOST_TRIES = 8  # of single groups, when there are not rooms for all together


def partition_crossover(
    problem: Problem, search: LocalSearch, first: Individual, second: Individual
) -> Individual:
    """A child that is no worse than either parent. It unloads whatever `search` held."""
    child, donor = sorted((first, second), key=lambda parent: parent.fitness)
    given = donor.timetable.slots
    group, gains = _groups(problem, child.timetable.slots, given, search.move_cost)
    cheaper = np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)]

    def with_groups(chosen: np.ndarray) -> Individual:
        taken = np.isin(group, chosen)[problem.event_of]
        search.load(np.where(taken, given, child.timetable.slots))
        return search.individual()

    if len(cheaper) and (whole := with_groups(cheaper)).fitness < child.fitness:
        return whole
    for index in range(min(len(cheaper), _MOST_TRIES) if len(cheaper) > 1 else 0):
        child = min(child, with_groups(cheaper[index : index + 1]), key=lambda each: each.fitness)
    return child


def _groups(
    problem: Problem, own: np.ndarray, given: np.ndarray, move_cost: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each event's group, and what each group would save by taking the `given` slots."""
    events, days = len(problem.events), len(problem.week.days)
    touched = np.zeros((events, days), bool)
    for slots in (own, given):
        moved = (own != given) & (slots != NOWHERE)
        touched[problem.event_of[moved], problem.week.day[slots[moved]]] = True

    # A graph that joins each differing event to its people's days. An order spans all days.
    tied = ties(problem)
    tie, event = tied.nonzero()
    is_order = tie >= tied.shape[0] - len(problem.order)
    entry, day = np.nonzero(touched[event])
    node = tie[entry].astype(np.int64) * days + np.where(is_order[entry], 0, day)
    edges = coo_array((np.ones(len(node)), (event[entry], node)), (events, tied.shape[0] * days))
    count, label = connected_components(block_array([[None, edges], [edges.T, None]]), False)

    by_event = event_costs(problem, own, move_cost) - event_costs(problem, given, move_cost)
    by_day = (day_costs(problem, own) - day_costs(problem, given)).ravel()
    gains = np.zeros(count, np.int64)
    np.add.at(gains, label[: events + len(by_day)], np.concatenate([by_event, by_day]))
    # Leaving a meeting out always looks cheap.
    gains[label[problem.event_of[(given == NOWHERE) & (own != NOWHERE)]]] = 0
    return label[:events], gains
