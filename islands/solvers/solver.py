"""What a solver offers to the rest of the program."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.errors import InputError
from islands.evolve.operators import Operators
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True, kw_only=True)
class Solver:
    """Each solver's `solver.py` makes one, and imports its kernels only on demand."""

    name: str
    # What the problem uses that the solver cannot honour, in words. Empty if it can take it.
    unsupported: Callable[[Problem], list[str]]
    # The keys of the tables `search` and `paper` that it reads, besides `search.operators`.
    settings: frozenset[str]
    new_operators: Callable[[Problem, Config, Budget, np.random.SeedSequence], Operators]
    # Chooses among timetables that the search cannot tell apart. It never raises the cost.
    finish: Callable[[Problem, Timetable], Timetable]
    # Calls, on a tiny problem, any kernel that a first few operations would not reach.
    load_other_kernels: Callable[[Problem], None] = lambda _: None
    # Other solvers that it hands some of the work to.
    helpers: Callable[[Problem, Config], list["Solver"]] = lambda *_: []


def refuse(problem: Problem, name: str, unsupported: list[str]) -> None:
    """A solver never ignores a rule that it does not know."""
    if unsupported:
        raise InputError(
            f"{problem.name}: the {name} operators cannot honour {' or '.join(unsupported)}. "
            "Use the default configuration for this problem."
        )
