"""Whose week it is: the meetings of each room, teacher, student or event."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from islands.check.attendance import by_meeting, tally
from islands.formats.timetable_rows import as_lists
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.privacy import named_students

Kind = Literal["room", "teacher", "student", "event"]


class Owner(NamedTuple):
    kind: Kind
    noun: str  # for headings
    name: str
    meetings: list[int]  # the placed ones


def owners(problem: Problem, timetable: Timetable, kind: Kind) -> Iterator[Owner]:
    names = getattr(problem, f"{kind}s")
    placed = timetable.placed
    if kind in ("room", "event"):
        meetings = np.flatnonzero(placed).astype(np.int32)
        whose = timetable.rooms if kind == "room" else problem.event_of
        attends = tally(whose[meetings], meetings, (len(names), problem.meeting_count))
    else:
        attends = by_meeting(problem, problem.teaching if kind == "teacher" else problem.enrolment)
    lists, is_placed = as_lists(attends), placed.tolist()
    for number in named_students(problem).tolist() if kind == "student" else range(len(names)):
        noun = "Group" if kind == "student" and problem.group_size[number] > 1 else kind.title()
        yield Owner(kind, noun, names[number], [m for m in lists[number] if is_placed[m]])
