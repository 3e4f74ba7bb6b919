"""The times that a page draws, each held once, and the weeks that its menu offers."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from islands.formats.tables.timetable.meeting_times import (
    EVERY_WEEK,
    MeetingTime,
    Weeks,
    clock,
    clock_time,
    period_time,
    term_weeks,
)
from islands.model.arrays import NOWHERE
from islands.present.display import Display, weeks_phrase

Closures = dict[str, dict[int, list[int]]]  # [kind][index] times; the kind "all" has one index, 0


class PageTimes:
    """Numbers each distinct time. A number never changes, so the editor can add more."""

    def __init__(self, display: Display) -> None:
        self.display = display
        self.numbers: dict[MeetingTime, int] = {}

    def number(self, time: MeetingTime | None) -> int:
        return NOWHERE if time is None else self.numbers.setdefault(time, len(self.numbers))

    def closures(self) -> Closures:
        """When each event, room and person can never have a class."""
        problem = self.display.problem
        closures: Closures = defaultdict(lambda: defaultdict(list))

        @cache
        def runs(slots: tuple[int, ...], weeks: Weeks) -> list[int]:
            spans = _runs(problem.week.day, problem.week.number, slots)
            return [self.number(period_time(problem.week, *span, weeks)) for span in spans]

        def close(kind: str, index: int, slots: Iterable[int], weeks: Weeks = EVERY_WEEK) -> None:
            closures[kind][index] += runs(tuple(slots), weeks)

        if (offerings := problem.offerings) is not None:
            for index, room in enumerate(offerings.closed_room.tolist()):
                closure = clock_time(offerings, offerings.closures, index)
                closures["room"][room].append(self.number(closure))
            return closures
        close("all", 0, np.flatnonzero(problem.closed).tolist())
        for kind in "event", "room", "teacher", "student":
            table = getattr(problem, f"{kind}_unavailable")
            for index in np.flatnonzero(table.any(axis=1)).tolist():
                close(kind, index, np.flatnonzero(table[index]).tolist())
        for row in () if problem.extras is None else problem.extras.unavailable:
            for index in (row.members or (0,)) if row.weight is None else ():
                close(row.kind, index, sorted(row.slots), Weeks.of(row.weeks, None))
        return closures

    def data(self) -> dict[str, Any]:
        """Those numbered so far. The first pattern of weeks is the usual one."""
        display, times = self.display, list(self.numbers)
        patterns = dict.fromkeys([display.usual_weeks, *(time.weeks for time in times)])
        numbers = {weeks: number for number, weeks in enumerate(patterns)}
        spans, choices = [*map(display.span, times)], self._week_choices(list(patterns))
        term = range(max(len(choices), 1))
        return {
            "time": {
                "days": [time.days for time in times],
                "weeks": [numbers[time.weeks] for time in times],
                "from": [start for start, _ in spans],
                "to": [end for _, end in spans],
                "hours": [hours(time.start, time.end) for time in times],
            },
            "weeks": {
                "listed": [[*filter(weeks.includes, term)] for weeks in patterns],
                "phrase": [*map(weeks_phrase, patterns)],
                "choices": choices,
            },
        }

    def _week_choices(self, patterns: list[Weeks]) -> list[str]:
        """The name of each week of term. There are none if all weeks are alike."""
        if all(weeks.text == "all" for weeks in patterns):
            return []
        if all(weeks.open_ended for weeks in patterns):
            return ["Odd weeks", "Even weeks"]
        last = term_weeks(self.display.problem)
        named = [f"Week {week + 1}" for week in range(last)]
        # Tables do not say when the term ends, and some classes go on past the last week named.
        going_on = {weeks.text for weeks in self.display.week_patterns if weeks.open_ended}
        if going_on - {"all"}:
            return named + [f"Weeks {n}, {n + 2}, {n + 4}…" for n in (last + 1, last + 2)]
        return [*named, f"Week {last + 1} and later"] if going_on else named


def _runs(day: np.ndarray, number: np.ndarray, slots: tuple[int, ...]) -> list[list[int]]:
    """The first slot and the length of each run of consecutive periods."""
    runs: list[list[int]] = []
    for before, slot in zip((None, *slots), slots, strict=False):
        if before is not None and (day[slot], number[slot]) == (day[before], number[before] + 1):
            runs[-1][1] += 1
        else:
            runs.append([slot, 1])
    return runs


def hours(start: int | None, end: int | None) -> str:
    return "" if start is None else "–".join(filter(None, map(clock, (start, end))))
