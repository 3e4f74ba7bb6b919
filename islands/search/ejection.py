"""The search for feasibility: annealing on the weight of the meetings that are left out.

A waiting meeting goes where those it would eject weigh least, unless they outweigh it by more
than the temperature allows. Those ejected may not go straight back. Waiting adds weight, the
faster the fewer there are, so that the last few force their way in.
"""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Integers
from islands.search.bits import popcount
from islands.search.board import Board, lift, place
from islands.search.clashes import list_clashes
from islands.search.jit import inline, kernel
from islands.search.lanes import copy_into
from islands.search.matching import find_room, toggle_room
from islands.search.order import is_reversed
from islands.search.randomness import below, exponential

UNIT_WEIGHT = 2**24  # of an ordinary meeting
_IMPATIENCE = UNIT_WEIGHT // 3000  # weight gained at an attempt, shared among those waiting
_TENURE = 5  # the longest tabu, in attempts for each one waiting
_UNAFFORDABLE = 2**60


class Pool(NamedTuple):
    weight: np.ndarray  # [meeting]
    # [meeting] What leaving it out costs: people first, then the number of meetings.
    loss: np.ndarray
    waiting: np.ndarray  # unplaced meetings that have a slot open to them
    tabu_until: np.ndarray  # [meeting, slot] on the clock below
    clock: np.ndarray  # [1] attempts made
    candidates: np.ndarray  # slots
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
        candidates=np.zeros(slots + 1, np.uint8),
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
def _cheapest_slot(
    board: Board, pool: Pool, stream: np.ndarray, meeting: int, bound: int
) -> tuple[int, int]:
    """A slot whose price is under `bound`, or NOWHERE; and how many it leaves in `ejected`."""
    clashes, slots, count = board.clashes, len(board.clashes.table), 0
    most = max(2, 1 + bound // UNIT_WEIGHT)  # more clashes than this are not worth pricing
    for slot in range(slots):
        cell = np.int64(clashes.table[slot, meeting])
        pool.candidates[np.uint8(count)] = slot
        count += (cell >= 0) & ((popcount(cell) if clashes.masked else cell) <= most)
    index, best = below(stream, count), NOWHERE
    # Ties go to the first from a random start. One more turn lists the winner's ejections again.
    for turn in range(count + 1):
        index = index - 1 if index else count - 1
        slot = best if turn == count else np.int64(pool.candidates[index])
        if slot == NOWHERE or pool.tabu_until[meeting, slot] > pool.clock[0]:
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
        meeting = np.int64(pool.waiting[index])
        pool.weight[meeting] += _IMPATIENCE // waiting
        bound = pool.weight[meeting] + 1 + np.int64(UNIT_WEIGHT * temperature * exponential(stream))
        slot, count = _cheapest_slot(board, pool, stream, meeting, bound)
        if slot == NOWHERE:
            continue
        # Copying only on the way up from a record keeps the first, long descent linear.
        if count and loss < record:
            record = loss
            copy_into(pool.record, board.slots)
        waiting -= 1
        pool.waiting[index] = pool.waiting[waiting]
        for each in range(count):
            other = pool.ejected[each]
            if board.slots[other] != NOWHERE:  # a cycle in the order lists a meeting twice
                expiry = pool.clock[0] + 1 + below(stream, _TENURE * (waiting + 1))
                pool.tabu_until[other, board.slots[other]] = expiry
                lift(board, other)
                pool.waiting[waiting] = other
                waiting += 1
                loss += pool.loss[other]
        place(board, meeting, slot)
        loss -= pool.loss[meeting]
    if loss < record:
        record = loss
        copy_into(pool.record, board.slots)
    return waiting, record
