"""What a FET file's constraints refer to: its week, people, activities and rooms."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from islands.formats.fet.document import Node
from islands.formats.tables.cells.findings import CellError
from islands.formats.tables.cells.values import clock_range, is_clock
from islands.formats.text.remarks import shown
from islands.model.arrays import NOWHERE
from islands.model.limits import LIMITS, check_limit
from islands.model.week import Period, Week

_LARGEST_ID = 2**31 - 1
# FET 5 had a build for each other mode, which marks the version: 5.27.3-morocco8.
_BUILDS = {
    "ma|morocco|algeria": "Mornings_Afternoons",
    "bp": "Block_Planning",
    "mathmake": "Terms",
}


@dataclass(frozen=True)
class Activity:
    id: int
    subject: str
    tags: tuple[str, ...]
    teachers: tuple[int, ...]
    sets: tuple[str, ...]  # years, groups or subgroups, as named
    students: frozenset[int]  # the smallest sets under those
    duration: int
    seats: int
    component: int  # its number among the parts of a split activity, from 1


@dataclass(frozen=True)
class Room:
    name: str
    capacity: int
    building: str
    is_virtual: bool


class School:
    """Each active activity is an event. A slot is a day's hour that is no break."""

    def __init__(self, root: Node) -> None:
        _require_official(root)
        self.where = str(root.remarks.path)
        self.days = self._names(root, "Days_List", "Day", "days")
        self.hours = self._names(root, "Hours_List", "Hour", "periods")
        if not self.days or not self.hours:
            raise root.error("it has no days or no hours. Add them in FET.")
        self.teachers = self._names(root, "Teachers_List", "Teacher", "teachers")
        self.subjects = self._names(root, "Subjects_List", "Subject", "events")
        self.tags = self._names(root, "Activity_Tags_List", "Activity_Tag", "events")
        self.room_index = self._names(root, "Rooms_List", "Room", "rooms")
        self.rooms = [_room(node) for node in root.listed("Rooms_List", "Room")]
        self.students: dict[str, int] = {}  # the sets that are not divided
        self.members: dict[str, dict[int, None]] = {}  # of every set, in order
        self.sizes: dict[str, int] = {}
        self._read_students(root.listed("Students_List", "Year"))
        self.activities: list[Activity] = []
        self.event_of: dict[int, int | None] = {}  # by id; None if it is not active
        for node in root.listed("Activities_List", "Activity"):
            self._read_activity(node)
        check_limit("events", len(self.activities), self.where)
        self._lay_out_week(root)

    def slot_at(self, day: Node, hour: Node) -> int:
        """NOWHERE for a break."""
        return int(self.slots[self.day(day), self.hour(hour)])

    def day(self, node: Node) -> int:
        return self.days[node.among("day", self.days)]

    def hour(self, node: Node) -> int:
        return self.hours[node.among("hour", self.hours)]

    def event(self, node: Node) -> int | None:
        if (number := node.whole(0, _LARGEST_ID)) not in self.event_of:
            raise node.error(f"there is no activity {number}. Correct the id, or add it in FET.")
        return self.event_of[number]

    def listed_times(self, constraint: Node, tags: str) -> np.ndarray:
        """[day, hour]"""
        listed = np.zeros((len(self.days), len(self.hours)), bool)
        for time in constraint.each(tags):
            day = time.one("Day|Preferred_Day|Preferred_Starting_Day|Selected_Day")
            hour = time.one("Hour|Preferred_Hour|Preferred_Starting_Hour|Selected_Hour")
            listed[self.day(day), self.hour(hour)] = True
        return listed

    def by_slot(self, times: np.ndarray) -> np.ndarray:
        return times[self.slots != NOWHERE]

    def _names(self, root: Node, list_tag: str, tag: str, limit: str) -> dict[str, int]:
        names: dict[str, int] = {}
        for node in root.listed(list_tag, f"{tag}|Name"):  # old files list the names alone
            name = (node if node.tag == "Name" else node.one("Name")).text
            if name in names:
                raise node.error(f"{shown(name)} is in <{list_tag}> twice. Rename one in FET.")
            names[name] = len(names)
        check_limit(limit, len(names), self.where)
        return names

    def _read_students(self, years: list[Node]) -> None:
        """A group may be in several years, and a subgroup in several groups."""
        parts: dict[str, list[str]] = {}

        def visit(node: Node, below: tuple[str, ...]) -> str:
            name = node.one("Name").text
            self.sizes.setdefault(name, node.number("Number_of_Students", 0, LIMITS["people"], 0))
            found = parts.setdefault(name, [])
            found += [visit(part, below[1:]) for part in (node.each(below[0]) if below else ())]
            return name

        def members(name: str, depth: int) -> dict[int, None]:
            if depth > 2:
                raise years[0].error(f"the students set {shown(name)} contains itself. Rename it.")
            if not parts[name]:
                return {self.students.setdefault(name, len(self.students)): None}
            return {each: None for part in parts[name] for each in members(part, depth + 1)}

        for year in years:
            visit(year, ("Group", "Subgroup"))
        check_limit("students", len(parts), self.where)
        self.members = {name: members(name, 0) for name in parts}

    def _read_activity(self, node: Node) -> None:
        number = node.number("Id", 0, _LARGEST_ID)
        if number in self.event_of:
            raise node.error(f"a second activity has the id {number}. Give each its own.")
        self.event_of[number] = len(self.activities) if node.flag("Active", True) else None
        if self.event_of[number] is None:
            return

        def names(tag: str, noun: str, known: dict[str, int]) -> tuple[str, ...]:
            return tuple(dict.fromkeys(n.among(noun, known) for n in node.each(tag) if n.text))

        sets = names("Students", "students set", self.sizes)
        seats = node.number("Number_Of_Students", -1, LIMITS["seats"], -1)
        first = node.number("Activity_Group_Id", 0, _LARGEST_ID, 0) or number
        activity = Activity(
            id=number,
            subject=node.one("Subject").among("subject", self.subjects),
            tags=names("Activity_Tag", "activity tag", self.tags),
            teachers=tuple(self.teachers[n] for n in names("Teacher", "teacher", self.teachers)),
            sets=sets,
            students=frozenset(student for name in sets for student in self.members[name]),
            duration=node.number("Duration", 1, len(self.hours)),
            seats=sum(self.sizes[name] for name in sets) if seats < 0 else seats,
            component=number - first + 1,
        )
        self.activities.append(activity)

    def _lay_out_week(self, root: Node) -> None:
        breaks = np.zeros((len(self.days), len(self.hours)), bool)
        for node in root.listed("Time_Constraints_List", "ConstraintBreakTimes"):
            if node.flag("Active", True):
                breaks |= self.listed_times(node, "Break_Time")
        # Each day of a week needs a period, so one that is all break keeps them, closed.
        kept = ~breaks | breaks.all(axis=1, keepdims=True)
        self.slots = np.where(kept, kept.cumsum().reshape(kept.shape) - 1, NOWHERE)  # [day, hour]
        self.closed = self.by_slot(breaks)
        clock = _clock_times(list(self.hours))
        periods = (Period(day, hour + 1, *clock[hour]) for day, hour in np.argwhere(kept).tolist())
        self.week = Week(tuple(self.days), tuple(periods))


