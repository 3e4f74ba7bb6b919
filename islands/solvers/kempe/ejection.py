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
from islands.solvers.kempe.state import Board, place
from islands.solvers.kempe.unplaced import (
    UNIT_WEIGHT,
    Pool,
    eject,
    is_tabu,
    list_candidates,
    rooms_in_the_way,
)

_PATIENCE = 3000  # attempts for each one waiting, in which a meeting gains an ordinary weight


@inline
def _price(board: Board, pool: Pool, meeting: int, slot: int, bound: int) -> tuple[int, int]:
    """The weight and number of those to eject, who are left in `ejected`. Gives up past `bound`."""
    matching, order, ejected = board.matching, board.order, pool.ejected
    clashing = list_clashes(board.clashes, board.slots, meeting, slot, ejected)
    count, price = clashing, 0
    for entry in range(order.first_entry[meeting], order.first_entry[meeting + 1]):
        if is_reversed(order, board.slots, entry, slot):
            ejected[count] = order.other[entry]
            count += 1
    for index in range(count):
        price += pool.weight[ejected[index]]
    if price > bound:
        return price, count
    reached, lightest = rooms_in_the_way(matching, pool, clashing, meeting, slot), 0
    for index in range(reached):
        occupant = matching.occupant[slot, matching.reached[index]]
        if index == 0 or pool.weight[occupant] < lightest:
            lightest, ejected[count] = pool.weight[occupant], occupant
    return price + lightest, count + (reached > 0)


@inline
def _cheapest_slot(
    board: Board, pool: Pool, stream: np.ndarray, meeting: int, bound: int
) -> tuple[int, int]:
    """A slot whose price is under `bound`, or NOWHERE; and how many it leaves in `ejected`."""
    count = list_candidates(board.clashes, pool, meeting, max(2, 1 + bound // UNIT_WEIGHT))
    if not board.clashes.masked:  # listing a slot's clashes is then slow
        weigh_conflicts(board.clashes, board.slots, meeting, pool.weight, pool.toll)
    index, best = below(stream, count), NOWHERE
    # Ties go to the first from a random start. One more turn lists the winner's ejections again.
    for turn in range(count + 1):
        index = index - 1 if index else count - 1
        slot = best if turn == count else signed(pool.candidates[index])
        if slot == NOWHERE or pool.toll[slot] > bound or is_tabu(pool, meeting, slot):
            continue
        price, ejected = _price(board, pool, meeting, slot, bound - (turn < count))
        if price == 0 or turn == count:
            return slot, ejected
        if price < bound:
            best, bound = slot, price
    return NOWHERE, 0


@kernel
def insert_waiting(
    board: Board,
    pool: Pool,
    stream: np.ndarray,
    waiting: int,
    attempts: int,
    temperature: float,
    record: int,
) -> tuple[int, int]:
    """Work on the first `waiting` of the pool. Give how many still wait, and the least loss."""
    loss = 0
    for index in range(waiting):
        loss += pool.loss[pool.waiting[index]]
    for _ in range(attempts):
        if not waiting:
            break
        pool.clock[0] += 1
        index = below(stream, waiting)
        meeting = signed(pool.waiting[index])
        # A very heavy meeting conflicts with others like it, so it needs larger steps.
        unit = max(UNIT_WEIGHT, pool.own_weight[meeting] - UNIT_WEIGHT)
        pool.weight[meeting] += unit // (_PATIENCE * waiting)
        luck = signed(unit * temperature * exponential(stream))
        slot, count = _cheapest_slot(board, pool, stream, meeting, pool.weight[meeting] + luck + 1)
        if slot == NOWHERE:
            continue
        # Copying only on the way up from a record keeps the first, long descent linear.
        if count and loss < record:
            record = loss
            copy_into(pool.record, board.slots)
        waiting -= 1
        pool.waiting[index] = pool.waiting[waiting]
        for each in range(count):
            other = signed(pool.ejected[each])
            if board.slots[other] != NOWHERE:  # a cycle in the order lists a meeting twice
                eject(board, pool, stream, other, waiting)
                waiting += 1
                loss += pool.loss[other]
        place(board, meeting, slot)
        loss -= pool.loss[meeting]
    if loss < record:
        record = loss
        copy_into(pool.record, board.slots)
    return waiting, record
