"""Meetings that move with another, because rules tie them to it.

A course that has a meeting in each of twelve weeks, all to be at the same time, could never change
its time one meeting at a time. So its meetings are lifted together, and put back like any others.
"""

from islands.solvers.general.kernels.costs.pairs import link_holds
from islands.solvers.general.kernels.moves.placement import lift, may_lift
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search

_MOST_FOLLOWERS = 32


@inline
def _ties(search: Search, group: int, changes_time: bool) -> bool:
    rule = search.groups.rules[group]
    return (rule.ties_times if changes_time else rule.ties_rooms) != 0


@routine
def has_followers(search: Search, meeting: int, time: int, room: int) -> bool:
    """Whether `lift_followers` would find any, if the meeting were to go there."""
    pairs, groups = search.pairs, search.groups
    old_time, old_room = search.meetings.time[meeting], search.meetings.room[meeting]
    for link in range(pairs.first_link[2 * meeting], pairs.first_link[2 * meeting + 2]):
        held = link_holds(search, link, old_time, old_room)
        if held and not link_holds(search, link, time, room):
            return True
    for entry in range(groups.first_of_meeting[meeting], groups.first_of_meeting[meeting + 1]):
        if _ties(search, groups.of_meeting[entry], time != old_time):
            return True
    return False


@routine
def lift_followers(search: Search, time: int, room: int) -> float:
    """Lift those whose rules the move's first meeting would break there. Give what that saves."""
    pairs, groups, move, saved = search.pairs, search.groups, search.move, 0.0
    meeting, old_room = move.lifted[0].meeting, move.lifted[0].room
    old_time = search.meetings.option_time[move.lifted[0].option]
    for link in range(pairs.first_link[2 * meeting], pairs.first_link[2 * meeting + 2]):
        if move.counts.lifted > _MOST_FOLLOWERS:
            return saved
        other, held = pairs.links[link].other, link_holds(search, link, old_time, old_room)
        if held and not link_holds(search, link, time, room) and may_lift(search, other):
            saved += lift(search, other, 0, 1)
    for entry in range(groups.first_of_meeting[meeting], groups.first_of_meeting[meeting + 1]):
        group = groups.of_meeting[entry]
        first, stop = groups.first_member[group], groups.first_member[group + 1]
        if stop - first <= _MOST_FOLLOWERS and _ties(search, group, time != old_time):
            for member in range(first, stop):
                other = groups.members[member]
                if may_lift(search, other):
                    saved += lift(search, other, 0, 1 if time != old_time else 0)
    return saved