def _require_official(root: Node) -> None:
    if root.tag.lower() != "fet":
        raise root.error(f"this holds {shown(root.tag)}, not a FET problem. Name the .fet file.")
    build = root.element.get("version", "").partition("-")[2]
    modes = [mode for mark, mode in _BUILDS.items() if re.match(rf"({mark})(?![a-z])", build)]
    modes += [node.text.strip() for node in root.each("Mode")]
    if other := [mode for mode in modes if mode.lower() != "official"]:
        raise root.error(
            f"this file is in FET's {shown(other[0].replace('_', ' '))} mode, and only the "
            "official mode can be read. Change its mode in FET, and check its constraints."
        )


def _room(node: Node) -> Room:
    building = node.optional("Building")
    return Room(
        node.one("Name").text,
        min(node.number("Capacity", 0, _LARGEST_ID), LIMITS["seats"]),
        building.text if building is not None else "",
        node.flag("Virtual", False),
    )


def _clock_times(hours: list[str]) -> list[tuple[int | None, int | None]]:
    """[hour] Its start and end, if all are named like 8:00 or 8:00-8:50, in order."""
    unknown: list[tuple[int | None, int | None]] = [(None, None)] * len(hours)
    try:
        times = [clock_range(name.strip()) for name in hours]
    except CellError:
        return unknown
    in_order = all((end or start + 1) <= later for (start, end), (later, _) in pairwise(times))
    return [*times] if in_order and all(map(is_clock, hours)) else unknown
