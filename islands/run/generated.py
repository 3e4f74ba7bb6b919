"""Writing a generated problem, and the timetable that it was built around."""

import re
from pathlib import Path

from islands.errors import InputError
from islands.files import ensure_writable, writing
from islands.formats.itc2019.write import write_itc2019
from islands.formats.solution import write_solution
from islands.formats.tables.layout.sources import holds_tables, is_workbook
from islands.formats.tables.problem.write import write_tables
from islands.formats.tim.problem import write_tim
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.export import write_file

_PLANTED_FORMATS = {".sln": "sln", ".csv": "csv"}


def write_generated(
    problem: Problem, planted: Timetable, path: Path, planted_path: Path | None = None
) -> None:
    """A `.tim`, an `.xlsx` workbook or a folder of tables. Tables never replace someone's own."""
    is_tim = path.suffix.lower() == ".tim"
    if not is_tim:
        _check_tables_path(path)
    if planted_path is not None:
        _check_planted_path(planted_path, path)
    if is_tim:
        write_tim(problem, path)
    else:
        write_tables(problem, path)
    if planted_path is not None:
        write_file(_PLANTED_FORMATS[planted_path.suffix.lower()], problem, planted, planted_path)


def write_generated_term(
    problem: Problem, planted: Timetable, path: Path, planted_path: Path
) -> None:
    write_itc2019(problem, path)
    write_solution(problem, planted, planted_path)


def term_solution_path(path: Path, planted_path: Path | None) -> Path:
    """Where a term's planted timetable goes. Both paths are checked, before any work is done."""
    for given in (path, planted_path):
        if given is not None and given.suffix.lower() != ".xml":
            raise InputError(f"{given}: a term and its timetable need names that end in .xml.")
    planted_path = planted_path or path.with_suffix(".planted.xml")
    if planted_path.resolve() == path.resolve():
        raise InputError(f"{path} is named for both the term and its timetable. Change one.")
    for target in (path, planted_path):
        ensure_writable(target.parent)
        with writing(target):
            if target.is_file() and not _is_generated(target):
                raise InputError(
                    f"{target} exists and was not generated, so nothing was written. "
                    "Choose a new name."
                )
    return planted_path


def _is_generated(path: Path) -> bool:
    with path.open("rb") as file:
        return bool(re.search(rb' name="term-\d+-seed\d+"', file.read(200)))


def _check_tables_path(path: Path) -> None:
    with writing(path):
        # The ending of "medium-0.5" is part of a folder's name, and that of "medium.csv" is not.
        if path.suffix[1:].isalpha() and path.suffix.lower() != ".xlsx" and not path.is_dir():
            raise InputError(
                f"{path}: a problem cannot be written as {path.suffix}. Name a file that ends in "
                ".tim or .xlsx, or a folder for CSV tables. Only --class term makes XML."
            )
        taken = path.exists() if is_workbook(path) else holds_tables(path)
    if taken:
        raise InputError(f"{path} holds tables already, so nothing was written. Choose a new name.")


def _check_planted_path(path: Path, problem_path: Path) -> None:
    if path.suffix.lower() not in _PLANTED_FORMATS:
        raise InputError(f"{path}: the planted timetable needs a name that ends in .sln or .csv.")
    if path.resolve().parent == problem_path.resolve():
        raise InputError(f"{path} would be among the problem's tables. Put it in another folder.")
    ensure_writable(path.parent)
