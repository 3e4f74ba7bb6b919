"""Rules about pairs of classes: what they cost, and which classes stand in a placement's way."""

import math

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.reference import BLOCK_WORDS, common_words
from islands.solvers.general.kernels.state import SOFT, STEPS, Search
from islands.solvers.jit.bits import bit, lowest_bit, popcount, without_lowest

APART = 1 << 30  # the gap between times that share no date
MOST_BLOCKERS = 24
IMMOVABLE = 1000  # as a count of blockers: one of them has been moved already


@inline
def gap(search: Search, one: int, other: int) -> int:
    """The units between two times on a date that they share; negative if they overlap."""
    span = search.times.span
    days, weeks = span[one, c.DAYS] & span[other, c.DAYS], span[one, c.WEEKS] & span[other, c.WEEKS]
    between = max(span[one, c.START] - span[other, c.END], span[other, c.START] - span[one, c.END])
    return between if (days != 0) & (weeks != 0) else APART


@inline
def travel(search: Search, one: int, other: int) -> int:
    return search.rooms.travel[one, other] if len(search.rooms.travel) else 0


@inline
def is_moving(search: Search, lesson: int) -> bool:
    return search.move.moving[lesson >> 6] & bit(lesson) != 0


@routine
def add_blocker(search: Search, count: int, other: int, linked: int) -> int:
    if is_moving(search, other):
        return IMMOVABLE
    blockers = search.move.blockers
    for index in range(count):
        if blockers[index, 0] == other:
            return count
    blockers[count, 0], blockers[count, 1] = other, linked
    return count + 1


@inline
def _nested(one: int, other: int) -> bool:
    return (one & other == one) | (one & other == other)


@inline
def link_holds(search: Search, link: int, time: int, room: int) -> bool:
    """True too while the other class is left out."""
    links, span, facts = search.pairs.links, search.times.span, search.times.facts
    kind, theirs = links[link, c.KIND], search.classes.time[links[link, c.OTHER]]
    start, end = span[time, c.START], span[time, c.END]
    their_start, their_end = span[theirs, c.START], span[theirs, c.END]
    if theirs == c.UNPLACED:
        return True
    if kind == c.DAYS_APART:
        return abs(facts[time, c.DAY] - facts[theirs, c.DAY]) >= links[link, c.VALUE]
    if kind == c.SAME_DAYS:
        return _nested(span[time, c.DAYS], span[theirs, c.DAYS])
    if kind == c.DIFFERENT_DAYS:
        return span[time, c.DAYS] & span[theirs, c.DAYS] == 0
    if kind == c.WORK_DAY:
        length = max(end, their_end) - min(start, their_start)
        return (length <= links[link, c.VALUE]) | (gap(search, time, theirs) == APART)
    if kind == c.MIN_GAP:
        return gap(search, time, theirs) >= links[link, c.VALUE]
    if kind == c.SAME_START:
        return start == their_start
    if kind == c.SAME_TIME:
        return (start - their_start) * (end - their_end) <= 0
    if kind == c.DIFFERENT_TIME:
        return (end <= their_start) | (their_end <= start)
    if kind == c.SAME_WEEKS:
        return _nested(span[time, c.WEEKS], span[theirs, c.WEEKS])
    if kind == c.DIFFERENT_WEEKS:
        return span[time, c.WEEKS] & span[theirs, c.WEEKS] == 0
    if kind == c.OVERLAP:
        return gap(search, time, theirs) < 0
    if kind >= c.SAME_ROOM:
        same = room == search.classes.room[links[link, c.OTHER]]
        return (room == c.ANY_ROOM) | (same == (kind == c.SAME_ROOM))
    later = facts[theirs, c.DAY_BEGINS] - facts[time, c.DAY_BEGINS]
    is_first = (kind == c.BEFORE) | (kind == c.JUST_BEFORE)
    wait = their_start + later - end if is_first else start - later - their_end
    return wait >= 0 if kind <= c.AFTER else wait == 0


@inline
def pair_row(search: Search, word: int, position: int) -> int:
    """The row of `Pairs.cost` for a bit of `Pairs.possible`."""
    pairs = search.pairs
    return pairs.rank[word] + popcount(pairs.possible[word] & ~(-1 << position))


@routine
def pair_cost_within(
    search: Search, lesson: int, time: int, room: int, most: int, budget: float
) -> tuple[int, int]:
    """The soft cost of a class's pairs at a time and room, and how many classes are in its way.

    Those are left in `Move.blockers`. It gives up as soon as there are more than `most`, or the
    price is past the budget.
    """
    pairs, classes, moving = search.pairs, search.classes, search.move.moving
    search.move.counts[STEPS] += 1
    soft, cost, count = search.dials[SOFT], 0, 0
    for link in range(pairs.first_link[2 * lesson], pairs.first_link[2 * lesson + 1]):
        if not link_holds(search, link, time, room):
            if most == 0:
                return 0, 1
            count = add_blocker(search, count, pairs.links[link, c.OTHER], 1)
            if count > most:
                return 0, count
    near, row = search.times.near, search.times.facts[time, c.CELL] * search.words
    for block in range(pairs.first_block[lesson], pairs.first_block[lesson + 1]):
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
                between = gap(search, time, classes.time[other])
                if between >= travel(search, room, classes.room[other]):
                    continue
                pair = pair_row(search, own + word, position)
                each = pairs.cost[pair, c.TOO_CLOSE] + pairs.cost[pair, c.OVERLAPPING] * (
                    between < 0
                )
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
    for link in range(pairs.first_link[2 * lesson + 1], pairs.first_link[2 * lesson + 2]):
        if soft * cost > budget or not soft:
            break
        cost += 0 if link_holds(search, link, time, room) else pairs.links[link, c.COST]
    return cost, count


@inline
def pair_cost(search: Search, lesson: int, time: int, room: int, most: int) -> tuple[int, int]:
    return pair_cost_within(search, lesson, time, room, most, math.inf)


@routine
def add_to_pair(search: Search, lesson: int, other: int, amount: int) -> None:
    """Change what it costs one class to be too close to another."""
    pairs, block = search.pairs, search.pairs.first_block[lesson]
    while pairs.block_word[block] + BLOCK_WORDS <= other >> 6:
        block += 1
    word = block * BLOCK_WORDS + (other >> 6) - pairs.block_word[block]
    pair = pair_row(search, word, other & 63)
    pairs.cost[pair, c.TOO_CLOSE] += amount
    matters = pairs.cost[pair, c.TOO_CLOSE] | pairs.cost[pair, c.OVERLAPPING] != 0
    pairs.active[word] = pairs.active[word] & ~bit(other) | (bit(other) if matters else 0)
