"""Publishing a timetable without saying who attends what."""

from dataclasses import replace

import numpy as np

from islands.counting import counted
from islands.model.problem import Problem
from islands.model.timetable import Timetable

WITHHELD = "\u2022\u2022\u2022"


def withhold_students(problem: Problem) -> Problem:
    """The problem without the names of individual students, so that no output can leak one."""
    sized = zip(problem.students, problem.group_size.tolist(), strict=True)
    students = tuple(name if size > 1 else WITHHELD for name, size in sized)
    warnings = problem.warnings
    # A warning quotes cells as they were typed, so searching it for names would miss some.
    if warnings and WITHHELD in students:
        warnings = (
            f"Reading the problem gave {counted(len(warnings), 'warning')}, which `islands check` "
            "lists. This copy leaves out the wording, in case it names a student.",
        )
    skipped = problem.skipped
    if WITHHELD in students:  # a column may be headed by a student
        skipped = tuple(replace(each, name=each.name and WITHHELD, reason="") for each in skipped)
    return replace(problem, students=students, warnings=warnings, skipped=skipped)


def named_students(problem: Problem) -> np.ndarray:
    """The students and groups whose own weeks may be shown."""
    return np.flatnonzero([name != WITHHELD for name in problem.students])


def named_sections(problem: Problem, timetable: Timetable) -> Timetable:
    """The timetable without the sections of students whose names are withheld."""
    named = np.isin(timetable.sections[:, 0], named_students(problem))
    return replace(timetable, sections=timetable.sections[named])
