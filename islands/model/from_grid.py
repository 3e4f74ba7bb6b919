"""What a problem answers when it is stored as a grid of periods."""

from functools import cached_property

import numpy as np

from islands.model.arrays import NO_ROOM, NOWHERE, Flags, Index, bits, ones
from islands.model.calendar import Calendar, Times
from islands.model.campus import Campus
from islands.model.closures import Closures
from islands.model.courses import Courses
from islands.model.data import ProblemData
from islands.model.domains import Domains, Pins
from islands.model.extras import Extras
from islands.model.rule_types import CONFIGURED_RULES
from islands.model.rules import Rule


class Grid:
    """A plain problem gets extras that change nothing."""

    def __init__(self, problem: ProblemData) -> None:
        self.problem, self.plain = problem, problem.extras is None
        self.extras = problem.extras or Extras.build(problem)

    @cached_property
    def weeks(self) -> int:
        return 1 if self.plain else self.extras.weeks.shape[1]

    def calendar(self) -> Calendar:
        problem, extras, week = self.problem, self.extras, self.problem.week
        masks = extras.weeks[:, : self.weeks] @ (np.int64(1) << np.arange(self.weeks))  # [event]
        held = np.unique(masks[problem.meetings > 0])
        term = int(np.bitwise_or.reduce(held)) or 1
        every_week = np.full(week.slots, (1 << self.weeks) - 1, np.int64)
        alternate = [bits(row.weeks) for row in extras.unavailable if row.open_ended]
        return Calendar(
            week=week,
            has_periods=True,
            day_length=int(week.number.max()) + 1,
            weeks=self.weeks,
            term=term,
            scored_weeks=ones(term) if len(held) > 1 else ones(term)[:1],
            slots=Times(np.int64(1) << week.day, every_week, week.number, np.zeros_like(week.day)),
            meeting_weeks=masks[problem.event_of],
            duration=extras.duration,
            other_weeks=frozenset(bits(row.weeks) for row in extras.unavailable),
            open_ended=frozenset([*np.unique(masks[extras.open_ended]).tolist(), *alternate]),
        )

    def domains(self, calendar: Calendar) -> Domains:
        return _GridDomains(self.problem, self.extras, calendar)

    def pins(self) -> Pins:
        slot, week = self.problem.pinned_slot, self.problem.week
        return Pins(
            np.where(slot == NOWHERE, self.extras.pinned_day, week.day[slot]),
            np.where(slot == NOWHERE, self.extras.pinned_period, week.number[slot]),
            self.problem.pinned_room,
            interchangeable=not self.plain,
        )

    def closures(self) -> Closures:
        return Closures(self.problem, self.weeks, self.extras.unavailable)

    def campus(self) -> Campus:
        extras = self.extras
        return Campus(
            buildings=extras.buildings,
            building=extras.building,
            site=extras.building,
            travel=extras.travel,
            reserved_for=extras.reserved_for,
        )

    def courses(self) -> Courses:
        extras = self.extras
        each = np.arange(len(extras.courses), dtype=np.int32)
        return Courses(
            names=extras.courses,
            requests=extras.requests,
            course_of_config=each,
            config_of_subpart=each,
            subpart=extras.section_of,
            parent=np.full_like(extras.section_of, NOWHERE)
            if extras.goes_with is None
            else extras.goes_with,
            limit=extras.section_size,
            held=(extras.section_of != NOWHERE) & (self.problem.meetings > 0),
        )

    def rules(self) -> tuple[Rule, ...]:
        """The configured rules come first, and are there even at a weight of 0."""
        configured = (
            Rule(
                type=name,
                kind=rule.kinds[0],
                # A plain problem keeps the competitions' reading: classes that clash count as one.
                value=int(self.plain and name == "single_class"),
                weight=getattr(self.problem.weights, name),
            )
            for name, rule in CONFIGURED_RULES.items()
        )
        wishes = (
            Rule(
                type="unavailable",
                kind="event" if row.kind == "all" else row.kind,
                members=row.members,
                slots=row.slots,
                weeks=row.weeks,
                weight=row.weight,
                place=row.place,
            )
            for row in self.extras.unavailable
            if row.weight is not None
        )
        return *configured, *self.extras.rules, *wishes

    def built_in_rules(self) -> tuple[Rule, ...]:
        about_events = "unsuitable_rooms", "wrong_times", "closed", "event_clashes", "broken_pins"
        rules = [Rule(type=name, kind="event") for name in (*about_events, "misordered")]
        rules.append(Rule(type="teacher_clashes", kind="teacher"))
        bound = np.ones(len(self.problem.students), bool)
        for rule in self.extras.rules:
            if rule.type == "no_clash" and rule.weight is not None:
                bound[list(rule.members) or slice(None)] = False
        if bound.any():
            members = () if bound.all() else tuple(np.flatnonzero(bound).tolist())
            rules.append(Rule(type="student_clashes", kind="student", members=members))
        rules.append(Rule(type="room_clashes", kind="room"))
        if self.extras.travel.any():
            rules += Rule(type="travel", kind="teacher"), Rule(type="travel", kind="student")
        rules += (Rule(type=name, kind="student") for name in ("unsectioned", "wrong_sections"))
        return *rules, Rule(type="overfull_sections", kind="event")

    def cost_parts(self, rules: tuple[Rule, ...]) -> tuple[str, ...]:
        def shown(rule: Rule) -> bool:
            unused = rule.type in CONFIGURED_RULES and not rule.weight and not self.plain
            return rule.weight is not None and not unused

        return tuple(dict.fromkeys(rule.type for rule in rules if shown(rule)))


