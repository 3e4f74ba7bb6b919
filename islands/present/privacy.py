"""Publishing a timetable without saying who attends what."""

from dataclasses import replace

import numpy as np

from islands.model.problem import Problem

WITHHELD = "\u2022\u2022\u2022"


def withhold_students(problem: Problem) -> Problem:
    """The problem without the names of individual students, so that no output can leak one."""
    sized = zip(problem.students, problem.group_size.tolist(), strict=True)
    return replace(problem, students=tuple(name if size > 1 else WITHHELD for name, size in sized))


def named_students(problem: Problem) -> np.ndarray:
    """The students and groups whose own weeks may be shown."""
    return np.flatnonzero([name != WITHHELD for name in problem.students])
