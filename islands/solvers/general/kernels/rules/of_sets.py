"""Rules about a set of meetings as a whole. A case gives the *excess*: 0 or less if it is kept.

Meetings that are left out get the benefit of the doubt, so that placing one seldom lowers it.
"""

from typing import NamedTuple

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.cases import Cases
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.rows import Time
from islands.solvers.general.kernels.rules.of_pairs import is_next
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.bits import popcount


class Members(NamedTuple):
    """What a case may ask for, by naming it as a parameter."""

    search: Search
    first: int  # the meetings are `Groups.members` from here
    stop: int
    value: int
    named: int  # the row of `Groups.named` that has the rule's slots


class Date(NamedTuple):
    """The same, for a rule that is counted on each day of each week."""

    load: int  # units of class
    blocks: int  # runs of meetings with no more than the rule's second value between them
    long_blocks: int  # those of several meetings that are longer than its value
    value: int


class Traits(NamedTuple):
    # Each of these is optional, and only helps the search.
    only_rises: bool = False  # placing a meeting never lowers the excess
    ties_times: bool = False  # a meeting that changes its time should take the others along
    ties_rooms: bool = False  # the same, for one that changes its room
    as_links: tuple[str, ...] = ()  # rules about pairs that say the same, if it must hold
    as_chain: str = ""  # the same, between each meeting and the next


set_rule, date_rule = Cases(Traits), Cases(Traits)
set_excess, date_excess = set_rule.switch, date_rule.switch


@inline
def time_of(search: Search, member: int) -> Time:
    """One that is left out has no days, and starts at 0."""
    return search.times[search.meetings.time[search.groups.members[member]]]


@inline
def _days_used(search: Search, first: int, stop: int) -> int:
    days = 0
    for member in range(first, stop):
        days |= time_of(search, member).days
    return popcount(days)


@inline
def _note(search: Search, count: int, key: int) -> int:
    """Add a key, unless it is 0, to the `count` distinct ones in `Groups.scratch`."""
    scratch, is_new = search.groups.scratch, key != 0
    for index in range(count):
        is_new &= scratch[index] != key
    scratch[count] = key
    return count + is_new


@inline
def insert_in_order(search: Search, first: int, count: int, time: int, by_day: int) -> None:
    """Keep the times in `Groups.scratch[first:count + 1]` sorted by start."""
    scratch, times = search.groups.scratch, search.times
    start, index = times[time].start + by_day * times[time].day_begins, count
    while index > first:
        before = scratch[index - 1]
        if times[before].start + by_day * times[before].day_begins <= start:
            break
        scratch[index] = before
        index -= 1
    scratch[index] = time


@set_rule(only_rises=True, ties_rooms=True, as_links=("SameRoom",))
def same_room(search: Search, first: int, stop: int) -> int:
    count = 0
    for member in range(first, stop):
        count = _note(search, count, search.meetings.room[search.groups.members[member]])
    return count - 1


@set_rule(only_rises=True)
def min_days(search: Search, first: int, stop: int, value: int) -> int:
    days = waiting = 0
    for member in range(first, stop):
        days |= time_of(search, member).days
        waiting += time_of(search, member).days == 0
    return value - popcount(days) - waiting


@set_rule("MaxDays", only_rises=True)
def max_days(search: Search, first: int, stop: int, value: int) -> int:
    return _days_used(search, first, stop) - value


@set_rule(only_rises=True, ties_times=True, as_links=("SameDays",))
def one_day(search: Search, first: int, stop: int) -> int:
    return _days_used(search, first, stop) - 1


@set_rule(only_rises=True, ties_times=True, as_links=("SameStart",))
def same_start(search: Search, first: int, stop: int) -> int:
    count = 0
    for member in range(first, stop):
        count = _note(search, count, time_of(search, member).start)
    return count - 1


@set_rule(only_rises=True, ties_times=True, as_links=("SameStart", "SameDays"))
def same_time(search: Search, first: int, stop: int) -> int:
    count = 0
    for member in range(first, stop):
        time = time_of(search, member)
        count = _note(search, count, time.day_begins + time.start)
    return count - 1


@inline
def _out_of_turn(search: Search, first: int, stop: int, allows_break: bool) -> int:
    """Events go in the order named, and an event's own meetings in the order of their times."""
    groups, times = search.groups, search.times
    count = own = event = 0
    for member in range(first, stop):
        meeting = groups.members[member]
        if search.sections.head[meeting] != event:
            own, event = count, search.sections.head[meeting]
        if search.meetings.time[meeting] != c.UNPLACED:
            insert_in_order(search, own, count, search.meetings.time[meeting], 1)
            count += 1
    excess = 0
    for index in range(1, count):
        one, other = times[groups.scratch[index - 1]], times[groups.scratch[index]]
        excess += not is_next(one, other) or not (allows_break or one.end == other.start)
    return excess


@set_rule(ties_times=True, as_chain="just_before")
def consecutive(search: Search, first: int, stop: int) -> int:
    return _out_of_turn(search, first, stop, False)


@set_rule(ties_times=True, as_chain="next_before")
def follows(search: Search, first: int, stop: int) -> int:
    return _out_of_turn(search, first, stop, True)


@set_rule(only_rises=True)
def max_rooms(search: Search, first: int, stop: int, value: int) -> int:
    return same_room(search, first, stop) + 1 - value


@set_rule(only_rises=True)
def max_meetings_per_day(search: Search, first: int, stop: int, value: int) -> int:
    load, excess = search.groups.load, 0
    for member in range(first, stop):
        time = time_of(search, member)
        if time.days:
            load[time.day] += 1
            excess += load[time.day] > value
    for member in range(first, stop):
        load[time_of(search, member).day] = 0
    return excess


@routine
def _fill(search: Search, first: int, stop: int, named: int, most: int) -> tuple[int, int]:
    """How many of the named slots are used, and how many meetings they have beyond the `most`."""
    groups, used, excess = search.groups, 0, 0
    for sign in (1, -1):  # the second pass leaves the counts at 0
        for member in range(first, stop):
            time = time_of(search, member)
            begins = time.day * c.DAY_PERIODS
            for slot in range(begins + time.start, begins + time.end):
                groups.load[slot] += sign
                if sign > 0 and groups.named[named, slot]:
                    used += groups.load[slot] == 1
                    excess += groups.load[slot] > most
    return used, excess


@set_rule(only_rises=True)
def max_periods_used(search: Search, first: int, stop: int, named: int, value: int) -> int:
    return _fill(search, first, stop, named, value)[0] - value


@set_rule(only_rises=True)
def max_at_once(search: Search, first: int, stop: int, named: int, value: int) -> int:
    return _fill(search, first, stop, named, value)[1]


# These differ only in which meetings are taken together.
set_rule["same_time_any_week"] = set_rule["same_time"]
set_rule["same_room_any_week"] = set_rule["same_room"]


@date_rule("MaxDayLoad", only_rises=True)
def max_day_load(load: int, value: int) -> int:
    return load - value


@date_rule("MaxBreaks")
def max_breaks(blocks: int, value: int) -> int:
    return blocks - 1 - value


@date_rule("MaxBlock", only_rises=True)
def max_block(long_blocks: int) -> int:
    return long_blocks
