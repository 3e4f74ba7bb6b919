"""Who must be told of which changes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from islands.checker.comparison.change import Change
from islands.model.arrays import NOWHERE, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True)
class Notice:
    """One teacher's, student's or group's own list."""

    kind: Literal["teacher", "student"]
    index: int  # NOWHERE for a teacher whom the problem no longer has
    name: str
    people: int
    changes: tuple[Change, ...]

    @property
    def heading(self) -> str:
        if self.people == 1:
            return f"{self.kind.capitalize()} {self.name}"
        return f"Group {self.name} ({self.people:,} people)"

    def __str__(self) -> str:
        return "\n    ".join([f"{self.heading}:", *map(str, self.changes)])

    def as_dict(self) -> dict[str, Any]:
        messages = [change.message for change in self.changes]
        return {"kind": self.kind, "name": self.name, "people": self.people, "changes": messages}


def notices(
    problem: Problem, old: Timetable, new: Timetable, changes: Sequence[Change]
) -> list[Notice]:
    """Teachers, past and present, and then students.

    A student hears of what they now attend, and of the cancelling of a section that they were in.
    """
    events = {name: event for event, name in enumerate(problem.events)}
    teaching, attending = problem.teaching.T.tocsr(), problem.attendance(new).T.tocsr()
    attended = problem.attendance(old).T.tocsr()
    lost = defaultdict(list)
    for student, name in old.former.sections if old.former else ():
        lost[name].append(student)
    teachers: dict[str, list[Change]] = defaultdict(list)
    students: dict[int, list[Change]] = defaultdict(list)
    for change in changes:
        if change.student is not None:
            students[change.student].append(change)
            continue
        staff, audience = set(change.former_teachers), set()
        if (event := events.get(change.event)) is None:
            audience.update(lost[change.event])
        else:
            staff.update(problem.teachers[at] for at in row(teaching, event))
            audience.update(row(attending, event).tolist())
            if not problem.meetings[event]:
                audience.update(row(attended, event).tolist())
        for name in staff:
            teachers[name].append(change)
        for student in audience:
            students[student].append(change)
    index, sizes = {name: at for at, name in enumerate(problem.teachers)}, problem.group_size
    return [
        Notice("teacher", index.get(name, NOWHERE), name, 1, tuple(own))
        for name, own in sorted(teachers.items())
    ] + [
        Notice("student", student, problem.students[student], int(sizes[student]), tuple(own))
        for student, own in sorted(students.items())
    ]
