"""The timetable as a table with a row for each meeting, which can be edited and read back."""

import csv
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from islands.files import atomic_path
from islands.formats.cells import escape
from islands.model.arrays import Relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class Row(NamedTuple):
    """The first five columns are the timetable; the rest help whoever reads it."""

    event: str
    meeting: int
    day: str | None
    period: int | None
    room: str | None
    start: str | None
    end: str | None
    name: str
    teachers: str
    students: int
    capacity: int | None


def write_csv(problem: Problem, timetable: Timetable, path: Path) -> None:
    # Without a byte-order mark, Excel reads UTF-8 as the local code page.
    with atomic_path(path) as temporary, temporary.open("w", -1, "utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(Row._fields)
        for row in rows(problem, timetable):
            writer.writerow(escape(cell) if isinstance(cell, str) else cell for cell in row)


def rows(problem: Problem, timetable: Timetable) -> Iterator[Row]:
    """A row for each meeting, in the problem's order."""
    week, placed, teachers = problem.week, timetable.placed, teacher_names(problem)
    for meeting, event in enumerate(problem.event_of.tolist()):
        period = week.periods[timetable.slots[meeting]] if placed[meeting] else None
        room = timetable.rooms[meeting]
        yield Row(
            event=problem.events[event],
            meeting=meeting - int(problem.first_meeting[event]) + 1,
            day=week.days[period.day] if period else None,
            period=period.number if period else None,
            room=problem.rooms[room] if period else None,
            start=clock(period.start) if period else None,
            end=clock(period.end) if period else None,
            name=problem.titles[event],
            teachers=teachers[event],
            students=int(problem.people[event]),
            capacity=int(problem.capacity[room]) if period else None,
        )


def teacher_names(problem: Problem) -> list[str]:
    """[event]"""
    by_event = as_lists(problem.teaching.T.tocsr())
    return ["; ".join(problem.teachers[teacher] for teacher in own) for own in by_event]


def as_lists(matrix: Relation) -> list[list[int]]:
    """The columns that hold a one, for each row."""
    columns, ends = matrix.indices.tolist(), matrix.indptr.tolist()
    return [columns[start:end] for start, end in pairwise(ends)]


def clock(minutes: int | None) -> str | None:
    return None if minutes is None else f"{minutes // 60:02}:{minutes % 60:02}"
