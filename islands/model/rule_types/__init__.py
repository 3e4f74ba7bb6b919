"""Every type of rule, declared once: readers, the configuration and all reports take it from here.

A new rule needs a declaration in `people.py` or `events.py`, a function of the same name in
`checker/rules/`, and its kernel.
"""

from islands.model.rule_types.built_in import BUILT_IN_RULES
from islands.model.rule_types.configured import CONFIGURED_RULES, UNAVAILABLE
from islands.model.rule_types.declaration import RuleType, by_name
from islands.model.rule_types.distributions import DISTRIBUTIONS
from islands.model.rule_types.events import EVENT_RULES
from islands.model.rule_types.people import PEOPLE_RULES

__all__ = [
    "ALL_RULES",
    "CONFIGURED_RULES",
    "DISTRIBUTION_TYPES",
    "RULE_TYPES",
    "RuleType",
    "describe",
]

RULE_TYPES = PEOPLE_RULES | EVENT_RULES  # those that a `rules` table can name
ALL_RULES = RULE_TYPES | CONFIGURED_RULES | by_name(UNAVAILABLE) | DISTRIBUTIONS | BUILT_IN_RULES

# Each type of distribution, with the competition's letters for its parameters.
DISTRIBUTION_TYPES = {name: rule.letters or () for name, rule in DISTRIBUTIONS.items()}


def describe(part: str) -> str:
    """What a key of `Score.soft_by_rule` counts."""
    return "Penalties of soft distributions" if part == "distribution" else ALL_RULES[part].breach
