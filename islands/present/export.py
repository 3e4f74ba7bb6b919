"""Choosing the format and the place of an export."""

from collections.abc import Iterable
from pathlib import Path

from islands.errors import InputError
from islands.files import write_text
from islands.formats.sln import format_sln
from islands.formats.tables.sources import table_files
from islands.formats.timetable_rows import write_csv
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.page import write_page

_SUFFIXES = {f".{name}": name for name in ("html", "csv", "xlsx", "ics", "sln")} | {".htm": "html"}


def choose_format(asked: str | None, path: Path) -> str:
    implied = _SUFFIXES.get(path.suffix.lower())
    if asked and implied and asked != implied:
        raise InputError(f"--format is {asked}, but {path} ends in {path.suffix}. Change one.")
    if chosen := asked or implied:
        return chosen
    raise InputError(f"Say what to write to {path}: --format html, csv, xlsx, ics or sln.")


def choose_file(form: str, path: Path, sources: Iterable[Path]) -> Path:
    """`path`, or `timetable.FORM` in it if it is a folder; never one of the files being read."""
    if path.is_dir():
        path /= f"timetable.{form}"
    for source in sources:
        files = [source / name for name in table_files(source)] if source.is_dir() else [source]
        if path.exists() and any(file.exists() and path.samefile(file) for file in files):
            raise InputError(f"{path} is one of the files being read. Give another --out.")
    return path


def write_file(form: str, problem: Problem, timetable: Timetable, path: Path) -> None:
    if form == "html":
        write_page(problem, timetable, path)
    elif form == "csv":
        write_csv(problem, timetable, path)
    elif form == "sln":
        write_text(path, format_sln(timetable))
    else:
        from islands.present.workbook import write_workbook  # slow to import

        write_workbook(problem, timetable, path)
