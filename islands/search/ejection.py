"""The search for feasibility: place a waiting meeting where those it ejects weigh least.

A meeting gains weight each time it has to be placed, so the hard ones end up staying put.
"""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Integers
from islands.search.board import Board, copy_slots, lift, place
from islands.search.clashes import list_clashes
from islands.search.jit import inline, kernel
from islands.search.matching import find_room, toggle_room
from islands.search.order import is_reversed
from islands.search.randomness import below

_UNAFFORDABLE = 2**60


class Pool(NamedTuple):
    weight: np.ndarray  # [meeting]
    # [meeting] What leaving it out costs: people first, then the number of meetings.
    loss: np.ndarray
    waiting: np.ndarray  # unplaced meetings that have a slot open to them
    tabu_until: np.ndarray  # [meeting, slot] on the clock below
    clock: np.ndarray  # [1] insertions tried
    ejected: np.ndarray
    record: np.ndarray  # [meeting] the slots of the timetable with the least loss


def new_pool(board: Board, people: Integers) -> Pool:
    meetings, (slots, rooms) = len(board.slots), board.clashes.members.shape
    most_ordered = np.diff(board.order.first_entry).max(initial=0)
    return Pool(
        weight=np.ones(meetings, np.int64),
        loss=people.astype(np.int64) * (meetings + 1) + 1,
        waiting=np.zeros(meetings, np.uint16),
        tabu_until=np.zeros((meetings, slots), np.int64),
        clock=np.zeros(1, np.int64),
        ejected=np.zeros(rooms + most_ordered + 1, np.uint16),
        record=board.slots.copy(),
    )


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
    for index in range(clashing):
        toggle_room(matching, ejected[index], slot)
    room, reached = find_room(matching, meeting, slot)
    for index in range(clashing):
        toggle_room(matching, ejected[index], slot)
    if room != NOWHERE:
        return price, count
    lightest = _UNAFFORDABLE
    for index in range(reached):
        occupant = matching.occupant[slot, matching.reached[index]]
        if pool.weight[occupant] < lightest:
            lightest, ejected[count] = pool.weight[occupant], occupant
    return price + lightest, count + 1


@inline
def _cheapest_slot(board: Board, pool: Pool, stream: np.ndarray, meeting: int) -> tuple[int, int]:
    """The slot, or NOWHERE if all are tabu; and how many it ejects, who are left in `ejected`."""
    slots = len(board.clashes.table)
    slot, best, lowest = below(stream, slots), NOWHERE, _UNAFFORDABLE
    # Ties go to the first from a random start. One more turn lists the winner's ejections again.
    for turn in range(slots + 1):
        slot = best if turn == slots else (slot - 1 if slot else slots - 1)
        if slot == NOWHERE or board.clashes.table[slot, meeting] < 0:
            continue
        if pool.tabu_until[meeting, slot] > pool.clock[0]:
            continue
        price, count = _price(board, pool, meeting, slot, lowest - (turn < slots))
        if price == 0 or turn == slots:
            return slot, count
        if price < lowest:
            best, lowest = slot, price
    return NOWHERE, 0


@kernel
def insert_waiting(
    board: Board,
    pool: Pool,
    stream: np.ndarray,
    waiting: int,
    insertions: int,
    tenure: int,
    record: int,
) -> tuple[int, int]:
    """Work on the first `waiting` of the pool. Give how many still wait, and the least loss."""
    loss = 0
    for index in range(waiting):
        loss += pool.loss[pool.waiting[index]]
    for _ in range(insertions):
        if not waiting:
            break
        pool.clock[0] += 1
        index = below(stream, waiting)
        meeting = np.int64(pool.waiting[index])
        pool.weight[meeting] += 1
        slot, count = _cheapest_slot(board, pool, stream, meeting)
        if slot == NOWHERE:
            continue
        # Copying only on the way up from a record keeps the first, long descent linear.
        if count and loss < record:
            record = loss
            copy_slots(board.slots, pool.record)
        waiting -= 1
        pool.waiting[index] = pool.waiting[waiting]
        for each in range(count):
            other = pool.ejected[each]
            if board.slots[other] != NOWHERE:  # a cycle in the order lists a meeting twice
                expiry = pool.clock[0] + 2 + below(stream, tenure)
                pool.tabu_until[other, board.slots[other]] = expiry
                lift(board, other)
                pool.waiting[waiting] = other
                waiting += 1
                loss += pool.loss[other]
        place(board, meeting, slot)
        loss -= pool.loss[meeting]
    if loss < record:
        record = loss
        copy_slots(board.slots, pool.record)
    return waiting, record
