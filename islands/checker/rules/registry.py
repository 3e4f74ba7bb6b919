"""The decorators that make a function the checker of the rule with its name."""

from collections.abc import Callable, Sequence
from functools import partial

from islands.checker.checks.check import Check
from islands.checker.checks.pairs import PairCheck, Pairs
from islands.checker.checks.weekly import WeeklyCheck
from islands.checker.subjects import Excess, Scope
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.rules import Rule

CHECKERS: dict[str, Callable[[Problem, Sequence[Rule]], Check]] = {}


def of_schedules(function: Callable[[Scope], Excess]) -> Callable[[Scope], Excess]:
    """It counts the breaches in each of some schedules."""
    CHECKERS[function.__name__] = partial(WeeklyCheck, function=function)
    return function


def of_pairs(function: Callable[[Pairs], Flags]) -> Callable[[Pairs], Flags]:
    """It says whether each of some pairs of meetings keeps the rule."""
    CHECKERS[function.__name__] = partial(PairCheck, keeps=function)
    return function
