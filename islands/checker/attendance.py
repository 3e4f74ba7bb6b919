"""Who has to be where, and the array operations that the checker counts it with."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import Relation, relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def tally(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> csr_array:
    """How often each (row, column) is listed."""
    return csr_array((np.ones(len(rows), np.int64), (rows, columns)), shape=shape)


def expand(starts: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ranges start, ..., start + count - 1 end to end, and which range each entry is from."""
    source = np.repeat(np.arange(len(counts)), counts)
    within = np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
    return starts[source] + within, source


def meetings_of(problem: Problem, events: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every meeting of the events, and the position in `events` that each comes from."""
    return expand(problem.first_meeting[events], problem.meetings[events])


def sectioned(problem: Problem, timetable: Timetable) -> Relation:
    """[student, event] The sections that the timetable puts students in."""
    students, events = timetable.sections.reshape(-1, 2).T
    return relation(students, events, problem.enrolment.shape)


def following(counts: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each position i paired with the `counts[i]` after it, in batches no longer than `counts`."""
    firsts, step = np.flatnonzero(counts > 0), 1
    while firsts.size:
        yield firsts, firsts + step
        step += 1
        firsts = firsts[counts[firsts] >= step]


def sums(index: np.ndarray, values: np.ndarray | int, length: int) -> np.ndarray:
    """The values added up by index, in whole numbers."""
    totals = np.zeros(length, np.int64)
    np.add.at(totals, index, np.asarray(values, np.int64))
    return totals


def bits(numbers: Iterable[int]) -> int:
    return sum(1 << int(number) for number in set(numbers))


def ones(mask: int) -> list[int]:
    """The numbers of the bits that are set."""
    return [number for number in range(int(mask).bit_length()) if mask >> number & 1]


def entries(table: csr_array, cells: np.ndarray) -> np.ndarray:
    """The values at each (row, column) of [cell, 2]."""
    return table[cells[:, 0], cells[:, 1]] if len(cells) else np.zeros(0, np.int64)