class _GridDomains(Domains):
    def __init__(self, problem: ProblemData, extras: Extras, calendar: Calendar) -> None:
        self._problem, self._extras, self.calendar = problem, extras, calendar
        self.roomless, self.soft_seats, self.size = (
            extras.roomless,
            extras.soft_seats,
            problem.seats,
        )
        optional = False if extras.room_optional is None else extras.room_optional
        self.needs_room = ~(extras.roomless | optional)

    def offered(self, meeting: int) -> np.ndarray:
        return np.arange(self.calendar.slot_count)

    def is_offered(self, meetings: Index, slots: Index) -> Flags:
        return np.ones(np.broadcast(meetings, slots).shape, bool)

    def rooms(self, meeting: int) -> np.ndarray:
        event = self._problem.event_of[meeting]
        rooms = np.flatnonzero(self._problem.suitable[event])
        return rooms if self.needs_room[event] else np.append(rooms, NO_ROOM)

    def listed_rooms(self, event: int) -> np.ndarray:
        return np.flatnonzero(self._extras.listed_rooms[event])

    def may_start(self, meetings: Index, slots: Index) -> Flags:
        return self._extras.starts[self._problem.event_of[meetings], slots]

    def allows_room(self, meetings: Index, rooms: Index) -> Flags:
        """As `suitable` says, without a table of every event and room."""
        problem, extras = self._problem, self._extras
        events, given = np.broadcast_arrays(problem.event_of[meetings], rooms)
        if not problem.rooms:
            return ~self.needs_room[events]
        room = np.maximum(given, 0)
        needs, listed = problem.needs[events], extras.listed_rooms[events, room]
        suits = ~(needs & ~problem.offers[room]).any(axis=-1) & (listed | ~self._has_list[events])
        suits &= (problem.seats[events] <= problem.capacity[room]) | self.soft_seats[events]
        if self._reserved.any():
            entitled = listed | (needs & extras.reserved_for[room]).any(axis=-1)
            entitled |= np.isin(events.astype(np.int64) * len(problem.rooms) + room, self._pins)
            suits &= entitled | ~self._reserved[room]
        return np.where(
            given >= 0,
            suits & ~self.roomless[events],
            (given == NO_ROOM) & ~self.needs_room[events],
        )

    @cached_property
    def _has_list(self) -> np.ndarray:
        if self._problem.extras is None:
            return np.zeros(len(self.roomless), bool)
        return np.any(self._extras.listed_rooms, axis=1)

    @cached_property
    def _reserved(self) -> np.ndarray:
        return np.any(self._extras.reserved_for, axis=1)

    @cached_property
    def _pins(self) -> np.ndarray:
        """Each event that is pinned to a room, and the room, as one number."""
        problem = self._problem
        keys = problem.event_of.astype(np.int64) * len(problem.rooms) + problem.pinned_room
        return keys[problem.pinned_room != NOWHERE]
