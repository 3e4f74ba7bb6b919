"""Ejection chains: a class takes a place, and those in its way are put back wherever they can go.

Each function is given a *budget*, the most that the price may still rise by, and gives up past it.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.pairs import gap, pair_cost, pair_cost_within
from islands.solvers.general.kernels.placement import (
    EJECTOR,
    LESSON,
    LINKED,
    NEVER,
    OPTION,
    ROOM,
    lift,
    own_price,
    put,
    sets_price,
)
from islands.solvers.general.kernels.rooms import (
    cheapest_room,
    is_usable,
    random_room,
    room_blockers,
    room_count,
    shared_room,
)
from islands.solvers.general.kernels.state import LIFTED, PAID, SOFT, Search
from islands.solvers.jit.rng import below

_MOST_OPTIONS = 64  # tried for one ejected class, unless a link says where it must go
_ROOM_DRAWS = 4


@inline
def hope(search: Search, entry: int) -> float:
    """About the most that putting a lifted class back can take off the price."""
    hoped = search.classes.hope[search.move.lifted[entry, LESSON]]
    if hoped == 0:
        return 0.0
    return search.dials[SOFT] * hoped + search.dials[PAID] + max(0.0, -search.move.saved[entry])


@routine
def price_option(
    search: Search, lesson: int, option: int, liked: int, budget: float, most: int
) -> tuple[float, int, int]:
    """A lifted class's own price at an option in its cheapest room, that room, and its blockers.

    With any blockers, the room is left open. The price is NEVER past `budget` or `most` blockers.
    """
    classes, soft = search.classes, search.dials[SOFT]
    time, price = classes.option_time[option], soft * classes.option_cost[option]
    if price > budget:
        return NEVER, c.ANY_ROOM, 0
    pairs, count = pair_cost_within(search, lesson, time, c.ANY_ROOM, most, budget - price)
    price += soft * pairs
    if count > most or price > budget:
        return NEVER, c.ANY_ROOM, 0
    if count:
        return price, c.ANY_ROOM, count
    room = cheapest_room(search, lesson, time, liked, budget - price)
    if room != c.ANY_ROOM and classes.minds_room[lesson]:
        pairs, count = pair_cost(search, lesson, time, room, 0)
    if room == c.ANY_ROOM or count:
        return price if most else NEVER, c.ANY_ROOM, 1
    return own_price(search, lesson, option, room, pairs), room, 0


@routine
def _eject_blockers(search: Search, entry: int, count: int) -> float:
    blockers, saved = search.move.blockers, 0.0
    for index in range(count):
        saved += lift(search, blockers[index, 0], entry, blockers[index, 1])
    return saved


@routine
def force(
    search: Search, entry: int, option: int, room: int, liked: int, budget: float, most: int
) -> float:
    """Put a lifted class at an option, ejecting at most so many. Give the change in price.

    If the room is left open, it takes a free one within the budget, or else somebody else's.
    """
    lesson, time = search.move.lifted[entry, LESSON], search.classes.option_time[option]
    pairs, count = pair_cost(search, lesson, time, room, most)
    saved, lifted = 0.0, search.move.counts[LIFTED]
    if room == c.ANY_ROOM and count <= most:
        saved, most = _eject_blockers(search, entry, count), most - count
        spare = budget + saved - search.dials[SOFT] * (search.classes.option_cost[option] + pairs)
        room, count = cheapest_room(search, lesson, time, liked, spare + hope(search, entry)), 0
        if room == c.ANY_ROOM and search.classes.minds_room[lesson] == c.MINDS_LINK:
            shared = shared_room(search, lesson)[0]
            room = shared if is_usable(search, lesson, time, shared) else room
        for draw in range(_ROOM_DRAWS):
            if room == c.ANY_ROOM:
                drawn = liked if draw == 0 and below(search.rng, 2) else random_room(search, lesson)
                room = drawn if is_usable(search, lesson, time, drawn) else room
        if room == c.ANY_ROOM:
            return NEVER
        if search.classes.minds_room[lesson]:
            pairs, count = pair_cost(search, lesson, time, room, most)
    if count <= most:
        count = room_blockers(search, time, room, count, most)
    if count > most:
        return NEVER
    if count:
        saved += _eject_blockers(search, entry, count)
    if search.move.counts[LIFTED] > lifted and search.dials[SOFT] and pairs:
        pairs = pair_cost(search, lesson, time, room, 0)[0]  # without those who have gone
    return (
        own_price(search, lesson, option, room, pairs) - saved + put(search, lesson, option, room)
    )


@routine
def put_back(search: Search, entry: int, budget: float, anywhere: bool, most: int) -> float:
    """An ejected class goes where it costs least, or ejects up to `most` in turn, or stays out.

    Unless it may go `anywhere`, it keeps its time or takes the one that its ejector left.
    """
    classes, lifted = search.classes, search.move.lifted
    lesson, before, ejector = lifted[entry, LESSON], lifted[entry, OPTION], lifted[entry, EJECTOR]
    first, count = (
        classes.options[lesson, 0],
        classes.options[lesson, 1] - classes.options[lesson, 0],
    )
    vacated = classes.option_time[lifted[ejector, OPTION]] if lifted[ejector, OPTION] >= 0 else 0
    anywhere |= lifted[entry, LINKED] != 0
    hoped, left_out = hope(search, entry), search.penalties.unplaced[lesson]
    best, best_option, best_room = min(left_out, budget + 1e-6), -1, c.NO_ROOM
    blocked, next_option, index = 0, -1, below(search.rng, count)
    tries = count if lifted[entry, LINKED] or not anywhere else min(count, _MOST_OPTIONS)
    for turn in range(tries + 1):
        index = index - 1 if index else count - 1
        option = first + index if turn else before
        time, liked = classes.option_time[option], lifted[entry, ROOM]
        if turn == 0:
            if room_count(search, lesson) == 1:
                continue
        elif option == before or not (anywhere or gap(search, time, vacated) < 0):
            continue
        if turn == 0 or not is_usable(search, lesson, time, liked):
            liked = lifted[ejector, ROOM]
        allowed = most if best_option < 0 else 0
        price, room, blockers = price_option(search, lesson, option, liked, best + hoped, allowed)
        if price == NEVER:
            continue
        if blockers == 0:
            price += sets_price(search, lesson, time, room)
            if price < best:
                best, best_option, best_room = price, option, room
        else:
            weight = 1 if blockers > 1 else 4
            blocked += weight
            if below(search.rng, blocked) < weight:
                next_option = option
    if best_option >= 0:
        put(search, lesson, best_option, best_room)
        return best
    if next_option >= 0 and left_out > budget:
        return force(search, entry, next_option, c.ANY_ROOM, lifted[entry, ROOM], budget, most)
    return left_out


@routine
def complete_chain(
    search: Search, change: float, allowed: float, anywhere: bool, longest: int, fan: int
) -> float:
    """Put back all who were ejected. Give the whole change in price, or NEVER if past `allowed`."""
    move = search.move
    for entry in range(1, len(move.lifted)):
        if entry >= move.counts[LIFTED] or change == NEVER:
            break
        if search.classes.option[move.lifted[entry, LESSON]] >= 0:
            continue
        budget = allowed - change
        for later in range(entry + 1, move.counts[LIFTED]):
            budget += hope(search, later)
        if budget + hope(search, entry) < 0:
            return NEVER
        most = max(0, min(fan, longest - move.counts[LIFTED]))
        price = put_back(search, entry, budget, anywhere, most)
        if price > budget + 1e-6 and search.classes.option[move.lifted[entry, LESSON]] < 0:
            return NEVER
        change += price
    return change
