"""Every rule, declared once: readers, the configuration and all reports take it from here.

A new rule needs a declaration here, a function of the same name in `check/tables/rules.py`, and
its kernel.
"""

from dataclasses import dataclass
from typing import Literal

from islands.model.rules import RuleKind

_PEOPLE: tuple[RuleKind, ...] = ("teacher", "student")
_STUDENTS: tuple[RuleKind, ...] = ("student",)
_EVENTS: tuple[RuleKind, ...] = ("event",)


@dataclass(frozen=True)
class RuleType:
    """`message` tells of one breach, and may use these fields.

    {who} is the person or the events, and {has} is "teaches" for a teacher. {found} is what the
    checker measured, counted in `unit`s, and {meetings} are those at fault. {day} is for rules
    that hold day by day. {value}, {periods} and {rooms} come from the rule's row.
    """

    name: str
    kinds: tuple[RuleKind, ...]
    value: Literal["number", "rooms"] | None  # what the `value` column holds
    breach: str  # what is counted
    message: str
    unit: str = "period"
    takes_periods: bool = False
    needs_weight: bool = False  # it turns a hard rule into a cost
    default_weight: int | None = None  # only for a rule that the configuration weighs


def _by_name(*rules: RuleType) -> dict[str, RuleType]:
    return {rule.name: rule for rule in rules}


# Those that a `rules` table can name.
RULE_TYPES = _by_name(
    RuleType(
        "max_per_day",
        _PEOPLE,
        "number",
        "A period of class over a day's limit",
        "{who} {has} {found} on {day}; the limit is {value}",
    ),
    RuleType(
        "min_per_day",
        _PEOPLE,
        "number",
        "A period short on a day with any class",
        "{who} {has} only {found} on {day}; the minimum is {value}",
    ),
    RuleType(
        "max_in_a_row",
        _PEOPLE,
        "number",
        "A period over the limit in an unbroken run",
        "{who} {has} {found} in a row on {day}; the limit is {value}",
    ),
    RuleType(
        "max_days",
        _PEOPLE,
        "number",
        "A day with a class, over the limit",
        "{who} has classes on {found}; the limit is {value}",
        unit="day",
    ),
    RuleType(
        "max_gaps_per_day",
        _PEOPLE,
        "number",
        "An idle period over a day's limit",
        "{who} has {found} on {day}; the limit is {value}",
        unit="idle period",
    ),
    RuleType(
        "max_gaps",
        _PEOPLE,
        "number",
        "An idle period over the week's limit",
        "{who} has {found} in the week; the limit is {value}",
        unit="idle period",
    ),
    RuleType(
        "free_periods",
        _PEOPLE,
        "number",
        "A free period short",
        "{who} has {found} among {periods} on {day}; the minimum is {value}",
        unit="free period",
        takes_periods=True,
    ),
    RuleType(
        "isolated",
        _PEOPLE,
        None,
        "A class with none just before or after it",
        "{who} has no class just before or after {meetings} on {day}",
    ),
    RuleType(
        "max_building_changes",
        _PEOPLE,
        "number",
        "A change of building over the limit",
        "{who} changes building {found} on {day}; the limit is {value}",
        unit="time",
    ),
    RuleType(
        "no_clash",
        _STUDENTS,
        None,
        "Two classes at once",
        "{who} has classes that overlap on {day}: {meetings}",
        needs_weight=True,
    ),
    RuleType(
        "days_apart",
        _EVENTS,
        "number",
        "Two meetings too few days apart",
        "{meetings} are too few days apart; the minimum is {value}",
    ),
    RuleType(
        "min_days",
        _EVENTS,
        "number",
        "A day short of the least number",
        "The meetings of {who} fall on {found}; the minimum is {value}",
        unit="day",
    ),
    RuleType(
        "one_day",
        _EVENTS,
        None,
        "A day used beyond the first",
        "The meetings of {who} fall on {found}, and should share one",
        unit="day",
    ),
    RuleType(
        "same_start",
        _EVENTS,
        None,
        "A starting period used beyond the first",
        "The meetings of {who} start in {found}, and should share one",
        unit="different period",
    ),
    RuleType(
        "same_time",
        _EVENTS,
        None,
        "A day and period used beyond the first",
        "The meetings of {who} start at {found}, and should share one",
        unit="different time",
    ),
    RuleType(
        "same_room",
        _EVENTS,
        None,
        "A room used beyond the first",
        "The meetings of {who} use {found}, and should share one",
        unit="room",
    ),
    RuleType(
        "no_overlap",
        _EVENTS,
        None,
        "Two meetings that overlap",
        "{meetings} overlap on {day}",
    ),
    RuleType(
        "consecutive",
        _EVENTS,
        None,
        "A meeting that does not follow the one before",
        "{meetings} do not follow straight on from each other",
    ),
    RuleType(
        "prefer_rooms",
        _EVENTS,
        "rooms",
        "A meeting outside its preferred rooms",
        "{meetings} should be in {rooms}",
    ),
    RuleType(
        "enough_seats",
        _EVENTS,
        None,
        "A person without a seat",
        "The rooms are {found} short for {meetings}",
        unit="seat",
        needs_weight=True,
    ),
)

# Those that hold for everyone, at a weight from the configuration.
CONFIGURED_RULES = _by_name(
    RuleType(
        "last_slot",
        _STUDENTS,
        None,
        "A class in the day's last period",
        "{who} has {meetings} in the last period on {day}",
        default_weight=1,
    ),
    RuleType(
        "three_in_a_row",
        _STUDENTS,
        None,
        "More than two classes in a row",
        "{who} has {found} in a row on {day}",
        default_weight=1,
    ),
    RuleType(
        "single_class",
        _STUDENTS,
        None,
        "A day with only one class",
        "{who} has only {meetings} on {day}",
        default_weight=1,
    ),
    RuleType(
        "same_day",
        _EVENTS,
        None,
        "An event that meets again the same day",
        "{who} meets {found} on {day}",
        unit="time",
        default_weight=1,
    ),
)

# A row of `unavailable` with a weight.
UNAVAILABLE = RuleType(
    "unavailable",
    (),
    None,
    "A period used that should be kept free",
    "{who} {has} {found} on {day} that should be kept free",
)

ALL_RULES = RULE_TYPES | CONFIGURED_RULES | _by_name(UNAVAILABLE)

# The parts of an ITC-2019 cost, and what each counts.
ITC2019_PARTS = {
    "time": "Penalties of the times chosen",
    "room": "Penalties of the rooms chosen",
    "distribution": "Penalties of soft distributions",
    "student": "Two classes that a student cannot both attend",
}


def describe(part: str) -> str:
    """What a key of `Score.soft_by_rule` counts."""
    return ITC2019_PARTS.get(part) or ALL_RULES[part].breach
