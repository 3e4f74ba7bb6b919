"""The timetable as tables that can be edited and read back: its meetings, and its sections."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple, TypeAlias

from islands.files import atomic_path
from islands.formats.tables.cells.escaping import escape
from islands.formats.tables.timetable.columns import LOCK_WORDS, written_columns
from islands.formats.tables.timetable.meeting_times import (
    MeetingTime,
    clock,
    event_weeks,
    meeting_times,
)
from islands.model.arrays import Relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable

Cell: TypeAlias = str | int | None


class Row(NamedTuple):
    """A meeting in words. What an unplaced one lacks is None."""

    event: str
    meeting: int
    day: str | None  # several are written "Mon, Wed"
    period: int | None  # in which it starts
    room: str | None
    start: str | None
    end: str | None
    duration: int  # periods
    weeks: str | None
    name: str
    teachers: str
    students: int
    capacity: int | None
    locked: str | None


def write_csv(problem: Problem, timetable: Timetable, path: Path) -> None:
    _write(timetable_table(problem, timetable), path)


def write_sections(problem: Problem, timetable: Timetable, path: Path) -> None:
    _write(sections_table(problem, timetable), path)


def _write(table: Iterable[Sequence[Cell]], path: Path) -> None:
    # Without a byte-order mark, Excel reads UTF-8 as the local code page.
    with atomic_path(path) as temporary, temporary.open("w", -1, "utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        for row in table:
            writer.writerow(escape(cell) if isinstance(cell, str) else cell for cell in row)


def timetable_table(problem: Problem, timetable: Timetable) -> list[Sequence[Cell]]:
    """The headings that suit the problem, then a row for each meeting."""
    columns = written_columns(problem, timetable)
    return [columns, *map(attrgetter(*columns), rows(problem, timetable))]


def sections_table(problem: Problem, timetable: Timetable) -> list[Sequence[Cell]]:
    """The headings, then a row for each student and each section that they were put in."""
    pairs = timetable.sections.tolist()
    return [("student", "event"), *((problem.students[s], problem.events[e]) for s, e in pairs)]


def has_sections(problem: Problem) -> bool:
    """Whether a timetable for it has to say which sections students are in."""
    return bool(problem.courses.requests.nnz)


def sections_path(table: Path) -> Path:
    """Where the sections of a CSV timetable are looked for."""
    return table.with_name(f"{table.stem}.sections.csv")


def rows(
    problem: Problem, timetable: Timetable, times: Sequence[MeetingTime | None] | None = None
) -> Iterator[Row]:
    """A row for each meeting, in the problem's order. `times` saves working them out again."""
    week, extras = problem.week, problem.extras
    teachers, titles, weeks = teacher_names(problem), event_titles(problem), event_weeks(problem)
    people = (problem.attendance(timetable).T @ problem.group_size).tolist()
    first, capacity = problem.first_meeting.tolist(), problem.capacity.tolist()
    durations = [1] * problem.meeting_count if extras is None else extras.duration.tolist()
    locks = timetable.held.tolist()

    @cache
    def in_words(time: MeetingTime) -> tuple[str, int | None, str | None, str | None]:
        period = week.periods[time.slots[0]].number if time.slots else None
        days = ", ".join(week.days[day] for day in time.days)
        return days, period, clock(time.start), clock(time.end)

    times = times or meeting_times(problem, timetable)
    places = zip(problem.event_of.tolist(), times, timetable.rooms.tolist(), strict=True)
    for meeting, (event, time, room) in enumerate(places):
        day, period, start, end = in_words(time) if time else (None,) * 4
        in_room = time is not None and room >= 0
        yield Row(
            event=problem.events[event],
            meeting=meeting - first[event] + 1,
            day=day,
            period=period,
            room=problem.rooms[room] if in_room else None,
            start=start,
            end=end,
            duration=durations[meeting],
            weeks=time.weeks.text if time else None if extras is None else weeks[event].text,
            name=titles[event],
            teachers=teachers[event],
            students=people[event],
            capacity=capacity[room] if in_room else None,
            locked=LOCK_WORDS.get(locks[meeting]),
        )


def event_titles(problem: Problem) -> Sequence[str]:
    """[event] An ITC-2019 class has no title, so it is described by its place in its course."""
    if (offerings := problem.offerings) is None:
        return problem.titles
    courses = offerings.course_of[offerings.config_of].tolist()
    return [
        title or f"Course {offerings.courses[courses[part]]}, part {offerings.subparts[part]}"
        for title, part in zip(problem.titles, offerings.subpart_of.tolist(), strict=True)
    ]


def teacher_names(problem: Problem) -> list[str]:
    """[event]"""
    by_event = as_lists(problem.teaching.T.tocsr())
    return ["; ".join(problem.teachers[teacher] for teacher in own) for own in by_event]


def as_lists(matrix: Relation) -> list[list[int]]:
    """The columns that hold a one, for each row."""
    columns, ends = matrix.indices.tolist(), matrix.indptr.tolist()
    return [columns[start:end] for start, end in pairwise(ends)]
