"""Classes that move with another, because rules tie them to it.

A course that has a class in each of twelve weeks, all to be at the same time, could never change
its time one class at a time. So its classes are lifted together, and put back like any others.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.pairs import is_moving, link_holds
from islands.solvers.general.kernels.placement import LESSON, OPTION, ROOM, lift
from islands.solvers.general.kernels.state import LIFTED, Search

_MOST_FOLLOWERS = 32


@inline
def _ties(search: Search, group: int, changes_time: bool) -> bool:
    kind = search.groups.rules[group, c.KIND]
    if not changes_time:
        return kind == c.ROOMS_USED
    is_one_day = kind == c.MAX_DAYS and search.groups.rules[group, c.VALUE] == 1
    return is_one_day or c.STARTS_USED <= kind <= c.CONSECUTIVE


@routine
def has_followers(search: Search, lesson: int, time: int, room: int) -> bool:
    """Whether `lift_followers` would find any, if the class were to go there."""
    pairs, groups = search.pairs, search.groups
    old_time, old_room = search.classes.time[lesson], search.classes.room[lesson]
    for link in range(pairs.first_link[2 * lesson], pairs.first_link[2 * lesson + 2]):
        held = link_holds(search, link, old_time, old_room)
        if held and not link_holds(search, link, time, room):
            return True
    for entry in range(groups.first_of_class[lesson], groups.first_of_class[lesson + 1]):
        if _ties(search, groups.of_class[entry], time != old_time):
            return True
    return False


@routine
def lift_followers(search: Search, time: int, room: int) -> float:
    """Lift those whose rules the move's first class would break there. Give what that saves."""
    pairs, groups, move, saved = search.pairs, search.groups, search.move, 0.0
    lesson, old_room = move.lifted[0, LESSON], move.lifted[0, ROOM]
    old_time = search.classes.option_time[move.lifted[0, OPTION]]
    for link in range(pairs.first_link[2 * lesson], pairs.first_link[2 * lesson + 2]):
        if move.counts[LIFTED] > _MOST_FOLLOWERS:
            return saved
        held = link_holds(search, link, old_time, old_room)
        if held and not link_holds(search, link, time, room):
            saved += lift(search, pairs.links[link, c.OTHER], 0, 1)
    for entry in range(groups.first_of_class[lesson], groups.first_of_class[lesson + 1]):
        group = groups.of_class[entry]
        first, stop = groups.first_member[group], groups.first_member[group + 1]
        if stop - first <= _MOST_FOLLOWERS and _ties(search, group, time != old_time):
            for member in range(first, stop):
                other = groups.members[member]
                if search.classes.option[other] >= 0 and not is_moving(search, other):
                    saved += lift(search, other, 0, 1 if time != old_time else 0)
    return saved
