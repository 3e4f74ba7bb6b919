"""Reading a problem, whichever form it is in."""

from pathlib import Path

from islands.model.problem import Problem
from islands.read.text import Notify
from islands.read.tim import read_tim


def read_problem(path: str | Path, notify: Notify | None = None) -> Problem:
    """Read a `.tim` file."""
    return read_tim(path)
