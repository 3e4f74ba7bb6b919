"""Rules about a teacher's or a student's time. A case counts one day's breaches.

Sets of periods are bit masks, with bit n for period n, so most cases take a few instructions. On
long days the masks are wide: use only the operators and functions of `native.masks` on them.
"""

from typing import NamedTuple

from islands.solvers.general.kernels.native.cases import Cases
from islands.solvers.general.kernels.native.linking import inline
from islands.solvers.general.kernels.native.masks import bit_length, count_bits, read_mask, words_in
from islands.solvers.general.kernels.rows import Time
from islands.solvers.general.kernels.state import Search

_LONGEST_RUN = 127


class Day(NamedTuple):
    """What a case may ask for, by naming it as a parameter."""

    busy: int  # periods with a meeting
    starts: int  # periods in which one starts
    periods: int  # those that the rule is about, if it can name any; or else the person's open ones
    one: int  # the mask of period 0
    value: int
    is_hard: bool
    clashes: int  # pairs of meetings that overlap
    # How many of the day's meetings are in `Schedules.scratch`, in order of their starts. They are
    # listed only if some of them clash, or if a case has the trait `needs_meetings`.
    listed: int
    tags: int  # the rule's row of `Schedules.tagged`
    cell: int  # the day's place in `Schedules.mask`
    search: Search


class Traits(NamedTuple):
    needs_meetings: bool = False
    is_least: bool = False  # of a `week_rule`: a sum above 0 must reach the rule's value
    sums_breaches: bool = False  # of a `week_rule`: it measures breaches, against the allowance
    only_rises: bool = False  # optional, for speed: placing a meeting never lowers the count


# A case of `week_rule` measures a day, 0 for an empty one, and gets no meetings or clashes. Each
# unit by which the sum over the week is beyond the rule's value is a breach.
day_rule, week_rule = Cases(Traits), Cases(Traits)
day_breaches, day_measure = day_rule.switch, week_rule.switch


@inline
def listed_time(search: Search, index: int) -> Time:
    return search.times[search.meetings.time[search.schedules.scratch[index]]]


@inline
def _building(search: Search, index: int) -> int:
    return search.rooms.building[search.meetings.room[search.schedules.scratch[index]]]


@inline
def busy_in(mask: int, one: int) -> int:
    """Of a day as it is stored."""
    return mask & (one << 32 * words_in(one)) - 2


@inline
def _first_period(busy: int) -> int:
    return bit_length(busy & -busy) - 1


@inline
def _lost_rest(eve: int, morrow: int, day_length: int, least: int) -> int:
    rest = day_length - bit_length(eve) + _first_period(morrow) - 1
    return max(0, least - rest) if eve != 0 and morrow != 0 else 0


@week_rule(only_rises=True)
def max_days(busy: int, periods: int) -> int:
    return busy & periods != 0


@week_rule(is_least=True)
def min_days(busy: int) -> int:
    return busy != 0


@week_rule(sums_breaches=True, only_rises=True)
def min_rest(search: Search, cell: int, busy: int, one: int, value: int) -> int:
    """Both of a day's nights, so that the sum changes rightly whichever day does."""
    schedules, short = search.schedules, 0
    if cell % schedules.days:
        eve = busy_in(read_mask(schedules.mask, cell - 1, one), one)
        short += _lost_rest(eve, busy, schedules.day_length, value)
    if (cell + 1) % schedules.days:
        morrow = busy_in(read_mask(schedules.mask, cell + 1, one), one)
        short += _lost_rest(busy, morrow, schedules.day_length, value)
    return short


@week_rule(sums_breaches=True, only_rises=True)
def min_weekend_rest(search: Search, cell: int, busy: int, one: int, value: int) -> int:
    schedules, day = search.schedules, cell % search.schedules.days
    last = schedules.days - 1
    if 0 < day < last:
        return 0
    eve = busy if day == last else busy_in(read_mask(schedules.mask, cell + last, one), one)
    morrow = busy if day == 0 else busy_in(read_mask(schedules.mask, cell - last, one), one)
    return _lost_rest(eve, morrow, schedules.day_length, value)


