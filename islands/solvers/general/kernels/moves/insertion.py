"""Placing a meeting that is left out, at the expense of others."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import MOST_BLOCKERS, pair_cost
from islands.solvers.general.kernels.costs.rooms import (
    any_free_room,
    is_usable,
    random_room,
    room_blockers,
    room_count,
)
from islands.solvers.general.kernels.moves.chains import complete_chain, force, optimistic_bound
from islands.solvers.general.kernels.moves.making_way import in_the_way, make_way
from islands.solvers.general.kernels.moves.placement import (
    NEVER,
    allowance,
    keep_or_undo,
    lift,
    sets_cost,
)
from islands.solvers.general.kernels.native.linking import routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below

_ROOMS_WEIGHED = 6  # when none is free
_DEEPEST = 50  # meetings pushed in by one deep insertion
_HIGHEST = 2.5  # times the first one's penalty, by which the cost may rise on the way
_SELDOM = 16  # one in so many is moved even though it costs nothing where it is
_DEEP_NOISE = 1.33  # temperatures


@routine
def _weigh_blockers(search: Search, count: int) -> float:
    weight = 0.0
    for index in range(count):
        weight += search.penalties.unplaced[search.move.blockers[index].meeting]
    return weight


@routine
def _lightest_room(
    search: Search, meeting: int, time: int, drawn: int, count: int
) -> tuple[int, float]:
    """Of some rooms, the one whose blockers weigh least with the `count` at that time."""
    room, weight = c.ANY_ROOM, NEVER
    for _ in range(min(_ROOMS_WEIGHED, 2 * room_count(search, meeting))):
        drawn = random_room(search, meeting) if drawn == c.ANY_ROOM else drawn
        every = count
        if search.meetings.minds_room[meeting]:
            every = pair_cost(search, meeting, time, drawn, MOST_BLOCKERS)[1]
        if every <= MOST_BLOCKERS and is_usable(search, meeting, time, drawn):
            every = room_blockers(search, time, drawn, every, MOST_BLOCKERS)
            if every <= MOST_BLOCKERS and _weigh_blockers(search, every) < weight:
                room, weight = drawn, _weigh_blockers(search, every)
        drawn = c.ANY_ROOM
    return room, weight


@routine
def _push_in(search: Search, entry: int, bound: float, noise: float) -> float:
    """A lifted meeting goes where those it ejects weigh least. Gives the change, or NEVER.

    `bound` is the most that its sets' costs could fall by.
    """
    meetings, lifted = search.meetings, search.move.lifted[entry]
    meeting, best, best_option, best_room = lifted.meeting, NEVER, -1, c.NO_ROOM
    for option in range(meetings.options[meeting].first, meetings.options[meeting].stop):
        time = meetings.option_time[option]
        pairs, count = pair_cost(search, meeting, time, c.ANY_ROOM, MOST_BLOCKERS)
        if count > MOST_BLOCKERS or option == lifted.option:
            continue
        cost = search.parameters.soft_factor * (meetings.option_cost[option] + pairs)
        cost -= noise * allowance(search)  # or the same slot would be chosen for ever
        weight = _weigh_blockers(search, count)
        if cost + weight >= best + bound:
            continue
        room = any_free_room(search, meeting, time, lifted.room)
        if room == c.ANY_ROOM or meetings.minds_room[meeting]:
            room, weight = _lightest_room(search, meeting, time, room, count)
        if cost + weight < best + bound:
            cost += weight + sets_cost(search, meeting, time, room)
            if cost < best:
                best, best_option, best_room = cost, option, room
    if best_option < 0:
        return NEVER
    return force(search, entry, best_option, best_room, lifted.room, NEVER, MOST_BLOCKERS)


@routine
def insert(search: Search, meeting: int) -> float:
    """Those whom it ejects find free places, or are left out."""
    allowed, saved = allowance(search), lift(search, meeting, 0, 0)
    change = _push_in(search, 0, optimistic_bound(search, 0), 1.0) - saved
    if len(search.focus.hard_schedules):
        change = make_way(search, complete_chain(search, change, NEVER, True, 0, 0), allowed, NEVER)
    else:
        change = complete_chain(search, change, allowed, True, 0, 0)
    return keep_or_undo(search, change, allowed)


@routine
def _waiting(search: Search, first: int) -> float:
    """The penalties of the lifted meetings from an entry on."""
    total = 0.0
    for entry in range(first, search.move.counts.lifted):
        total += search.penalties.unplaced[search.move.lifted[entry].meeting]
    return total


@routine
def insert_deeply(search: Search, meeting: int, only_if_costly: bool) -> float:
    """Those whom it ejects are pushed in too, and so on, until the cost is lower than it was.

    Nobody is ejected twice. The cost may rise by several penalties on the way, as it could not at
    the temperature; but a search that does not come down again is undone.
    """
    counts, allowed = search.move.counts, allowance(search)
    change, total, entry = -lift(search, meeting, 0, 0), NEVER, 0
    if only_if_costly and change >= 0 and below(search.rng, _SELDOM):
        return keep_or_undo(search, NEVER, 0.0)
    highest = _HIGHEST * search.penalties.unplaced[meeting]
    while entry < min(counts.lifted, _DEEPEST):
        lifted = counts.lifted
        step = _push_in(search, entry, 0.0, _DEEP_NOISE)
        if search.meetings.option[search.move.lifted[entry].meeting] < 0:
            if counts.lifted > lifted:
                return keep_or_undo(search, NEVER, 0.0)
            step = search.penalties.unplaced[search.move.lifted[entry].meeting]
        change, entry = change + step, entry + 1
        total = change + _waiting(search, entry)
        if total < -1e-6 or total > highest:
            break
        if entry == counts.lifted and total > allowed:
            other = in_the_way(search)
            if other >= 0:
                change -= lift(search, other, entry - 1, 0)
                total = change + _waiting(search, entry)
    return keep_or_undo(search, total, allowed)
