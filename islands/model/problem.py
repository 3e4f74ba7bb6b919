"""A timetabling problem, whatever file it came from."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from islands.model.arrays import NOWHERE, Flags, Relation, relation
from islands.model.calendar import Calendar
from islands.model.campus import Campus
from islands.model.closures import Closures
from islands.model.courses import Courses
from islands.model.data import ProblemData
from islands.model.domains import Domains, Pins
from islands.model.extras import Parent
from islands.model.fingerprint import fingerprint
from islands.model.from_grid import Grid
from islands.model.from_lists import Lists
from islands.model.rules import Rule
from islands.model.timetable import Timetable
from islands.model.validation import validate
from islands.model.week import STANDARD_WEEK, Week


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Problem(ProblemData):
    """Events to place, and the rules to place them by.

    An event meets once or more a week, and it is meetings that get a slot and a room. They are
    numbered event by event, so in a benchmark file meeting and event are the same thing.

    Its fields store it as a grid of periods, or as ITC-2019's lists of times. The properties below
    answer alike for both, and are what everything after the readers asks.
    """

    def __post_init__(self) -> None:
        validate(self)

    @classmethod
    def build(
        cls, *, enrolment: Relation, capacity: ArrayLike, week: Week = STANDARD_WEEK, **given: Any
    ) -> "Problem":
        """A problem from the fields given; the rest are empty, or numbered from 0 if names."""
        students, events = enrolment.shape
        capacity = np.asarray(capacity, np.int32)
        teaching = given.pop("teaching", relation([], [], (0, events)))
        rooms, teachers = len(capacity), teaching.shape[0]
        features = np.shape(given["offers"])[1] if "offers" in given else 0
        meetings = int(np.sum(given.get("meetings", events)))
        arrays = {
            "meetings": np.ones(events, np.int32),
            "group_size": np.ones(students, np.int32),
            "needs": np.zeros((events, features), bool),
            "offers": np.zeros((rooms, features), bool),
            "closed": np.zeros(week.slots, bool),
            "event_unavailable": np.zeros((events, week.slots), bool),
            "room_unavailable": np.zeros((rooms, week.slots), bool),
            "student_unavailable": np.zeros((students, week.slots), bool),
            "teacher_unavailable": np.zeros((teachers, week.slots), bool),
            "order": np.zeros((0, 2), np.int32),
            "pinned_slot": np.full(meetings, NOWHERE, np.int32),
            "pinned_room": np.full(meetings, NOWHERE, np.int32),
        }
        for key in arrays.keys() & given.keys():
            arrays[key] = np.asarray(given.pop(key), arrays[key].dtype)
        arrays["order"] = arrays["order"].reshape(-1, 2)
        seats = given.pop("seats", None)
        arrays["seats"] = np.asarray(
            enrolment.T @ arrays["group_size"] if seats is None else seats, np.int32
        )
        counts = {
            "events": events,
            "rooms": rooms,
            "features": features,
            "students": students,
            "teachers": teachers,
        }
        names = {key: tuple(map(str, range(count))) for key, count in counts.items()}
        values: dict[str, Any] = {"name": "problem", "source": "tables", "titles": ("",) * events}
        values |= names | arrays | given
        return cls(enrolment=enrolment, teaching=teaching, capacity=capacity, week=week, **values)

    @cached_property
    def _form(self) -> Grid | Lists:
        return Grid(self) if self.offerings is None else Lists(self, self.offerings)

    @cached_property
    def calendar(self) -> Calendar:
        """When a meeting meets, given its slot."""
        return self._form.calendar()

    @cached_property
    def domains(self) -> Domains:
        """The times and rooms that each meeting may have."""
        return self._form.domains(self.calendar)

    @cached_property
    def pins(self) -> Pins:
        return self._form.pins()

    @cached_property
    def closures(self) -> Closures:
        """When an event, a room or a person can never have a class."""
        return self._form.closures()

    @cached_property
    def campus(self) -> Campus:
        return self._form.campus()

    @cached_property
    def courses(self) -> Courses:
        """The sections among which students are to be shared out."""
        return self._form.courses()

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """What the configuration, rows of tables and distributions ask for, hard or weighted."""
        return self._form.rules()

    @cached_property
    def built_in_rules(self) -> tuple[Rule, ...]:
        """What holds without being asked for, such as that a room has one class at a time."""
        return self._form.built_in_rules()

    @cached_property
    def cost_parts(self) -> tuple[str, ...]:
        """The keys of a score's `soft_by_rule`."""
        return self._form.cost_parts(self.rules)

    @property
    def scored_weeks(self) -> list[int]:
        """The weeks of term, from 0, whose mean soft cost, rounded up, is the problem's."""
        return self.calendar.scored_weeks

    @property
    def parents(self) -> tuple[Parent, ...]:
        """The groups that have subgroups."""
        return self.extras.parents if self.extras else ()

    @property
    def tags(self) -> tuple[str, ...]:
        return self.extras.tags if self.extras else ()

    def tagged(self, tags: tuple[int, ...]) -> Flags:
        """[event] Whether it has one of a rule's tags. Every event counts for a rule with none."""
        if not tags or not self.extras or self.extras.tagged is None:
            return np.full(len(self.events), not tags)
        return np.any(self.extras.tagged[:, list(tags)], axis=1)

    @property
    def states_wishes(self) -> bool:
        """Whether its files say all that is wanted, so the configured weights default to 0."""
        return self.source in ("ctt", "itc2019") or bool(
            self.extras and self.extras.has_rules_table
        )

    @property
    def numbered(self) -> bool:
        """Whether its names are bare numbers, which need a noun before them."""
        return self.source in ("tim", "itc2019")

    @property
    def event_noun(self) -> str:
        """What its format calls an event."""
        return "class" if self.source == "itc2019" else "event"

    def attendance(self, timetable: Timetable) -> Relation:
        """[student, event] What each is enrolled in, and the sections that they were put in."""
        if not timetable.sections.size:
            return self.enrolment
        students, events = timetable.sections.reshape(-1, 2).T
        return (self.enrolment + relation(students, events, self.enrolment.shape)).sign()

    @property
    def beyond_plain(self) -> list[str]:
        """In words, what it uses that a solver for one-period meetings cannot honour."""
        if self.offerings is not None:
            return ["ITC-2019's times and distributions"]
        return [] if self.extras is None else ["durations, weeks, sections, room lists or rules"]

    @cached_property
    def available(self) -> Flags:
        """[event, slot] Whether the event and all its people are free. Rooms are not considered."""
        absent = self.enrolment.T @ self.student_unavailable
        absent += self.teaching.T @ self.teacher_unavailable
        return (absent == 0) & ~self.event_unavailable & ~self.closed

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the rules, the same however the file was saved or named.

        Weights and the previous timetable belong to a run, and are left out.
        """
        return fingerprint(self)

    def label(self, meeting: int) -> str:
        """How messages name a meeting."""
        event = self.event_of[meeting]
        name = f"event {self.events[event]}" if self.source == "tim" else self.events[event]
        if self.meetings[event] == 1:
            return name
        return f"{name} (meeting {meeting - self.first_meeting[event] + 1})"

    def __getstate__(self) -> dict[str, Any]:
        """Without the cached arrays, which are quicker to compute again than to send."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __repr__(self) -> str:
        return (
            f"<Problem {self.name!r}: {len(self.events)} events, {len(self.rooms)} rooms, "
            f"{len(self.students)} students, {self.week.slots} slots>"
        )
