"""Writing an edited timetable without losing what was there."""

import shutil
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from islands.errors import InputError
from islands.files import atomic_path
from islands.formats.detect import Content, detect
from islands.formats.solution import solution_suffix
from islands.formats.tables.books.workbook import Workbook
from islands.formats.tables.cells.findings import Findings
from islands.formats.tables.layout.sources import is_delimited, is_workbook
from islands.formats.tables.timetable.rows import has_sections, sections_path
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.export import choose_files, write_file

_SOLUTIONS = {Content.NUMBERS: "sln", Content.LECTURES: "sol", Content.XML: "xml"}
_EXPORTED_SHEETS = "timetable", "sections", "by room", "by teacher", "by student", "summary"


class Saved(NamedTuple):
    paths: list[Path]  # the timetable, and then its sections if they go apart
    copy: Path | None  # of the file that was replaced
    notes: tuple[str, ...]


def save(problem: Problem, timetable: Timetable, path: Path) -> Saved:
    """In the format that `path` ends in or already has."""
    form = choose_form(problem, path)
    paths = choose_files(form, problem, path, ())
    copy = _keep_copy(paths) if path.exists() else None
    modes = {file: file.stat().st_mode for file in paths if file.exists()}
    write_file(form, problem, timetable, path)
    for file, mode in modes.items():
        with suppress(OSError):  # some file systems have no modes
            file.chmod(mode)
    notes = []
    if form not in ("csv", "xlsx") and timetable.held.any():
        notes.append(
            f"{path.name} cannot hold locks. For `solve --from` to keep them, write a .csv."
        )
    return Saved(paths, copy, tuple(notes))


def choose_form(problem: Problem, path: Path, sources: Iterable[Path] = ()) -> str:
    """Refuses a place that will not do, or is among the `sources`. Ask before any long work."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file, such as {path / 'timetable.csv'}.")
    if (form := form_of(problem, path)) is None:
        if path.exists():
            raise InputError(f"Replacing {path} would lose what else it holds. Name a .csv file.")
        own = "" if (suffix := solution_suffix(problem)) == ".csv" else f", {suffix}"
        raise InputError(f"Cannot write a timetable as {path}. End it in .csv{own} or .xlsx.")
    choose_files(form, problem, path, sources)
    return form


def form_of(problem: Problem, path: Path) -> str | None:
    """None if it cannot be written, or holds something else, such as the user's own sheets."""
    suffix, own = path.suffix.lower().removeprefix("."), solution_suffix(problem).removeprefix(".")
    if suffix == "xlsx" and path.is_file():
        titles = Workbook(path, Findings(path, lambda _: None)).titles
        is_ours = all(title.lower().rstrip(" 0123456789") in _EXPORTED_SHEETS for title in titles)
        return suffix if is_ours or len(titles) == 1 else None
    if suffix in ("csv", "xlsx"):
        return suffix
    if path.is_file() and not (is_delimited(path) or is_workbook(path)):  # whatever its suffix
        return own if _SOLUTIONS.get(detect(path)) == own else None
    return own if suffix == own or (suffix, own) == ("sol", "sln") else None


def free_name(path: Path, word: str, suffix: str | None = None) -> Path:
    """Such as `plan.backup-2.csv`, beside `plan.csv`."""
    names = (path.with_name(f"{path.stem}.{word}-{n}{suffix or path.suffix}") for n in count(1))
    return next(name for name in names if not (name.exists() or sections_path(name).exists()))


def _keep_copy(paths: list[Path]) -> Path:
    copy = free_name(paths[0], "backup")
    for source, target in zip(paths, (copy, sections_path(copy)), strict=False):
        if source.exists():
            with atomic_path(target) as temporary:
                shutil.copy(source, temporary)
    return copy


def files_of(problem: Problem, path: Path, sections: Path | None) -> list[Path]:
    """All that a timetable is read from."""
    return [path, sections or sections_path(path)] if has_sections(problem) else [path]
