"""What keeps each unplaced event out of a partial timetable."""

from islands.checker.entries import Blocked
from islands.checker.itc2019 import blocked as in_itc2019
from islands.checker.itc2019.placement import ClassPlacement
from islands.checker.tables import blocked as in_tables
from islands.checker.tables.placement import Placement
from islands.model.problem import Problem
from islands.model.timetable import Timetable

__all__ = ["Blocked", "explain_unplaced"]


def explain_unplaced(problem: Problem, timetable: Timetable) -> list[Blocked]:
    """For each event with unplaced meetings, what rules out every time; largest events first."""
    if timetable.placed.all():
        return []
    if problem.offerings is not None:
        return in_itc2019.explain_unplaced(ClassPlacement(problem, timetable))
    return in_tables.explain_unplaced(Placement(problem, timetable))
