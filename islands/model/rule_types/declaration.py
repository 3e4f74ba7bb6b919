"""What is declared of a type of rule."""

from dataclasses import dataclass
from typing import Literal

from islands.model.rules import RuleKind

PEOPLE: tuple[RuleKind, ...] = ("teacher", "student")
STUDENTS: tuple[RuleKind, ...] = ("student",)
EVENTS: tuple[RuleKind, ...] = ("event",)


@dataclass(frozen=True)
class RuleType:
    """`message` tells of one breach, and may use these fields.

    {who} is the person or the events, and {has} is "teaches" for a teacher. {found} is what the
    checker measured, counted in `unit`s, and {meetings} are those at fault. {day} is for rules
    that hold day by day. {value}, {periods} and {rooms} come from the rule's {row}.
    """

    name: str
    kinds: tuple[RuleKind, ...]
    value: Literal["number", "rooms"] | None  # what the `value` column holds
    breach: str  # what is counted
    message: str = ""  # empty where the checker's function has several things to say
    unit: str = "period"
    takes_periods: bool = False  # the `periods` column holds periods' numbers, alike on every day
    slots: Literal["optional", "required"] | None = None  # it holds days and periods instead
    sees_untagged: bool = False  # a person's meetings without the row's tags still count for it
    needs_weight: bool = False  # it turns a hard rule into a cost
    default_weight: int | None = None  # only for a rule that the configuration weighs
    per_person: bool = False  # an event's breach is charged for each person enrolled in it
    joint: bool = True  # the events that a row names are taken together, and not one by one
    # "week": it holds in each week, and costs what it does in a mean week of the scored ones.
    # "dates": its breaches are summed over the term, and its own mean cost is rounded down.
    # "term": it sees all weeks at once.
    over: Literal["week", "dates", "term"] = "week"
    # What it reads of where meetings are: the room, or only its building or site.
    reads_place: Literal["building", "room"] | None = None
    relates_events: bool = False  # it says nothing of a meeting that has no other in its week
    # ITC-2019's letters for a distribution's parameters. None for any other rule.
    letters: tuple[str, ...] | None = None

    @property
    def is_distribution(self) -> bool:
        """A required one is broken once or not at all, and soft ones share a part of the cost."""
        return self.letters is not None

    @property
    def takes_tags(self) -> bool:
        return not self.needs_weight

    @property
    def takes_allowance(self) -> bool:
        """Whether it is about a person's day."""
        return "teacher" in self.kinds and "{day}" in self.message

    @property
    def part(self) -> str:
        """The key of `Score.soft_by_rule` that counts it."""
        return "distribution" if self.is_distribution else self.name


def by_name(*rules: RuleType) -> dict[str, RuleType]:
    return {rule.name: rule for rule in rules}
