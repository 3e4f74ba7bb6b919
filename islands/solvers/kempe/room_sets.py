"""A quick test that a slot's rooms could suffice, which spares most failed matchings.

By Hall's theorem a matching exists exactly when no set of rooms has more meetings confined to it
than it has rooms. Counters for the sets most likely to overflow fit in one vector.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from islands.model.arrays import Flags
from islands.solvers.jit.bits import pack
from islands.solvers.jit.simd import COUNTERS, aligned_zeros
from islands.solvers.kempe.restrictions import share_a_room

_COMMONEST = 48  # meetings' own sets, from which unions are formed
_CANDIDATES = 400


class RoomSets(NamedTuple):
    confined: np.ndarray  # [meeting, set] 1 if every room that suits it is in the set
    size: np.ndarray  # [slot, set] open rooms
    spare: np.ndarray  # [slot, set] open rooms, less the meetings there that are confined to them

    def clear(self) -> None:
        self.spare[:] = self.size


def new_room_sets(sets: Flags, suitable: Flags, room_unavailable: Flags) -> RoomSets:
    """`sets` is from `tightest_sets`."""
    confined = aligned_zeros((len(suitable), COUNTERS), np.int16)
    confined[:] = ~share_a_room(suitable, ~sets) & sets.any(axis=1)
    size = open_in_sets(sets, ~room_unavailable.T)
    return RoomSets(confined, size, spare=aligned_zeros(size.shape, np.int16))


def open_in_sets(sets: Flags, open_rooms: Flags) -> np.ndarray:
    """[slot, set] from [slot, room]."""
    return _overlap(open_rooms, sets).astype(np.int16)


def tightest_sets(suitable: Flags) -> Flags:
    """[set, room] All rooms, then the sets with the fewest for each meeting confined to them."""
    rooms = suitable.shape[1]
    demand = Counter(int.from_bytes(row.tobytes(), "little") for row in pack(suitable))
    candidates = _unpack(sorted(_candidates(demand) - {(1 << rooms) - 1}), rooms)
    is_confined = _overlap(~candidates, _unpack(list(demand), rooms)) == 0
    slack = candidates.sum(axis=1) / (is_confined @ np.array(list(demand.values())))
    chosen = candidates[np.argsort(slack, kind="stable")[: COUNTERS - 1]]
    sets = np.zeros((COUNTERS, rooms), bool)
    sets[0], sets[1 : 1 + len(chosen)] = True, chosen
    return sets


def _overlap(first: Flags, second: Flags) -> np.ndarray:
    """How many rooms each row of the first has in common with each row of the second."""
    return first.astype(np.float32) @ second.T.astype(np.float32)


def _unpack(masks: list[int], rooms: int) -> Flags:
    size = rooms // 8 + 1
    packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, size), axis=1, count=rooms, bitorder="little") > 0


def _candidates(demand: Counter[int]) -> set[int]:
    """Sets as bit masks. A union of sets that do not overlap tests nothing new."""
    # Meetings confined to a single room already conflict with one another.
    common = [rooms for rooms, _ in demand.most_common() if rooms.bit_count() > 1][:_COMMONEST]
    found, seen = list(common), set(common)
    for rooms in found:
        for other in common:
            if len(found) == _CANDIDATES:
                return seen
            if rooms & other and rooms | other not in seen:
                seen.add(rooms | other)
                found.append(rooms | other)
    return seen
