"""The meetings that wait for a place, and what the two ejection searches share."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Integers
from islands.solvers.jit.bits import popcount, signed
from islands.solvers.jit.compiling import inline
from islands.solvers.jit.rng import below
from islands.solvers.kempe.clashes import Clashes
from islands.solvers.kempe.matching import Matching, find_room, toggle_room
from islands.solvers.kempe.state import Board, lift

UNIT_WEIGHT = 2**24  # of an ordinary meeting
_TENURE = 5  # the longest tabu, in attempts for each one waiting


class Pool(NamedTuple):
    own_weight: np.ndarray  # [meeting] how much it matters to have it placed
    weight: np.ndarray  # [meeting] its own, and what it has gained by waiting
    # [meeting] What leaving it out finally costs: people first, then the number of meetings.
    loss: np.ndarray
    waiting: np.ndarray  # unplaced meetings that have a slot open to them
    tabu_until: np.ndarray  # [meeting, slot] on the clock below
    clock: np.ndarray  # [1] attempts made
    candidates: np.ndarray  # slots
    toll: np.ndarray  # [slot + 1]
    ejected: np.ndarray  # meetings
    record: np.ndarray  # [meeting] the slots of the timetable with the least loss

    def forget(self, memory: float) -> None:
        """Keep only this share of the weight that meetings have gained by waiting."""
        gained = self.weight - self.own_weight
        self.weight[:] = self.own_weight + (gained * memory).astype(np.int64)


def new_pool(board: Board, people: Integers) -> Pool:
    meetings, (slots, rooms) = len(board.slots), board.clashes.members.shape
    most_ordered = np.diff(board.order.first_entry).max(initial=0)
    return Pool(
        own_weight=_own_weights(board.clashes),
        weight=_own_weights(board.clashes),
        loss=people.astype(np.int64) * (meetings + 1) + 1,
        waiting=np.zeros(meetings, np.uint16),
        tabu_until=np.zeros((meetings, slots), np.int64),
        clock=np.zeros(1, np.int64),
        candidates=np.zeros(slots + 1, np.uint8),
        toll=np.zeros(slots + 1, np.int64),
        ejected=np.zeros(rooms + most_ordered + 1, np.uint16),
        record=board.slots.copy(),
    )


def _own_weights(clashes: Clashes) -> np.ndarray:
    """A meeting with many conflicts is hard to put back, so it is dear to eject."""
    counted = np.cumsum(np.bitwise_count(clashes.run_mask), dtype=np.int64)
    conflicts = np.diff(np.append(0, counted)[clashes.first_run])
    if not conflicts.any():
        return np.full(len(conflicts), UNIT_WEIGHT)
    return (UNIT_WEIGHT * (0.1 + 0.9 * conflicts / conflicts.mean())).astype(np.int64)


@inline
def list_candidates(clashes: Clashes, pool: Pool, meeting: int, most: int) -> int:
    """List the open slots where the meeting has at most so many clashes, and say how many."""
    count = 0
    for slot in range(len(clashes.table)):
        cell = signed(clashes.table[slot, meeting])
        pool.candidates[np.uint8(count)] = slot
        count += (cell >= 0) & ((popcount(cell) if clashes.masked else cell) <= most)
    return count


@inline
def is_tabu(pool: Pool, meeting: int, slot: int) -> bool:
    return pool.tabu_until[meeting, slot] > pool.clock[0]


@inline
def rooms_in_the_way(matching: Matching, pool: Pool, clashing: int, meeting: int, slot: int) -> int:
    """0 if there is a room once the first `clashing` of `ejected` go; else as from `find_room`."""
    for index in range(clashing):
        toggle_room(matching, pool.ejected[index], slot)
    room, reached = find_room(matching, meeting, slot)
    for index in range(clashing):
        toggle_room(matching, pool.ejected[index], slot)
    return reached if room == NOWHERE else 0


@inline
def eject(board: Board, pool: Pool, stream: np.ndarray, meeting: int, waiting: int) -> None:
    """Put a placed meeting after the first `waiting`. It may not go straight back."""
    tenure = 1 + below(stream, _TENURE * (waiting + 1))
    pool.tabu_until[meeting, board.slots[meeting]] = pool.clock[0] + tenure
    lift(board, meeting)
    pool.waiting[waiting] = meeting
