"""Dropping times that can never be used, and choosing among rooms that cost the same."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import routine
from islands.solvers.general.kernels.pairs import pair_cost
from islands.solvers.general.kernels.placement import (
    assign,
    keep,
    lift,
    own_price,
    put,
    sets_price,
)
from islands.solvers.general.kernels.rooms import any_free_room, is_free, random_room, room_count
from islands.solvers.general.kernels.state import Search


@routine
def _is_possible(search: Search, lesson: int, option: int) -> bool:
    time = search.classes.option_time[option]
    if pair_cost(search, lesson, time, c.ANY_ROOM, 0)[1]:
        return False
    return any_free_room(search, lesson, time, c.ANY_ROOM) != c.ANY_ROOM


@routine
def prune(search: Search) -> None:
    """Drop the times that clash with classes that have only one, until no more can be dropped.

    A class that would lose every time keeps them. The state is left fit only to be emptied.
    """
    has_changed = True
    classes = search.classes
    while has_changed:
        has_changed = False
        for lesson in range(len(classes.option)):
            if classes.option[lesson] >= 0:
                continue
            first = kept = classes.options[lesson, 0]
            for option in range(first, classes.options[lesson, 1]):
                if _is_possible(search, lesson, option):
                    classes.option_time[kept] = classes.option_time[option]
                    classes.option_cost[kept] = classes.option_cost[option]
                    kept += 1
            if kept > first:
                classes.options[lesson, 1] = kept
            if kept == first + 1:
                only = random_room(search, lesson) if room_count(search, lesson) == 1 else c.NO_ROOM
                lift(search, lesson, 0, 0)
                assign(search, lesson, first, only)
                keep(search)
                has_changed = True


@routine
def _siblings_served(search: Search, lesson: int, room: int) -> int:
    """How many of the event's other meetings are in the room, or could be."""
    classes, head, count = search.classes, search.sections.head[lesson], 0
    for other in range(head, search.sections.end[head]):
        if classes.option[other] >= 0:
            could_come = other > lesson and is_free(search, classes.time[other], room)
            count += classes.room[other] == room or could_come
    return count


@routine
def settle_rooms(search: Search) -> None:
    """Where it costs nothing: the plainest room, then one for a whole event, then the snuggest."""
    classes, rooms = search.classes, search.rooms
    for lesson in range(len(classes.option)):
        option, time, own = classes.option[lesson], classes.time[lesson], classes.room_list[lesson]
        if option < 0 or room_count(search, lesson) == 1:
            continue
        chosen = classes.room[lesson]
        least = (lift(search, lesson, 0, 0) + 1e-3, 0, 0)
        for entry in range(rooms.first_listed[own], rooms.first_listed[own + 1]):
            room = rooms.listed[entry]
            if not is_free(search, time, room):
                continue
            pairs, blockers = pair_cost(search, lesson, time, room, 0)
            price = own_price(search, lesson, option, room, pairs)
            price += sets_price(search, lesson, time, room)
            key = (price, rooms.features[room], -_siblings_served(search, lesson, room))
            if not blockers and key < least:
                chosen, least = room, key
        put(search, lesson, option, chosen)
        keep(search)
