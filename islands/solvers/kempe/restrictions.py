"""The hard rules, restated meeting by meeting for the kernels' tables."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, vstack

from islands.model.arrays import NOWHERE, Flags, relation
from islands.model.problem import Problem
from islands.solvers.jit.bits import pack

_ROWS_AT_ONCE = 1000  # bounds the memory that finding conflicts takes


def suitable_rooms(problem: Problem) -> Flags:
    """[meeting, room]"""
    suitable = problem.suitable[problem.event_of]
    pinned = np.flatnonzero(problem.pinned_room != NOWHERE)
    suitable[pinned] &= problem.pinned_room[pinned, None] == np.arange(len(problem.rooms))
    return suitable


def share_a_room(many: Flags, few: Flags) -> Flags:
    """[row of many, row of few] Whether the two rows of rooms have any in common."""
    packed, shares = pack(many), np.zeros((len(few), len(many)), bool)
    for index, rooms in enumerate(pack(few)):
        shares[index] = (packed & rooms).any(axis=1)
    return shares.T


def ordered_meetings(problem: Problem) -> np.ndarray:
    """[pair, 2] The first must be earlier than the second."""
    events = len(problem.events)
    before = relation(problem.order[:, 0], problem.order[:, 1], (events, events))
    return np.column_stack(before[problem.event_of][:, problem.event_of].nonzero())


def open_slots(problem: Problem, suitable: Flags, order: np.ndarray) -> Flags:
    """[meeting, slot] Where it could be in a timetable, as far as one meeting at a time shows."""
    allowed = problem.available[problem.event_of]
    allowed &= share_a_room(suitable, ~problem.room_unavailable.T)
    pinned = np.flatnonzero(problem.pinned_slot != NOWHERE)
    allowed[pinned] &= problem.pinned_slot[pinned, None] == np.arange(problem.week.slots)
    allowed[order[order[:, 0] == order[:, 1], 0]] = False
    return _narrow_along_order(allowed, order)


def _narrow_along_order(allowed: Flags, order: np.ndarray) -> Flags:
    """Close the slots that leave a predecessor or successor no room."""
    slots = np.arange(allowed.shape[1])
    narrowed, (before, after) = allowed, order.T
    while narrowed[order].any(axis=-1).all():
        earliest, latest = np.zeros(len(allowed), int), np.full(len(allowed), slots[-1])
        np.maximum.at(earliest, after, narrowed.argmax(axis=1)[before] + 1)
        np.minimum.at(latest, before, slots[-1] - narrowed[:, ::-1].argmax(axis=1)[after] - 1)
        tighter = narrowed & (earliest[:, None] <= slots) & (slots <= latest[:, None])
        if np.array_equal(tighter, narrowed):
            return narrowed
        narrowed = tighter
    # The order cannot be met. Narrowing would then shut out more meetings than need be.
    return allowed


def conflict_rows(problem: Problem, suitable: Flags, order: np.ndarray) -> Iterator[csr_array]:
    """[meeting, meeting], a band of rows at a time: who can never share a slot."""
    meetings = problem.meeting_count
    pairs = np.arange(len(order)).repeat(2)
    cliques = vstack(
        [
            problem.enrolment[:, problem.event_of],
            problem.teaching[:, problem.event_of],
            relation(problem.event_of, np.arange(meetings), (len(problem.events), meetings)),
            relation(pairs, order.ravel(), (len(order), meetings)),
            _tied_to_one_room(suitable, problem.week.slots),
        ],
        format="csr",
        dtype=bool,
    )
    by_meeting = cliques.T.tocsr()
    for first in range(0, meetings, _ROWS_AT_ONCE):
        band = by_meeting[first : first + _ROWS_AT_ONCE] @ cliques
        band.setdiag(False, first)
        band.eliminate_zeros()
        band.sort_indices()
        yield band


def _tied_to_one_room(suitable: Flags, slots: int) -> csr_array:
    """[room, meeting] Matching would keep these apart too, but chains need to see it."""
    tied = np.flatnonzero(np.bitwise_count(pack(suitable).view(np.uint64)).sum(axis=1) == 1)
    entry, room = suitable[tied].nonzero()
    # A room that far too many need is left to the matching: their pairs could be millions.
    kept = np.bincount(room)[room] <= 2 * slots
    return relation(room[kept], tied[entry[kept]], (suitable.shape[1], len(suitable)))
