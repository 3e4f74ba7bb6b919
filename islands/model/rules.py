"""One constraint: a row of `rules`, a weighted row of `unavailable`, or a distribution."""

from dataclasses import dataclass
from typing import Literal

RuleKind = Literal["teacher", "student", "event", "room"]


@dataclass(frozen=True, kw_only=True, slots=True)
class Rule:
    """A field at its default is left out of fingerprints, so a new one changes none."""

    type: str  # a key of `rule_types.ALL_RULES`
    kind: RuleKind
    # Indices of that kind, each once, in the order named; a parent group is given as its
    # subgroups. Empty for a blank name: every teacher or student, or each event by itself.
    members: tuple[int, ...] = ()
    value: int = 0  # also a distribution's first parameter
    gap: int = 0  # a distribution's second parameter: the longest pause that is no break
    periods: tuple[int, ...] = ()  # period numbers, for `free_periods`
    rooms: tuple[int, ...] = ()  # for `prefer_rooms`
    slots: tuple[int, ...] = ()  # the only ones that count; empty for all
    tags: tuple[int, ...] = ()  # it is only about events with one of them; empty for all
    allowance: int = 0  # breaches a week that are free, for each person
    weeks: tuple[int, ...] = ()  # for `unavailable`; counted from 0
    weight: int | None = None  # None if it must hold
    factor: int = 1  # the weight of all distributions, applied after each one's cost is rounded
    place: str = ""  # such as "rules.csv, row 4" or "distribution 7"
