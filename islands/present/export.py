"""Choosing the format and the place of an export."""

from collections.abc import Iterable
from pathlib import Path

from islands.errors import InputError
from islands.files import write_text
from islands.formats.solution import solution_suffix, write_solution
from islands.formats.tables.layout.sources import table_files
from islands.formats.tables.timetable.rows import (
    has_sections,
    sections_path,
    write_csv,
    write_sections,
)
from islands.formats.tim.solution import format_sln
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.page import write_page
from islands.present.privacy import named_sections

FORMATS = "html", "csv", "xlsx", "ics", "sln", "xml", "sol", "fet"
_SUFFIXES = {f".{name}": name for name in FORMATS} | {".htm": "html"}
_ONLY_FOR = {"xml": "an ITC-2019 problem", "sol": "a .ctt problem"}


def choose_format(asked: str | None, path: Path) -> str:
    implied = _SUFFIXES.get(path.suffix.lower())
    choices = f"{', '.join(FORMATS[:-1])} or {FORMATS[-1]}"
    if asked and asked not in FORMATS:
        raise InputError(f'No format is called "{asked}". Give {choices}.')
    if asked and implied and asked != implied:
        raise InputError(f"--format is {asked}, but {path} ends in {path.suffix}. Change one.")
    if chosen := asked or implied:
        return chosen
    raise InputError(f"Say what to write to {path}: --format {choices}.")


def choose_files(form: str, problem: Problem, path: Path, sources: Iterable[Path]) -> list[Path]:
    """`path`, or `timetable.FORM` in it if it is a folder; then its sections, if they go apart.

    None of them may be a file that is being read.
    """
    if path.is_dir():
        path /= f"timetable.{form}"
    paths = [path, sections_path(path)] if form == "csv" and has_sections(problem) else [path]
    read = []
    for source in sources:
        if source.is_dir():
            read += [source / name for name in table_files(source)]
        else:
            read += [source, sections_path(source)]
    for path in filter(Path.exists, paths):
        if any(file.exists() and path.samefile(file) for file in read):
            raise InputError(f"{path} is one of the files being read. Give another --out.")
    return paths


def write_file(
    form: str, problem: Problem, timetable: Timetable, path: Path, public: bool = False
) -> None:
    """A CSV table's sections are written beside it."""
    if reason := _unfit(form, problem):
        own = solution_suffix(problem).removeprefix(".")
        others = "csv or xlsx" if own == "csv" else f"{own}, csv or xlsx"
        raise InputError(f"Cannot write {path}: the {form} format {reason}. Use {others}.")
    if form == "html":
        write_page(problem, timetable, path, public=public)
    elif form == "csv":
        write_csv(problem, timetable, path)
        if has_sections(problem):
            write_sections(problem, named_sections(problem, timetable), sections_path(path))
    elif form == "xlsx":
        from islands.present.workbook import write_workbook  # slow to import

        write_workbook(problem, timetable, path, public)
    elif form == "fet":
        from islands.formats.fet.timetable import write_locked  # slow to import

        write_locked(problem, timetable, path)
    elif form == "sln":
        write_text(path, format_sln(timetable))
    else:
        write_solution(problem, named_sections(problem, timetable), path)


def _unfit(form: str, problem: Problem) -> str | None:
    """Why the format cannot hold a timetable for this problem."""
    if form in _ONLY_FOR and solution_suffix(problem) != f".{form}":
        return f"is only for {_ONLY_FOR[form]}, and {problem.name} is not one"
    if form != "sln":
        return None
    if not problem.calendar.has_periods:
        return "cannot hold ITC-2019's days, weeks and clock times"
    if has_sections(problem):
        return "cannot say which section each student is in"
    if problem.domains.roomless.any():
        return "cannot hold a class that has no room"
    return None
