"""What tables can say beyond one-period meetings in a week that never changes."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, Protocol

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Integers, Relation, relation
from islands.model.rules import Rule
from islands.model.week import Week


class _Sized(Protocol):
    """What `Extras.build` reads of a problem."""

    @property
    def week(self) -> Week: ...
    @property
    def meetings(self) -> Integers: ...
    @property
    def group_size(self) -> Integers: ...
    @property
    def offers(self) -> Flags: ...


@dataclass(frozen=True, kw_only=True)
class Unavailability:
    """A row of `unavailable`. Those with no weight and no weeks are in the problem's arrays."""

    kind: Literal["event", "teacher", "student", "room", "all"]
    members: tuple[int, ...]  # indices of that kind; empty for "all"
    slots: tuple[int, ...]
    weeks: tuple[int, ...]  # counted from 0; empty only in `Origins`, for every week
    weight: int | None = None  # None for never
    place: str = ""  # such as "unavailable.csv, row 4"
    open_ended: bool = field(default=False, compare=False)  # its weeks were written odd or even


@dataclass(frozen=True)
class Parent:
    """A group that has subgroups. It is no student itself, but a name for several."""

    name: str
    members: tuple[int, ...]  # the students under it, at any depth, in order


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Extras:
    """A problem that has these goes to the general solver.

    Its students are the groups with no subgroups, each enrolled in its parents' events too.
    """

    duration: Integers  # [meeting] periods
    starts: Flags  # [event, slot] where the `starts` column lets a meeting begin
    weeks: Flags  # [event, week of term] in which it meets; at most 60 weeks
    # [event] Its weeks are blank, odd or even, so calendars continue them past the last one named.
    open_ended: Flags = field(compare=False)
    roomless: Flags  # [event]
    listed_rooms: Flags  # [event, room] the only ones it may use; none listed means any
    reserved_for: Flags  # [room, feature]
    buildings: tuple[str, ...]
    building: Integers  # [room] or NOWHERE
    travel: Integers  # [building, building] periods, symmetric
    # A course is a value of `section_of`. For a section with no `size`, the problem's `seats` and
    # `enrolment` count only those enrolled in it by name.
    courses: tuple[str, ...]
    section_of: Integers  # [event] a course, or NOWHERE
    section_size: Integers  # [event] the most people, or NOWHERE for what its rooms seat
    requests: Relation  # [student, course] to be put in exactly one of its sections
    # Pins with a blank. The problem's `pinned_room` may then be set without its `pinned_slot`.
    pinned_day: Integers  # [meeting] or NOWHERE
    pinned_period: Integers  # [meeting] a period's number, or NOWHERE
    unavailable: tuple[Unavailability, ...] = ()
    rules: tuple[Rule, ...] = ()
    has_rules_table: bool = False  # the configuration's four soft weights then default to 0
    parents: tuple[Parent, ...] = field(default=(), compare=False)  # they only name students
    # Each of these arrays is None where no event uses it, which keeps earlier fingerprints.
    tags: tuple[str, ...] = ()
    tagged: Flags | None = None  # [event, tag]
    room_optional: Flags | None = None  # [event] it may also meet in no room
    goes_with: Integers | None = None  # [event] one that its students must attend too, or NOWHERE

    @classmethod
    def build(cls, problem: _Sized, **given: Any) -> "Extras":
        """The fields given, and otherwise those that change nothing in a plain problem."""
        events, rooms, meetings = len(problem.meetings), len(problem.offers), problem.meetings.sum()
        buildings, courses = given.get("buildings", ()), given.get("courses", ())
        arrays: dict[str, Any] = {
            "duration": np.ones(meetings, np.int32),
            "starts": np.ones((events, problem.week.slots), bool),
            "weeks": np.ones((events, 2), bool),
            "open_ended": np.ones(events, bool),
            "roomless": np.zeros(events, bool),
            "listed_rooms": np.zeros((events, rooms), bool),
            "reserved_for": np.zeros(problem.offers.shape, bool),
            "building": np.full(rooms, NOWHERE, np.int32),
            "travel": np.zeros((len(buildings), len(buildings)), np.int32),
            "section_of": np.full(events, NOWHERE, np.int32),
            "section_size": np.full(events, NOWHERE, np.int32),
            "pinned_day": np.full(meetings, NOWHERE, np.int32),
            "pinned_period": np.full(meetings, NOWHERE, np.int32),
        }
        for key in arrays.keys() & given.keys():
            arrays[key] = np.asarray(given.pop(key), arrays[key].dtype)
        for key, unused in ("tagged", False), ("room_optional", False), ("goes_with", NOWHERE):
            if (values := given.pop(key, None)) is not None:
                array = np.asarray(values, bool if unused is False else np.int32)
                is_used = (array != unused).any() or (key == "tagged" and array.size)
                arrays[key] = array if is_used else None
        requests = relation([], [], (len(problem.group_size), len(courses)))
        return cls(**{"buildings": (), "courses": (), "requests": requests} | arrays | given)

    @property
    def in_use(self) -> bool:
        """Whether anything differs from a plain problem. Buildings alone change nothing."""
        indices = self.section_of, self.pinned_day, self.pinned_period
        flags = self.roomless, self.listed_rooms, self.reserved_for, self.travel
        return (
            any(map(np.any, (self.duration != 1, ~self.starts, ~self.weeks, *flags)))
            or any((array != NOWHERE).any() for array in indices)
            or any(each is not None for each in (self.tagged, self.room_optional, self.goes_with))
            or bool(self.unavailable or self.rules or self.has_rules_table or self.parents)
        )

    @cached_property
    def soft_seats(self) -> Flags:
        """[event] Whether `enough_seats` makes a small room a cost, in place of a hard rule."""
        soft = np.zeros(len(self.roomless), bool)
        for rule in self.rules:
            if rule.type == "enough_seats":
                soft[list(rule.members) or slice(None)] = True
        return soft
