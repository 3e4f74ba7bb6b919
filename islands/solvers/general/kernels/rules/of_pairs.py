"""Rules that hold for each pair of their meetings. A case counts a pair's breaches."""

from typing import NamedTuple

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.cases import Cases
from islands.solvers.general.kernels.native.linking import inline
from islands.solvers.general.kernels.rows import Time

APART = 1 << 30  # the gap between times that share no date


class Pair(NamedTuple):
    """What a case may ask for, by naming it as a parameter. Both meetings are placed."""

    one: Time
    other: Time
    room: int  # or ANY_ROOM, if it is still to be chosen
    other_room: int
    value: int


class Traits(NamedTuple):
    mirror: str = ""  # if the order of the two matters: the case for the one that is named second
    in_turn: bool = False  # it is only between the meetings of one event and of the next named


pair_rule = Cases(Traits)
pair_breaches = pair_rule.switch


@inline
def between(one: Time, other: Time) -> int:
    """The units between two times on a date that they share; negative if they overlap."""
    days, weeks = one.days & other.days, one.weeks & other.weeks
    units = max(one.start - other.end, other.start - one.end)
    return units if (days != 0) & (weeks != 0) else APART


@inline
def _nested(one: int, other: int) -> bool:
    return (one & other == one) | (one & other == other)


@inline
def _wait(first: Time, second: Time) -> int:
    return second.day_begins + second.start - first.day_begins - first.end


@inline
def is_next(first: Time, second: Time) -> bool:
    return (first.day == second.day) & (first.next_start == second.start)


@inline
def _touch(one: Time, other: Time) -> bool:
    return (one.day == other.day) & ((one.end == other.start) | (other.end == one.start))


@pair_rule("SameStart")
def same_start(one: Time, other: Time) -> bool:
    return one.start != other.start


@pair_rule("SameTime")
def same_time(one: Time, other: Time) -> bool:
    return (one.start - other.start) * (one.end - other.end) > 0


@pair_rule("DifferentTime")
def different_time(one: Time, other: Time) -> bool:
    return (one.end > other.start) & (other.end > one.start)


@pair_rule("SameDays")
def same_days(one: Time, other: Time) -> bool:
    return not _nested(one.days, other.days)


@pair_rule("DifferentDays")
def different_days(one: Time, other: Time) -> bool:
    return one.days & other.days != 0


@pair_rule("SameWeeks")
def same_weeks(one: Time, other: Time) -> bool:
    return not _nested(one.weeks, other.weeks)


@pair_rule("DifferentWeeks")
def different_weeks(one: Time, other: Time) -> bool:
    return one.weeks & other.weeks != 0


@pair_rule("Overlap")
def overlap(one: Time, other: Time) -> bool:
    return between(one, other) >= 0


@pair_rule("Precedence", mirror="after")
def before(one: Time, other: Time) -> bool:
    return _wait(one, other) < 0


@pair_rule()
def after(one: Time, other: Time) -> bool:
    return _wait(other, one) < 0


@pair_rule(mirror="just_after")
def just_before(one: Time, other: Time) -> bool:
    return _wait(one, other) != 0


@pair_rule()
def just_after(one: Time, other: Time) -> bool:
    return _wait(other, one) != 0


@pair_rule("WorkDay")
def work_day(one: Time, other: Time, value: int) -> bool:
    length = max(one.end, other.end) - min(one.start, other.start)
    return (length > value) & (between(one, other) != APART)


@pair_rule("MinGap")
def gap_on_a_date(one: Time, other: Time, value: int) -> bool:
    return between(one, other) < value


@pair_rule()
def days_apart(one: Time, other: Time, value: int) -> bool:
    return abs(one.day - other.day) < value


@pair_rule("SameRoom")
def same_room(room: int, other_room: int) -> bool:
    return (room != c.ANY_ROOM) & (room != other_room)


@pair_rule("DifferentRoom")
def different_room(room: int, other_room: int) -> bool:
    return (room != c.ANY_ROOM) & (room == other_room)


@pair_rule(mirror="next_after")
def next_before(one: Time, other: Time) -> bool:
    return not is_next(one, other)


@pair_rule()
def next_after(one: Time, other: Time) -> bool:
    return not is_next(other, one)


@pair_rule()
def adjacent(one: Time, other: Time) -> bool:
    return not (is_next(one, other) or is_next(other, one))


@pair_rule()
def adjacent_if_same_day(one: Time, other: Time) -> bool:
    return one.day == other.day and not _touch(one, other)


@pair_rule()
def min_gap(one: Time, other: Time, value: int) -> int:
    return (value - max(0, between(one, other))) * (one.day == other.day)


@pair_rule(mirror="min_gap_before", in_turn=True)
def min_gap_after(one: Time, other: Time, value: int) -> int:
    return (value - other.start + one.end) * ((one.day == other.day) & (other.start >= one.end))


@pair_rule()
def min_gap_before(one: Time, other: Time, value: int) -> int:
    return min_gap_after(other, one, value)


@pair_rule()
def max_days_apart(one: Time, other: Time, value: int) -> int:
    return abs(one.day - other.day) - value


@pair_rule()
def same_room_if_adjacent(one: Time, other: Time, room: int, other_room: int) -> bool:
    return _touch(one, other) and min(room, other_room) >= c.FIRST_ROOM and room != other_room


SAME_ROOM = pair_rule["SameRoom"].number
