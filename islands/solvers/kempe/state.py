"""A timetable under search. It may be partial, but it never breaks a hard rule."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Integers
from islands.model.problem import Problem
from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline, kernel
from islands.solvers.jit.simd import load, store, total
from islands.solvers.kempe import restrictions
from islands.solvers.kempe.clashes import Clashes, enter, leave, new_clashes
from islands.solvers.kempe.matching import Matching, new_matching, seat, toggle_room
from islands.solvers.kempe.precedence import Precedence, keeps_precedence, new_precedence
from islands.solvers.kempe.preferences import Preferences, new_preferences, recount_preferences
from islands.solvers.kempe.room_sets import RoomSets, new_room_sets
from islands.solvers.kempe.students import Students, new_students, recount_students, toggle_students


class State(NamedTuple):
    """What the hard rules need."""

    slots: Integers  # [meeting] or NOWHERE
    clashes: Clashes
    matching: Matching
    room_sets: RoomSets
    precedence: Precedence


class Costs(NamedTuple):
    """What the soft rules need. The search for feasibility leaves it stale; see `recount`."""

    students: Students
    preferences: Preferences


def new_state(problem: Problem, suitable: Flags, room_sets: Flags, positions: int) -> State:
    """`positions` is the most meetings that a slot will hold."""
    order = restrictions.ordered_meetings(problem)
    allowed = restrictions.open_slots(problem, suitable, order)
    conflicts = restrictions.conflict_rows(problem, suitable, order)
    return State(
        slots=np.full(problem.meeting_count, NOWHERE, np.int32),
        clashes=new_clashes(conflicts, allowed, positions),
        matching=new_matching(suitable, problem.room_unavailable),
        room_sets=new_room_sets(room_sets, suitable, problem.room_unavailable),
        precedence=new_precedence(order, problem.meeting_count),
    )


def new_costs(problem: Problem) -> Costs:
    return Costs(new_students(problem), new_preferences(problem))


def load_slots(state: State, slots: Integers, sequence: Integers) -> None:
    """Start afresh, and place the meetings in sequence; any that would break a rule stays out."""
    if slots.shape != state.slots.shape or np.any(slots >= len(state.clashes.table)):
        raise ValueError("The timetable belongs to another problem.")
    state.slots.fill(NOWHERE)
    state.clashes.clear()
    state.matching.clear()
    state.room_sets.clear()
    _place_in_sequence(state, np.array(slots, np.int32), np.array(sequence, np.int32))


def recount(costs: Costs, slots: Integers, background: np.ndarray | int) -> int:
    """Bring the costs up to date, and give their total. `background` is `busy` with none placed."""
    costs.students.busy[:] = background
    return _recount(costs, slots)


@inline
def place(state: State, meeting: int, slot: int) -> bool:
    """Place a meeting that clashes with nobody in the slot, if a room can be found for it."""
    if not seat(state.matching, meeting, slot):
        return False
    state.slots[meeting] = slot
    enter(state.clashes, meeting, slot)
    spare = state.room_sets.spare
    store(spare, slot, load(spare, slot) - load(state.room_sets.confined, meeting))
    return True


@inline
def lift(state: State, meeting: int) -> None:
    slot = signed(state.slots[meeting])
    toggle_room(state.matching, meeting, slot)
    state.slots[meeting] = NOWHERE
    leave(state.clashes, meeting, slot)
    spare = state.room_sets.spare
    store(spare, slot, load(spare, slot) + load(state.room_sets.confined, meeting))


@kernel
def _place_in_sequence(state: State, slots: Integers, sequence: Integers) -> None:
    for index in range(len(sequence)):
        meeting = signed(sequence[index])
        slot = signed(slots[meeting])
        clear = slot >= 0 and state.clashes.table[slot, meeting] == 0
        if clear and keeps_precedence(state.precedence, state.slots, meeting, slot):
            place(state, meeting, slot)


@kernel
def _recount(costs: Costs, slots: Integers) -> int:
    for meeting in range(len(slots)):
        if slots[meeting] != NOWHERE:
            toggle_students(costs.students, meeting, signed(slots[meeting]))
    return total(recount_students(costs.students)) + recount_preferences(costs.preferences, slots)
