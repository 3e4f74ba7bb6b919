"""Moving chains between two slots."""

import numpy as np

from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline
from islands.solvers.kempe.clashes import enter, leave
from islands.solvers.kempe.matching import Matching, seat, toggle_room
from islands.solvers.kempe.precedence import is_reversed
from islands.solvers.kempe.state import Costs, State
from islands.solvers.kempe.students import move_students


@inline
def _keep_precedence(state: State, movers: np.ndarray, count: int, both: int) -> bool:
    precedence = state.precedence
    for index in range(count):
        meeting = movers[index]
        target = both - state.slots[meeting]
        for entry in range(precedence.first_entry[meeting], precedence.first_entry[meeting + 1]):
            # One in the target slot is in the same chain, and would cross over the other way.
            crosses = state.slots[precedence.other[entry]] == target
            if crosses or is_reversed(precedence, state.slots, entry, target):
                return False
    return True


@inline
def _reseat(
    matching: Matching, slots: np.ndarray, movers: np.ndarray, count: int, both: int
) -> bool:
    """Find the movers rooms in their new slots or, failing that, again in their old ones."""
    for index in range(count):
        toggle_room(matching, movers[index], signed(slots[movers[index]]))
    seated, onward = 0, True
    while seated < count:
        meeting = movers[seated]
        if seat(matching, meeting, both - slots[meeting] if onward else signed(slots[meeting])):
            seated += 1
        else:
            for index in range(seated):
                toggle_room(matching, movers[index], both - slots[movers[index]])
            seated, onward = 0, False
    return onward


@inline
def swap_chains(state: State, movers: np.ndarray, count: int, both: int) -> bool:
    """Send whole chains to the other of two slots that sum to `both`, if order and rooms allow.

    The caller updates `room_sets.spare`, since it has the chains' demand at hand.
    """
    if not _keep_precedence(state, movers, count, both):
        return False
    if not _reseat(state.matching, state.slots, movers, count, both):
        return False
    for index in range(count):
        leave(state.clashes, movers[index], signed(state.slots[movers[index]]))
    for index in range(count):
        meeting = movers[index]
        target = both - state.slots[meeting]
        state.slots[meeting] = target
        enter(state.clashes, meeting, target)
    return True


@inline
def update_costs(
    costs: Costs, slots: np.ndarray, movers: np.ndarray, count: int, both: int
) -> None:
    for index in range(count):
        target = signed(slots[movers[index]])
        move_students(costs.students, movers[index], both - target, target)
