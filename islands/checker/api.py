"""Checking from Python."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Protocol, TypeAlias, TypedDict, Unpack, overload

from islands.checker.diagnosis import Diagnosis
from islands.checker.score import check_fit
from islands.checker.verdict import Verdict, judge
from islands.config.load import load_config
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.text.decoding import Notify
from islands.formats.timetable import read_previous, read_timetable
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class _Result(Protocol):
    @property
    def timetable(self) -> Timetable: ...


File: TypeAlias = str | PathLike[str]
GivenTimetable: TypeAlias = Timetable | _Result | File
Settings: TypeAlias = Mapping[str, Any] | Iterable[str]


class _Options(TypedDict, total=False):
    previous: GivenTimetable | None
    sections: File | None
    columns: Mapping[str, str] | None
    config: str | Path | None
    settings: Settings | None
    notify: Notify | None
    ignore_unsupported: bool


@overload
def check(
    problem: Problem | File, timetable: None = None, **options: Unpack[_Options]
) -> Diagnosis: ...
@overload
def check(
    problem: Problem | File, timetable: GivenTimetable, **options: Unpack[_Options]
) -> Verdict: ...
def check(
    problem: Problem | File,
    timetable: GivenTimetable | None = None,
    *,
    previous: GivenTimetable | None = None,
    sections: File | None = None,
    columns: Mapping[str, str] | None = None,
    config: str | Path | None = None,
    settings: Settings | None = None,
    notify: Notify | None = None,
    ignore_unsupported: bool = False,
) -> Verdict | Diagnosis:
    """Judge a timetable or, without one, look for proof that a problem is impossible.

    Args:
        problem: A problem, or the file or folder to read it from.
        timetable: A timetable, its file, or a result of `solve`.
        previous: An earlier timetable, given likewise, to list what has changed.
        sections: The sections table that goes with the file `timetable`, if it is not beside it.
        columns: What the files call a column, such as `{"enrolments.student": "Person ID"}`.
        config: A preset's name or a TOML file, for the weights. A result's problem has its own.
        settings: Changes to it, such as `{"weights.last_slot": 3}`.
        notify: Called with each warning from reading, in place of the `islands` logger.
        ignore_unsupported: Go on without a `.fet` file's hard constraints that cannot be honoured.
    """
    if timetable is None and previous is not None:
        raise InputError("--from needs a TIMETABLE to compare with.")
    if timetable is None and sections is not None:
        raise InputError("--sections needs the TIMETABLE that it goes with.")
    problem = load_problem(problem, previous, columns, config, settings, notify, ignore_unsupported)
    if timetable is None:
        return Diagnosis(problem)
    return judge(problem, load_timetable(problem, timetable, sections, notify))


def load_problem(
    problem: Problem | File,
    previous: GivenTimetable | None = None,
    columns: Mapping[str, str] | None = None,
    config: str | Path | None = None,
    settings: Settings | None = None,
    notify: Notify | None = None,
    ignore_unsupported: bool = False,
) -> Problem:
    """The problem with its weights, and the earlier timetable if there is one."""
    configured = load_config(config or "default", settings or ())
    changes: dict[str, Any] = {}
    if isinstance(problem, str | PathLike):
        path, config = Path(problem), config or "default"
        problem = read_problem(path, notify, columns=columns, ignore_unsupported=ignore_unsupported)
    elif not isinstance(problem, Problem):
        raise InputError(
            f"Give a Problem or the path of its files, not a {type(problem).__name__}."
        )
    elif columns:
        raise InputError("columns= is for reading files. Leave it out for a Problem.")
    # A result's problem keeps the weights that it was solved with, unless others are asked for.
    if config or settings or not problem.weights.model_fields_set:
        changes["weights"] = configured.for_problem(problem).weights
    if isinstance(previous, str | PathLike):
        changes["previous"] = read_previous(Path(previous), problem, notify)
    elif previous is not None:
        changes["previous"] = load_timetable(problem, previous)
    if changes.get("weights") == problem.weights:
        del changes["weights"]
    return replace(problem, **changes) if changes else problem


def load_timetable(
    problem: Problem,
    given: GivenTimetable,
    sections: File | None = None,
    notify: Notify | None = None,
) -> Timetable:
    if isinstance(given, str | PathLike):
        return read_timetable(
            Path(given), problem, notify, None if sections is None else Path(sections)
        )
    timetable = getattr(given, "timetable", given)
    if not isinstance(timetable, Timetable):
        raise InputError(
            f"Give a Timetable, a result or the path of a file, not a {type(given).__name__}."
        )
    if sections is not None:
        raise InputError("sections= goes with a timetable's file. A Timetable holds its own.")
    solved = getattr(given, "problem", problem)
    if solved is not problem and _numbering(solved) != _numbering(problem):
        raise InputError(
            f"The result is for a problem whose events, rooms, students or times are not those of "
            f"{problem.name}. Give the path of its timetable, which is matched by name."
        )
    check_fit(problem, timetable)
    return timetable


def _numbering(problem: Problem) -> tuple[object, ...]:
    """What a timetable's indices stand for."""
    arrays = problem.meetings, *problem.calendar.slots
    return problem.events, problem.rooms, problem.students, *(each.tolist() for each in arrays)
