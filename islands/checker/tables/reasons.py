"""Why an event cannot have a room or a slot, whatever else is placed."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from islands.checker.attendance import bits, sums, tally
from islands.checker.tables.calendar import Calendar
from islands.checker.wording import event_name, feature_names, listed, named
from islands.counting import counted
from islands.model.arrays import NOWHERE, Flags, Relation, row


class Absence(NamedTuple):
    kind: str  # as in the table `unavailable`
    owner: int
    starts: Flags  # [slot] that it rules out
    place: str  # empty where the problem's arrays have merged the rows


class Absent(NamedTuple):
    everyone: bool
    event: bool
    teachers: list[int]
    students: list[int]
    rooms: list[int]


def any_shared(left: Flags, right: Flags) -> Flags:
    """The Boolean matrix product, in floats because only those go through BLAS."""
    return left.astype(np.float32) @ right.astype(np.float32) > 0


class Reasons:
    """Phrases about one problem, with the look-up tables they need built once."""

    def __init__(self, calendar: Calendar, attends: Relation | None = None) -> None:
        """`attends` is [student, event], if students have been put in sections."""
        self.calendar, self.problem, self.extras = calendar, calendar.problem, calendar.extras
        self._attends = self.problem.enrolment if attends is None else attends
        self._shut: dict[tuple[int, int], Flags] = {}

    @cached_property
    def students_of(self) -> Relation:
        """[event, student]"""
        return self._attends.T.tocsr()

    @cached_property
    def teachers_of(self) -> Relation:
        """[event, teacher]"""
        return self.problem.teaching.T.tocsr()

    @cached_property
    def barred(self) -> np.ndarray:
        """[event, day] The periods in which it or one of its people is ever unavailable."""
        calendar = self.calendar
        masks = np.zeros((len(self.problem.events), calendar.days), np.int64)
        for weeks in calendar.unlike_weeks if calendar.barred else [calendar.term]:
            weekly = calendar.never("event", weeks).copy()
            for kind, people in ("teacher", self.teachers_of), ("student", self.students_of):
                never, (events, who) = calendar.never(kind, weeks), people.nonzero()
                away = np.any(never, axis=1)[who]
                np.bitwise_or.at(weekly, events[away], never[who[away]])
            masks |= weekly * (calendar.weeks & weeks != 0)[:, None]
        return masks

    def rooms_shut(self, weeks: int, length: int) -> Flags:
        """[room, slot] Whether a meeting that starts there finds the room unavailable."""
        if (weeks, length) not in self._shut:
            calendar = self.calendar
            self._shut[weeks, length] = calendar.by_slot(calendar.never("room", weeks), length)
        return self._shut[weeks, length]

    @cached_property
    def starts(self) -> Flags:
        """[meeting, slot] Where it could start in an empty timetable, but for its pin."""
        problem, calendar = self.problem, self.calendar
        starts = self.extras.starts[problem.event_of]
        shapes = np.column_stack([calendar.weeks[problem.event_of], calendar.duration])
        distinct, shape_of = np.unique(shapes, axis=0, return_inverse=True)
        for shape, (weeks, length) in enumerate(distinct.tolist()):
            meetings = np.flatnonzero(shape_of == shape)
            events = problem.event_of[meetings]
            housed = any_shared(problem.suitable[events], ~self.rooms_shut(weeks, length))
            housed |= self.extras.roomless[events, None]
            free = ~calendar.by_slot(self.barred[events], length)
            starts[meetings] &= calendar.fits(length) & housed & free
        return starts

    def pinned_starts(self, meeting: int) -> Flags:
        """[slot] Where it could start in an empty timetable, and keep its pin."""
        problem, calendar = self.problem, self.calendar
        event, room = problem.event_of[meeting], problem.pinned_room[meeting]
        starts = self.starts[meeting] & calendar.on_pin(meeting)
        if room == NOWHERE:
            return starts
        shut = self.rooms_shut(int(calendar.weeks[event]), int(calendar.duration[meeting]))[room]
        return starts & ~shut & problem.suitable[event, room]

    @cached_property
    def open_requests(self) -> Relation:
        """[student, course] Requests, but for those that an enrolment by name already meets."""
        extras = self.extras
        sections = np.flatnonzero(extras.section_of != NOWHERE)
        shape = len(extras.section_of), len(extras.courses)
        met = self.problem.enrolment @ tally(sections, extras.section_of[sections], shape)
        return (extras.requests - met > 0).astype(np.int32)

    @cached_property
    def usable(self) -> Flags:
        """[event, slot] Whether some meeting of the event could be running then."""
        usable = np.zeros(self.extras.starts.shape, bool)
        for period in range(self.calendar.duration.max(initial=0)):
            meetings, slots = (self.starts & (self.calendar.duration > period)[:, None]).nonzero()
            usable[self.problem.event_of[meetings], slots + period] = True
        return usable

    @cached_property
    def periods(self) -> np.ndarray:
        """[event] How many its meetings fill."""
        return sums(self.problem.event_of, self.calendar.duration, len(self.problem.events))

    @cached_property
    def has_a_room(self) -> Flags:
        """[event] Whether any room suits it, or it needs none."""
        return self.problem.suitable.any(axis=1) | self.extras.roomless

    def amount(self, periods: int) -> str:
        """Teaching time, in meetings if all last one period."""
        if (self.calendar.duration == 1).all():
            return counted(periods, "meeting")
        return f"{counted(periods, 'period')} of class"

    def no_room(self, event: int) -> str:
        """A sentence or two on an event that no room suits."""
        problem = self.problem
        name, seats = event_name(problem, event), counted(problem.seats[event], "seat")
        if not problem.rooms:
            return f"{name} needs a room, and there are none."
        needed = np.flatnonzero(problem.needs[event])
        features = feature_names(problem, needed)
        equipped = np.flatnonzero(problem.offers[:, needed].all(axis=1))
        if not equipped.size:
            absent = needed[~problem.offers[:, needed].any(axis=0)]
            lack = feature_names(problem, absent) if absent.size else "them all"
            return f"{name} needs a room with {features}, but no room has {lack}."
        listed_rooms = np.flatnonzero(self.extras.listed_rooms[event])
        large = (problem.capacity[equipped] >= problem.seats[event]) | self.extras.soft_seats[event]
        if listed_rooms.size or large.any():
            rooms = listed_rooms if listed_rooms.size else equipped[large]
            faults = listed(
                rooms, lambda room: f"{problem.rooms[room]} {self.unsuitable(event, room)}", 3
            )
            return f"No room {'on its list ' if listed_rooms.size else ''}suits {name}: {faults}."
        largest = equipped[problem.capacity[equipped].argmax()]
        has = f"{problem.rooms[largest]}, has {problem.capacity[largest]:,}."
        if needed.size:
            wants = f"{features}{',' if needed.size > 1 else ''} and {seats}"
            return f"{name} needs a room with {wants}. The largest such room, {has}"
        return f"{name} needs {seats}. The largest room, {has}"

    def unsuitable(self, event: int, room: int, seats: int | None = None) -> str:
        """What is wrong with a room, as in "has 40 of the 48 seats needed"."""
        problem, extras, faults = self.problem, self.extras, []
        if extras.roomless[event]:
            return "it does not need"
        seats = problem.seats[event] if seats is None else seats
        if (capacity := problem.capacity[room]) < seats and not extras.soft_seats[event]:
            faults.append(f"has {capacity:,} of the {counted(seats, 'seat')} needed")
        lacking = np.flatnonzero(problem.needs[event] & ~problem.offers[room])
        if lacking.size:
            faults.append(f"lacks {feature_names(problem, lacking)}")
        if extras.listed_rooms[event].any() and not extras.listed_rooms[event, room]:
            faults.append("is not on its list of rooms")
        if not faults and not problem.suitable[event, room]:
            reserved = np.flatnonzero(extras.reserved_for[room])
            faults.append(f"is reserved for {feature_names(problem, reserved)}")
        return " and ".join(faults)

    def absences(self, event: int, rooms: np.ndarray, length: int = 1) -> Iterator[Absence]:
        """Everything in `unavailable` that bears on a meeting of the event in these rooms."""
        problem, calendar = self.problem, self.calendar

        def starts(slots: Flags) -> Flags:
            return (
                calendar.by_slot(calendar.by_day(slots[None])[0], length) if length > 1 else slots
            )

        if problem.closed.any():
            yield Absence("all", 0, starts(problem.closed), "")
        involved = {
            "event": np.array([event]),
            "teacher": row(self.teachers_of, event),
            "student": row(self.students_of, event),
            "room": rooms,
        }
        for kind, owners in involved.items():
            table = getattr(problem, f"{kind}_unavailable")[owners]
            for index in np.flatnonzero(table.any(axis=1)).tolist():
                yield Absence(kind, int(owners[index]), starts(table[index]), "")
        for barring in calendar.barred:
            if bits(barring.weeks) & calendar.weeks[event]:
                owners = involved.get(barring.kind, np.zeros(1, int))
                slots = calendar.by_slot(calendar.periods_of(barring), length)
                for owner in np.intersect1d(owners, barring.members or owners).tolist():
                    yield Absence(barring.kind, owner, slots, barring.place)

    def absent(self, event: int, slots: np.ndarray, rooms: np.ndarray, length: int = 1) -> Absent:
        """Who rules out some of the starts. Rooms count only where all of them are unavailable."""
        found: dict[str, set[int]] = defaultdict(set)
        shut = np.zeros((len(self.problem.rooms), len(slots)), bool)
        for absence in self.absences(event, rooms, length):
            if absence.kind == "room":
                shut[absence.owner] |= absence.starts[slots]
            elif absence.starts[slots].any():
                found[absence.kind].add(absence.owner)
        return Absent(
            everyone="all" in found,
            event="event" in found,
            teachers=sorted(found["teacher"]),
            students=sorted(found["student"]),
            rooms=rooms.tolist() if shut[rooms].all(axis=0).any() else [],
        )

    def unavailable_to(
        self, event: int, slots: np.ndarray, rooms: np.ndarray, length: int = 1
    ) -> str:
        """As in "teacher T1 and room A"."""
        problem, absent = self.problem, self.absent(event, slots, rooms, length)
        causes = ["everyone"] * absent.everyone + ["the event"] * absent.event
        for noun in "teacher", "student", "room":
            if chosen := getattr(absent, f"{noun}s"):
                causes.append(named(noun, getattr(problem, f"{noun}s"), chosen))
        return listed(causes)

    def pin(self, meeting: int, with_room: bool = True) -> str:
        """As in "Tue period 2 in room A", "Tue" or "room A"."""
        problem, (day, period, room) = self.problem, self.calendar.pins[meeting]
        when = [problem.week.days[day]] if day != NOWHERE else []
        when += [f"period {period}"] if period != NOWHERE else []
        where = f"room {problem.rooms[room]}" if with_room and room != NOWHERE else ""
        return " in ".join(filter(None, [" ".join(when), where]))
