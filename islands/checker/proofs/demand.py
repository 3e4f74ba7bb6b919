"""What must fit into one week, period by period."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from islands.checker.attendance import expand, tally
from islands.checker.tables.reasons import Reasons
from islands.checker.wording import in_weeks
from islands.model.arrays import NOWHERE, Flags, Relation


def choices(reasons: Reasons, pins_collide: bool) -> Flags:
    """[meeting, slot] Where each meeting could start in an empty timetable.

    A meeting that a simpler finding covers has no choices, which keeps it out of the counts: one
    mistake is then reported once.
    """
    problem, calendar = reasons.problem, reasons.calendar
    enough = reasons.usable.sum(axis=1) >= reasons.periods
    starts = reasons.starts & enough[problem.event_of, None]
    for meeting in np.flatnonzero((calendar.pins != NOWHERE).any(axis=1)).tolist():
        starts[meeting] &= reasons.pinned_starts(meeting)
    if pins_collide:
        starts[problem.pinned_slot != NOWHERE] = False
    return starts


class Demand:
    """The classes of some weeks that are all alike.

    Each period of a meeting is counted as a unit that needs a slot. That they must be adjacent is
    forgotten, so whatever is impossible for the units is impossible for the meetings.
    """

    def __init__(self, reasons: Reasons, starts: Flags, weeks: int) -> None:
        self.reasons, self.starts, self.weeks = reasons, starts, weeks
        self.problem, self.calendar = problem, calendar = reasons.problem, reasons.calendar
        self.when = in_weeks(weeks, calendar.term)
        self.meets = calendar.weeks & weeks != 0  # [event]
        self.periods = reasons.periods * self.meets  # [event]
        lengths = calendar.duration * self.meets[problem.event_of]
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

    def free(self, kind: str) -> np.ndarray:
        """[one of that kind, day] The periods in which it is available."""
        return self.calendar.periods & ~self.calendar.never(kind, self.weeks)

    def load(self, kind: str) -> tuple[np.ndarray, np.ndarray]:
        """[person] The fewest and the most periods of class, over any choice of sections."""
        if kind == "teacher":
            return (self.problem.teaching @ self.periods,) * 2
        return self._student_load

    @cached_property
    def _student_load(self) -> tuple[np.ndarray, np.ndarray]:
        problem, extras = self.problem, self.calendar.extras
        fixed = problem.enrolment @ self.periods
        sections = np.flatnonzero((extras.section_of != NOWHERE) & (problem.meetings > 0))
        course, longest = extras.section_of[sections], np.zeros(len(extras.courses), np.int64)
        np.maximum.at(longest, course, self.periods[sections])
        shortest = longest.copy()
        np.minimum.at(shortest, course, self.periods[sections])
        return fixed + self.reasons.open_requests @ shortest, fixed + extras.requests @ longest


def weekly_demands(reasons: Reasons, starts: Flags) -> Iterator[Demand]:
    return (Demand(reasons, starts, weeks) for weeks in reasons.calendar.unlike_weeks)
