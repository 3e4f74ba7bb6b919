"""The hard rules, each as a count or as the placed meetings that break it."""

import numpy as np
from scipy.sparse import csr_array

from islands.check.attendance import meetings_of, tally
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def clashing_pairs(load: csr_array) -> int:
    """Pairs of meetings that share a cell of a [person, room or event; slot] table."""
    return int((load.data * (load.data - 1) // 2).sum())


def room_load(problem: Problem, timetable: Timetable) -> csr_array:
    placed = timetable.placed
    shape = len(problem.rooms), problem.week.slots
    return tally(timetable.rooms[placed], timetable.slots[placed], shape)


def in_unsuitable_rooms(problem: Problem, timetable: Timetable) -> np.ndarray:
    meetings = np.flatnonzero(timetable.placed)
    events, rooms = problem.event_of[meetings], timetable.rooms[meetings]
    lacking = (problem.needs[events] & ~problem.offers[rooms]).any(axis=1)
    return meetings[lacking | (problem.seats[events] > problem.capacity[rooms])]


def in_unavailable_slots(problem: Problem, timetable: Timetable) -> np.ndarray:
    meetings = np.flatnonzero(timetable.placed)
    slots = timetable.slots[meetings]
    free = problem.available[problem.event_of[meetings], slots]
    return meetings[~free | problem.room_unavailable[timetable.rooms[meetings], slots]]


def off_their_pins(problem: Problem, timetable: Timetable) -> np.ndarray:
    wrong_slot = (problem.pinned_slot != NOWHERE) & (problem.pinned_slot != timetable.slots)
    wrong_room = (problem.pinned_room != NOWHERE) & (problem.pinned_room != timetable.rooms)
    return np.flatnonzero(timetable.placed & (wrong_slot | wrong_room))


def misordered_pairs(problem: Problem, timetable: Timetable) -> np.ndarray:
    """[pair, 2] Meetings of which the first should be the earlier, and is not."""
    order = np.unique(problem.order, axis=0)
    firsts, pair = meetings_of(problem, order[:, 0])
    seconds, first = meetings_of(problem, order[pair, 1])
    pairs = np.column_stack([firsts[first], seconds])
    slots = timetable.slots[pairs]
    return pairs[timetable.placed[pairs].all(axis=1) & (slots[:, 0] >= slots[:, 1])]
