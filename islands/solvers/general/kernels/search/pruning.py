"""Dropping times that can never be used."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import pair_cost
from islands.solvers.general.kernels.costs.rooms import (
    any_free_room,
    random_room,
    room_count,
)
from islands.solvers.general.kernels.moves.placement import (
    assign,
    keep,
    lift,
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
