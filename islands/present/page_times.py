"""The times that a page draws, each held once, and the weeks that its menu offers."""

from collections import defaultdict
from typing import Any

import numpy as np

from islands.formats.tables.timetable.meeting_times import (
    EVERY_WEEK,
    Weeks,
    event_weeks,
    hours_name,
)
from islands.model.arrays import Index, ones
from islands.model.calendar import Times
from islands.present.display import Display, weeks_phrase


class PageTimes:
    """Numbers each distinct time. A number never changes, so the editor can add more."""

    def __init__(self, display: Display) -> None:
        self.problem, self.calendar = display.problem, display.problem.calendar
        # Tables do not say when the term ends, and weeks that are blank, odd or even go on.
        self.written = event_weeks(self.problem) if self.calendar.has_periods else []
        self.patterns = {display.usual_weeks: 0}
        self.numbers: dict[tuple[int, int, int, int, Weeks | None], int] = {}
        self.columns: dict[str, list] = {
            key: [] for key in ("days", "weeks", "from", "to", "hours")
        }

    def of_meetings(self, meetings: Index, slots: Index) -> list[int]:
        """The times that they would have in the slots."""
        events = self.problem.event_of[meetings].tolist()
        written = [self.written[event] if self.written else None for event in events]
        return self._number(self.calendar.times(meetings, slots), written)

    def closures(self, kind: str) -> dict[int, list[int]]:
        """When each can never have a class. The kind "all" has one index, 0."""
        closed, calendar = self.problem.closures.of(kind), self.calendar
        going_on = {(1 << calendar.weeks) - 1: EVERY_WEEK}
        going_on |= {
            mask: Weeks.of(ones(mask), calendar.weeks, True) for mask in calendar.open_ended
        }
        written = [*map(going_on.get, closed.times.weeks.tolist())]
        closures = defaultdict(list)
        for owner, time in zip(
            closed.owner.tolist(), self._number(closed.times, written), strict=True
        ):
            closures[owner].append(time)
        return closures

    def _number(self, times: Times, written: list[Weeks | None]) -> list[int]:
        keys = list(zip(*(np.ravel(column).tolist() for column in times), written, strict=True))
        for key in keys:
            if key not in self.numbers:
                self.numbers[key] = len(self.numbers)
                self._add(*key)
        return [self.numbers[key] for key in keys]

    def _add(self, days: int, mask: int, start: int, length: int, weeks: Weeks | None) -> None:
        calendar, day = self.calendar, min(ones(days), default=0)
        weeks = weeks or Weeks.of(ones(mask), None if calendar.has_periods else calendar.weeks)
        minutes = calendar.minutes(day, start, length)
        # A meeting that was placed by hand too late in its day is cut short.
        slots = calendar.filled(day, start, length)
        span = (start, calendar.week.periods[slots[-1]].number + 1) if slots else minutes
        row = (
            ones(days),
            self.patterns.setdefault(weeks, len(self.patterns)),
            *span,
            hours_name(*minutes),
        )
        for column, value in zip(self.columns.values(), row, strict=True):
            column.append(value)

    def data(self) -> dict[str, Any]:
        """Those numbered so far. The first pattern of weeks is the usual one."""
        choices = self._week_choices([*self.patterns])
        term = range(max(len(choices), 1))
        return {
            "time": {key: column.copy() for key, column in self.columns.items()},
            "weeks": {
                "listed": [[*filter(weeks.includes, term)] for weeks in self.patterns],
                "phrase": [*map(weeks_phrase, self.patterns)],
                "choices": choices,
            },
        }

    def _week_choices(self, patterns: list[Weeks]) -> list[str]:
        """The name of each week of term. There are none if all weeks are alike."""
        if all(weeks.text == "all" for weeks in patterns):
            return []
        if all(weeks.open_ended for weeks in patterns):
            return ["Odd weeks", "Even weeks"]
        last = self.calendar.weeks
        named = [f"Week {week + 1}" for week in range(last)]
        going_on = {weeks.text for weeks in self.written if weeks.open_ended}
        if going_on - {"all"}:
            return named + [f"Weeks {n}, {n + 2}, {n + 4}…" for n in (last + 1, last + 2)]
        return [*named, f"Week {last + 1} and later"] if going_on else named
