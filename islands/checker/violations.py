"""Each broken hard rule, in words."""

from islands.checker.entries import Violation
from islands.checker.itc2019 import describe
from islands.checker.itc2019.placement import ClassPlacement
from islands.checker.tables import violations as in_tables
from islands.checker.tables.placement import Placement
from islands.model.problem import Problem
from islands.model.timetable import Timetable

__all__ = ["Violation", "violations"]


def violations(problem: Problem, timetable: Timetable) -> list[Violation]:
    """What the placed meetings break. People who suffer the same clash share one entry."""
    if problem.offerings is not None:
        return list(describe.violations(ClassPlacement(problem, timetable)))
    return list(in_tables.violations(Placement(problem, timetable)))
