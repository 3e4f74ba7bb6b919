"""The Kempe-chain solver, as the registry sees it."""

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.operators import Operators
from islands.model.problem import Problem
from islands.solvers.kempe.spreading import spread_over_days
from islands.solvers.rooms import settle_rooms
from islands.solvers.solver import Solver


def _new_operators(
    problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
) -> Operators:
    from islands.solvers.kempe.operators import AnnealingOperators

    return AnnealingOperators(problem, config, budget, seed)


SOLVER = Solver(
    name="kempe",
    unsupported=lambda problem: problem.beyond_plain,
    new_operators=_new_operators,
    finish=lambda problem, timetable: settle_rooms(problem, spread_over_days(problem, timetable)),
)
