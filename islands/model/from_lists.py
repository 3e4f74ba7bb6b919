"""What a problem answers when it is stored as ITC-2019's lists of times and rooms."""

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import NO_ROOM, NOWHERE, Flags, Index
from islands.model.calendar import Calendar
from islands.model.campus import Campus
from islands.model.closures import Closed, Closures
from islands.model.courses import Courses
from islands.model.data import ProblemData
from islands.model.domains import Domains, Pins
from islands.model.offerings import CostWeights, Offerings, Options
from islands.model.rules import Rule


class Lists:
    def __init__(self, problem: ProblemData, term: Offerings) -> None:
        self.problem, self.term = problem, term

    def calendar(self) -> Calendar:
        term, meetings = self.term, self.problem.meeting_count
        every_week = (1 << term.weeks) - 1
        return Calendar(
            week=self.problem.week,
            has_periods=False,
            day_length=term.slots_per_day,
            weeks=term.weeks,
            term=every_week,
            scored_weeks=[0],
            slots=term.times,
            meeting_weeks=np.full(meetings, every_week, np.int64),
            duration=np.zeros(meetings, np.int32),
        )

    def domains(self, calendar: Calendar) -> Domains:
        return _ListedDomains(self.term, calendar)

    def pins(self) -> Pins:
        free = np.full(self.problem.meeting_count, NOWHERE, np.int32)
        return Pins(free, free, free)

    def closures(self) -> Closures:
        term = self.term
        return Closures(self.problem, term.weeks, rooms=Closed(term.closed_room, term.closures))

    def campus(self) -> Campus:
        travel, sites = self.term.travel, dict[bytes, int]()
        site = np.array([sites.setdefault(row.tobytes(), len(sites)) for row in travel], np.int32)
        examples = np.unique(site, return_index=True)[1]
        return Campus(
            buildings=(),
            building=np.full(len(travel), NOWHERE, np.int32),
            site=site,
            travel=travel[np.ix_(examples, examples)],
            reserved_for=np.zeros_like(self.problem.offers),
        )

    def courses(self) -> Courses:
        term = self.term
        return Courses(
            names=term.courses,
            requests=term.requests,
            course_of_config=term.course_of,
            config_of_subpart=term.config_of,
            subpart=term.subpart_of,
            parent=term.parent,
            limit=term.limit,
            held=np.ones(len(term.limit), bool),
            lists_students=True,
        )

    def rules(self) -> tuple[Rule, ...]:
        """A distribution with no classes asks for nothing, and is left out."""
        return tuple(
            Rule(
                type=each.type,
                kind="event",
                members=each.classes,
                value=(*each.parameters, 0)[0],
                gap=(*each.parameters, 0, 0)[1],
                weight=each.penalty,
                factor=self.term.weights.distribution,
                place=f"distribution {number}",
            )
            for number, each in enumerate(self.term.distributions, 1)
            if each.classes
        )

    def built_in_rules(self) -> tuple[Rule, ...]:
        weights = self.term.weights
        return (
            *(
                Rule(type=name, kind="event")
                for name in ("unsuitable_rooms", "wrong_times", "closed")
            ),
            Rule(type="room_clashes", kind="room"),
            *(Rule(type=name, kind="student") for name in ("unsectioned", "wrong_sections")),
            Rule(type="overfull_sections", kind="event"),
            Rule(type="time", kind="event", weight=weights.time),
            Rule(type="room", kind="event", weight=weights.room),
            Rule(type="student", kind="student", weight=weights.student),
        )

    def cost_parts(self, rules: tuple[Rule, ...]) -> tuple[str, ...]:
        return CostWeights._fields


class _ListedDomains(Domains):
    """A class is an event with one meeting, so the two are numbered alike."""

    def __init__(self, term: Offerings, calendar: Calendar) -> None:
        self._term, self.calendar, self.roomless, self.size = (
            term,
            calendar,
            term.roomless,
            term.limit,
        )
        self.needs_room = ~term.roomless
        self.soft_seats = np.ones(len(term.limit), bool)
        self._times = _table(term.time_options, calendar.slot_count)
        self._rooms = _table(term.room_options, len(term.travel))

    def offered(self, meeting: int) -> np.ndarray:
        return self._term.time_options.choices(meeting)

    def is_offered(self, meetings: Index, slots: Index) -> Flags:
        return self.may_start(meetings, slots)

    def rooms(self, meeting: int) -> np.ndarray:
        return np.array([NO_ROOM]) if self.roomless[meeting] else self.listed_rooms(meeting)

    def listed_rooms(self, event: int) -> np.ndarray:
        return self._term.room_options.choices(event)

    def may_start(self, meetings: Index, slots: Index) -> Flags:
        return _look_up(self._times, meetings, slots) > 0

    def allows_room(self, meetings: Index, rooms: Index) -> Flags:
        listed = _look_up(self._rooms, meetings, rooms) > 0
        return np.where(self.roomless[meetings], np.equal(rooms, NO_ROOM), listed)

    def time_penalty(self, meetings: Index, slots: Index) -> np.ndarray:
        return np.maximum(_look_up(self._times, meetings, slots) - 1, 0)

    def room_penalty(self, meetings: Index, rooms: Index) -> np.ndarray:
        return np.maximum(_look_up(self._rooms, meetings, rooms) - 1, 0)


def _table(options: Options, choices: int) -> csr_array:
    """[class, choice] One more than the penalty, so that 0 is for what is not listed."""
    shape = len(options.first) - 1, max(choices, 1)
    return csr_array((options.penalty + 1, options.choice, options.first), shape=shape)


def _look_up(table: csr_array, classes: Index, choices: Index) -> np.ndarray:
    rows, columns = np.broadcast_arrays(classes, choices)
    if not rows.size:
        return np.zeros(rows.shape, np.int64)
    found = table[rows.flatten(), np.maximum(columns.ravel(), 0)].reshape(rows.shape)
    return found.astype(np.int64) * (columns >= 0)
