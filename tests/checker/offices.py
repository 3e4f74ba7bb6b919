"""Small problems with extras, written out by hand."""

from dataclasses import replace

from islands.model.extras import Extras
from islands.model.rule_types import CONFIGURED_RULES
from islands.model.rules import Rule
from islands.model.weights import Weights

NO_WEIGHTS = Weights(**dict.fromkeys(CONFIGURED_RULES, 0))
UNPLACED = (-1, -1)


def extended(problem, *rules, weights=NO_WEIGHTS, **given):
    """The rules are numbered as the rows of a table."""
    rules = tuple(replace(row, place=f"rules.csv, row {n}") for n, row in enumerate(rules, 2))
    return replace(problem, extras=Extras.build(problem, rules=rules, **given), weights=weights)


def rule(name, kind, value=0, **given):
    return Rule(type=name, kind=kind, value=value, **given)
