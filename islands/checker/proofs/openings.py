"""The periods that each meeting could have in an empty timetable."""

from functools import cached_property

import numpy as np

from islands.checker.absences import Absences
from islands.checker.arrays import any_shared, sums
from islands.checker.placement import Placement
from islands.counting import counted
from islands.model.arrays import NOWHERE, Flags, Index
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class Openings:
    """The look-up tables that the proofs about a grid of periods share."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.calendar = problem, problem.calendar
        self.placement = Placement(problem, Timetable.empty(problem.meeting_count))
        self.slots = np.arange(self.calendar.slot_count)
        # [meeting] One that is longer than any day fits nowhere, by however much.
        self.duration = np.minimum(self.calendar.duration, self.calendar.day_length).astype(
            np.int64
        )
        self.weeks = np.zeros(len(problem.events), np.int64)  # [event] a mask
        self.weeks[problem.event_of] = self.calendar.meeting_weeks

    @cached_property
    def excused(self) -> Flags:
        """[student] Whether their clashes are a cost, in place of a hard rule."""
        excused = np.ones(len(self.problem.students), bool)
        for rule in self.problem.built_in_rules:
            if rule.type == "student_clashes":
                excused[list(rule.members) or slice(None)] = False
        return excused

    def rooms_shut(self, weeks: int, length: int) -> Flags:
        """[room, slot] Whether a meeting that starts there finds the room unavailable."""
        return _touching(self.problem.closures.periods("room", weeks), length)

    def _barred(self, events: np.ndarray, weeks: int) -> Flags:
        """[event, slot] The periods in which it or one of its people is unavailable."""
        closures, placement = self.problem.closures, self.placement
        barred = closures.periods("event", weeks)[events]
        for kind, people in ("teacher", placement.teachers_of), ("student", placement.students_of):
            if (away := np.unique(closures.of(kind).owner)).size:
                barred |= people[events][:, away] @ closures.periods(kind, weeks)[away] > 0
        return barred

    @cached_property
    def starts(self) -> Flags:
        """[meeting, slot] Where it could start, but for its pin."""
        problem = self.problem
        starts = np.zeros((problem.meeting_count, len(self.slots)), bool)
        shapes = np.column_stack([self.calendar.meeting_weeks, self.duration])
        distinct, shape_of = np.unique(shapes, axis=0, return_inverse=True)
        for shape, (weeks, length) in enumerate(distinct.tolist()):
            meetings = np.flatnonzero(shape_of == shape)
            events = problem.event_of[meetings]
            housed = any_shared(problem.suitable[events], ~self.rooms_shut(weeks, length))
            housed |= ~problem.domains.needs_room[events, None]
            free = ~_touching(self._barred(events, weeks), length)
            allowed = problem.domains.allows_time(meetings[:, None], self.slots)
            starts[meetings] = allowed & housed & free
        return starts

    def on_pin(self, meetings: Index) -> Flags:
        """[slot] Where its pin, if it has one, lets a meeting start."""
        slots = self.calendar.slots
        return self.problem.pins.allows_time(meetings, slots.days, slots.start)

    def pinned_starts(self, meeting: int) -> Flags:
        """[slot] Where it could start, and keep its pin."""
        problem = self.problem
        event, room = problem.event_of[meeting], problem.pins.room[meeting]
        starts = self.starts[meeting] & self.on_pin(meeting)
        if room == NOWHERE:
            return starts
        closed = problem.closures.periods("room", int(self.weeks[event]))[[room]]
        return (
            starts & ~_touching(closed, self.duration[meeting])[0] & problem.suitable[event, room]
        )

    @cached_property
    def usable(self) -> Flags:
        """[event, slot] Whether some meeting of the event could be running then."""
        usable = np.zeros((len(self.weeks), len(self.slots)), bool)
        for period in range(self.duration.max(initial=0)):
            meetings, slots = (self.starts & (self.duration > period)[:, None]).nonzero()
            usable[self.problem.event_of[meetings], slots + period] = True
        return usable

    @cached_property
    def periods(self) -> np.ndarray:
        """[event] How many its meetings fill."""
        return sums(self.problem.event_of, self.duration, len(self.problem.events))

    @cached_property
    def has_a_room(self) -> Flags:
        """[event] Whether any room suits it, or it needs none."""
        return self.problem.suitable.any(axis=1) | ~self.problem.domains.needs_room

    def amount(self, periods: int) -> str:
        """Teaching time, in meetings if all last one period."""
        if (self.duration == 1).all():
            return counted(periods, "meeting")
        return f"{counted(periods, 'period')} of class"

    def absences(self, meeting: int, slots: np.ndarray, rooms: np.ndarray) -> Absences:
        return Absences(self.placement, meeting, slots, rooms)


def _touching(periods: Flags, length: int) -> Flags:
    """[row, slot] Whether a meeting that starts there, and fits, uses any of the row's periods."""
    touched = periods.copy()
    for later in range(1, min(length, periods.shape[1])):
        touched[:, :-later] |= periods[:, later:]
    return touched
