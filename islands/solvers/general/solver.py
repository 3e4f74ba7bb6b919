"""The general solver, as the registry sees it."""

from dataclasses import replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.operators import Operators
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers import annealing
from islands.solvers.solver import Solver


def _unsupported(problem: Problem) -> list[str]:
    from islands.solvers.general.lowering.build import unknown_rules

    return [f"the rule {name}" for name in sorted(unknown_rules(problem))]


def _new_operators(
    problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
) -> Operators:
    from islands.solvers.general.operators import GeneralOperators

    return GeneralOperators(problem, config, budget, seed)


def _number_in_time_order(problem: Problem, timetable: Timetable) -> Timetable:
    """An event's meetings of one length are alike, unless pinned or being re-planned."""
    if problem.previous is not None:
        return timetable
    free = np.flatnonzero(~problem.pins.pinned)
    slots, rooms = timetable.slots.copy(), timetable.rooms.copy()
    kinds = problem.calendar.duration[free], problem.event_of[free]
    places = free[np.lexsort((free, *kinds))]
    sources = free[np.lexsort((slots[free], slots[free] == NOWHERE, *kinds))]
    slots[places], rooms[places] = slots[sources], rooms[sources]
    return replace(timetable, slots=slots, rooms=rooms)


SOLVER = Solver(
    name="general",
    unsupported=_unsupported,
    settings=annealing.SETTINGS,
    new_operators=_new_operators,
    finish=_number_in_time_order,
)
