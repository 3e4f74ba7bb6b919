"""Leaving meetings out until no hard rule is broken, for a timetable that cannot be completed."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.schedules import schedule_cost
from islands.solvers.general.kernels.moves.making_way import breaches_without
from islands.solvers.general.kernels.moves.placement import NEVER, keep, lift, undo
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search


@inline
def _placed_meeting(search: Search, each: int) -> int:
    """That of an item of `Schedules.of_schedule`, or -1."""
    entry = search.schedules.of_schedule[each]
    meeting = search.schedules.entry_meeting[entry]
    is_placed = search.schedules.active[entry] and search.meetings.option[meeting] >= 0
    return meeting if is_placed else -1


@routine
def _from_schedule(search: Search, schedule: int) -> int:
    """Of a broken day if it has one: the meeting that helps most, and then of the lightest day."""
    schedules, times, chosen, least = search.schedules, search.meetings.time, -1, (1, NEVER, 0)
    first, stop = schedules.first_of[schedule], schedules.first_of[schedule + 1]
    for each in range(first, stop):
        meeting = _placed_meeting(search, each)
        if meeting < 0:
            continue
        day, load = search.times[times[meeting]].day, 0
        for other in range(first, stop):
            sibling = _placed_meeting(search, other)
            load += sibling >= 0 and search.times[times[sibling]].day == day
        is_kept = int(schedules.cost[schedule * schedules.days + day] < c.BREACH)
        key = is_kept, breaches_without(search, schedule, meeting), load
        if key < least:
            chosen, least = meeting, key
    return chosen


@routine
def _from_group(search: Search, group: int) -> int:
    """The meeting without which it has least excess, or -1."""
    groups, chosen, least = search.groups, -1, c.HARD
    for member in range(groups.first_member[group], groups.first_member[group + 1]):
        meeting = groups.members[member]
        if search.meetings.option[meeting] >= 0:
            lift(search, meeting, 0, 0)
            if groups.excess[group] < least:
                chosen, least = meeting, groups.excess[group]
            undo(search)
    return chosen


@routine
def _leave_out(search: Search, meeting: int) -> bool:
    if meeting >= 0:
        lift(search, meeting, 0, 0)
        keep(search)
    return meeting >= 0


@routine
def shed(search: Search) -> None:
    """A meeting that goes can leave somebody else's day short, so this takes several passes."""
    has_changed = True
    while has_changed:
        has_changed = False
        for index in range(len(search.focus.hard_groups)):
            group = search.focus.hard_groups[index]
            if search.groups.excess[group]:
                has_changed |= _leave_out(search, _from_group(search, group))
        for index in range(len(search.focus.hard_schedules)):
            schedule = search.focus.hard_schedules[index]
            if schedule_cost(search, schedule) >= c.BREACH:
                has_changed |= _leave_out(search, _from_schedule(search, schedule))
