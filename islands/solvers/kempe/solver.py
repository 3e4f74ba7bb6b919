"""The Kempe-chain solver, as the registry sees it."""

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.operators import Operators
from islands.model.problem import Problem
from islands.solvers import annealing
from islands.solvers.jit.compiling import IS_INTERPRETED
from islands.solvers.kempe.spreading import spread_over_days
from islands.solvers.rooms import settle_rooms
from islands.solvers.solver import Solver

_MOST_SLOTS = 255  # a slot, and a count of slots, is kept in a byte
_LAST_PERIOD = 62  # a day's periods are the bits of a signed word


def _unsupported(problem: Problem) -> list[str]:
    week = problem.week
    parts = {
        f"over {_MOST_SLOTS} periods a week": week.slots > _MOST_SLOTS,
        f"over {_LAST_PERIOD} periods a day": week.number.max() > _LAST_PERIOD,
        # Its vector instructions have no twins in plain Python.
        "a debugger": IS_INTERPRETED,
    }
    return [part for part, present in parts.items() if present] + problem.beyond_plain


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
    unsupported=_unsupported,
    settings=annealing.SETTINGS
    | {"search.kempe_chains", "search.loosening", "search.fixed_loosening"},
    new_operators=_new_operators,
    finish=lambda problem, timetable: settle_rooms(problem, spread_over_days(problem, timetable)),
    load_other_kernels=_load_relaxation,
)
