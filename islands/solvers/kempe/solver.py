"""The Kempe-chain solver, as the registry sees it."""

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.operators import Operators
from islands.model.problem import Problem
from islands.solvers import annealing
from islands.solvers.kempe.spreading import spread_over_days
from islands.solvers.rooms import settle_rooms
from islands.solvers.solver import Solver


def _new_operators(
    problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
) -> Operators:
    from islands.solvers.kempe.operators import KempeOperators

    return KempeOperators(problem, config, budget, seed)


def _load_relaxation(problem: Problem) -> None:
    from islands.solvers.kempe.local_search import LocalSearch
    from islands.solvers.kempe.relaxation import Relaxation

    search = LocalSearch(problem, kempe_chains=True, rng=np.zeros(1, np.int64))
    search.load(search.state.slots)
    Relaxation(search).anneal(steps=1, temperature=1.0, share=0.0)


SOLVER = Solver(
    name="kempe",
    unsupported=lambda problem: problem.beyond_plain,
    settings=annealing.SETTINGS
    | {"search.kempe_chains", "search.loosening", "search.fixed_loosening"},
    new_operators=_new_operators,
    finish=lambda problem, timetable: settle_rooms(problem, spread_over_days(problem, timetable)),
    load_other_kernels=_load_relaxation,
)
