"""Who suffers each part of the soft cost."""

from islands.check.entries import Wish
from islands.check.itc2019 import describe
from islands.check.itc2019.placement import ClassPlacement
from islands.check.tables import listing
from islands.check.tables.placement import Placement
from islands.check.wish_list import Wishes
from islands.model.problem import Problem
from islands.model.timetable import Timetable

__all__ = ["Wish", "Wishes", "unmet_wishes"]


def unmet_wishes(problem: Problem, timetable: Timetable) -> Wishes:
    """Their costs add up to the soft cost, before it is rounded."""
    if problem.offerings is not None:
        return Wishes.of(problem, describe.wish_groups(ClassPlacement(problem, timetable)))
    return Wishes.of(problem, listing.wish_groups(Placement(problem, timetable)))
