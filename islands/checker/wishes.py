"""Who suffers each part of the soft cost."""

from islands.checker.entries import Wish
from islands.checker.itc2019 import describe
from islands.checker.itc2019.placement import ClassPlacement
from islands.checker.tables import listing
from islands.checker.tables.placement import Placement
from islands.checker.wish_list import Wishes
from islands.model.problem import Problem
from islands.model.timetable import Timetable

__all__ = ["Wish", "Wishes", "unmet_wishes"]


def unmet_wishes(problem: Problem, timetable: Timetable) -> Wishes:
    """Their costs add up to the soft cost, before it is rounded."""
    if problem.offerings is not None:
        return Wishes.of(problem, describe.wish_groups(ClassPlacement(problem, timetable)))
    return Wishes.of(problem, listing.wish_groups(Placement(problem, timetable)))
