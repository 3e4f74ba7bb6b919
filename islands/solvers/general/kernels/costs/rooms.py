"""Finding a meeting a room at a given time."""

import math

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import add_blocker, gap
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.native.reference import common_words
from islands.solvers.general.kernels.rules.of_pairs import SAME_ROOM
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.bits import lowest_bit, without_lowest
from islands.solvers.jit.rng import below


@inline
def is_usable(search: Search, meeting: int, time: int, room: int) -> bool:
    rooms = search.rooms
    return (
        rooms.cost[search.meetings.room_list[meeting], room] >= 0 and not rooms.closed[time, room]
    )


@inline
def room_count(search: Search, meeting: int) -> int:
    first, own = search.rooms.first_listed, search.meetings.room_list[meeting]
    return first[own + 1] - first[own]


@inline
def random_room(search: Search, meeting: int) -> int:
    first = search.rooms.first_listed[search.meetings.room_list[meeting]]
    return search.rooms.listed[first + below(search.rng, room_count(search, meeting))]


@inline
def unseated(search: Search, meeting: int, room: int) -> int:
    """The people of a section for whom the room has no seat."""
    sections = search.sections
    if room < c.FIRST_ROOM:
        return 0
    return max(0, sections.load[sections.head[meeting]] - search.rooms.capacity[room])


@inline
def unseated_cost(search: Search, meeting: int, room: int) -> float:
    cost = search.sections.seat_cost[meeting]
    if not cost:
        return 0.0
    penalty = search.penalties.overfull[search.sections.head[meeting]]
    return unseated(search, meeting, room) * (
        penalty if cost == c.HARD else search.parameters.soft_factor * cost
    )


@inline
def room_cost(search: Search, meeting: int, time: int, room: int) -> float:
    """What the room itself adds to the cost."""
    rooms, usual = search.rooms, search.meetings.usual_room[meeting]
    cost = rooms.cost[search.meetings.room_list[meeting], room]
    cost += search.change_cost * ((usual != c.ANY_ROOM) & (usual != room))
    if len(rooms.time_cost):
        cost += rooms.time_cost[time, room]
    return search.parameters.soft_factor * cost + unseated_cost(search, meeting, room)


@inline
def room_blockers(search: Search, time: int, room: int, count: int, most: int) -> int:
    """Add those who have the room then to the first `count` of `Move.blockers`, up to `most`."""
    near, moving, occupants = search.cells.near, search.move.moving, search.rooms.occupants
    row, own = search.times[time].cell * search.words, room * search.words
    for block in range(search.rooms.first_block[room], search.rooms.first_block[room + 1]):
        first = search.rooms.block_word[block]
        words = common_words(near, row + first, moving, first, occupants, own + first)
        while words:
            word = first + lowest_bit(words)
            words = without_lowest(words)
            others = (near[row + word] | moving[word]) & occupants[own + word]
            while others:
                other = 64 * word + lowest_bit(others)
                others = without_lowest(others)
                if gap(search, time, search.meetings.time[other]) < 0:
                    count = add_blocker(search, count, other, 0) if most else 1
                    if count > most:
                        return count
    return count


@routine
def is_free(search: Search, time: int, room: int) -> bool:
    return not search.rooms.closed[time, room] and room_blockers(search, time, room, 0, 0) == 0


@routine
def shared_room(search: Search, meeting: int) -> tuple[int, float]:
    """The room of a meeting that a link wants it to share, or ANY_ROOM; and what another costs."""
    pairs = search.pairs
    for link in range(pairs.first_link[2 * meeting], pairs.first_link[2 * meeting + 2]):
        room, cost = search.meetings.room[pairs.links[link].other], pairs.links[link].cost
        if pairs.links[link].kind == SAME_ROOM and room >= c.FIRST_ROOM:
            return room, math.inf if cost == c.HARD else search.parameters.soft_factor * cost
    return c.ANY_ROOM, 0.0


@routine
def cheapest_room(search: Search, meeting: int, time: int, liked: int, bound: float) -> int:
    """The free room of least penalised cost, if that is within `bound`, or else ANY_ROOM.

    The liked room wins ties. Not sharing a room with those that it should share with counts too.
    """
    rooms, groups, own = search.rooms, search.groups, search.meetings.room_list[meeting]
    best, least, opening, group = c.ANY_ROOM, bound + 1e-6, 0.0, groups.room_group[meeting]
    if group >= 0:
        for member in range(groups.first_member[group], groups.first_member[group + 1]):
            room = search.meetings.room[groups.members[member]]
            if room < c.FIRST_ROOM or room == best:
                continue
            opening = (
                search.parameters.soft_factor
                * groups.rules[group].cost
                * groups.rules[group].factor
            )
            if rooms.cost[own, room] >= 0:
                cost = room_cost(search, meeting, time, room)
                if cost < least and is_free(search, time, room):
                    best, least = room, cost
    elif search.meetings.minds_room[meeting] == c.MINDS_LINK:
        room, opening = shared_room(search, meeting)
        if room != c.ANY_ROOM and rooms.cost[own, room] >= 0:
            cost = room_cost(search, meeting, time, room)
            if cost < least and is_free(search, time, room):
                best, least = room, cost
    if rooms.cost[own, liked] >= 0:
        cost = room_cost(search, meeting, time, liked) + opening
        if cost < least and is_free(search, time, liked):
            best, least = liked, cost
    for entry in range(rooms.first_listed[own], rooms.first_listed[own + 1]):
        room = rooms.listed[entry]
        if search.parameters.soft_factor * rooms.cost[own, room] + opening >= least:
            break
        if room != liked and is_free(search, time, room):
            cost = room_cost(search, meeting, time, room) + opening
            if cost < least:
                best, least = room, cost
    return best


@inline
def any_free_room(search: Search, meeting: int, time: int, liked: int) -> int:
    return cheapest_room(search, meeting, time, liked, math.inf)
