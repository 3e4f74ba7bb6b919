"""Rules about pairs of meetings: what they cost, and which meetings stand in a placement's way."""

import math

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.interpreted import BLOCK_WORDS
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.native.reference import common_words
from islands.solvers.general.kernels.rules.of_pairs import Pair, between, pair_breaches
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.bits import bit, lowest_bit, popcount, without_lowest

MOST_BLOCKERS = 24
IMMOVABLE = 1000  # as a count of blockers: one of them is held, or has been moved already


@inline
def gap(search: Search, one: int, other: int) -> int:
    return between(search.times[one], search.times[other])


@inline
def travel(search: Search, one: int, other: int) -> int:
    return search.rooms.travel[one, other] if len(search.rooms.travel) else 0


@inline
def is_moving(search: Search, meeting: int) -> bool:
    return search.move.moving[meeting >> 6] & bit(meeting) != 0


@routine
def add_blocker(search: Search, count: int, other: int, linked: int) -> int:
    if is_moving(search, other) or search.focus.held[other]:
        return IMMOVABLE
    blockers = search.move.blockers
    for index in range(count):
        if blockers[index].meeting == other:
            return count
    blockers[count].meeting, blockers[count].linked = other, linked
    return count + 1


@inline
def _link_breaches(search: Search, index: int, time: int, room: int) -> int:
    """There are none while the other meeting is left out."""
    meetings, link = search.meetings, search.pairs.links[index]
    if meetings.time[link.other] == c.UNPLACED:
        return 0
    pair = Pair(
        one=search.times[time],
        other=search.times[meetings.time[link.other]],
        room=room,
        other_room=meetings.room[link.other],
        value=link.value,
    )
    return max(0, pair_breaches(link.kind, pair))


@inline
def link_holds(search: Search, index: int, time: int, room: int) -> bool:
    return _link_breaches(search, index, time, room) == 0


@inline
def pair_row(search: Search, word: int, position: int) -> int:
    """The row of `Pairs.cost` for a bit of `Pairs.possible`."""
    pairs = search.pairs
    return pairs.rank[word] + popcount(pairs.possible[word] & ~(-1 << position))


@routine
def pair_cost_within(
    search: Search, meeting: int, time: int, room: int, most: int, budget: float
) -> tuple[int, int]:
    """The soft cost of a meeting's pairs at a time and room, and how many meetings are in its way.

    Those are left in `Move.blockers`. It gives up as soon as there are more than `most`, or the
    penalised cost is past the budget.
    """
    pairs, meetings, moving = search.pairs, search.meetings, search.move.moving
    search.move.counts.steps += 1
    soft, cost, count = search.parameters.soft_factor, 0, 0
    for link in range(pairs.first_link[2 * meeting], pairs.first_link[2 * meeting + 1]):
        if not link_holds(search, link, time, room):
            if most == 0:
                return 0, 1
            count = add_blocker(search, count, pairs.links[link].other, 1)
            if count > most:
                return 0, count
    near, row = search.cells.near, search.times[time].cell * search.words
    for block in range(pairs.first_block[meeting], pairs.first_block[meeting + 1]):
        first, own = pairs.block_word[block], block * BLOCK_WORDS
        words = common_words(near, row + first, moving, first, pairs.active, own)
        while words:
            word = lowest_bit(words)
            words = without_lowest(words)
            others = (near[row + first + word] | moving[first + word]) & pairs.active[own + word]
            while others:
                position = lowest_bit(others)
                others = without_lowest(others)
                other = 64 * (first + word) + position
                spare = gap(search, time, meetings.time[other])
                if spare >= travel(search, room, meetings.room[other]):
                    continue
                pair = pairs.cost[pair_row(search, own + word, position)]
                each = pair.too_close + pair.overlapping * (spare < 0)
                if each < c.HARD:
                    cost += each
                    if soft * cost > budget:
                        return cost, count
                    continue
                if most == 0:
                    return 0, 1
                count = add_blocker(search, count, other, 0)
                if count > most:
                    return 0, count
    for link in range(pairs.first_link[2 * meeting + 1], pairs.first_link[2 * meeting + 2]):
        if soft * cost > budget or not soft:
            break
        cost += _link_breaches(search, link, time, room) * pairs.links[link].cost
    return cost, count


@inline
def pair_cost(search: Search, meeting: int, time: int, room: int, most: int) -> tuple[int, int]:
    return pair_cost_within(search, meeting, time, room, most, math.inf)


@routine
def add_to_pair(search: Search, meeting: int, other: int, amount: int) -> None:
    """Change what it costs one meeting to be too close to another."""
    pairs, block = search.pairs, search.pairs.first_block[meeting]
    while pairs.block_word[block] + BLOCK_WORDS <= other >> 6:
        block += 1
    word = block * BLOCK_WORDS + (other >> 6) - pairs.block_word[block]
    pair = pair_row(search, word, other & 63)
    pairs.cost[pair].too_close += amount
    matters = pairs.cost[pair].too_close | pairs.cost[pair].overlapping != 0
    pairs.active[word] = pairs.active[word] & ~bit(other) | (bit(other) if matters else 0)
