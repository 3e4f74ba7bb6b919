"""Cutting a large problem's events into regions that share few people.

This is recursive spectral bisection. Nothing depends on the regions being separate: where they are
not, they are only the cheapest cut that was found.
"""

import numpy as np
from scipy.sparse import csr_array, vstack

from islands.model.arrays import NOWHERE, Integers, relation
from islands.model.problem import Problem

_PLAIN_SMOOTHINGS, _FAST_SMOOTHINGS = 12, 32
_DAMPED = 0.95  # the fast smoothing suppresses the eigenvalues below this
_FEW = 0.1  # of the meetings
_SMALLEST = 0.4  # of the largest region allowed


def ties(problem: Problem) -> csr_array:
    """[tie, event] Whatever makes events depend on each other: a person, or an order."""
    pairs = np.arange(len(problem.order)).repeat(2)
    ordered = relation(pairs, problem.order.ravel(), (len(problem.order), len(problem.events)))
    return vstack([problem.enrolment, problem.teaching, ordered], format="csr", dtype=float)


def split_events(problem: Problem, largest: int, seed: int) -> Integers:
    """[event] Its region. Each has up to about `largest` meetings, and near numbers are related."""
    random = np.random.default_rng(seed)
    region = np.zeros(len(problem.events), np.int32)
    pending, regions = [(np.arange(len(region)), ties(problem))], 0
    while pending:
        events, tied = pending.pop()
        meetings = problem.meetings[events]
        if meetings.sum() <= largest or np.count_nonzero(meetings) < 2:
            region[events] = regions
            regions += 1
            continue
        tied = tied[np.diff(tied.indptr) > 1]
        ranked = np.argsort(_smooth(tied, random.standard_normal(len(events))), kind="stable")
        tied = tied[:, ranked].sorted_indices()
        cut = _best_cut(tied, meetings[ranked], _SMALLEST * largest)
        pending += [(events[ranked[cut:]], tied[:, cut:]), (events[ranked[:cut]], tied[:, :cut])]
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


def _smooth(tied: csr_array, values: np.ndarray) -> np.ndarray:
    """Average each event's value with its neighbours', until related events have like values."""
    by_event = tied.T.tocsr()
    tie_sizes, degrees = np.diff(tied.indptr), np.diff(by_event.indptr)

    def averaged(values: np.ndarray) -> np.ndarray:
        return np.where(degrees, by_event @ (tied @ values / tie_sizes) / degrees.clip(1), values)

    for _ in range(_PLAIN_SMOOTHINGS):
        values = averaged(values)
    # Chebyshev's recurrence does the work of several times as many more.
    before, values = values, 2 / _DAMPED * averaged(values) - values
    for _ in range(_FAST_SMOOTHINGS):
        before, values = values, 4 / _DAMPED * averaged(values) - 2 * values - before
    return values


def _best_cut(tied: csr_array, meetings: Integers, smallest: float) -> int:
    """How many of the first events to split off: the least cut for the sizes of the two sides."""
    lengths = np.diff(tied.indptr)
    sizes = lengths.repeat(lengths)
    passed = np.arange(tied.nnz) - tied.indptr[:-1].repeat(lengths)
    # A tie with k of its n events on one side adds k (n - k) / n to the cut.
    cut = np.bincount(tied.indices, (sizes - 2 * passed - 1) / sizes, len(meetings)).cumsum()[:-1]
    first = meetings.cumsum(dtype=float)[:-1]
    second = meetings.sum() - first
    shortfall = np.maximum(smallest - np.minimum(first, second), 0)
    # The 1 makes it prefer even halves among cuts that cost nothing.
    ratio = (cut + 1) / np.maximum(first * second, 1)
    return int(np.lexsort((ratio, shortfall))[0]) + 1


def coupling(problem: Problem, region: Integers) -> float:
    """The share of an event's ties to others that lead out of its region, on average."""
    tied = ties(problem)
    sizes = np.diff(tied.indptr)
    inside = tied @ relation(np.arange(len(region)), region, (len(region), region.max() + 1))
    outward = sizes - inside.power(2).sum(axis=1) / sizes.clip(1)
    return float(outward.sum() / max(1, (sizes - 1).clip(0).sum()))
