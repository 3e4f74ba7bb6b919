"""The final choice of rooms, for every solver: a search takes any room that costs no more.

In order of importance, a meeting keeps its earlier room when re-planning, stays out of special
rooms that it does not need, shares a room with its event's other meetings, and has the plainest and
snuggest room. None of this raises the cost.
"""

from dataclasses import replace

from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.rooms.assignment import Assignment
from islands.solvers.rooms.numbering import numbered
from islands.solvers.rooms.restrictions import Restrictions


def settle_rooms(problem: Problem, timetable: Timetable) -> Timetable:
    """The same times in the best rooms. If two meetings clash in a room, no room changes."""
    timetable = numbered(problem, timetable)
    restrictions = Restrictions(problem, timetable)
    if restrictions.is_fixed.all():
        return timetable
    assignment = Assignment(problem, timetable, restrictions)
    if assignment.is_sound:
        assignment.improve()
    return replace(timetable, rooms=assignment.rooms)
