"""A timetable under search. It may be partial, but it never breaks a hard rule."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Integers
from islands.model.problem import Problem
from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline, kernel
from islands.solvers.jit.simd import load, store, total
from islands.solvers.kempe import restrictions
from islands.solvers.kempe.clashes import Clashes, enter, leave, new_clashes
from islands.solvers.kempe.matching import Matching, new_matching, seat, toggle_room
from islands.solvers.kempe.precedence import Order, keeps_order, new_order
from islands.solvers.kempe.preferences import Preferences, new_preferences, recount_preferences
from islands.solvers.kempe.room_sets import RoomSets, new_room_sets
from islands.solvers.kempe.students import Students, new_students, recount_students, toggle_students


class Board(NamedTuple):
    """What the hard rules need."""

    slots: Integers  # [meeting] or NOWHERE
    clashes: Clashes
    matching: Matching
    room_sets: RoomSets
    order: Order


class Costs(NamedTuple):
    """What the soft rules need. The search for feasibility leaves it stale; see `recount`."""

    students: Students
    preferences: Preferences


def new_board(problem: Problem) -> Board:
    suitable = restrictions.suitable_rooms(problem)
    order = restrictions.ordered_meetings(problem)
    allowed = restrictions.open_slots(problem, suitable, order)
    conflicts = restrictions.conflict_rows(problem, suitable, order)
    return Board(
        slots=np.full(problem.meeting_count, NOWHERE, np.int32),
        clashes=new_clashes(conflicts, allowed, len(problem.rooms)),
        matching=new_matching(suitable, problem.room_unavailable),
        room_sets=new_room_sets(suitable, problem.room_unavailable),
        order=new_order(order, problem.meeting_count),
    )


def new_costs(problem: Problem) -> Costs:
    return Costs(new_students(problem), new_preferences(problem))


def lay_out(board: Board, slots: Integers, sequence: Integers) -> None:
    """Start afresh, and place the meetings in sequence; any that would break a rule stays out."""
    if slots.shape != board.slots.shape or np.any(slots >= len(board.clashes.table)):
        raise ValueError("The timetable belongs to another problem.")
    board.slots.fill(NOWHERE)
    board.clashes.clear()
    board.matching.clear()
    board.room_sets.clear()
    _place_in_sequence(board, np.array(slots, np.int32), np.array(sequence, np.int32))


def recount(costs: Costs, slots: Integers) -> int:
    """Bring the costs up to date with the slots, and give their total."""
    costs.students.busy.fill(0)
    return _recount(costs, slots)


@inline
def place(board: Board, meeting: int, slot: int) -> bool:
    """Place a meeting that clashes with nobody in the slot, if a room can be found for it."""
    if not seat(board.matching, meeting, slot):
        return False
    board.slots[meeting] = slot
    enter(board.clashes, meeting, slot)
    spare = board.room_sets.spare
    store(spare, slot, load(spare, slot) - load(board.room_sets.confined, meeting))
    return True


@inline
def lift(board: Board, meeting: int) -> None:
    slot = signed(board.slots[meeting])
    toggle_room(board.matching, meeting, slot)
    board.slots[meeting] = NOWHERE
    leave(board.clashes, meeting, slot)
    spare = board.room_sets.spare
    store(spare, slot, load(spare, slot) + load(board.room_sets.confined, meeting))


@kernel
def _place_in_sequence(board: Board, slots: Integers, sequence: Integers) -> None:
    for index in range(len(sequence)):
        meeting = signed(sequence[index])
        slot = signed(slots[meeting])
        clear = slot >= 0 and board.clashes.table[slot, meeting] == 0
        if clear and keeps_order(board.order, board.slots, meeting, slot):
            place(board, meeting, slot)


@kernel
def _recount(costs: Costs, slots: Integers) -> int:
    for meeting in range(len(slots)):
        if slots[meeting] != NOWHERE:
            toggle_students(costs.students, meeting, signed(slots[meeting]))
    return total(recount_students(costs.students)) + recount_preferences(costs.preferences, slots)
