"""The general solver, as the registry sees it."""

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.operators import Operators
from islands.model.problem import Problem
from islands.solvers import annealing
from islands.solvers.general.plain import plain_form
from islands.solvers.kempe.solver import SOLVER as KEMPE
from islands.solvers.rooms import settle_rooms
from islands.solvers.solver import Solver


def _unsupported(problem: Problem) -> list[str]:
    from islands.solvers.general.lowering.build import unsupported

    return unsupported(problem)


def _new_operators(
    problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
) -> Operators:
    from islands.solvers.general.operators import GeneralOperators

    return GeneralOperators(problem, config, budget, seed)


SOLVER = Solver(
    name="general",
    unsupported=_unsupported,
    settings=annealing.SETTINGS,
    new_operators=_new_operators,
    finish=settle_rooms,
    helpers=lambda problem, config: [KEMPE] if plain_form(problem, config) else [],
)
