"""Finding a class a room at a given time."""

import math

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.pairs import add_blocker, gap
from islands.solvers.general.kernels.reference import BLOCK_WORDS, common_words
from islands.solvers.general.kernels.state import SOFT, Search
from islands.solvers.jit.bits import lowest_bit, without_lowest
from islands.solvers.jit.rng import below


@inline
def is_usable(search: Search, lesson: int, time: int, room: int) -> bool:
    rooms = search.rooms
    return rooms.cost[search.classes.room_list[lesson], room] >= 0 and not rooms.closed[time, room]


@inline
def room_count(search: Search, lesson: int) -> int:
    first, own = search.rooms.first_listed, search.classes.room_list[lesson]
    return first[own + 1] - first[own]


@inline
def random_room(search: Search, lesson: int) -> int:
    first = search.rooms.first_listed[search.classes.room_list[lesson]]
    return search.rooms.listed[first + below(search.rng, room_count(search, lesson))]


@inline
def standing(search: Search, lesson: int, room: int) -> int:
    """The people of a section for whom the room has no seat."""
    sections = search.sections
    if room < c.FIRST_ROOM:
        return 0
    return max(0, sections.load[sections.head[lesson]] - search.rooms.capacity[room])


@inline
def standing_price(search: Search, lesson: int, room: int) -> float:
    cost = search.sections.seat_cost[lesson]
    if not cost:
        return 0.0
    penalty = search.penalties.overfull[search.sections.head[lesson]]
    return standing(search, lesson, room) * (
        penalty if cost == c.HARD else search.dials[SOFT] * cost
    )


@inline
def room_price(search: Search, lesson: int, time: int, room: int) -> float:
    """What the room itself adds to the price."""
    rooms, usual = search.rooms, search.classes.usual_room[lesson]
    cost = rooms.cost[search.classes.room_list[lesson], room]
    cost += search.change_cost * ((usual != c.ANY_ROOM) & (usual != room))
    if len(rooms.time_cost):
        cost += rooms.time_cost[time, room]
    return search.dials[SOFT] * cost + standing_price(search, lesson, room)


@inline
def room_blockers(search: Search, time: int, room: int, count: int, most: int) -> int:
    """Add those who have the room then to the first `count` of `Move.blockers`, up to `most`."""
    near, moving, occupants = search.times.near, search.move.moving, search.rooms.occupants
    row, own = search.times.facts[time, c.CELL] * search.words, room * search.words
    for first in range(0, search.words, BLOCK_WORDS):
        words = common_words(near, row + first, moving, first, occupants, own + first)
        while words:
            word = first + lowest_bit(words)
            words = without_lowest(words)
            others = (near[row + word] | moving[word]) & occupants[own + word]
            while others:
                other = 64 * word + lowest_bit(others)
                others = without_lowest(others)
                if gap(search, time, search.classes.time[other]) < 0:
                    count = add_blocker(search, count, other, 0) if most else 1
                    if count > most:
                        return count
    return count


@routine
def is_free(search: Search, time: int, room: int) -> bool:
    return not search.rooms.closed[time, room] and room_blockers(search, time, room, 0, 0) == 0


@routine
def shared_room(search: Search, lesson: int) -> tuple[int, float]:
    """The room of a class that a link wants it to share, or ANY_ROOM; and the price of another."""
    pairs = search.pairs
    for link in range(pairs.first_link[2 * lesson], pairs.first_link[2 * lesson + 2]):
        room, cost = search.classes.room[pairs.links[link, c.OTHER]], pairs.links[link, c.COST]
        if pairs.links[link, c.KIND] == c.SAME_ROOM and room >= c.FIRST_ROOM:
            return room, math.inf if cost == c.HARD else search.dials[SOFT] * cost
    return c.ANY_ROOM, 0.0


@routine
def cheapest_room(search: Search, lesson: int, time: int, liked: int, bound: float) -> int:
    """The free room of least price, if that is within `bound`, or else ANY_ROOM.

    The liked room wins ties. Not sharing a room with those that it should share with counts too.
    """
    rooms, groups, own = search.rooms, search.groups, search.classes.room_list[lesson]
    best, least, opening, group = c.ANY_ROOM, bound + 1e-6, 0.0, groups.room_group[lesson]
    if group >= 0:
        for member in range(groups.first_member[group], groups.first_member[group + 1]):
            room = search.classes.room[groups.members[member]]
            if room < c.FIRST_ROOM or room == best:
                continue
            opening = (
                search.dials[SOFT] * groups.rules[group, c.COST] * groups.rules[group, c.FACTOR]
            )
            if rooms.cost[own, room] >= 0:
                price = room_price(search, lesson, time, room)
                if price < least and is_free(search, time, room):
                    best, least = room, price
    elif search.classes.minds_room[lesson] == c.MINDS_LINK:
        room, opening = shared_room(search, lesson)
        if room != c.ANY_ROOM and rooms.cost[own, room] >= 0:
            price = room_price(search, lesson, time, room)
            if price < least and is_free(search, time, room):
                best, least = room, price
    if rooms.cost[own, liked] >= 0:
        price = room_price(search, lesson, time, liked) + opening
        if price < least and is_free(search, time, liked):
            best, least = liked, price
    for entry in range(rooms.first_listed[own], rooms.first_listed[own + 1]):
        room = rooms.listed[entry]
        if search.dials[SOFT] * rooms.cost[own, room] + opening >= least:
            break
        if room != liked and is_free(search, time, room):
            price = room_price(search, lesson, time, room) + opening
            if price < least:
                best, least = room, price
    return best


@inline
def any_free_room(search: Search, lesson: int, time: int, liked: int) -> int:
    return cheapest_room(search, lesson, time, liked, math.inf)
