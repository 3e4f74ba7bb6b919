"""Choosing a problem's solver, compiling it, and building islands that use it."""

import threading
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numba.core import event

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.island import Island
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general.solver import SOLVER as GENERAL
from islands.solvers.jit.cache import take_troubles
from islands.solvers.jit.compiling import compile_lock
from islands.solvers.kempe.solver import SOLVER as KEMPE
from islands.solvers.paper.solver import SOLVER as PAPER
from islands.solvers.solver import Solver, refuse

# For each value of `search.operators`, its solvers from the fastest to the most general.
_CANDIDATES = {"anneal": [KEMPE, GENERAL], "general": [GENERAL], "paper": [PAPER]}


def choose_solver(problem: Problem, config: Config) -> Solver:
    """The fastest solver that can honour everything in the problem."""
    *fast, last = _CANDIDATES[config.search.operators]
    for solver in fast:
        if not solver.unsupported(problem):
            return solver
    refuse(problem, last.name, last.unsupported(problem))
    return last


def ignored_settings(problem: Problem, config: Config, islands: int) -> set[str]:
    """The dotted keys that cannot change such a run."""
    tables = config.model_dump(include={"search", "paper"})
    ignored = {f"{table}.{key}" for table in tables for key in tables[table]}
    ignored -= {"search.operators", *choose_solver(problem, config).settings}
    if islands == 1:
        ignored.add("migration.topology")
    if islands == 1 or config.migration.topology == "none":
        ignored |= {"migration.migrants", "migration.replacement"}
    if problem.previous is None:
        ignored.add("weights.moved")
    return ignored


def new_island(
    problem: Problem,
    config: Config,
    budget: Budget,
    seed: int,
    index: int,
    starts: Sequence[Timetable] = (),
) -> Island:
    operators = partial(choose_solver(problem, config).new_operators, problem, config, budget)
    return Island(operators, config.population, budget, seed, index, starts)


def compile_kernels(
    problem: Problem, config: Config, on_compile: Callable[[], None] | None = None
) -> list[str]:
    """Load the kernels of the problem's solver from the cache, or compile them into it.

    Gives warnings for the user, if the cache is damaged or cannot be written.
    """
    chosen = choose_solver(problem, config)
    for solver in chosen, *chosen.helpers(problem, config):
        try:
            with event.install_listener("numba:compile", _RefuseToCompile()):
                _use_every_kernel(solver, config)
        except _NotCachedError:
            if on_compile is not None:
                on_compile()
            with compile_lock(solver.name):
                _use_every_kernel(solver, config)
    return take_troubles()


def _use_every_kernel(solver: Solver, config: Config) -> None:
    tiny = Problem.build(enrolment=relation([0, 0], [0, 1], (1, 2)), capacity=[1])
    operators = solver.new_operators(tiny, config, Budget(steps=1), np.random.SeedSequence(0))
    first = operators.improve(operators.create())
    operators.improve(operators.mutate(operators.cross(first, first)))
    solver.load_other_kernels(tiny)


class _NotCachedError(Exception):
    pass


class _RefuseToCompile(event.Listener):
    """In this thread only: listeners hear of the whole process."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def on_start(self, _: event.Event) -> None:
        if threading.get_ident() == self._thread:
            raise _NotCachedError

    def on_end(self, _: event.Event) -> None:
        pass
