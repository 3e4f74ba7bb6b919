"""The search for feasibility: annealing on the weight of the meetings that are left out.

A waiting meeting goes where those it would eject weigh least, unless they outweigh it by more
than the temperature allows. Waiting adds weight, the faster the fewer there are, so that the last
few force their way in.
"""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline, kernel
from islands.solvers.jit.rng import below, exponential
from islands.solvers.jit.simd import copy_into
from islands.solvers.kempe.clashes import list_clashes, weigh_conflicts
from islands.solvers.kempe.precedence import is_reversed
from islands.solvers.kempe.state import State, place
from islands.solvers.kempe.unplaced import (
    UNIT_WEIGHT,
    Unplaced,
    eject,
    is_tabu,
    list_candidates,
    rooms_in_the_way,
)

_PATIENCE = 3000  # attempts for each one waiting, in which a meeting gains an ordinary weight


@inline
def _ejected_weight(
    state: State, unplaced: Unplaced, meeting: int, slot: int, bound: int
) -> tuple[int, int]:
    """The weight and number of those to eject, who are left in `ejected`. Gives up past `bound`."""
    matching, precedence, ejected = state.matching, state.precedence, unplaced.ejected
    clashing = list_clashes(state.clashes, meeting, slot, ejected)
    count, weight = clashing, 0
    for entry in range(precedence.first_entry[meeting], precedence.first_entry[meeting + 1]):
        if is_reversed(precedence, state.slots, entry, slot):
            ejected[count] = precedence.other[entry]
            count += 1
    for index in range(count):
        weight += unplaced.weight[ejected[index]]
    if weight > bound:
        return weight, count
    reached, lightest = rooms_in_the_way(matching, unplaced, clashing, meeting, slot), 0
    for index in range(reached):
        occupant = matching.occupant[slot, matching.reached[index]]
        if index == 0 or unplaced.weight[occupant] < lightest:
            lightest, ejected[count] = unplaced.weight[occupant], occupant
    return weight + lightest, count + (reached > 0)


@inline
def _cheapest_slot(
    state: State, unplaced: Unplaced, rng: np.ndarray, meeting: int, bound: int
) -> tuple[int, int]:
    """A slot whose ejections weigh under `bound`, or NOWHERE; and how many are in `ejected`."""
    count = list_candidates(state.clashes, unplaced, meeting, max(2, 1 + bound // UNIT_WEIGHT))
    if not state.clashes.masked:  # listing a slot's clashes is then slow
        weigh_conflicts(
            state.clashes, state.slots, meeting, unplaced.weight, unplaced.conflict_weight
        )
    index, best = below(rng, count), NOWHERE
    # Ties go to the first from a random start. One more turn lists the winner's ejections again.
    for turn in range(count + 1):
        index = index - 1 if index else count - 1
        slot = best if turn == count else signed(unplaced.candidates[index])
        if (
            slot == NOWHERE
            or unplaced.conflict_weight[slot] > bound
            or is_tabu(unplaced, meeting, slot)
        ):
            continue
        weight, ejected = _ejected_weight(state, unplaced, meeting, slot, bound - (turn < count))
        if weight == 0 or turn == count:
            return slot, ejected
        if weight < bound:
            best, bound = slot, weight
    return NOWHERE, 0


@kernel
def insert_waiting(
    state: State,
    unplaced: Unplaced,
    rng: np.ndarray,
    waiting: int,
    attempts: int,
    temperature: float,
    incumbent: int,
) -> tuple[int, int]:
    """Work on the first `waiting` of the unplaced. Give how many still wait, and the least loss."""
    loss = 0
    for index in range(waiting):
        loss += unplaced.loss[unplaced.waiting[index]]
    for _ in range(attempts):
        if not waiting:
            break
        unplaced.clock[0] += 1
        index = below(rng, waiting)
        meeting = signed(unplaced.waiting[index])
        # A very heavy meeting conflicts with others like it, so it needs larger steps.
        unit = max(UNIT_WEIGHT, unplaced.own_weight[meeting] - UNIT_WEIGHT)
        unplaced.weight[meeting] += unit // (_PATIENCE * waiting)
        luck = signed(unit * temperature * exponential(rng))
        slot, count = _cheapest_slot(
            state, unplaced, rng, meeting, unplaced.weight[meeting] + luck + 1
        )
        if slot == NOWHERE:
            continue
        # Copying only when about to leave an incumbent keeps the first, long descent linear.
        if count and loss < incumbent:
            incumbent = loss
            copy_into(unplaced.incumbent, state.slots)
        waiting -= 1
        unplaced.waiting[index] = unplaced.waiting[waiting]
        for each in range(count):
            other = signed(unplaced.ejected[each])
            if state.slots[other] != NOWHERE:  # a cycle in the order lists a meeting twice
                eject(state, unplaced, rng, other, waiting)
                waiting += 1
                loss += unplaced.loss[other]
        place(state, meeting, slot)
        loss -= unplaced.loss[meeting]
    if loss < incumbent:
        incumbent = loss
        copy_into(unplaced.incumbent, state.slots)
    return waiting, incumbent
