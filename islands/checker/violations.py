"""Each broken hard rule, in words."""

from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.rules.problem import checks_of
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def violations(problem: Problem, timetable: Timetable) -> list[Breach]:
    """What the placed meetings break. People who suffer the same clash share one entry."""
    placement = Placement(problem, timetable)
    return [each for check in checks_of(problem, True) for each in check.find(placement).worded()]
