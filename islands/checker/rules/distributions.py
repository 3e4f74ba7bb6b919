"""ITC-2019's distributions, under the competition's own names."""

import numpy as np

from islands.checker.arrays import lowest_bit
from islands.checker.checks.pairs import Pairs
from islands.checker.places import overlap, share_a_date
from islands.checker.rules.people import max_days
from islands.checker.rules.registry import of_pairs, of_schedules
from islands.checker.schedules import Runs
from islands.checker.subjects import Excess, Scope
from islands.model.arrays import Flags


@of_pairs
def SameStart(pairs: Pairs) -> Flags:
    return pairs.a.start == pairs.b.start


@of_pairs
def SameTime(pairs: Pairs) -> Flags:
    return (pairs.a.start - pairs.b.start) * (pairs.a.end - pairs.b.end) <= 0


@of_pairs
def DifferentTime(pairs: Pairs) -> Flags:
    return (pairs.a.end <= pairs.b.start) | (pairs.b.end <= pairs.a.start)


@of_pairs
def SameDays(pairs: Pairs) -> Flags:
    return _nested(pairs.a.days, pairs.b.days)


@of_pairs
def DifferentDays(pairs: Pairs) -> Flags:
    return pairs.a.days & pairs.b.days == 0


@of_pairs
def SameWeeks(pairs: Pairs) -> Flags:
    return _nested(pairs.a.weeks, pairs.b.weeks)


@of_pairs
def DifferentWeeks(pairs: Pairs) -> Flags:
    return pairs.a.weeks & pairs.b.weeks == 0


@of_pairs
def Overlap(pairs: Pairs) -> Flags:
    return overlap(pairs.a, pairs.b)


@of_pairs
def NotOverlap(pairs: Pairs) -> Flags:
    return ~overlap(pairs.a, pairs.b)


@of_pairs
def SameRoom(pairs: Pairs) -> Flags:
    return pairs.a.room == pairs.b.room


@of_pairs
def DifferentRoom(pairs: Pairs) -> Flags:
    return pairs.a.room != pairs.b.room


@of_pairs
def SameAttendees(pairs: Pairs) -> Flags:
    return ~overlap(pairs.a, pairs.b, pairs.campus.travel_time(pairs.a.room, pairs.b.room))


@of_pairs
def Precedence(pairs: Pairs) -> Flags:
    """By first week, then first day, then time."""
    a, b = pairs.a, pairs.b
    weeks, days = lowest_bit(b.weeks) - lowest_bit(a.weeks), b.day - a.day
    return np.where(weeks != 0, weeks > 0, np.where(days != 0, days > 0, a.end <= b.start))


@of_pairs
def WorkDay(pairs: Pairs) -> Flags:
    a, b = pairs.a, pairs.b
    span = np.maximum(a.end, b.end) - np.minimum(a.start, b.start)
    return ~share_a_date(a, b) | (span <= pairs.value)


@of_pairs
def MinGap(pairs: Pairs) -> Flags:
    return ~overlap(pairs.a, pairs.b, pairs.value)


@of_schedules
def MaxDays(scope: Scope) -> Excess:
    return max_days(scope)


@of_schedules
def MaxDayLoad(scope: Scope) -> Excess:
    load = scope.schedules.daily(scope.schedules.places.end - scope.schedules.places.start)
    return Excess(load - scope.daily_value, load)


@of_schedules
def MaxBreaks(scope: Scope) -> Excess:
    breaks = scope.schedules.daily(1, _blocks(scope).cell) - 1
    return Excess(breaks - scope.daily_value, breaks)


@of_schedules
def MaxBlock(scope: Scope) -> Excess:
    """A block whose classes all start together is spared, as by the organisers' solver."""
    blocks = _blocks(scope)
    long = blocks.end - blocks.start > scope.value[blocks.cell // scope.schedules.days]
    return Excess.each(
        scope.schedules.daily(long & (blocks.start < blocks.last_start), blocks.cell)
    )


def _nested(a: np.ndarray, b: np.ndarray) -> Flags:
    return (a & b == a) | (a & b == b)


def _blocks(scope: Scope) -> Runs:
    return scope.schedules.blocks(scope.column("gap")[scope.schedules.owner])
