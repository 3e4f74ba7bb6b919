"""What the tests on one instance and across instances have in common."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

ALPHA = 0.05
NONE_FEASIBLE = "none was feasible"
# Beyond this many configurations, a table of every pair is unreadable and Holm's correction
# leaves it no power.
MOST_PAIRED = 10


def dense_ranks(values: Sequence[Any]) -> NDArray[np.int64]:
    """Numbers from 1 in the order of the values, which may be tuples, with the same ties."""
    rank = {value: place for place, value in enumerate(sorted(set(values)), 1)}
    return np.array([rank[value] for value in values], np.int64)


def doubled_ranks(values: NDArray[np.int64]) -> NDArray[np.int64]:
    """Ranks from 1, where ties share their mean rank. Doubled, they are whole numbers."""
    ordered = np.sort(values)
    return np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right") + 1


def pairs(count: int, leader: int) -> list[tuple[int, int]]:
    """Every pair, or when there are too many the leader against each of the others."""
    if count <= MOST_PAIRED:
        return list(combinations(range(count), 2))
    return [(leader, other) for other in range(count) if other != leader]


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down adjustment, which SciPy does not offer."""
    order = np.argsort(p_values)
    scaled = np.asarray(p_values, float)[order] * np.arange(len(order), 0, -1)
    adjusted = np.empty(len(order))
    adjusted[order] = np.minimum(1, np.maximum.accumulate(scaled))
    return [float(f"{p:.12g}") for p in adjusted]  # or 3 × 1/60 could come out below 0.05
