"""What each element of an ITC-2019 problem says, gathered as the file streams past."""

from array import array
from dataclasses import dataclass, field
from typing import TypeAlias

from islands.formats.itc2019.values import Ids, read_bits, read_distribution_type
from islands.formats.text.remarks import shown
from islands.formats.text.xml_stream import Attributes, Element, XmlStream, element
from islands.model.arrays import NOWHERE
from islands.model.limits import LIMITS, MAX_PENALTY, MAX_SLOTS, MAX_WEIGHT, check_limit
from islands.model.offerings import CostWeights

Time: TypeAlias = tuple[int, int, int, int]  # days, weeks, start and length


@dataclass
class Level:
    """The configs, or the subparts. Nothing refers to them, so ids need differ only in an owner."""

    names: list[str] = field(default_factory=list)
    owners: list[int] = field(default_factory=list)
    lines: dict[tuple[int, str], int] = field(default_factory=dict)


@dataclass
class ClassElement:
    name: str
    line: int
    subpart: int
    limit: int
    parent: int  # a key, or NOWHERE
    roomless: bool
    times: dict[int, int] = field(default_factory=dict)  # penalty by index
    rooms: dict[int, int] = field(default_factory=dict)  # penalty by key


@dataclass
class DistributionElement:
    type: str
    parameters: tuple[int, ...]
    penalty: int | None
    classes: dict[int, None] = field(default_factory=dict)  # keys, in the order listed


