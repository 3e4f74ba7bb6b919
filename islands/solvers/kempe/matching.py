"""Rooms within a slot, kept as a bipartite matching that grows by augmenting paths."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE, Flags
from islands.solvers.jit.bits import bit, lowest_bit, pack, signed, without_lowest
from islands.solvers.jit.compiling import inline


class Matching(NamedTuple):
    suitable: np.ndarray  # [meeting, word] rooms
    open: np.ndarray  # [slot, word] rooms
    free: np.ndarray  # [slot, word] rooms that are open and empty
    occupant: np.ndarray  # [slot, room] only meaningful where open and not free
    room: np.ndarray  # [meeting] only meaningful while it is placed

    # What the latest `find_room` saw.
    unseen: np.ndarray  # [word] rooms
    reached: np.ndarray  # occupied rooms, in the order found
    wanted_by: np.ndarray  # [room] the meeting that would move into it

    def clear(self) -> None:
        self.free[:] = self.open


def new_matching(suitable: Flags, room_unavailable: Flags) -> Matching:
    rooms, slots = room_unavailable.shape
    open_rooms = pack(~room_unavailable.T)
    return Matching(
        suitable=pack(suitable),
        open=open_rooms,
        free=open_rooms.copy(),
        occupant=np.zeros((slots, rooms), np.uint16),
        room=np.zeros(len(suitable), np.uint16),
        unseen=open_rooms[0].copy(),
        reached=np.zeros(rooms, np.uint16),
        wanted_by=np.zeros(rooms, np.uint16),
    )


@inline
def find_room(matching: Matching, meeting: int, slot: int) -> tuple[int, int]:
    """A free room at the end of a path of room changes, or NOWHERE; and the rooms reached.

    Where there is none, emptying any one of the rooms reached would let the meeting in.
    """
    words = len(matching.unseen)
    for word in range(words):
        matching.unseen[word] = matching.open[slot, word]
    seeker, asked, reached = signed(meeting), 0, 0
    while True:
        for word in range(words):
            fresh = matching.suitable[seeker, word] & matching.unseen[word]
            if fresh & matching.free[slot, word]:
                room = 64 * word + lowest_bit(fresh & matching.free[slot, word])
                matching.wanted_by[room] = seeker
                return room, reached
            matching.unseen[word] ^= fresh
            while fresh:
                room = 64 * word + lowest_bit(fresh)
                fresh = without_lowest(fresh)
                matching.wanted_by[room] = seeker
                matching.reached[reached] = room
                reached += 1
        if asked == reached:
            return NOWHERE, reached
        seeker = signed(matching.occupant[slot, matching.reached[asked]])
        asked += 1


@inline
def seat(matching: Matching, meeting: int, slot: int) -> bool:
    """Give the meeting a room, moving others between rooms if need be. Failure changes nothing."""
    room, _ = find_room(matching, meeting, slot)
    if room == NOWHERE:
        return False
    matching.free[slot, room >> 6] ^= bit(room)
    while True:
        mover = matching.wanted_by[room]
        vacated = signed(matching.room[mover])
        matching.occupant[slot, room] = mover
        matching.room[mover] = room
        if mover == meeting:
            return True
        room = vacated


@inline
def toggle_room(matching: Matching, meeting: int, slot: int) -> None:
    """Free a seated meeting's room. Called again straight away, take it back."""
    room = signed(matching.room[meeting])
    matching.free[slot, room >> 6] ^= bit(room)
