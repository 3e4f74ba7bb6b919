"""A problem's periods and weeks as bit masks.

A set of periods in one day is a mask with a bit for each period's number, so a break is a bit that
is never set. A set of weeks has bit 0 for the first week of term.
"""

from collections import defaultdict
from functools import cached_property

import numpy as np

from islands.checker.attendance import bits
from islands.model.arrays import NOWHERE, Flags
from islands.model.extras import Extras, Unavailability
from islands.model.problem import Problem

DAY = 64  # `day * DAY + period` puts times in order
LONGEST = 32  # periods; no day has so many, and a mask has room for no more


def span(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The periods from `start` up to, but not including, `end`."""
    return (np.int64(1) << end) - (np.int64(1) << start)


def count_bits(masks: np.ndarray) -> np.ndarray:
    return np.bitwise_count(masks).astype(np.int64)


class Calendar:
    """What holds whatever the timetable. A plain problem gets extras that change nothing."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.extras = extras = problem.extras or Extras.build(problem)
        self.days = len(problem.week.days)
        self.duration = np.minimum(extras.duration, LONGEST).astype(np.int64)  # [meeting]
        self.periods = self.by_day(np.ones((1, problem.week.slots), bool))[0]  # [day]
        week_bits = np.int64(1) << np.arange(extras.weeks.shape[1])
        self.weeks = (extras.weeks @ week_bits) * (problem.meetings > 0)  # [event]
        self.term = int(np.bitwise_or.reduce(self.weeks)) or 1  # the weeks with any class
        self.barred = [row for row in extras.unavailable if row.weight is None]
        self._fits: dict[int, Flags] = {}
        self._never: dict[tuple[object, ...], np.ndarray] = {}

    def by_day(self, slots: Flags) -> np.ndarray:
        """[row, day] from [row, slot]."""
        week = self.problem.week
        masks = np.zeros((len(slots), self.days), np.int64)
        used = np.flatnonzero(slots.any(axis=1))
        mornings = np.searchsorted(week.day, np.arange(self.days))
        masks[used] = np.add.reduceat(slots[used] * (np.int32(1) << week.number), mornings, axis=1)
        return masks

    def periods_of(self, row: Unavailability) -> np.ndarray:
        """[day] The periods that a row names."""
        masks = np.zeros(self.days, np.int64)
        for slot in row.slots:
            period = self.problem.week.periods[slot]
            masks[period.day] |= 1 << period.number
        return masks

    def names(self, kind: str) -> tuple[str, ...]:
        return getattr(self.problem, f"{kind}s")

    @cached_property
    def unlike_weeks(self) -> list[int]:
        """The term, split into sets of weeks with the same events and the same unavailability."""
        patterns = {*self.weeks.tolist(), *(bits(row.weeks) for row in self.extras.unavailable)}
        alike: dict[tuple[int, ...], int] = defaultdict(int)
        for week in range(self.term.bit_length()):
            if self.term >> week & 1:
                alike[tuple(pattern >> week & 1 for pattern in patterns)] |= 1 << week
        return list(alike.values())

    def never(self, kind: str, weeks: int) -> np.ndarray:
        """[one of that kind, day] The periods closed to it, or to all, in any of these weeks."""
        rows = self.barring(kind, weeks)
        if (key := (kind, *map(id, rows))) not in self._never:
            masks = self.by_day(getattr(self.problem, f"{kind}_unavailable"))
            masks |= self.by_day(self.problem.closed[None])
            for row in rows:
                masks[list(row.members) or slice(None)] |= self.periods_of(row)
            self._never[key] = masks
        return self._never[key]

    def barring(self, kind: str, weeks: int) -> list[Unavailability]:
        return [row for row in self.barred if row.kind in (kind, "all") and bits(row.weeks) & weeks]

    def by_slot(self, masks: np.ndarray, length: int = 1) -> Flags:
        """[..., slot] from [..., day]: whether a meeting that starts there uses any of them."""
        week = self.problem.week
        touched = masks
        for period in range(1, length):
            touched = touched | masks >> period
        return (touched.astype(np.int32)[..., week.day] >> week.number & 1).astype(bool)

    def fits(self, length: int) -> Flags:
        """[slot] Whether a meeting that starts there ends before any break."""
        if length not in self._fits:
            self._fits[length] = ~self.by_slot(~self.periods, length)
        return self._fits[length]

    @cached_property
    def pins(self) -> np.ndarray:
        """[meeting, 3] The day, the starting period and the room it is pinned to, or NOWHERE."""
        slot, week = self.problem.pinned_slot, self.problem.week
        day = np.where(slot == NOWHERE, self.extras.pinned_day, week.day[slot])
        period = np.where(slot == NOWHERE, self.extras.pinned_period, week.number[slot])
        return np.column_stack([day, period, self.problem.pinned_room])

    def on_pin(self, meetings: np.ndarray | int) -> Flags:
        """[..., slot] Where its pin, if it has one, lets each meeting start."""
        week, day, period = self.problem.week, *(self.pins[meetings, n, None] for n in (0, 1))
        return ((day == NOWHERE) | (day == week.day)) & (
            (period == NOWHERE) | (period == week.number)
        )

    @cached_property
    def excused(self) -> Flags:
        """[student] Whether `no_clash` makes their clashes a cost, in place of a hard rule."""
        excused = np.zeros(len(self.problem.students), bool)
        for rule in self.extras.rules:
            if rule.type == "no_clash" and rule.weight is not None:
                excused[list(rule.members) or slice(None)] = True
        return excused
