"""What a FET file's constraints have been turned into so far."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from islands.formats.fet.document import Node
from islands.formats.fet.school import School
from islands.formats.text.remarks import shown
from islands.model.arrays import NOWHERE
from islands.model.extras import Unavailability
from islands.model.rules import RuleKind

_BOTH_WEEKS = 0, 1  # the shortest term


class UnsupportedError(Exception):
    """A constraint that no rule can state. The message says which variant, or is empty."""


@dataclass(frozen=True)
class RoomWish:
    rooms: tuple[int, ...]
    weight: int | None
    place: str


class Constraint:
    """One active constraint, and what it adds. That counts only once all of it has been read."""

    def __init__(self, node: Node, school: School) -> None:
        self.node, self.school, self.place = node, school, node.place
        self.name = node.tag.removeprefix("Constraint")
        self.weight = _weight(node.one("Weight_Percentage"))
        self.rules: list[dict[str, Any]] = []  # the fields of each
        self.unavailable: list[Unavailability] = []
        self.starts: list[tuple[list[int], np.ndarray]] = []  # events, and [slot] the only ones
        self.pin: tuple[int, int] | None = None  # an event and its slot
        self.order: tuple[int, int] | None = None
        self.day_enders: list[int] = []
        self.wanted_rooms: list[tuple[int, RoomWish]] = []  # by event
        self.home_rooms: list[tuple[int, RoomWish]] = []

    def count(self, tags: str) -> int:
        return self.node.number(tags, 0, 10**6)

    def add(self, rule: str, kind: RuleKind, members: Iterable[int], **fields: Any) -> None:
        own = {"type": rule, "kind": kind, "members": tuple(members), "place": self.place}
        self.rules.append({"weight": self.weight} | own | fields)

    def forbid(
        self,
        kind: Literal["event", "teacher", "student", "room"],
        members: Iterable[int],
        slots: np.ndarray,
    ) -> None:
        """`slots` are flags."""
        who, when = tuple(members), slot_list(slots)
        if who and when:
            weeks = () if self.weight is None else _BOTH_WEEKS
            fields: dict[str, Any] = {"weeks": weeks, "weight": self.weight, "place": self.place}
            self.unavailable.append(Unavailability(kind=kind, members=who, slots=when, **fields))

    def times(self, tags: str) -> np.ndarray:
        """[slot] Those that it lists."""
        return self.school.by_slot(self.school.listed_times(self.node, tags))

    def events(self, tags: str = "Activity_Id") -> list[int]:
        """Those that it names and that are active, in the order of the tags."""
        named = (node for tag in tags.split("|") for node in self.node.each(tag))
        return [
            event for event in dict.fromkeys(map(self.school.event, named)) if event is not None
        ]

    def matching(self) -> list[int]:
        """The events that pass its filters. A set matches any that it shares students with."""
        node, school = self.node, self.school

        def name(tags: str, noun: str, known: dict[str, int]) -> str | None:
            return None if (given := node.optional(tags)) is None else given.among(noun, known)

        teacher = name("Teacher_Name|Teacher", "teacher", school.teachers)
        students = name("Students_Name|Students", "students set", school.sizes)
        subject = name("Subject_Name|Subject", "subject", school.subjects)
        tag = name("Activity_Tag_Name|Activity_Tag", "activity tag", school.tags)
        duration = node.number("Duration", NOWHERE, 10**6, NOWHERE)
        component = node.number("Component_Number", 1, 10**6, 0)
        return [
            event
            for event, activity in enumerate(school.activities)
            if (not subject or activity.subject == subject)
            and (not tag or tag in activity.tags)
            and (not teacher or school.teachers[teacher] in activity.teachers)
            and (not students or not activity.students.isdisjoint(school.members[students]))
            and duration in (NOWHERE, activity.duration)
            and component in (0, activity.component)
        ]


def slot_list(flags: np.ndarray) -> tuple[int, ...]:
    return tuple(np.flatnonzero(flags).tolist())


def _weight(node: Node) -> int | None:
    """FET counts a constraint of 0% among the broken ones too, so that costs something."""
    try:
        percentage = float(node.text)
    except ValueError:
        percentage = -1
    if not 0 <= percentage <= 100:
        raise node.error(f"<{node.tag}> is {shown(node.text)}. Use a number from 0 to 100.")
    return None if percentage == 100 else max(1, round(percentage))
