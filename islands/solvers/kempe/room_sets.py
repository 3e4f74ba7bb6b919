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

_COMMONEST = 48  # meetings' own sets, from which unions are formed
_CANDIDATES = 400


class RoomSets(NamedTuple):
    confined: np.ndarray  # [meeting, set] 1 if every room that suits it is in the set
    size: np.ndarray  # [slot, set] open rooms
    spare: np.ndarray  # [slot, set] open rooms, less the meetings there that are confined to them

    def clear(self) -> None:
        self.spare[:] = self.size


def new_room_sets(suitable: Flags, room_unavailable: Flags) -> RoomSets:
    rooms, slots = room_unavailable.shape
    own = [int.from_bytes(row.tobytes(), "little") for row in pack(suitable)]
    demand = Counter(own)
    everywhere = (1 << rooms) - 1
    ranked = sorted(_candidates(demand) - {everywhere}, key=lambda each: _slack(each, demand))
    sets = RoomSets(
        confined=aligned_zeros((len(own), COUNTERS), np.int16),
        size=np.zeros((slots, COUNTERS), np.int16),
        spare=aligned_zeros((slots, COUNTERS), np.int16),
    )
    for index, chosen in enumerate([everywhere, *ranked[: COUNTERS - 1]]):
        inside = np.array([chosen >> room & 1 for room in range(rooms)], bool)
        sets.confined[:, index] = ~suitable[:, ~inside].any(axis=1)
        sets.size[:, index] = (~room_unavailable[inside]).sum(axis=0)
    return sets


def _candidates(demand: Counter[int]) -> set[int]:
    """Sets as bit masks. A union of sets that do not overlap tests nothing new."""
    # Meetings confined to a single room already conflict with one another.
    common = [rooms for rooms, _ in demand.most_common() if rooms.bit_count() > 1][:_COMMONEST]
    found, seen = list(common), set(common)
    for rooms in found:
        for other in common:
            if rooms & other and rooms | other not in seen and len(found) < _CANDIDATES:
                seen.add(rooms | other)
                found.append(rooms | other)
    return seen


def _slack(rooms: int, demand: Counter[int]) -> tuple[float, int]:
    """Rooms for each meeting confined to them."""
    confined = sum(count for own, count in demand.items() if own | rooms == rooms)
    return rooms.bit_count() / confined, rooms
