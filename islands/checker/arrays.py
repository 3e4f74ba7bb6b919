"""The array operations that the checker counts with."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import Flags, Index
from islands.model.problem import Problem

BATCH = 200_000  # entries worked on at once, where all of them might not fit in memory


def tally(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> csr_array:
    """How often each (row, column) is listed."""
    return csr_array((np.ones(len(rows), np.int64), (rows, columns)), shape=shape)


def expand(starts: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ranges start, ..., start + count - 1 end to end, and which range each entry is from."""
    source = np.repeat(np.arange(len(counts)), counts)
    shift = starts - (np.cumsum(counts) - counts)
    return np.arange(len(source)) + shift[source], source


def batches(sizes: np.ndarray, most: int = BATCH) -> Iterator[slice]:
    """Stretches of items whose sizes add up to about `most`."""
    totals, first = np.cumsum(sizes), 0
    while first < len(sizes):
        last = int(np.searchsorted(totals, totals[first] + most, "right"))
        yield slice(first, last)
        first = last


def following(counts: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each position i paired with the `counts[i]` after it, in batches."""
    firsts = np.flatnonzero(counts > 0)
    for batch in batches(counts[firsts]):
        seconds, source = expand(firsts[batch] + 1, counts[firsts[batch]])
        yield firsts[batch][source], seconds


def spans(first: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `expand`, where an item's range runs from its entry of `first` up to the next."""
    return expand(first[chosen], first[chosen + 1] - first[chosen])


def meetings_of(problem: Problem, events: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every meeting of the events, and the position in `events` that each comes from."""
    return spans(problem.first_meeting, events)


def sums(index: np.ndarray, values: Index, length: int) -> np.ndarray:
    """The values added up by index, in whole numbers."""
    totals = np.zeros(length, np.int64)
    np.add.at(totals, index, np.asarray(values, np.int64))
    return totals


def entries(table: csr_array, cells: np.ndarray) -> np.ndarray:
    """The values at each (row, column) of [cell, 2]."""
    return table[cells[:, 0], cells[:, 1]] if len(cells) else np.zeros(0, np.int64)


def any_shared(left: Flags, right: Flags) -> Flags:
    """The Boolean matrix product, in floats because only those go through BLAS."""
    return left.astype(np.float32) @ right.astype(np.float32) > 0


def lowest_bit(masks: np.ndarray) -> np.ndarray:
    return masks & -masks
