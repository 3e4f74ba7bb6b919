"""Writing a timetable in the format that goes with its problem."""

from pathlib import Path

from islands.files import write_text
from islands.formats.ctt.solution import lecture_lines
from islands.formats.itc2019.solution import solution_lines
from islands.formats.tables.timetable.rows import write_csv
from islands.formats.tim.solution import format_sln
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_SUFFIXES = {"tim": ".sln", "tables": ".csv", "ctt": ".sol", "itc2019": ".xml"}


def solution_suffix(problem: Problem) -> str:
    return _SUFFIXES[problem.source]


def write_solution(
    problem: Problem,
    timetable: Timetable,
    path: str | Path,
    *,
    seconds: float | None = None,
    cores: int | None = None,
) -> None:
    """Write atomically. Only ITC-2019's format records the `seconds` and `cores` of the search.

    The sections of a problem from tables are a file of their own: see `write_sections`.
    """
    match problem.source:
        case "tim":
            write_text(path, format_sln(timetable))
        case "tables":
            write_csv(problem, timetable, Path(path))
        case "ctt":
            write_text(path, "".join(lecture_lines(problem, timetable)))
        case "itc2019":
            write_text(path, "".join(solution_lines(problem, timetable, seconds, cores)))
