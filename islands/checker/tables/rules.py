"""A function for each rule of `model/rule_types.py`, which counts its breaches."""

from collections.abc import Callable

import numpy as np

from islands.checker.attendance import bits, sums
from islands.checker.tables.calendar import DAY, count_bits, span
from islands.checker.tables.subjects import Excess, Scope
from islands.model.arrays import Flags

Checker = Callable[[Scope], Excess]
CHECKERS: dict[str, Checker] = {}


def checker(function: Checker) -> Checker:
    CHECKERS[function.__name__] = function
    return function


# Teachers and students. A period with two classes at once is one period of class.


@checker
def max_per_day(scope: Scope) -> Excess:
    load = count_bits(scope.diaries.busy)
    return Excess(load - scope.daily_value, load)


@checker
def min_per_day(scope: Scope) -> Excess:
    load = count_bits(scope.diaries.busy)
    return Excess((scope.daily_value - load) * (load > 0), load)


@checker
def max_in_a_row(scope: Scope) -> Excess:
    return _runs_beyond(scope.diaries.busy, scope.daily_value)


@checker
def max_days(scope: Scope) -> Excess:
    days = _days_used(scope)
    return Excess(days - scope.value, days)


@checker
def max_gaps_per_day(scope: Scope) -> Excess:
    idle = _idle(scope)
    return Excess(idle - scope.daily_value, idle)


@checker
def max_gaps(scope: Scope) -> Excess:
    idle = _idle(scope).sum(axis=1)
    return Excess(idle - scope.value, idle)


@checker
def free_periods(scope: Scope) -> Excess:
    diaries, subjects = scope.diaries, scope.subjects
    wanted = subjects.column([bits(row.periods) for row in subjects.rows])
    free = count_bits(wanted[:, None] & ~diaries.busy)
    return Excess(scope.daily_value - free, free, diaries.periods & wanted[diaries.owner] != 0)


@checker
def isolated(scope: Scope) -> Excess:
    diaries = scope.diaries
    beside = span(diaries.start - 1, diaries.end + 1) & ~diaries.periods
    alone = diaries.busy.ravel()[diaries.cell] & beside == 0
    return _each(diaries.daily(alone), alone)


@checker
def max_building_changes(scope: Scope) -> Excess:
    leaves = np.zeros(len(scope.diaries.owner), bool)
    leaves[scope.diaries.journeys()[0]] = True
    changes = scope.diaries.daily(leaves)
    return Excess(changes - scope.daily_value, changes)


@checker
def no_clash(scope: Scope) -> Excess:
    return no_overlap(scope)


# Events


