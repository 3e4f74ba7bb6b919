"""Cutting a large plain problem's events into regions that share few people."""

import numpy as np
from scipy.sparse import csr_array, vstack

from islands.model.arrays import NOWHERE, Integers, relation
from islands.model.problem import Problem
from islands.solvers.teams.partition import bisect

_FEW = 0.1  # of the meetings


def ties(problem: Problem) -> csr_array:
    """[tie, event] Whatever makes events depend on each other: a person, or an order."""
    pairs = np.arange(len(problem.order)).repeat(2)
    ordered = relation(pairs, problem.order.ravel(), (len(problem.order), len(problem.events)))
    return vstack([problem.enrolment, problem.teaching, ordered], format="csr", dtype=float)


def split_events(problem: Problem, largest: int, seed: int) -> Integers:
    """[event] Its region. Each has up to about `largest` meetings, and near numbers are related."""
    region = bisect(ties(problem), problem.meetings, largest, seed)
    _attach_by_rooms(problem, region)
    return np.unique(region, return_inverse=True)[1].astype(np.int32)


def _attach_by_rooms(problem: Problem, region: Integers) -> None:
    """Move the odd event with no ties to the region that it competes with most for rooms."""
    untied = ties(problem).sum(axis=0) == 0
    if 0 < problem.meetings[untied].sum() < _FEW * problem.meeting_count:
        demand = room_demand(problem, np.where(untied, NOWHERE, region))
        region[untied] = (problem.suitable[untied] @ demand.T).argmax(axis=1)


def room_demand(problem: Problem, region: Integers) -> np.ndarray:
    """[region, room] The meetings that it would get, if each chose a suitable room at random."""
    demand = np.zeros((region.max() + 1, len(problem.rooms)))
    for index in range(len(demand)):
        suitable = problem.suitable[region == index]
        each = problem.meetings[region == index] / suitable.sum(axis=1).clip(1)
        demand[index] = np.einsum("e,er->r", each, suitable)
    return demand
