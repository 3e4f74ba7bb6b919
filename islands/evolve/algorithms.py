"""From a configuration to its operators."""

from collections.abc import Callable

import numpy as np
from numba.core import event

from islands.config import Config
from islands.evolve.operators import Operators
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.search.jit import compile_lock


def new_operators(problem: Problem, config: Config, seed: np.random.SeedSequence) -> Operators:
    # Imported on demand: each set of kernels takes a while to load.
    if config.search.operators == "paper":
        from islands.evolve.paper_operators import PaperOperators

        return PaperOperators(problem, config.paper, seed)
    from islands.evolve.annealing import AnnealingOperators

    return AnnealingOperators(problem, config.search, seed)


class _FirstCompile(event.Listener):
    def __init__(self, on_compile: Callable[[], None] | None) -> None:
        self._on_compile = on_compile

    def on_start(self, _: event.Event) -> None:
        on_compile, self._on_compile = self._on_compile, None
        if on_compile is not None:
            on_compile()

    def on_end(self, _: event.Event) -> None:
        pass


def compile_kernels(
    problem: Problem, config: Config, on_compile: Callable[[], None] | None = None
) -> None:
    """Load the kernels that this run needs from the cache, or compile them into it."""
    tiny = Problem.build(enrolment=relation([0, 0], [0, 1], (1, 2)), capacity=[1])
    with compile_lock(), event.install_listener("numba:compile", _FirstCompile(on_compile)):
        operators = new_operators(tiny, config, np.random.SeedSequence(0))
        operators.pace(0.0, 1)
        first = operators.improve(operators.create())
        operators.improve(operators.mutate(operators.cross(first, first)))
