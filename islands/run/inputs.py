"""Reading what a run is given: its problem, a timetable to re-plan, and some to start from."""

import logging
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from islands.checker.api import load_problem, load_timetable
from islands.counting import counted
from islands.errors import InputError
from islands.formats.text.decoding import Notify, is_folder
from islands.formats.timetable import read_previous
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.sources import Sources

if TYPE_CHECKING:
    from islands.run.result import Result

AnyPath: TypeAlias = str | PathLike[str]
GivenTimetable: TypeAlias = "Timetable | Result | AnyPath | Mapping[str, Any]"

MOST_STARTS = 32  # from one results folder: the best


class Inputs(NamedTuple):
    problem: Problem  # with the timetable to re-plan, if there is one
    starts: tuple[Timetable, ...]
    sources: Sources


def read_inputs(
    problem: Problem | AnyPath,
    previous: "GivenTimetable | None" = None,
    sections: AnyPath | None = None,
    columns: Mapping[str, str] | None = None,
    start: "GivenTimetable | Sequence[GivenTimetable] | None" = None,
    notify: Notify | None = None,
    ignore_unsupported: bool = False,
) -> Inputs:
    """`sections` goes with the file `previous`, or else with the only `start`."""
    starts: Sequence[Any] = start if isinstance(start, list | tuple) else [start]
    starts = [each for each in starts if each is not None]
    owners = starts if previous is None else [previous]
    if sections is not None and (len(owners) != 1 or not _is_file(owners[0])):
        raise InputError(
            "--sections goes with the file given as --from, or with the only one given as --start."
        )
    sources = Sources(problem_path=_absolute(problem), columns=dict(columns or {}))
    problem = load_problem(
        problem, columns=columns, notify=notify, ignore_unsupported=ignore_unsupported
    )
    tell = notify or logging.getLogger("islands").warning
    if previous is not None:
        previous = _as_file(previous)
        earlier = _timetable(previous, sections, problem, "previous", tell)
        sources = replace(
            sources, previous_path=_absolute(previous), previous_sections_path=_absolute(sections)
        )
        problem, sections = replace(problem, previous=earlier), None
    given = [each for start in starts for each in _expanded(start, sections, problem, notify)]
    read = tuple(_timetable(*each, problem, "start", tell) for each in given)
    paths = [path for each, _ in given if (path := _absolute(each))]
    return Inputs(problem, read, replace(sources, start_paths=paths))


def _is_file(given: object) -> bool:
    return isinstance(given, str | PathLike) and not is_folder(Path(given))


def _absolute(given: object) -> str | None:
    if not isinstance(given, str | PathLike):
        return None
    # A name that is not UTF-8 cannot be stored as it is.
    return str(Path(given).absolute()).encode(errors="backslashreplace").decode()


def _as_file(given: Any) -> Any:
    """What `--json` printed stands for the timetable that it names."""
    if isinstance(given, Mapping) and isinstance(given.get("timetable"), str):
        return given["timetable"]
    return given


def _expanded(
    given: Any, sections: AnyPath | None, problem: Problem, notify: Notify | None
) -> Iterator[tuple[Any, AnyPath | None]]:
    """A results folder stands for its best timetables of this problem."""
    if not isinstance(given, str | PathLike) or _is_file(given):
        yield _as_file(given), sections
        return
    from islands.results.best_runs import ranked_runs  # PyArrow is slow to import

    ranked = ranked_runs([Path(given)], problem.fingerprint)
    runs = [run for run in ranked if run.timetable.is_file()]
    if not runs:
        raise InputError(
            f"{given} holds no timetable of {problem.name} as it now is. If the problem has "
            f"changed since, name a file in {Path(given) / 'timetables'}."
        )
    if notify is not None:
        best = f"the best {MOST_STARTS} of " if len(runs) > MOST_STARTS else ""
        notify(f"Starting from {best}{counted(len(runs), 'timetable')} in {given}.")
    for run in runs[:MOST_STARTS]:
        yield run.timetable, None  # its sections are in it, or beside it


def _timetable(
    given: Any, sections: AnyPath | None, problem: Problem, keyword: str, notify: Notify
) -> Timetable:
    if isinstance(given, str | PathLike):
        return read_previous(Path(given), problem, notify, Path(sections) if sections else None)
    if isinstance(given, Timetable):
        return load_timetable(problem, given)
    from islands.run.result import Result

    if not isinstance(given, Result):
        raise InputError(
            f"{keyword}= must be a Timetable, a Result or the path of a timetable, "
            f"not a {type(given).__name__}."
        )
    if given.problem.fingerprint == problem.fingerprint and _named_alike(given.problem, problem):
        return given.timetable
    return _matched_by_name(given, problem, notify)


def _named_alike(one: Problem, other: Problem) -> bool:
    names = "events", "rooms", "students"
    return all(getattr(one, kind) == getattr(other, kind) for kind in names)


def _matched_by_name(result: "Result", problem: Problem, notify: Notify) -> Timetable:
    """The problem has changed, so its indices mean other things. The readers allow for that."""
    from islands.run.timetable_files import TimetableFiles

    with tempfile.TemporaryDirectory() as folder:
        files = TimetableFiles(result.problem, Path(folder), result.run.run_id, notify)
        files.write_final(result.timetable, 0, 1, None)
        return read_previous(files.paths["csv"], problem, notify)
