"""The meetings that wait for a place, and what the two ejection searches share."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Integers
from islands.solvers.jit.bits import popcount, signed
from islands.solvers.jit.compiling import inline
from islands.solvers.jit.rng import below
from islands.solvers.kempe.clashes import Clashes
from islands.solvers.kempe.matching import Matching, find_room, toggle_room
from islands.solvers.kempe.state import State, lift

UNIT_WEIGHT = 2**24  # of an ordinary meeting
_TENURE = 5  # the longest tabu, in attempts for each one waiting


class Unplaced(NamedTuple):
    own_weight: np.ndarray  # [meeting] how much it matters to have it placed
    weight: np.ndarray  # [meeting] its own, and what it has gained by waiting
    # [meeting] What leaving it out finally costs: people first, then the number of meetings.
    loss: np.ndarray
    waiting: np.ndarray  # unplaced meetings that have a slot open to them
    tabu_until: np.ndarray  # [meeting, slot] on the clock below
    clock: np.ndarray  # [1] attempts made
    candidates: np.ndarray  # slots
    conflict_weight: np.ndarray  # [slot + 1]
    ejected: np.ndarray  # meetings
    incumbent: np.ndarray  # [meeting] the slots of the timetable with the least loss

    def forget(self, memory: float) -> None:
        """Keep only this share of the weight that meetings have gained by waiting."""
        gained = self.weight - self.own_weight
        self.weight[:] = self.own_weight + (gained * memory).astype(np.int64)


def new_unplaced(state: State, people: Integers) -> Unplaced:
    meetings, (slots, rooms) = len(state.slots), state.clashes.members.shape
    most_ordered = np.diff(state.precedence.first_entry).max(initial=0)
    return Unplaced(
        own_weight=_own_weights(state.clashes),
        weight=_own_weights(state.clashes),
        loss=people.astype(np.int64) * (meetings + 1) + 1,
        waiting=np.zeros(meetings, np.uint16),
        tabu_until=np.zeros((meetings, slots), np.int64),
        clock=np.zeros(1, np.int64),
        candidates=np.zeros(slots + 1, np.uint8),
        conflict_weight=np.zeros(slots + 1, np.int64),
        ejected=np.zeros(rooms + most_ordered + 1, np.uint16),
        incumbent=state.slots.copy(),
    )


def _own_weights(clashes: Clashes) -> np.ndarray:
    """A meeting with many conflicts is hard to put back, so it is dear to eject."""
    counted = np.cumsum(np.bitwise_count(clashes.run_mask), dtype=np.int64)
    conflicts = np.diff(np.append(0, counted)[clashes.first_run])
    if not conflicts.any():
        return np.full(len(conflicts), UNIT_WEIGHT)
    return (UNIT_WEIGHT * (0.1 + 0.9 * conflicts / conflicts.mean())).astype(np.int64)


@inline
def list_candidates(clashes: Clashes, unplaced: Unplaced, meeting: int, most: int) -> int:
    """List the open slots where the meeting has at most so many clashes, and say how many."""
    count = 0
    for slot in range(len(clashes.table)):
        cell = signed(clashes.table[slot, meeting])
        unplaced.candidates[np.uint8(count)] = slot
        count += (cell >= 0) & ((popcount(cell) if clashes.masked else cell) <= most)
    return count


@inline
def is_tabu(unplaced: Unplaced, meeting: int, slot: int) -> bool:
    return unplaced.tabu_until[meeting, slot] > unplaced.clock[0]


@inline
def rooms_in_the_way(
    matching: Matching, unplaced: Unplaced, clashing: int, meeting: int, slot: int
) -> int:
    """0 if there is a room once the first `clashing` of `ejected` go; else as from `find_room`."""
    for index in range(clashing):
        toggle_room(matching, unplaced.ejected[index], slot)
    room, reached = find_room(matching, meeting, slot)
    for index in range(clashing):
        toggle_room(matching, unplaced.ejected[index], slot)
    return reached if room == NOWHERE else 0


@inline
def eject(state: State, unplaced: Unplaced, rng: np.ndarray, meeting: int, waiting: int) -> None:
    """Put a placed meeting after the first `waiting`. It may not go straight back."""
    tenure = 1 + below(rng, _TENURE * (waiting + 1))
    unplaced.tabu_until[meeting, state.slots[meeting]] = unplaced.clock[0] + tenure
    lift(state, meeting)
    unplaced.waiting[waiting] = meeting
