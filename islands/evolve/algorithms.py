"""From a configuration to its operators, compiled and ready."""

import threading
from collections.abc import Callable

import numpy as np
from numba.core import event

from islands.config import Config
from islands.evolve.budget import Budget
from islands.evolve.operators import Operators
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.search.jit import compile_lock


def new_operators(
    problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
) -> Operators:
    # Imported on demand: each set of kernels takes a while to load.
    if config.search.operators == "paper":
        from islands.evolve.paper_operators import PaperOperators

        return PaperOperators(problem, config.paper, seed)
    from islands.evolve.annealing import AnnealingOperators

    return AnnealingOperators(problem, config.search, budget, seed)


def check_operators(problem: Problem, config: Config) -> None:
    """Refuse a problem that the configuration cannot honour, before any time goes on compiling."""
    if config.search.operators == "paper":
        from islands.evolve.paper_operators import refuse_what_cannot_be_honoured

        refuse_what_cannot_be_honoured(problem)


def compile_kernels(config: Config, on_compile: Callable[[], None] | None = None) -> None:
    """Load the kernels that a configuration needs from the cache, or compile them into it."""
    try:
        with event.install_listener("numba:compile", _RefuseToCompile()):
            _use_every_kernel(config)
    except _NotCachedError:
        if on_compile is not None:
            on_compile()
        with compile_lock(config.search.operators):
            _use_every_kernel(config)


def _use_every_kernel(config: Config) -> None:
    tiny = Problem.build(enrolment=relation([0, 0], [0, 1], (1, 2)), capacity=[1])
    new_operators(tiny, config, Budget(steps=1), np.random.SeedSequence(0)).rehearse()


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
