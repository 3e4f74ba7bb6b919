"""Cutting events into regions that share few ties, by recursive spectral bisection.

A *tie* is whatever makes events depend on each other, such as a person. Nothing depends on the
regions being separate: where they are not, they are only the cheapest cut that was found.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import Integers, relation

_PLAIN_SMOOTHINGS, _FAST_SMOOTHINGS = 12, 32
_DAMPED = 0.95  # the fast smoothing suppresses the eigenvalues below this
_SMALLEST = 0.4  # of the largest region allowed
_REACH, _NOISE = 3, 0.4  # of `nearest_first`: ties followed in a row; a log-normal deviation


def bisect(ties: csr_array, sizes: Integers, largest: int, seed: int) -> Integers:
    """[event] Its region. Each has up to about `largest` meetings, and near numbers are related.

    `ties` is [tie, event], and `sizes` gives each event's meetings.
    """
    random = np.random.default_rng(seed)
    region = np.zeros(len(sizes), np.int32)
    pending, regions = [(np.arange(len(region)), ties)], 0
    while pending:
        events, tied = pending.pop()
        meetings = sizes[events]
        if meetings.sum() <= largest or np.count_nonzero(meetings) < 2:
            region[events] = regions
            regions += 1
            continue
        tied = tied[np.diff(tied.indptr) > 1]
        ranked = np.argsort(_smooth(tied, random.standard_normal(len(events))), kind="stable")
        tied = tied[:, ranked].sorted_indices()
        cut = _best_cut(tied, meetings[ranked], _SMALLEST * largest)
        pending += [(events[ranked[cut:]], tied[:, cut:]), (events[ranked[:cut]], tied[:, :cut])]
    return region


def nearest_first(ties: csr_array, event: int, random: np.random.Generator) -> np.ndarray:
    """The events, roughly by how much they have in common with one. No tie may be empty."""
    averaged, values = _averaging(ties), np.zeros(ties.shape[1])
    values[event] = 1
    for _ in range(_REACH):
        values += averaged(values)
    noise = random.lognormal(0, _NOISE, len(values))
    return np.lexsort((noise, -values * noise))


def _averaging(tied: csr_array) -> Callable[[np.ndarray], np.ndarray]:
    """What gives each event the mean of its neighbours' values."""
    by_event = tied.T.tocsr()
    tie_sizes, degrees = np.diff(tied.indptr), np.diff(by_event.indptr)

    def averaged(values: np.ndarray) -> np.ndarray:
        return np.where(degrees, by_event @ (tied @ values / tie_sizes) / degrees.clip(1), values)

    return averaged


def _smooth(tied: csr_array, values: np.ndarray) -> np.ndarray:
    """Average each event's value with its neighbours', until related events have like values."""
    averaged = _averaging(tied)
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


def coupling(tied: csr_array, region: Integers) -> float:
    """The share of an event's ties to others that lead out of its region, on average."""
    sizes = np.diff(tied.indptr)
    inside = tied @ relation(np.arange(len(region)), region, (len(region), region.max() + 1))
    outward = sizes - inside.power(2).sum(axis=1) / sizes.clip(1)
    return float(outward.sum() / max(1, (sizes - 1).clip(0).sum()))
