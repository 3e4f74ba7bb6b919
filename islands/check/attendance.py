"""Who has to be where, as sparse matrices."""

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import Integers, Relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def tally(rows: Integers, columns: Integers, shape: tuple[int, int]) -> csr_array:
    """How often each (row, column) is listed."""
    return csr_array((np.ones(len(rows), np.int64), (rows, columns)), shape=shape)


def held(problem: Problem, timetable: Timetable) -> csr_array:
    """[event, slot] How many of the event's meetings are placed in the slot."""
    placed = timetable.placed
    shape = len(problem.events), problem.week.slots
    return tally(problem.event_of[placed], timetable.slots[placed], shape)


def expand(starts: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ranges start, ..., start + count - 1 end to end, and which range each entry is from."""
    source = np.repeat(np.arange(len(counts)), counts)
    within = np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
    return starts[source] + within, source


def meetings_of(problem: Problem, events: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every meeting of the events, and the position in `events` that each comes from."""
    return expand(problem.first_meeting[events], problem.meetings[events])


def by_meeting(problem: Problem, people: Relation) -> Relation:
    """[person, meeting] from [person, event]."""
    meetings = np.arange(problem.meeting_count, dtype=np.int32)
    shape = len(problem.events), problem.meeting_count
    attends = people @ tally(problem.event_of, meetings, shape)
    attends.sort_indices()
    return attends
