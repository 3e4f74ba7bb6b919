"""Rules about the meetings of some events, taken together."""

from collections.abc import Callable
from functools import partial

import numpy as np

from islands.checker.arrays import expand, following, meetings_of, sums
from islands.checker.places import DAY, Places
from islands.checker.rules.registry import of_schedules
from islands.checker.subjects import Excess, Scope
from islands.model.arrays import Flags


@of_schedules
def days_apart(scope: Scope) -> Excess:
    schedules = scope.schedules
    owner, day = schedules.owner, schedules.places.day
    before = np.pad(schedules.daily().cumsum(axis=1), ((0, 0), (1, 0)))  # [owner, day + 1]
    last, first = (
        np.clip(edge, 0, schedules.days)
        for edge in (day + scope.value[owner], day - scope.value[owner] + 1)
    )
    others = np.maximum(before[owner, last] - before[owner, first] - 1, 0)
    return Excess.each(schedules.weekly(others) // 2, others > 0)


@of_schedules
def min_days(scope: Scope) -> Excess:
    subjects, days = scope.subjects, scope.schedules.days_used
    if subjects.kind != "event":
        return Excess((scope.value - days) * (days > 0), days)
    meetings, member = meetings_of(scope.problem, subjects.members)
    meets = scope.problem.calendar.meeting_weeks[meetings] & scope.weeks != 0
    held = sums(subjects.subject_of[member], meets, len(subjects))[scope.subject]
    named = subjects.joint[scope.rule] & (held > 0)
    return Excess(np.where(named, scope.value, np.minimum(scope.value, held)) - days, days)


@of_schedules
def one_day(scope: Scope) -> Excess:
    return _beyond_the_first(scope, scope.schedules.places.day)


@of_schedules
def same_start(scope: Scope) -> Excess:
    return _beyond_the_first(scope, scope.schedules.places.start)


@of_schedules
def same_time(scope: Scope) -> Excess:
    places = scope.schedules.places
    return _beyond_the_first(scope, places.day * DAY + places.start)


@of_schedules
def same_room(scope: Scope) -> Excess:
    return _beyond_the_first(scope, scope.schedules.places.room)


@of_schedules
def no_overlap(scope: Scope) -> Excess:
    later = scope.schedules.overlaps()
    entries = np.arange(len(later))
    reach = np.maximum.accumulate(entries + later)  # the last entry that any so far overlaps
    involved = later > 0
    involved[1:] |= reach[:-1] >= entries[1:]
    return Excess.each(scope.schedules.daily(later), involved)


@of_schedules
def consecutive(scope: Scope) -> Excess:
    return _in_turn(scope, _back_to_back)


@of_schedules
def follows(scope: Scope) -> Excess:
    return _in_turn(scope, partial(_next_after, scope))


@of_schedules
def prefer_rooms(scope: Scope) -> Excess:
    schedules = scope.schedules
    elsewhere = ~scope.lists("rooms", schedules.owner, schedules.places.room)
    return Excess.each(schedules.weekly(elsewhere), elsewhere)


@of_schedules
def enough_seats(scope: Scope) -> Excess:
    problem, places = scope.problem, scope.schedules.places
    needed = scope.placement.seats[problem.event_of[places.meeting]]
    standing = np.maximum(needed - np.append(problem.capacity, [0, 0])[places.room], 0)
    standing *= places.room >= 0
    return Excess.each(scope.schedules.weekly(standing), standing > 0)


@of_schedules
def adjacent_if_same_day(scope: Scope) -> Excess:
    return _pairs(scope, lambda a, b, _: ~_back_to_back(a, b), same_day=True)


@of_schedules
def max_meetings_per_day(scope: Scope) -> Excess:
    meetings = scope.schedules.daily()
    return Excess(meetings - scope.daily_value, meetings)


@of_schedules
def prefer_starts(scope: Scope) -> Excess:
    schedules = scope.schedules
    elsewhere = ~scope.lists("slots", schedules.owner, schedules.places.slot)
    return Excess.each(schedules.weekly(elsewhere), elsewhere)


@of_schedules
def adjacent(scope: Scope) -> Excess:
    return _pairs(scope, lambda a, b, _: ~_next_after(scope, a, b))


@of_schedules
def min_gap(scope: Scope) -> Excess:
    """Two that overlap have no period between them."""
    return _pairs(
        scope,
        lambda a, b, owner: scope.value[owner] - np.maximum(b.start - a.end, 0),
        same_day=True,
    )


@of_schedules
def max_rooms(scope: Scope) -> Excess:
    used = same_room(scope).found
    return Excess(used - scope.value, used)


@of_schedules
def same_room_if_adjacent(scope: Scope) -> Excess:
    def moves(a: Places, b: Places, _: np.ndarray) -> Flags:
        return _back_to_back(a, b) & (a.room != b.room) & (a.room >= 0) & (b.room >= 0)

    return _pairs(scope, moves, same_day=True)


@of_schedules
def max_periods_used(scope: Scope) -> Excess:
    load, at_fault = scope.load()
    return Excess(load.sum(axis=1) - scope.value, load.sum(axis=1), at_fault)


@of_schedules
def max_at_once(scope: Scope) -> Excess:
    schedules, places = scope.schedules, scope.schedules.places
    period, entry = expand(places.start, places.end - places.start)
    counts = scope.in_slots(schedules.owner[entry], places.day[entry], period)
    period, entry = period[counts], entry[counts]
    keys, key, meetings = np.unique(
        schedules.cell[entry] * DAY + period, return_inverse=True, return_counts=True
    )
    cell, most = keys // DAY, np.zeros((schedules.count, schedules.days), int)
    over = np.maximum(meetings - scope.value[cell // schedules.days], 0)
    np.maximum.at(most.ravel(), cell, meetings)
    return Excess(schedules.daily(over, cell), most, sums(entry, over[key], len(schedules.row)) > 0)


@of_schedules
def order(scope: Scope) -> Excess:
    def wrong(a: Places, b: Places, owner: np.ndarray) -> Flags:
        step = _position(scope, owner, b) - _position(scope, owner, a)
        return (step == -1) | ((step == 1) & (a.day == b.day) & (b.start < a.end))

    return _pairs(scope, wrong)


@of_schedules
def min_gap_after(scope: Scope) -> Excess:
    def short(a: Places, b: Places, owner: np.ndarray) -> np.ndarray:
        is_next = _position(scope, owner, b) == _position(scope, owner, a) + 1
        return (scope.value[owner] - (b.start - a.end)) * (is_next & (b.start >= a.end))

    return _pairs(scope, short, same_day=True)


@of_schedules
def max_days_apart(scope: Scope) -> Excess:
    return _pairs(scope, lambda a, b, owner: b.day - a.day - scope.value[owner])


@of_schedules
def same_time_any_week(scope: Scope) -> Excess:
    return same_time(scope)


@of_schedules
def same_room_any_week(scope: Scope) -> Excess:
    return same_room(scope)


@of_schedules
def same_day(scope: Scope) -> Excess:
    meetings = scope.schedules.daily()
    return Excess(meetings - 1, meetings)


def _beyond_the_first(scope: Scope, values: np.ndarray) -> Excess:
    """Different values among an owner's entries, of which negative ones do not count."""
    width, given = int(values.max(initial=0)) + 1, values >= 0
    keys = np.sort(scope.schedules.owner[given] * width + values[given], kind="stable")
    distinct = keys[np.diff(keys, prepend=-1) != 0]
    used = np.bincount(distinct // width, minlength=scope.schedules.count)
    return Excess(used - 1, used)


def _back_to_back(a: Places, b: Places) -> Flags:
    return (a.day == b.day) & (b.start == a.end)


def _next_after(scope: Scope, a: Places, b: Places) -> Flags:
    """Whether `b` has the first period after `a` that day, even if a break lies between."""
    calendar = scope.problem.calendar
    return (
        (a.day == b.day)
        & (b.slot == a.slot + a.end - a.start)
        & (calendar.in_a_row[a.slot] >= a.end - a.start)
    )


def _position(scope: Scope, owner: np.ndarray, places: Places) -> np.ndarray:
    """Counts up through the events of a rule, in the order named."""
    return scope.subjects.position(scope.subject[owner], scope.problem.event_of[places.meeting])


def _in_turn(scope: Scope, follows: Callable[[Places, Places], Flags]) -> Excess:
    """Meetings that do not follow the one before, by the order of their events and then by time."""
    schedules, owner = scope.schedules, scope.schedules.owner
    turn = np.lexsort((_position(scope, owner, schedules.places), owner))
    late, at_fault = np.zeros((2, len(owner)), bool)
    late[1:] = (owner[1:] == owner[:-1]) & ~follows(
        *map(schedules.places.at, (turn[:-1], turn[1:]))
    )
    at_fault[turn] = late | np.roll(late, -1)
    return Excess.each(schedules.weekly(late), at_fault)


def _pairs(
    scope: Scope,
    breaches: Callable[[Places, Places, np.ndarray], np.ndarray],
    same_day: bool = False,
) -> Excess:
    """Adds up the breaches of each pair, given the earlier meeting, the later, and their owner."""
    schedules = scope.schedules
    group, entries = schedules.cell if same_day else schedules.owner, np.arange(len(schedules.row))
    amounts, at_fault = np.zeros(len(entries), np.int64), np.zeros(len(entries), bool)
    for first, second in following(np.searchsorted(group, group, "right") - entries - 1):
        a, b = schedules.places.at(first), schedules.places.at(second)
        found = np.maximum(breaches(a, b, schedules.owner[first]), 0)
        np.add.at(amounts, first, found)
        at_fault[first[found > 0]] = at_fault[second[found > 0]] = True
    return Excess.each((schedules.daily if same_day else schedules.weekly)(amounts), at_fault)
