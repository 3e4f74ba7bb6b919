"""Jat and Yang's solver, as the registry sees it."""

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config, PaperSettings
from islands.evolve.operators import Operators
from islands.model.problem import Problem
from islands.solvers.rooms import settle_rooms
from islands.solvers.solver import Solver


def _unsupported(problem: Problem) -> list[str]:
    from islands.solvers.paper.operators import unsupported

    return unsupported(problem)


def _new_operators(
    problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
) -> Operators:
    from islands.solvers.paper.operators import PaperOperators

    return PaperOperators(problem, config.paper, seed)


SOLVER = Solver(
    name="paper's",
    unsupported=_unsupported,
    settings=frozenset(f"paper.{key}" for key in PaperSettings.model_fields),
    new_operators=_new_operators,
    finish=settle_rooms,
)
