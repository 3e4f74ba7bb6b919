"""Rooms, from a maximum matching between a slot's meetings and the rooms that suit them."""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.solvers.jit.bits import bit, lowest_bit
from islands.solvers.jit.compiling import inline, routine
from islands.solvers.paper.tables import ROOMLESS, Rules, State, as_int


@inline
def _augment(rules: Rules, state: State, meeting: int, open_rooms: int, taken: int) -> int:
    """Give a meeting a room in `holder`, moving others along if need be. The rooms now taken."""
    seen = frontier = 0
    room, reach = NOWHERE, rules.suitable[meeting] & open_rooms
    while not reach & ~taken:
        seen |= reach
        frontier |= reach
        while reach:
            other = lowest_bit(reach)
            reach ^= bit(other)
            state.came_from[other] = room
        if not frontier:
            return taken
        room = lowest_bit(frontier)
        frontier ^= bit(room)
        reach = rules.suitable[state.holder[room]] & open_rooms & ~seen
    free = lowest_bit(reach & ~taken)
    taken |= bit(free)
    while room != NOWHERE:
        state.holder[free] = state.holder[room]
        free, room = room, state.came_from[room]
    state.holder[free] = meeting
    return taken


@routine
def try_matching(
    rules: Rules, state: State, slot: int, leaving: int, arriving: int
) -> tuple[int, int]:
    """(meetings left roomless, rooms taken) if one left and one arrived; either may be NOWHERE."""
    roomless = taken = as_int(0)
    for place in range(state.size[slot] + 1):
        meeting = state.members[slot, place] if place < state.size[slot] else arriving
        if meeting != leaving and meeting != NOWHERE:
            before, taken = taken, _augment(rules, state, meeting, rules.open_rooms[slot], taken)
            roomless += taken == before
    return roomless, taken


@routine
def rematch(rules: Rules, state: State) -> None:
    """Match the slots whose members have changed."""
    for slot in range(len(state.size)):
        if not state.unmatched[slot]:
            continue
        roomless, taken = try_matching(rules, state, slot, as_int(NOWHERE), as_int(NOWHERE))
        state.totals[ROOMLESS] += roomless - state.roomless[slot]
        state.roomless[slot], state.unmatched[slot] = roomless, False
        for place in range(state.size[slot]):
            state.room[state.members[slot, place]] = NOWHERE
        while taken:
            room = lowest_bit(taken)
            taken ^= bit(room)
            state.room[state.holder[room]] = room


@inline
def room_rivals(rules: Rules, state: State, meeting: int) -> int:
    """1 for a roomless meeting; for another, the roomless ones that its room would suit."""
    slot, room = state.slot[meeting], state.room[meeting]
    if room == NOWHERE:
        return 1
    rivals = 0
    if state.roomless[slot]:
        for place in range(state.size[slot]):
            other = state.members[slot, place]
            rivals += state.room[other] == NOWHERE and (rules.suitable[other] & bit(room)) != 0
    return rivals


@inline
def seat_everyone(rules: Rules, state: State, rooms: np.ndarray) -> int:
    """Write a room for every meeting, the roomless going where they break fewest rules.

    Returns the violations of room rules, as the independent score counts them.
    """
    for meeting in range(len(rooms)):
        rooms[meeting] = state.room[meeting]
    violations, occupants = 0, state.holder
    for slot in range(len(state.size)):
        if not state.roomless[slot]:
            continue
        members = state.members[slot, : state.size[slot]]
        occupants[:] = 0
        for meeting in members:
            if rooms[meeting] != NOWHERE:
                occupants[rooms[meeting]] = 1
        for meeting in members:
            if rooms[meeting] != NOWHERE:
                continue
            # A closed room adds nothing to a meeting that is unavailable in this slot anyway.
            closed = 0 if rules.unavailable[slot, meeting] else ~rules.open_rooms[slot]
            fewest = 0
            for room in range(rules.room_count):
                unsuitable = (rules.suitable[meeting] & bit(room)) == 0
                broken = occupants[room] + unsuitable + ((closed & bit(room)) != 0)
                if room == 0 or broken < fewest:
                    rooms[meeting], fewest = room, broken
            occupants[rooms[meeting]] += 1
            violations += fewest
    return violations