@checker
def days_apart(scope: Scope) -> Excess:
    diaries = scope.diaries
    held = diaries.daily()
    days = np.arange(held.shape[1])
    too_close = abs(days[:, None] - days) < scope.value[:, None, None]  # [subject, day, day]
    near = (too_close * held[:, None, :]).sum(axis=2)
    others = np.maximum(near.ravel()[diaries.cell] - 1, 0)
    return _each(diaries.weekly(others) // 2, others > 0)


@checker
def min_days(scope: Scope) -> Excess:
    subjects, placement, days = scope.subjects, scope.placement, _days_used(scope)
    meets = placement.calendar.weeks[subjects.members] & scope.weeks != 0
    meetings = placement.problem.meetings[subjects.members] * meets
    meetings = sums(subjects.subject_of, meetings, len(days))
    named = subjects.joint[subjects.row] & (meetings > 0)
    return Excess(np.where(named, scope.value, np.minimum(scope.value, meetings)) - days, days)


@checker
def one_day(scope: Scope) -> Excess:
    return _beyond_the_first(scope, scope.diaries.day)


@checker
def same_start(scope: Scope) -> Excess:
    return _beyond_the_first(scope, scope.diaries.start)


@checker
def same_time(scope: Scope) -> Excess:
    return _beyond_the_first(scope, scope.diaries.day * DAY + scope.diaries.start)


@checker
def same_room(scope: Scope) -> Excess:
    return _beyond_the_first(scope, scope.placement.room[scope.diaries.meeting])


@checker
def no_overlap(scope: Scope) -> Excess:
    diaries = scope.diaries
    later = diaries.overlaps()
    order = np.lexsort((diaries.start, diaries.cell))
    places = np.arange(len(order))
    reach = np.maximum.accumulate(places + later[order])  # the last entry that any so far overlaps
    involved = later > 0
    involved[order[1:]] |= reach[:-1] >= places[1:]
    return _each(diaries.daily(later), involved)


@checker
def consecutive(scope: Scope) -> Excess:
    diaries = scope.diaries
    follows = (diaries.day[1:] == diaries.day[:-1]) & (diaries.start[1:] == diaries.end[:-1])
    late = np.zeros(len(diaries.owner), bool)
    late[1:] = (diaries.owner[1:] == diaries.owner[:-1]) & ~follows
    return _each(diaries.weekly(late), late | np.roll(late, -1))


@checker
def prefer_rooms(scope: Scope) -> Excess:
    diaries, subjects = scope.diaries, scope.subjects
    liked = np.zeros((len(subjects.rows), len(scope.placement.problem.rooms) + 1), bool)
    for number, row in enumerate(subjects.rows):
        liked[number, list(row.rooms)] = True
    room = np.maximum(scope.placement.room[diaries.meeting], -1)  # the last column is no room
    elsewhere = ~liked[subjects.row[diaries.owner], room]
    return _each(diaries.weekly(elsewhere), elsewhere)


@checker
def enough_seats(scope: Scope) -> Excess:
    placement = scope.placement
    housed, standing = placement.housed, np.zeros(len(placement.room), np.int64)
    seats = placement.problem.capacity[placement.room[housed]]
    standing[housed] = np.maximum(placement.seats[placement.event[housed]] - seats, 0)
    standing = standing[scope.diaries.meeting]
    return _each(scope.diaries.weekly(standing), standing > 0)


# The configured rules, and wishes about time


@checker
def last_slot(scope: Scope) -> Excess:
    diaries, week = scope.diaries, scope.placement.problem.week
    last = np.int64(1) << week.number[week.last]
    return _each(count_bits(diaries.busy & last), diaries.periods & last[diaries.day] != 0)


@checker
def three_in_a_row(scope: Scope) -> Excess:
    return _runs_beyond(scope.diaries.busy, 2)


@checker
def single_class(scope: Scope) -> Excess:
    # A plain problem keeps the competitions' reading, that classes which clash count as one.
    plain = scope.placement.problem.extras is None
    classes = count_bits(scope.diaries.busy) if plain else scope.diaries.daily()
    return _each((classes == 1).astype(np.int64))


@checker
def same_day(scope: Scope) -> Excess:
    meetings = scope.diaries.daily()
    return Excess(meetings - 1, meetings)


@checker
def unavailable(scope: Scope) -> Excess:
    diaries, subjects, calendar = scope.diaries, scope.subjects, scope.placement.calendar
    # Where one week stands for the whole term, a row counts if it names any week of the term.
    weeks = calendar.term if len(calendar.problem.scored_weeks) == 1 else scope.weeks
    unwanted = subjects.column(
        [calendar.periods_of(row) * bool(bits(row.weeks) & weeks) for row in subjects.rows]
    )
    used = diaries.periods & unwanted.ravel()[diaries.cell] != 0
    return _each(count_bits(diaries.busy & unwanted), used)


def _each(breaches: np.ndarray, at_fault: Flags | None = None) -> Excess:
    """For a rule with no allowance."""
    return Excess(breaches, breaches, at_fault)


def _days_used(scope: Scope) -> np.ndarray:
    return (scope.diaries.busy != 0).sum(axis=1)


def _runs_beyond(busy: np.ndarray, limit: np.ndarray | int) -> Excess:
    """Periods that have `limit` busy periods just before them, and the longest run."""
    beyond, longest = np.zeros_like(busy), np.zeros_like(busy)
    ends, before = busy, 0  # the periods with at least `before` busy periods just before them
    while ends.any():
        beyond += count_bits(ends) * (limit == before)
        longest += ends != 0
        ends, before = ends & ends << 1, before + 1
    return Excess(beyond, longest)


def _idle(scope: Scope) -> np.ndarray:
    """[subject, day] Free periods between two classes in which the person could have one."""
    busy, subjects, calendar = scope.diaries.busy, scope.subjects, scope.placement.calendar
    up_to_last = busy.copy()
    for shift in 1, 2, 4, 8, 16, 32:
        up_to_last |= up_to_last >> shift
    from_first = -(busy & -busy)
    possible = calendar.periods & ~calendar.never(subjects.kind, scope.weeks)[subjects.owner]
    return count_bits(up_to_last & from_first & possible & ~busy)


def _beyond_the_first(scope: Scope, values: np.ndarray) -> Excess:
    """Different values among a subject's entries, of which negative ones do not count."""
    width, given = int(values.max(initial=0)) + 1, values >= 0
    distinct = np.unique(scope.diaries.owner[given] * width + values[given])
    used = np.bincount(distinct // width, minlength=scope.diaries.count)
    return Excess(used - 1, used)
