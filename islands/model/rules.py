"""The rows of a `rules` table."""

from dataclasses import dataclass
from typing import Literal

RuleKind = Literal["teacher", "student", "event"]


@dataclass(frozen=True, kw_only=True)
class Rule:
    type: str  # a key of `rule_types.RULE_TYPES`
    kind: RuleKind
    # Indices of that kind, each once, in the order named; a parent group is given as its
    # subgroups. Empty for a blank name: every teacher or student, or each event by itself.
    members: tuple[int, ...] = ()
    value: int = 0
    periods: tuple[int, ...] = ()  # period numbers, for `free_periods`
    rooms: tuple[int, ...] = ()  # for `prefer_rooms`
    weight: int | None = None  # None if it must hold
    place: str = ""  # such as "rules.csv, row 4"