class ProblemElements:
    """Checks each element by itself. References are held as the keys that `Ids` hands out."""

    def __init__(self, xml: XmlStream) -> None:
        self._xml = xml
        self.name, self.days, self.weeks, self.slots_per_day = "", 0, 0, 0
        self.weights: CostWeights | None = None
        self.room_ids = Ids(xml, "room", "rooms")
        self.class_ids = Ids(xml, "class", "classes")
        self.course_ids = Ids(xml, "course", "courses")
        self.student_ids = Ids(xml, "student", "students")
        self.capacity: list[int] = []
        self.travel: dict[tuple[int, int], int] = {}  # by the keys of two rooms, the lower first
        self.closures: list[Time] = []
        self.closed_room: list[int] = []
        self.configs, self.subparts = Level(), Level()
        self.classes: list[ClassElement] = []
        self.times: dict[Time, int] = {}  # each distinct one's index
        self.distributions: list[DistributionElement] = []
        self.requests = array("i"), array("i")  # students, and the keys of their courses

        self._room = NOWHERE  # the key of the open <room>
        self._known_times: dict[tuple[str | None, ...], Time] = {}  # by their text
        self._starts: set[tuple[int, ...]] = set()  # the open <class>'s times, without lengths
        self._counts = dict.fromkeys(LIMITS, 0)

    def grammar(self) -> Element:
        room = element(
            self._start_room,
            "id capacity",
            travel=element(self._travel, "room value"),
            unavailable=element(self._closure, "days weeks start length"),
        )
        class_ = element(
            self._start_class,
            "id limit parent room",
            self._end_class,
            room=element(self._room_option, "id penalty"),
            time=element(self._time_option, "days weeks start length penalty"),
        )
        subpart = element(self._start_subpart, "id", self._end_subpart, class_=class_)
        config = element(self._start_config, "id", self._end_config, subpart=subpart)
        distribution = element(
            self._start_distribution, "type required penalty", class_=element(self._member, "id")
        )
        student = element(self._start_student, "id", course=element(self._request, "id"))
        return element(
            self._start_problem,
            "name nrDays nrWeeks slotsPerDay",
            optimization=element(self._optimization, " ".join(CostWeights._fields)),
            rooms=element(room=room),
            courses=element(course=element(self._start_course, "id", config=config)),
            distributions=element(distribution=distribution),
            students=element(student=student),
            solution=Element(),
        )

    def _count(self, what: str, more: int = 1) -> None:
        self._counts[what] += more
        if self._counts[what] > LIMITS[what]:
            check_limit(what, self._counts[what], self._xml.remarks.place(self._xml.line))

    def _warn(self, kind: str, message: str) -> None:
        self._xml.remarks.warn(kind, self._xml.line, message)

    def _start_problem(self, attributes: Attributes) -> None:
        self.name = attributes.get("name", "")
        self.days = self._xml.number(attributes, "nrDays", 1, LIMITS["days"])
        self.weeks = self._xml.number(attributes, "nrWeeks", 1, LIMITS["weeks"])
        self.slots_per_day = self._xml.number(attributes, "slotsPerDay", 1, LIMITS["slots a day"])

    def _optimization(self, attributes: Attributes) -> None:
        if self.weights is not None:
            raise self._xml.error("this is a second <optimization>. Keep only one.")
        parts = CostWeights._fields
        self.weights = CostWeights(*(self._xml.number(attributes, p, 0, MAX_WEIGHT) for p in parts))

    def _start_room(self, attributes: Attributes) -> None:
        self.room_ids.define(attributes)
        self._room = self.room_ids.refer(attributes)
        self.capacity.append(self._xml.number(attributes, "capacity", 0, LIMITS["seats"], 0))

    def _travel(self, attributes: Attributes) -> None:
        other = self.room_ids.refer(attributes, "room")
        slots = self._xml.number(attributes, "value", 0, MAX_SLOTS)
        pair = min(self._room, other), max(self._room, other)
        if other == self._room and slots:
            raise self._xml.error("this gives travel from a room to itself. Correct the room.")
        if self.travel.get(pair, slots) != slots:
            self._warn(
                "travel",
                f"travel between these rooms was given as {self.travel[pair]} already. "
                f"The later value, {slots}, holds in both directions.",
            )
        self.travel[pair] = slots

    def _time(self, attributes: Attributes) -> Time:
        return (
            read_bits(self._xml, attributes, "days", self.days),
            read_bits(self._xml, attributes, "weeks", self.weeks),
            self._xml.number(attributes, "start", 0, self.slots_per_day - 1),
            self._xml.number(attributes, "length", 0, MAX_SLOTS),
        )

    def _closure(self, attributes: Attributes) -> None:
        self._count("room closures")
        days, weeks, start, length = self._time(attributes)
        if days and weeks and length:
            self.closures.append((days, weeks, start, min(length, self.slots_per_day - start)))
            self.closed_room.append(len(self.room_ids) - 1)
        else:
            self._warn("closure", "this closure has no day, week or length, so closes nothing.")

    def _start_course(self, attributes: Attributes) -> None:
        self.course_ids.define(attributes)

    def _start_config(self, attributes: Attributes) -> None:
        self._add(self.configs, "config", attributes, len(self.course_ids) - 1)

    def _start_subpart(self, attributes: Attributes) -> None:
        self._add(self.subparts, "subpart", attributes, len(self.configs.names) - 1)

    def _add(self, level: Level, noun: str, attributes: Attributes, owner: int) -> None:
        name = self._xml.text(attributes, "id")
        if (owner, name) in level.lines:
            raise self._xml.error(
                f"{noun} {shown(name)} is already on line {level.lines[owner, name]}. "
                f"Give each {noun} its own id."
            )
        level.lines[owner, name] = self._xml.line
        level.names.append(name)
        level.owners.append(owner)

    def _end_config(self) -> None:
        if self.subparts.owners[-1:] != [len(self.configs.names) - 1]:
            name = shown(self.configs.names[-1])
            raise self._xml.error(f"config {name} has no subpart. Add one, or remove the config.")

    def _end_subpart(self) -> None:
        if not self.classes or self.classes[-1].subpart != len(self.subparts.names) - 1:
            name = shown(self.subparts.names[-1])
            raise self._xml.error(f"subpart {name} has no class. Add one, or remove the subpart.")

    def _start_class(self, attributes: Attributes) -> None:
        has_parent = self._xml.has(attributes, "parent")
        class_ = ClassElement(
            name=self.class_ids.define(attributes),
            line=self._xml.line,
            subpart=len(self.subparts.names) - 1,
            limit=self._xml.number(attributes, "limit", 0, LIMITS["seats"]),
            parent=self.class_ids.refer(attributes, "parent") if has_parent else NOWHERE,
            roomless=not self._xml.flag(attributes, "room", True),
        )
        self.classes.append(class_)
        self._starts.clear()

    def _end_class(self) -> None:
        class_ = self.classes[-1]
        self._count("time and room options", len(class_.times) + len(class_.rooms))
        if not class_.times:
            fault = "has no possible time. Give it at least one <time>."
        elif not class_.rooms and not class_.roomless:
            fault = 'has no possible room. Give it at least one <room>, or mark it room="false".'
        else:
            return
        raise self._xml.remarks.error(class_.line, f"class {shown(class_.name)} {fault}")

    def _room_option(self, attributes: Attributes) -> None:
        class_, room = self.classes[-1], self.room_ids.refer(attributes)
        penalty = self._xml.number(attributes, "penalty", 0, MAX_PENALTY, 0)
        if class_.roomless:
            self._warn("roomless", 'this class is marked room="false", so its rooms are ignored.')
            return
        if room in class_.rooms:
            self._warn("room", "the class has this room already. The later penalty holds.")
        class_.rooms[room] = penalty

    def _time_option(self, attributes: Attributes) -> None:
        get = attributes.get
        text = get("days"), get("weeks"), get("start"), get("length")
        if text not in self._known_times:
            self._known_times[text] = self._new_time(attributes)
        time = self._known_times[text]
        penalty = self._xml.number(attributes, "penalty", 0, MAX_PENALTY, 0)
        if (start := time[:3]) in self._starts:
            self._warn(
                "time",
                "the class has a time with these days, weeks and start already. A solution could "
                "not tell the two apart, so only the first is used.",
            )
            return
        self._starts.add(start)
        self.classes[-1].times[self.times.setdefault(time, len(self.times))] = penalty

    def _new_time(self, attributes: Attributes) -> Time:
        self._count("distinct times")
        time = days, weeks, start, length = self._time(attributes)
        if not (days and weeks and length):
            lacking = "day" if not days else "week" if not weeks else "length"
            raise self._xml.error(f"this time has no {lacking}. Correct it, or remove it.")
        if start + length > self.slots_per_day:
            raise self._xml.error(
                f"this time ends at slot {start + length}, after the day's {self.slots_per_day}. "
                "Correct its start or its length, which count slots."
            )
        return time

    def _start_distribution(self, attributes: Attributes) -> None:
        self._count("distributions")
        name, parameters = read_distribution_type(self._xml, attributes)
        penalty = self._xml.number(attributes, "penalty", 0, MAX_PENALTY, 0)
        required = self._xml.flag(attributes, "required", False)
        if not required and not self._xml.has(attributes, "penalty"):
            message = 'this distribution has neither required="true" nor a penalty, so no effect.'
            self._warn("idle", message)
        self.distributions.append(
            DistributionElement(name, parameters, None if required else penalty)
        )

    def _member(self, attributes: Attributes) -> None:
        classes, key = self.distributions[-1].classes, self.class_ids.refer(attributes)
        if key in classes:
            self._warn("member", "the distribution lists this class already. It counts once.")
            return
        self._count("classes listed in distributions")
        self._count("pairs of classes in distributions", len(classes))
        classes[key] = None

    def _start_student(self, attributes: Attributes) -> None:
        self.student_ids.define(attributes)

    def _request(self, attributes: Attributes) -> None:
        self._count("enrolments")
        students, courses = self.requests
        students.append(len(self.student_ids) - 1)
        courses.append(self.course_ids.refer(attributes))
