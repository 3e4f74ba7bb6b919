"""N1, N2 and N3: what each would change, and making it.

A move is (first, second, third, target). Each meeting takes the slot of the next, and the last
of them takes `target`; unused meetings are NOWHERE. So N1 is one meeting and any other slot,
while N2 and N3 are two or three in distinct slots, with the first one's slot as `target`.
"""

from typing import TypeAlias

import numpy as np

from islands.model.arrays import NOWHERE
from islands.solvers.jit.compiling import inline, routine
from islands.solvers.paper.costs import attend, flip, flip_back, misordered
from islands.solvers.paper.matching import rematch, try_matching
from islands.solvers.paper.tables import CLASHES, MISORDERED, SOFT, Rules, State, as_int

Move: TypeAlias = tuple[int, int, int, int]


@inline
def n1(meeting: int, slot: int) -> Move:
    return as_int(meeting), as_int(NOWHERE), as_int(NOWHERE), as_int(slot)


@inline
def n2(state: State, first: int, second: int) -> Move:
    return as_int(first), as_int(second), as_int(NOWHERE), as_int(state.slot[first])


@inline
def n3(state: State, first: int, second: int, third: int) -> Move:
    return as_int(first), as_int(second), as_int(third), as_int(state.slot[first])


@inline
def length(move: Move) -> int:
    return 1 + (move[1] != NOWHERE) + (move[2] != NOWHERE)


@inline
def origins(state: State, move: Move) -> tuple[int, int, int, int]:
    """The slots along a move: its meeting `i` goes from slot `i` to slot `i + 1`."""
    first, second, third, target = move
    return (
        as_int(state.slot[first]),
        target if second == NOWHERE else as_int(state.slot[second]),
        target if third == NOWHERE else as_int(state.slot[third]),
        target,
    )


@inline
def _clashes_added(rules: Rules, state: State, meeting: int, replaced: int) -> int:
    there = state.clashes[state.slot[replaced], meeting] - rules.shared[meeting, replaced]
    return there - state.clashes[state.slot[meeting], meeting]


@inline
def clash_change(rules: Rules, state: State, move: Move) -> int:
    first, second, third, target = move
    if second == NOWHERE:
        return state.clashes[target, first] - state.clashes[state.slot[first], first]
    change = _clashes_added(rules, state, first, second)
    if third == NOWHERE:
        return change + _clashes_added(rules, state, second, first)
    change += _clashes_added(rules, state, second, third)
    return change + _clashes_added(rules, state, third, first)


@inline
def order_change(rules: Rules, state: State, move: Move) -> int:
    if not len(rules.later):
        return 0
    change, slots = 0, origins(state, move)
    for index in range(length(move)):
        change += misordered(rules, state, move[index], slots[index + 1])
        change -= misordered(rules, state, move[index], slots[index])
        state.slot[move[index]] = slots[index + 1]
    for index in range(length(move)):
        state.slot[move[index]] = slots[index]
    return change


@inline
def most_rooms_freed(state: State, move: Move) -> int:
    """A bound that needs no matching: a meeting that leaves frees at most one room."""
    slots = origins(state, move)
    freed = 0
    for index in range(length(move)):
        freed += state.roomless[slots[index]] > 0
    return freed


@inline
def roomless_change(rules: Rules, state: State, move: Move) -> int:
    """Rematches the slots that the move touches, leaving their real matching as it is."""
    count, slots = length(move), origins(state, move)
    change = 0
    for index in range(max(count, 2)):
        # In N1 the slot left gains nothing, and `move[1]` says that the other loses nothing.
        arriving = move[index - 1] if index else move[max(count, 2) - 1]
        roomless, _ = try_matching(rules, state, slots[index], move[index], arriving)
        change += roomless - state.roomless[slots[index]]
    return change


@inline
def clashless_soft_change(rules: Rules, state: State, move: Move) -> int:
    """For a move with no clash before or after it, when each meeting flips a period of its own."""
    change, slots = 0, origins(state, move)
    for index in range(length(move)):
        change += flip(rules, state, move[index], slots[index], slots[index + 1])
    for index in range(length(move)):
        flip_back(rules, state, move[index], slots[index], slots[index + 1])
    return change


@inline
def _account(rules: Rules, state: State, meeting: int, slot: int, change: int) -> None:
    state.totals[CLASHES] += change * state.clashes[slot, meeting]
    state.totals[MISORDERED] += change * misordered(rules, state, meeting, slot)
    state.totals[SOFT] += attend(rules, state, meeting, slot, change)
    clashes, shared = state.clashes[slot], rules.shared[meeting]
    for other in range(len(shared)):
        clashes[other] += change * shared[other]
    state.size[slot] += change
    state.unmatched[slot] = True


@routine
def shift(rules: Rules, state: State, meeting: int, slot: int) -> None:
    """Put a meeting in a slot. Rooms are stale until `rematch`."""
    origin = as_int(state.slot[meeting])
    if origin != NOWHERE:
        members = state.members[origin]
        for place in range(state.size[origin] - 1):
            if members[place] >= meeting:
                members[place] = members[place + 1]
        _account(rules, state, meeting, origin, as_int(-1))
    members, place = state.members[slot], state.size[slot]
    while place and members[place - 1] > meeting:
        members[place] = members[place - 1]
        place -= 1
    members[place], state.slot[meeting] = meeting, slot
    _account(rules, state, meeting, slot, as_int(1))


@routine
def make(rules: Rules, state: State, move: Move) -> None:
    slots = origins(state, move)
    for index in range(length(move)):
        shift(rules, state, move[index], slots[index + 1])
    rematch(rules, state)


@routine
def adopt(rules: Rules, state: State, slots: np.ndarray) -> None:
    """Hold this timetable. It costs little when the one held is like it, as relatives are."""
    for meeting in range(len(slots)):
        if slots[meeting] != state.slot[meeting]:
            shift(rules, state, meeting, as_int(slots[meeting]))
    rematch(rules, state)
