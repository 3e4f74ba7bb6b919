"""Reading a timetable, whichever form it is in."""

from pathlib import Path

from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.read.sln import read_previous_sln, read_sln
from islands.read.text import Notify


def read_timetable(path: str | Path, problem: Problem, notify: Notify | None = None) -> Timetable:
    """Read a `.sln` file."""
    return read_sln(Path(path), problem)


def read_previous(path: str | Path, problem: Problem, notify: Notify | None = None) -> Timetable:
    """Read a timetable made before the problem changed."""
    return read_previous_sln(Path(path), problem, notify or (lambda _: None))
