"""Every rule that a `rules` table can name, declared once."""

from dataclasses import dataclass
from typing import Literal

from islands.model.rules import RuleKind

_PEOPLE: tuple[RuleKind, ...] = ("teacher", "student")
_EVENTS: tuple[RuleKind, ...] = ("event",)


@dataclass(frozen=True)
class RuleType:
    name: str
    kinds: tuple[RuleKind, ...]
    value: Literal["number", "rooms"] | None  # what the `value` column holds
    breach: str  # what is counted
    takes_periods: bool = False
    needs_weight: bool = False  # it turns a hard rule into a cost


RULE_TYPES = {
    rule.name: rule
    for rule in (
        RuleType("max_per_day", _PEOPLE, "number", "A period of class over a day's limit"),
        RuleType("min_per_day", _PEOPLE, "number", "A period short on a day with any class"),
        RuleType("max_in_a_row", _PEOPLE, "number", "A period over the limit in an unbroken run"),
        RuleType("max_days", _PEOPLE, "number", "A day with a class, over the limit"),
        RuleType("max_gaps_per_day", _PEOPLE, "number", "An idle period over a day's limit"),
        RuleType("max_gaps", _PEOPLE, "number", "An idle period over the week's limit"),
        RuleType("free_periods", _PEOPLE, "number", "A free period short", takes_periods=True),
        RuleType("isolated", _PEOPLE, None, "A class with none just before or after it"),
        RuleType("max_building_changes", _PEOPLE, "number", "A change of building over the limit"),
        RuleType("no_clash", ("student",), None, "Two classes at once", needs_weight=True),
        RuleType("days_apart", _EVENTS, "number", "Two meetings too few days apart"),
        RuleType("min_days", _EVENTS, "number", "A day short of the least number"),
        RuleType("one_day", _EVENTS, None, "A day used beyond the first"),
        RuleType("same_start", _EVENTS, None, "A starting period used beyond the first"),
        RuleType("same_time", _EVENTS, None, "A day and period used beyond the first"),
        RuleType("same_room", _EVENTS, None, "A room used beyond the first"),
        RuleType("no_overlap", _EVENTS, None, "Two meetings that overlap"),
        RuleType("consecutive", _EVENTS, None, "A meeting that does not follow the one before"),
        RuleType("prefer_rooms", _EVENTS, "rooms", "A meeting outside its preferred rooms"),
        RuleType("enough_seats", _EVENTS, None, "A person without a seat", needs_weight=True),
    )
}
