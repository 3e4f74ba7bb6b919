"""A timetable as the page, the workbook and the calendars show it, whatever the kind of problem."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy.sparse import vstack

from islands.formats.tables.timetable.meeting_times import (
    EVERY_WEEK,
    MeetingTime,
    Weeks,
    meeting_times,
)
from islands.formats.tables.timetable.rows import Row, as_lists, rows
from islands.model.arrays import Relation, ones, relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.privacy import named_students

Kind = Literal["room", "teacher", "student", "event"]
KINDS: tuple[Kind, ...] = "teacher", "student", "room", "event"


class Owner(NamedTuple):
    """Whoever or whatever has a week of its own."""

    kind: Kind
    noun: str  # for headings
    number: int  # among its kind; a student's is in the audience
    name: str
    meetings: list[int]  # the placed ones


class Audience(NamedTuple):
    """The students and groups that may be named, then the groups that have subgroups."""

    names: list[str]
    students: Sequence[tuple[int, ...]]  # [name] those of the problem that it stands for
    sizes: list[int]  # [name] people
    events: Relation  # [name, event] that any of them attends
    first_parent: int
    index_of: dict[int, int]  # [student of the problem] if they may be named

    def is_group(self, index: int) -> bool:
        return index >= self.first_parent or self.sizes[index] > 1


class Display:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.timetable = problem, timetable
        self.attendance = problem.attendance(timetable)
        self.on_clock = not problem.calendar.has_periods  # classes have clock times, and no periods
        self.numbered = problem.numbered  # names are bare numbers

    @cached_property
    def times(self) -> list[MeetingTime | None]:
        """[meeting] None if it is unplaced."""
        return meeting_times(self.problem, self.timetable)

    @cached_property
    def rows(self) -> list[Row]:
        """[meeting] In words."""
        return list(rows(self.problem, self.timetable, self.times))

    @cached_property
    def days(self) -> list[int]:
        """Those to show. ITC-2019 lists all seven, whether or not anyone teaches on them."""
        days = self.problem.calendar.slots.days[self.timetable.slots[self.timetable.placed]]
        used = ones(int(np.bitwise_or.reduce(days)))
        return sorted(used if used and self.on_clock else range(len(self.problem.week.days)))

    @cached_property
    def week_patterns(self) -> Counter[Weeks]:
        """How many placed meetings have each."""
        return Counter(time.weeks for time in self.times if time)

    @cached_property
    def usual_weeks(self) -> Weeks:
        """The weeks that go without saying: those of most meetings, or else all."""
        patterns = self.week_patterns
        for weeks, count in patterns.most_common():
            if 2 * count > patterns.total() or weeks.text == "all":
                return weeks
        return EVERY_WEEK

    @cached_property
    def audience(self) -> Audience:
        problem, named = self.problem, named_students(self.problem).tolist()
        parents = problem.parents
        pairs = [(index, student) for index, own in enumerate(parents) for student in own.members]
        wholes, parts = np.reshape(pairs, (-1, 2)).T
        members = relation(wholes, parts, (len(parents), len(problem.students)))
        events = vstack([self.attendance[named], members @ self.attendance], "csr")
        events.sort_indices()
        return Audience(
            names=[problem.students[student] for student in named] + [own.name for own in parents],
            students=[(student,) for student in named] + [own.members for own in parents],
            sizes=problem.group_size[named].tolist() + (members @ problem.group_size).tolist(),
            events=events,
            first_parent=len(named),
            index_of={student: index for index, student in enumerate(named)},
        )

    @cached_property
    def groups_at(self) -> list[list[int]]:
        """[event] Its groups, in the audience. A parent stands for its subgroups if all attend."""
        audience = self.audience
        groups = [index for index in range(len(audience.names)) if audience.is_group(index)]
        if not groups:
            return [[] for _ in self.problem.events]
        groups.sort(
            key=lambda index: (-len(audience.students[index]), index < audience.first_parent)
        )
        attending, found = as_lists(self.attendance.T.tocsr()), []
        for event, candidates in enumerate(as_lists(audience.events[groups].T.tocsr())):
            unnamed, chosen = set(attending[event] if candidates else ()), []
            for group in (groups[candidate] for candidate in candidates):
                if unnamed.issuperset(audience.students[group]):
                    unnamed.difference_update(audience.students[group])
                    chosen.append(group)
            found.append(chosen)
        return found

    def names(self, kind: Kind) -> Sequence[str]:
        return self.audience.names if kind == "student" else getattr(self.problem, f"{kind}s")

    def owners(self, kind: Kind) -> list[Owner]:
        problem, placed = self.problem, np.flatnonzero(self.timetable.placed)
        names = self.names(kind)
        if kind == "room":
            placed = placed[self.timetable.rooms[placed] >= 0]
        whose = self.timetable.rooms if kind == "room" else problem.event_of
        count = len(problem.rooms if kind == "room" else problem.events)
        meetings = relation(whose[placed], placed, (count, problem.meeting_count))
        if kind in ("teacher", "student"):
            meetings = (problem.teaching if kind == "teacher" else self.audience.events) @ meetings
            meetings.sort_indices()
        return [
            Owner(kind, self._noun(kind, index), index, names[index], own)
            for index, own in enumerate(as_lists(meetings))
        ]

    def _noun(self, kind: Kind, index: int) -> str:
        if kind == "student" and self.audience.is_group(index):
            return "Group"
        return self.event_noun if kind == "event" else kind.title()

    @property
    def event_noun(self) -> str:
        return self.problem.event_noun.title()

    def event_name(self, meeting: int) -> str:
        name = self.rows[meeting].event
        return f"{self.event_noun} {name}" if self.numbered else name

    def room_name(self, meeting: int) -> str | None:
        name = self.rows[meeting].room
        return f"Room {name}" if self.numbered and name else name

    def span(self, time: MeetingTime) -> tuple[int, int]:
        """Where it starts and ends on the day's axis: in period numbers, or else in minutes."""
        if not time.slots:
            return time.start or 0, time.end or 0
        periods = self.problem.week.periods
        return periods[time.slots[0]].number, periods[time.slots[-1]].number + 1


def weeks_phrase(weeks: Weeks) -> str:
    """Such as "odd weeks" or "weeks 1–6"."""
    if weeks.text.isalpha():
        return f"{weeks.text} weeks"
    return f"{'weeks' if weeks.listed[1:] else 'week'} {weeks.text}"
