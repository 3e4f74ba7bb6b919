"""Ejection chains: a meeting takes a place, and those in its way are put back wherever they can go.

Each function is given a *budget*, the most that the cost may still rise by, and gives up past it.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import gap, pair_cost, pair_cost_within
from islands.solvers.general.kernels.costs.rooms import (
    cheapest_room,
    is_usable,
    random_room,
    room_blockers,
    room_count,
    shared_room,
)
from islands.solvers.general.kernels.moves.placement import (
    NEVER,
    lift,
    own_cost,
    put,
    sets_cost,
)
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below

_MOST_OPTIONS = 64  # tried for one ejected meeting, unless a link says where it must go
_ROOM_DRAWS = 4


@inline
def optimistic_bound(search: Search, entry: int) -> float:
    """About the most that putting a lifted meeting back can take off the cost."""
    bound = search.meetings.optimistic_bound[search.move.lifted[entry].meeting]
    if bound == 0:
        return 0.0
    return (
        search.parameters.soft_factor * bound
        + search.penalties.paid.after
        + max(0.0, -search.move.lifted[entry].saved)
    )


@routine
def evaluate_option(
    search: Search, meeting: int, option: int, liked: int, budget: float, most: int
) -> tuple[float, int, int]:
    """A lifted meeting's own cost at an option in its cheapest room, that room, and its blockers.

    With any blockers, the room is left open. The cost is NEVER past `budget` or `most` blockers.
    """
    meetings, soft = search.meetings, search.parameters.soft_factor
    time, cost = meetings.option_time[option], soft * meetings.option_cost[option]
    if cost > budget:
        return NEVER, c.ANY_ROOM, 0
    pairs, count = pair_cost_within(search, meeting, time, c.ANY_ROOM, most, budget - cost)
    cost += soft * pairs
    if count > most or cost > budget:
        return NEVER, c.ANY_ROOM, 0
    if count:
        return cost, c.ANY_ROOM, count
    room = cheapest_room(search, meeting, time, liked, budget - cost)
    if room != c.ANY_ROOM and meetings.minds_room[meeting]:
        pairs, count = pair_cost(search, meeting, time, room, 0)
    if room == c.ANY_ROOM or count:
        return cost if most else NEVER, c.ANY_ROOM, 1
    return own_cost(search, meeting, option, room, pairs), room, 0


@routine
def _eject_blockers(search: Search, entry: int, count: int) -> float:
    blockers, saved = search.move.blockers, 0.0
    for index in range(count):
        saved += lift(search, blockers[index].meeting, entry, blockers[index].linked)
    return saved


@routine
def force(
    search: Search, entry: int, option: int, room: int, liked: int, budget: float, most: int
) -> float:
    """Put a lifted meeting at an option, ejecting at most so many. Give the change in cost.

    If the room is left open, it takes a free one within the budget, or else somebody else's.
    """
    meeting, time = search.move.lifted[entry].meeting, search.meetings.option_time[option]
    pairs, count = pair_cost(search, meeting, time, room, most)
    saved, lifted = 0.0, search.move.counts.lifted
    if room == c.ANY_ROOM and count <= most:
        saved, most = _eject_blockers(search, entry, count), most - count
        soft_cost = search.meetings.option_cost[option] + pairs
        spare = budget + saved - search.parameters.soft_factor * soft_cost
        spare += optimistic_bound(search, entry)
        room, count = cheapest_room(search, meeting, time, liked, spare), 0
        if room == c.ANY_ROOM and search.meetings.minds_room[meeting] == c.MINDS_LINK:
            shared = shared_room(search, meeting)[0]
            room = shared if is_usable(search, meeting, time, shared) else room
        for draw in range(_ROOM_DRAWS):
            if room == c.ANY_ROOM:
                drawn = (
                    liked if draw == 0 and below(search.rng, 2) else random_room(search, meeting)
                )
                room = drawn if is_usable(search, meeting, time, drawn) else room
        if room == c.ANY_ROOM:
            return NEVER
        if search.meetings.minds_room[meeting]:
            pairs, count = pair_cost(search, meeting, time, room, most)
    if count <= most:
        count = room_blockers(search, time, room, count, most)
    if count > most:
        return NEVER
    if count:
        saved += _eject_blockers(search, entry, count)
    if search.move.counts.lifted > lifted and search.parameters.soft_factor and pairs:
        pairs = pair_cost(search, meeting, time, room, 0)[0]  # without those who have gone
    return (
        own_cost(search, meeting, option, room, pairs) - saved + put(search, meeting, option, room)
    )


@routine
def put_back(search: Search, entry: int, budget: float, anywhere: bool, most: int) -> float:
    """An ejected meeting goes where it costs least, or ejects up to `most` in turn, or stays out.

    Unless it may go `anywhere`, it keeps its time or takes the one that its ejector left.
    """
    meetings, lifted = search.meetings, search.move.lifted
    meeting, before, ejector = lifted[entry].meeting, lifted[entry].option, lifted[entry].ejector
    first = meetings.options[meeting].first
    count = meetings.options[meeting].stop - first
    vacated = meetings.option_time[lifted[ejector].option] if lifted[ejector].option >= 0 else 0
    anywhere |= lifted[entry].linked != 0
    bound, left_out = optimistic_bound(search, entry), search.penalties.unplaced[meeting]
    best, best_option, best_room = min(left_out, budget + 1e-6), -1, c.NO_ROOM
    blocked, next_option, index = 0, -1, below(search.rng, count)
    tries = count if lifted[entry].linked or not anywhere else min(count, _MOST_OPTIONS)
    for turn in range(tries + 1):
        index = index - 1 if index else count - 1
        option = first + index if turn else before
        time, liked = meetings.option_time[option], lifted[entry].room
        if turn == 0:
            if room_count(search, meeting) == 1:
                continue
        elif option == before or not (anywhere or gap(search, time, vacated) < 0):
            continue
        if turn == 0 or not is_usable(search, meeting, time, liked):
            liked = lifted[ejector].room
        allowed = most if best_option < 0 else 0
        cost, room, blockers = evaluate_option(
            search, meeting, option, liked, best + bound, allowed
        )
        if cost == NEVER:
            continue
        if blockers == 0:
            cost += sets_cost(search, meeting, time, room)
            if cost < best:
                best, best_option, best_room = cost, option, room
        else:
            weight = 1 if blockers > 1 else 4
            blocked += weight
            if below(search.rng, blocked) < weight:
                next_option = option
    if best_option >= 0:
        put(search, meeting, best_option, best_room)
        return best
    if next_option >= 0 and left_out > budget:
        return force(search, entry, next_option, c.ANY_ROOM, lifted[entry].room, budget, most)
    return left_out


@routine
def complete_from(
    search: Search,
    first: int,
    change: float,
    allowed: float,
    anywhere: bool,
    longest: int,
    fan: int,
) -> float:
    """Put back the lifted from an entry on. Give the whole change, or NEVER if past `allowed`."""
    move = search.move
    for entry in range(first, len(move.lifted)):
        if entry >= move.counts.lifted or change == NEVER:
            break
        if search.meetings.option[move.lifted[entry].meeting] >= 0:
            continue
        budget = allowed - change
        for later in range(entry + 1, move.counts.lifted):
            budget += optimistic_bound(search, later)
        if budget + optimistic_bound(search, entry) < 0:
            return NEVER
        most = max(0, min(fan, longest - move.counts.lifted))
        cost = put_back(search, entry, budget, anywhere, most)
        if cost > budget + 1e-6 and search.meetings.option[move.lifted[entry].meeting] < 0:
            return NEVER
        change += cost
    return change


@inline
def complete_chain(
    search: Search, change: float, allowed: float, anywhere: bool, longest: int, fan: int
) -> float:
    """The same for all whom the move's first meeting ejected."""
    return complete_from(search, 1, change, allowed, anywhere, longest, fan)
