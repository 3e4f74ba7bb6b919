"""Changes to the options and their costs before the search begins."""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels import entry
from islands.solvers.general.kernels.state import Search
from islands.solvers.general.lowering.arrays import lengths_of, owners_of, ranges
from islands.solvers.general.lowering.focus import focus_on
from islands.solvers.general.lowering.numbering import Numbering
from islands.solvers.general.lowering.scales import CHANGES_PER_MOVE
from islands.solvers.general.lowering.sections import enrolled_from


def pruned(search: Search) -> Search:
    """Without the times that meetings with no choice rule out."""
    meetings = search.meetings
    entry.perform(search, entry.PRUNE)
    for array in search.cells.near, search.rooms.occupants, meetings.time, meetings.room:
        array.fill(0)
    meetings.option.fill(-1)
    counts = lengths_of(meetings.options)
    owner = owners_of(counts)
    options = ranges(counts)
    kept = np.arange(len(owner)) + (meetings.options["first"] - options["first"])[owner]
    search = search._replace(
        meetings=meetings._replace(
            options=options,
            option_time=meetings.option_time[kept],
            option_cost=meetings.option_cost[kept],
        )
    )
    return search._replace(focus=focus_on(search, np.ones(len(counts), bool)))


def take_out_unavoidable(search: Search) -> int:
    """Make each meeting's cheapest time and room free, so that budgets cut moves short sooner.

    Gives what was taken out.
    """
    meetings, rooms = search.meetings, search.rooms
    counts = lengths_of(meetings.options)
    owner, least = owners_of(counts), np.full(len(counts), c.HARD)
    np.minimum.at(least, owner, meetings.option_cost)
    meetings.option_cost[:] -= least[owner]
    cheapest = rooms.cost.min(axis=1, where=rooms.cost >= 0, initial=c.HARD, keepdims=True)
    np.subtract(rooms.cost, cheapest, out=rooms.cost, where=rooms.cost >= 0)
    return int((least + cheapest[meetings.room_list, 0])[counts > 0].sum())


def charged_for_changes(
    problem: Problem, search: Search, numbering: Numbering, move_cost: int
) -> Search:
    """With a cost for leaving the time, room or section of the earlier timetable."""
    previous, meetings = problem.previous, search.meetings
    assert previous is not None
    earlier = previous.slots[numbering.option_meeting]
    meetings.option_cost[(earlier != NOWHERE) & (earlier != numbering.option_slot)] += move_cost
    housed = previous.rooms >= 0
    meetings.usual_room[housed] = previous.rooms[housed] + c.FIRST_ROOM
    given, _ = enrolled_from(problem, search.sections, previous.sections)
    search.sections.earlier[:] = np.where(given == problem.meeting_count, -1, given)
    return search._replace(change_cost=-(-move_cost // CHANGES_PER_MOVE))
