"""Changes to the options and their costs before the search begins."""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels import entry
from islands.solvers.general.kernels.state import Search
from islands.solvers.general.model import firsts, whole
from islands.solvers.general.numbering import Numbering
from islands.solvers.general.scales import CHANGES_PER_MOVE
from islands.solvers.general.section_tables import enrolled_from


def pruned(search: Search) -> Search:
    """Without the times that classes with no choice rule out."""
    classes = search.classes
    entry.perform(search, entry.PRUNE, 0, 0.0)
    for array in search.times.near, search.rooms.occupants, classes.time, classes.room:
        array.fill(0)
    classes.option.fill(-1)
    counts = np.diff(classes.options)[:, 0]
    owner = np.repeat(np.arange(len(counts)), counts)
    first = firsts(owner, len(counts))
    kept = np.arange(len(owner)) + (classes.options[:, 0] - first[:-1])[owner]
    rooms = np.diff(search.rooms.first_listed)[classes.room_list]
    return search._replace(
        classes=classes._replace(
            options=whole(np.column_stack([first[:-1], first[1:]])),
            option_time=classes.option_time[kept],
            option_cost=classes.option_cost[kept],
            movable=whole(np.flatnonzero(counts * rooms > 1)),
        )
    )


def take_out_unavoidable(search: Search) -> int:
    """Make each class's cheapest time and room free, so that budgets cut moves short sooner.

    Gives what was taken out.
    """
    classes, rooms = search.classes, search.rooms
    counts = np.diff(classes.options)[:, 0]
    owner, least = np.repeat(np.arange(len(counts)), counts), np.full(len(counts), c.HARD)
    np.minimum.at(least, owner, classes.option_cost)
    classes.option_cost[:] -= least[owner]
    cheapest = rooms.cost.min(axis=1, where=rooms.cost >= 0, initial=c.HARD, keepdims=True)
    np.subtract(rooms.cost, cheapest, out=rooms.cost, where=rooms.cost >= 0)
    return int((least + cheapest[classes.room_list, 0])[counts > 0].sum())


def charged_for_changes(
    problem: Problem, search: Search, numbering: Numbering, move_cost: int
) -> Search:
    """With a cost for leaving the time, room or section of the earlier timetable."""
    previous, classes = problem.previous, search.classes
    assert previous is not None
    earlier = previous.slots[numbering.option_class]
    classes.option_cost[(earlier != NOWHERE) & (earlier != numbering.option_slot)] += move_cost
    housed = previous.rooms >= 0
    classes.usual_room[housed] = previous.rooms[housed] + c.FIRST_ROOM
    given, _ = enrolled_from(problem, search.sections, previous.sections)
    search.sections.earlier[:] = np.where(given == problem.meeting_count, -1, given)
    return search._replace(change_cost=-(-move_cost // CHANGES_PER_MOVE))
