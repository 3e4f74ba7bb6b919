"""What must fit into one week, period by period."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from islands.checker.arrays import expand, tally
from islands.checker.proofs.openings import Openings
from islands.checker.proofs.sections import open_requests
from islands.checker.rows import pin_rows
from islands.model.arrays import NOWHERE, Flags, Relation

MOST_TRACED = 20  # meetings of one finding whose closures are traced to rows


def choices(openings: Openings, pins_collide: bool) -> Flags:
    """[meeting, slot] Where each meeting could start in an empty timetable.

    A meeting that a simpler finding covers has no choices, which keeps it out of the counts: one
    mistake is then reported once.
    """
    problem = openings.problem
    enough = openings.usable.sum(axis=1) >= openings.periods
    starts = openings.starts & enough[problem.event_of, None]
    for meeting in np.flatnonzero(problem.pins.pinned).tolist():
        starts[meeting] &= openings.pinned_starts(meeting)
    if pins_collide:
        starts[problem.pinned_slot != NOWHERE] = False
    return starts


class Demand:
    """The classes of some weeks that are all alike.

    Each period of a meeting is counted as a unit that needs a slot. That they must be adjacent is
    forgotten, so whatever is impossible for the units is impossible for the meetings.
    """

    def __init__(self, openings: Openings, starts: Flags, weeks: int) -> None:
        self.openings, self.starts, self.weeks = openings, starts, weeks
        self.problem, self.calendar = problem, calendar = openings.problem, openings.calendar
        self.when = calendar.in_weeks(weeks)
        self.meets = openings.weeks & weeks != 0  # [event]
        self.periods = openings.periods * self.meets  # [event]
        lengths = openings.duration * self.meets[problem.event_of]
        offset, self.meeting = expand(np.zeros(len(lengths), int), lengths)  # [unit]
        self.event = problem.event_of[self.meeting]  # [unit]
        self.choices = starts[self.meeting]  # [unit, slot]
        for period in range(1, lengths.max(initial=0)):
            self.choices[offset == period] = np.roll(self.choices[offset == period], period, axis=1)

    def units_of(self, people: Relation) -> Relation:
        """[person, unit] from [person, event]."""
        units = np.arange(len(self.event), dtype=np.int32)
        attends = people @ tally(self.event, units, (len(self.meets), len(units)))
        attends.sort_indices()
        return attends

    def rows(self, units: np.ndarray) -> list[str]:
        """The pins and the rows of `unavailable` that narrow the choices of the first few."""
        meetings, no_rooms = np.unique(self.meeting[units]).tolist(), np.zeros(0, int)
        absences = (
            self.openings.absences(each, self.openings.slots, no_rooms)
            for each in meetings[:MOST_TRACED]
        )
        return [*pin_rows(self.problem, meetings), *(row for each in absences for row in each.rows)]

    def free(self, kind: str) -> Flags:
        """[one of that kind, slot] The periods in which it is available."""
        return ~self.problem.closures.periods(kind, self.weeks)

    def load(self, kind: str) -> tuple[np.ndarray, np.ndarray]:
        """[person] The fewest and the most periods of class, over any choice of sections."""
        if kind == "teacher":
            return (self.problem.teaching @ self.periods,) * 2
        return self._student_load

    @cached_property
    def _student_load(self) -> tuple[np.ndarray, np.ndarray]:
        problem, courses = self.problem, self.problem.courses
        fixed = problem.enrolment @ self.periods
        sections = np.flatnonzero(courses.held)
        course, longest = courses.course[sections], np.zeros(len(courses.names), np.int64)
        np.maximum.at(longest, course, self.periods[sections])
        shortest = longest.copy()
        np.minimum.at(shortest, course, self.periods[sections])
        return fixed + open_requests(problem) @ shortest, fixed + courses.requests @ longest


def weekly_demands(openings: Openings, starts: Flags) -> Iterator[Demand]:
    return (Demand(openings, starts, weeks) for weeks in openings.calendar.unlike_weeks)
