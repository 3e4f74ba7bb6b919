"""Rules about a set of classes as a whole. Each has an *excess*, which is 0 when it is kept.

Classes that are left out are given the benefit of the doubt, so placing one seldom lowers it.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.state import SOFT, STEPS, Search
from islands.solvers.general.kernels.trail import update
from islands.solvers.jit.bits import lowest_bit, popcount, without_lowest

TOTAL = 7  # the place of a group's whole excess, after its days'


@inline
def _day_count(search: Search, group: int) -> int:
    groups, days, waiting = search.groups, 0, 0
    for member in range(groups.first_member[group], groups.first_member[group + 1]):
        time = search.classes.time[groups.members[member]]
        days |= search.times.span[time, c.DAYS]
        waiting += time == c.UNPLACED
    over = popcount(days) - groups.rules[group, c.VALUE]
    return max(0, over if groups.rules[group, c.KIND] == c.MAX_DAYS else -over - waiting)


@inline
def _beyond_the_first(search: Search, group: int) -> int:
    """How many more rooms, starts or times than one the group uses."""
    groups, kind, count = search.groups, search.groups.rules[group, c.KIND], 0
    for member in range(groups.first_member[group], groups.first_member[group + 1]):
        key = search.classes.room[groups.members[member]]
        if kind != c.ROOMS_USED:
            time = search.classes.time[groups.members[member]]
            key = search.times.span[time, c.START]
            key += search.times.facts[time, c.DAY_BEGINS] * (kind == c.TIMES_USED)
        is_new = key != 0
        for index in range(count):
            is_new &= groups.scratch[index] != key
        groups.scratch[count] = key
        count += is_new
    return max(0, count - 1)


@inline
def _insert_in_order(search: Search, first: int, count: int, time: int, by_day: int) -> None:
    """Keep `scratch[first:count + 1]` sorted by start."""
    scratch, span, facts = search.groups.scratch, search.times.span, search.times.facts
    start, index = span[time, c.START] + by_day * facts[time, c.DAY_BEGINS], count
    while index > first:
        before = scratch[index - 1]
        if span[before, c.START] + by_day * facts[before, c.DAY_BEGINS] <= start:
            break
        scratch[index] = before
        index -= 1
    scratch[index] = time


@routine
def _not_consecutive(search: Search, group: int) -> int:
    groups, span, facts = search.groups, search.times.span, search.times.facts
    count = first = event = 0
    for member in range(groups.first_member[group], groups.first_member[group + 1]):
        lesson = groups.members[member]
        if search.sections.head[lesson] != event:
            first, event = count, search.sections.head[lesson]
        if search.classes.time[lesson] != c.UNPLACED:
            _insert_in_order(search, first, count, search.classes.time[lesson], 1)
            count += 1
    excess = 0
    for index in range(1, count):
        one, other = groups.scratch[index - 1], groups.scratch[index]
        same_day = facts[one, c.DAY] == facts[other, c.DAY]
        excess += not same_day or span[one, c.END] != span[other, c.START]
    return excess


@routine
def excess_on(search: Search, group: int, day: int) -> int:
    """Summed over the weeks. Weeks in which the same classes meet are counted together."""
    groups, span, count, weeks = search.groups, search.times.span, 0, 0
    kind, most = groups.rules[group, c.KIND], groups.rules[group, c.VALUE]
    search.move.counts[STEPS] += 1
    for member in range(groups.first_member[group], groups.first_member[group + 1]):
        time = search.classes.time[groups.members[member]]
        if span[time, c.DAYS] >> day & 1:
            _insert_in_order(search, 0, count, time, 0)
            count += 1
            weeks |= span[time, c.WEEKS]
    # Scoring may or may not exempt a block whose classes all start together. A required rule is
    # kept under both readings.
    is_strict = groups.rules[group, c.COST] == c.HARD
    excess = 0
    while weeks:
        week, alike = weeks & -weeks, weeks
        load = blocks = too_long = opened = closed = 0
        is_counted = False
        for index in range(count):
            time = groups.scratch[index]
            if not span[time, c.WEEKS] & week:
                alike &= ~span[time, c.WEEKS]
                continue
            alike &= span[time, c.WEEKS]
            start, end = span[time, c.START], span[time, c.END]
            load += end - start
            if not blocks or start > closed + groups.rules[group, c.SECOND_VALUE]:
                blocks, opened, closed, is_counted = blocks + 1, start, end, False
                continue
            closed = max(closed, end)
            if closed - opened > most and (is_strict or start > opened) and not is_counted:
                too_long, is_counted = too_long + 1, True
        over = load - most if kind == c.MAX_DAY_LOAD else blocks - 1 - most
        excess += popcount(alike) * (too_long if kind == c.MAX_BLOCK else max(0, over))
        weeks &= ~alike
    return excess


@inline
def breaches(search: Search, group: int, excess: int) -> int:
    """Of a hard group."""
    return (excess + search.groups.rules[group, c.DIVISOR] - 1) // search.groups.rules[
        group, c.DIVISOR
    ]


@inline
def group_price(search: Search, group: int, excess: int) -> float:
    rules = search.groups.rules
    if rules[group, c.COST] == c.HARD:
        return search.penalties.group[group] * breaches(search, group, excess)
    cost = excess * rules[group, c.COST]
    if rules[group, c.DIVISOR] > 1:
        cost //= rules[group, c.DIVISOR]
    return search.dials[SOFT] * cost * rules[group, c.FACTOR]


@inline
def recount_group(search: Search, group: int, days: int, write: bool) -> float:
    """The change in price since the group was last written, given that only `days` differ."""
    groups, kind = search.groups, search.groups.rules[group, c.KIND]
    before = groups.excess[8 * group + TOTAL]
    if kind == c.MIN_DAYS or kind == c.MAX_DAYS:
        after = _day_count(search, group)
    elif kind < c.CONSECUTIVE:
        after = _beyond_the_first(search, group)
    elif kind == c.CONSECUTIVE:
        after = _not_consecutive(search, group)
    else:
        after = before
        while days:
            day = lowest_bit(days)
            days = without_lowest(days)
            excess = excess_on(search, group, day)
            after += excess - groups.excess[8 * group + day]
            if write:
                update(search, groups.excess, 8 * group + day, excess)
    if after == before:
        return 0.0
    if write:
        update(search, groups.excess, 8 * group + TOTAL, after)
    return group_price(search, group, after) - group_price(search, group, before)


@routine
def groups_change(search: Search, lesson: int, time: int, write: bool) -> float:
    """What its groups' price gains now that the class has come to a time, or left it."""
    groups, change = search.groups, 0.0
    for entry in range(groups.first_of_class[lesson], groups.first_of_class[lesson + 1]):
        change += recount_group(
            search, groups.of_class[entry], search.times.span[time, c.DAYS], write
        )
    return change
