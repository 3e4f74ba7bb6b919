"""What rules about a set of meetings cost. Each keeps its *excess*, which is 0 when it holds."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.trail import update
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.rules.of_sets import (
    Date,
    Members,
    date_excess,
    insert_in_order,
    set_excess,
)
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.bits import lowest_bit, popcount, without_lowest


@routine
def _excess_on(search: Search, group: int, day: int) -> int:
    """Summed over the weeks. Weeks in which the same meetings are held are counted together."""
    groups, times, rule = search.groups, search.times, search.groups.rules[group]
    count = weeks = 0
    search.move.counts.steps += 1
    for member in range(groups.first_member[group], groups.first_member[group + 1]):
        time = search.meetings.time[groups.members[member]]
        if times[time].days >> day & 1:
            insert_in_order(search, 0, count, time, 0)
            count += 1
            weeks |= times[time].weeks
    # The checker spares a block whose meetings all start together, but the written rules do not.
    is_strict = rule.cost == c.HARD and not search.parameters.spares_joint_starts
    excess = 0
    while weeks:
        week, alike = weeks & -weeks, weeks
        load = blocks = too_long = opened = closed = 0
        is_counted = False
        for index in range(count):
            held = times[groups.scratch[index]]
            if not held.weeks & week:
                alike &= ~held.weeks
                continue
            alike &= held.weeks
            start, end = held.start, held.end
            load += end - start
            if not blocks or start > closed + rule.second_value:
                blocks, opened, closed, is_counted = blocks + 1, start, end, False
                continue
            closed = max(closed, end)
            if closed - opened > rule.value and (is_strict or start > opened) and not is_counted:
                too_long, is_counted = too_long + 1, True
        date = Date(load=load, blocks=blocks, long_blocks=too_long, value=rule.value)
        excess += popcount(alike) * max(0, date_excess(rule.kind, date))
        weeks &= ~alike
    return excess


@inline
def breaches(search: Search, group: int, excess: int) -> int:
    """Of a hard group."""
    divisor = search.groups.rules[group].divisor
    return (excess + divisor - 1) // divisor


@inline
def group_cost(search: Search, group: int, excess: int) -> float:
    rule = search.groups.rules[group]
    if rule.cost == c.HARD:
        return search.penalties.group[group] * breaches(search, group, excess)
    cost = excess * rule.cost
    if rule.divisor > 1:
        cost //= rule.divisor
    return search.parameters.soft_factor * cost * rule.factor


@inline
def recount_group(search: Search, group: int, days: int, write: bool) -> float:
    """The change in cost since the group was last written, given that only `days` differ."""
    groups, rule = search.groups, search.groups.rules[group]
    before = after = groups.excess[group]
    if rule.by_date:
        while days:
            day = lowest_bit(days)
            days = without_lowest(days)
            excess, cell = _excess_on(search, group, day), group * groups.days + day
            after += excess - groups.day_excess[cell]
            if write:
                update(search, groups.day_excess, cell, excess)
    else:
        first, stop = groups.first_member[group], groups.first_member[group + 1]
        members = Members(search=search, first=first, stop=stop, value=rule.value, named=rule.named)
        after = max(0, set_excess(rule.kind, members))
    if after == before:
        return 0.0
    if write:
        update(search, groups.excess, group, after)
    return group_cost(search, group, after) - group_cost(search, group, before)


@routine
def groups_change(search: Search, meeting: int, time: int, write: bool) -> float:
    """What its groups cost more, now that the meeting has come to a time, or left it."""
    groups, days, change = search.groups, search.times[time].days, 0.0
    for entry in range(groups.first_of_meeting[meeting], groups.first_of_meeting[meeting + 1]):
        change += recount_group(search, groups.of_meeting[entry], days, write)
    return change