@week_rule()
def max_gaps(busy: int, periods: int, one: int) -> int:
    from_first, up_to_last = -busy, (one << bit_length(busy)) - 1
    return count_bits(from_first & up_to_last & ~busy & periods)


@day_rule()
def max_gaps_per_day(busy: int, periods: int, one: int, value: int) -> int:
    return max_gaps(busy, periods, one) - value


@day_rule()
def isolated(busy: int, starts: int, one: int, clashes: int, listed: int, search: Search) -> int:
    if not clashes:
        # Runs of one meeting. Adding a start inside a run carries a bit out of that run's end.
        runs, followers = count_bits(busy & ~(busy << 1)), starts & busy << 1
        return runs - count_bits(busy + followers & ~busy)
    count = 0
    for index in range(listed):
        time = listed_time(search, index)
        count += busy & (one << time.start - 1 | one << time.end) == 0
    return count


@day_rule(only_rises=True)
def max_per_day(busy: int, periods: int, value: int) -> int:
    return count_bits(busy & periods) - value


@day_rule()
def min_per_day(busy: int, value: int, is_hard: bool) -> int:
    short = (value - count_bits(busy)) * (busy != 0)
    # Emptying a short day repairs it too, so each step towards that must look like one.
    return min(short, count_bits(busy)) if is_hard else short


@day_rule(only_rises=True)
def max_in_a_row(busy: int, value: int) -> int:
    beyond = busy
    for _ in range(min(value, _LONGEST_RUN)):
        beyond &= beyond << 1
    return count_bits(beyond)


@day_rule(only_rises=True)
def three_in_a_row(busy: int) -> int:
    return max_in_a_row(busy, 2)


@day_rule(only_rises=True)
def free_periods(busy: int, periods: int, value: int) -> int:
    return value - count_bits(periods & ~busy)


@day_rule(only_rises=True)
def unavailable(busy: int, periods: int) -> int:
    return count_bits(periods & busy)


@day_rule()
def single_class(starts: int, clashes: int) -> int:
    return (count_bits(starts) == 1) & (clashes == 0)


@day_rule(only_rises=True)
def no_clash(clashes: int) -> int:
    return clashes


@day_rule(needs_meetings=True, only_rises=True)
def max_building_changes(search: Search, listed: int, value: int) -> int:
    changes, last = 0, -1
    for index in range(listed):
        building = _building(search, index)
        if building >= 0:
            changes += last >= 0 and building != last
            last = building
    return changes - value


@day_rule(needs_meetings=True, only_rises=True)
def travel(search: Search, listed: int) -> int:
    rushed, last, left_at = 0, -1, 0
    for index in range(listed):
        building, time = _building(search, index), listed_time(search, index)
        if building >= 0:
            if last >= 0 and building != last:
                rushed += 0 <= time.start - left_at < search.schedules.journey[last, building]
            last, left_at = building, time.end
    return rushed


@day_rule()
def max_late_start(busy: int, periods: int, value: int) -> int:
    return count_bits(periods & (busy & -busy) - 1) - value if busy != 0 else 0


@day_rule(only_rises=True)
def max_span(busy: int, value: int) -> int:
    return bit_length(busy) - _first_period(busy) - value if busy != 0 else 0


@day_rule(needs_meetings=True, only_rises=True)
def ends_day(search: Search, listed: int, tags: int) -> int:
    schedules, followed = search.schedules, 0
    for index in range(listed - 1):
        is_followed = listed_time(search, listed - 1).start >= listed_time(search, index).end
        followed += is_followed * schedules.tagged[tags, schedules.scratch[index]]
    return followed


@day_rule(needs_meetings=True)
def min_building_gap(search: Search, listed: int, value: int) -> int:
    rushed, last, left_at = 0, -1, 0
    for index in range(listed):
        building, time = _building(search, index), listed_time(search, index)
        if building >= 0:
            rushed += last >= 0 and building != last and max(0, time.start - left_at) < value
            last, left_at = building, time.end
    return rushed
