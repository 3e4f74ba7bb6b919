"""What a verdict rests on. A clash is found only among the people and rules that were read."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from islands.checker.idle_rules import idle_rules
from islands.checker.wording import abridged, listed
from islands.counting import counted
from islands.model.problem import Problem
from islands.model.reading import Skipped
from islands.model.rule_types import CONFIGURED_RULES
from islands.model.timetable import Timetable

MOST_SKIPPED = 40  # lines


@dataclass(frozen=True, kw_only=True)
class Checked:
    meetings: int
    rooms: int
    teachers: int
    students: int  # who are in no group
    groups: int  # with their parents
    people: int  # in all of those
    rules: (
        int  # weighted or not: rows of `rules`, distributions, and weighted rows of `unavailable`
    )
    without_teacher: int  # meetings
    without_students: int  # meetings
    skipped: tuple[Skipped, ...]
    may_have_teachers: bool  # some benchmark formats cannot name any

    @classmethod
    def of(cls, problem: Problem, timetable: Timetable | None = None) -> "Checked":
        """Without a timetable, a section has students if anyone asks for its course."""
        courses, attends = problem.courses, problem.enrolment
        attended = np.append(courses.requests.sum(axis=0), 0)[courses.course] > 0
        if timetable is not None:
            attends, attended = problem.attendance(timetable), np.zeros_like(attended)
        attended |= attends.sum(axis=0) > 0
        is_group = problem.group_size > 1
        is_group[[member for parent in problem.parents for member in parent.members]] = True
        return cls(
            meetings=problem.meeting_count,
            rooms=len(problem.rooms),
            teachers=len(problem.teachers),
            students=int((~is_group).sum()),
            groups=int(is_group.sum()) + len(problem.parents),
            people=int(problem.group_size.sum()),
            rules=sum(rule.type not in CONFIGURED_RULES for rule in problem.rules),
            without_teacher=int(problem.meetings[problem.teaching.sum(axis=0) == 0].sum()),
            without_students=int(problem.meetings[~attended].sum()),
            skipped=problem.skipped,
            may_have_teachers=not problem.numbered,
        )

    def lines(self, everything: bool = False) -> list[str]:
        """What was checked, who was not, and what was not read."""
        nouns = "meeting", "room", "teacher", "student", "group", "rule"
        lines = [f"Checked {listed([counted(getattr(self, f'{n}s'), n) for n in nouns])}."]
        if self.may_have_teachers and self.without_teacher:
            lines.append(self._lacking(self.without_teacher, "teacher", "teacher"))
        if self.without_students:
            lines.append(self._lacking(self.without_students, "students", "student"))
        skipped = _skipped_lines(self.skipped)
        shown = abridged(
            skipped, len(skipped) if everything else MOST_SKIPPED, "--json lists them."
        )
        return [lines[0], *(f"  {line}" for line in (*lines[1:], *shown))]

    def as_dict(self) -> dict[str, Any]:
        """The keys `checked` and `skipped` of the JSON."""
        counts = asdict(self)
        del counts["may_have_teachers"]
        return {"checked": counts, "skipped": list(counts.pop("skipped"))}

    def _lacking(self, meetings: int, lacked: str, person: str) -> str:
        if meetings < self.meetings:
            verb = "has" if meetings == 1 else "have"
            return f"{counted(meetings, 'meeting')} {verb} no {lacked}."
        return f"The meetings have no {person}s, so no {person} was checked for clashes."

    def __str__(self) -> str:
        return "\n".join(self.lines())


def warnings_of(problem: Problem, timetable: Timetable | None = None) -> tuple[str, ...]:
    """All that may hide a clash, or give a false one, to stand beside a verdict."""
    warnings = *problem.warnings, *idle_rules(problem)
    if timetable is None or not timetable.missing_sections:
        return warnings
    return *warnings, (
        f"The sections file {timetable.missing_sections} is missing, so nobody is in a section. "
        "Put it beside the timetable, or name it with --sections."
    )


def _skipped_lines(skipped: tuple[Skipped, ...]) -> list[str]:
    """A file's columns share a line, and come first, since one of them may hold the teachers."""
    columns: dict[tuple[str, str], list[str]] = {}
    others = []
    for each in skipped:
        reason = f" ({each.reason})" if each.reason else ""
        if each.what == "column":
            columns.setdefault((each.place, reason), []).append(f'"{each.name}"')
        else:
            name = f"{each.name} in " if each.name else ""
            others.append(
                f"{'Skipped' if each.what == 'row' else 'Not read'}: {name}{each.place}{reason}."
            )
    lines = []
    for (place, reason), names in columns.items():
        noun = "columns" if names[1:] else "column"
        lines.append(f"Not read: {noun} {listed(names, most=len(names))} of {place}{reason}.")
    return lines + others
