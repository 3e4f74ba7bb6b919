"""Rules about the meetings of some events, taken together."""

import numpy as np

from islands.checker.arrays import meetings_of, sums
from islands.checker.places import DAY
from islands.checker.rules.registry import of_schedules
from islands.checker.subjects import Excess, Scope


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
    schedules, owner = scope.schedules, scope.schedules.owner
    events = scope.problem.event_of[schedules.places.meeting]
    order = np.lexsort((scope.subjects.position(scope.subject[owner], events), owner))
    places = schedules.places.at(order)
    follows = (places.day[1:] == places.day[:-1]) & (places.start[1:] == places.end[:-1])
    late, at_fault = np.zeros((2, len(owner)), bool)
    late[1:] = (owner[1:] == owner[:-1]) & ~follows
    at_fault[order] = late | np.roll(late, -1)
    return Excess.each(schedules.weekly(late), at_fault)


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
