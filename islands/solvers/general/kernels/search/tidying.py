"""Dropping times that can never be used, and choosing among rooms that cost the same."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import pair_cost
from islands.solvers.general.kernels.costs.rooms import (
    any_free_room,
    is_free,
    random_room,
    room_count,
)
from islands.solvers.general.kernels.moves.placement import (
    assign,
    keep,
    lift,
    own_cost,
    put,
    sets_cost,
)
from islands.solvers.general.kernels.native.linking import routine
from islands.solvers.general.kernels.state import Search


@routine
def _is_possible(search: Search, meeting: int, option: int) -> bool:
    time = search.meetings.option_time[option]
    if pair_cost(search, meeting, time, c.ANY_ROOM, 0)[1]:
        return False
    return any_free_room(search, meeting, time, c.ANY_ROOM) != c.ANY_ROOM


@routine
def prune(search: Search) -> None:
    """Drop the times that clash with meetings that have only one, until no more can be dropped.

    A meeting that would lose every time keeps them. The state is left fit only to be emptied.
    """
    has_changed = True
    meetings = search.meetings
    while has_changed:
        has_changed = False
        for meeting in range(len(meetings.option)):
            if meetings.option[meeting] >= 0:
                continue
            first = kept = meetings.options[meeting].first
            for option in range(first, meetings.options[meeting].stop):
                if _is_possible(search, meeting, option):
                    meetings.option_time[kept] = meetings.option_time[option]
                    meetings.option_cost[kept] = meetings.option_cost[option]
                    kept += 1
            if kept > first:
                meetings.options[meeting].stop = kept
            if kept == first + 1:
                only = (
                    random_room(search, meeting) if room_count(search, meeting) == 1 else c.NO_ROOM
                )
                lift(search, meeting, 0, 0)
                assign(search, meeting, first, only)
                keep(search)
                has_changed = True


@routine
def _siblings_served(search: Search, meeting: int, room: int) -> int:
    """How many of the event's other meetings are in the room, or could be."""
    meetings, head, count = search.meetings, search.sections.head[meeting], 0
    for other in range(head, search.sections.end[head]):
        if meetings.option[other] >= 0:
            could_come = other > meeting and is_free(search, meetings.time[other], room)
            count += meetings.room[other] == room or could_come
    return count


@routine
def settle_rooms(search: Search) -> None:
    """Where it costs nothing: the plainest room, then one for a whole event, then the snuggest."""
    meetings, rooms = search.meetings, search.rooms
    for meeting in range(len(meetings.option)):
        option, time, own = (
            meetings.option[meeting],
            meetings.time[meeting],
            meetings.room_list[meeting],
        )
        if option < 0 or room_count(search, meeting) == 1:
            continue
        chosen = meetings.room[meeting]
        least = (lift(search, meeting, 0, 0) + 1e-3, 0, 0)
        for entry in range(rooms.first_listed[own], rooms.first_listed[own + 1]):
            room = rooms.listed[entry]
            if not is_free(search, time, room):
                continue
            pairs, blockers = pair_cost(search, meeting, time, room, 0)
            cost = own_cost(search, meeting, option, room, pairs)
            cost += sets_cost(search, meeting, time, room)
            key = (cost, rooms.features[room], -_siblings_served(search, meeting, room))
            if not blockers and key < least:
                chosen, least = room, key
        put(search, meeting, option, chosen)
        keep(search)
