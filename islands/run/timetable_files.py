"""A run's timetable as files, which someone may have open while the run goes on."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from islands.files import FileInUseError
from islands.formats.solution import solution_suffix, write_solution
from islands.formats.tables.timetable.rows import (
    has_sections,
    sections_path,
    write_csv,
    write_sections,
)
from islands.model.problem import Problem
from islands.model.timetable import Timetable

TIMETABLES = "timetables"  # the folder, within a results folder
MOST_NAMES = 20

Writer = Callable[[Path], None]


class TimetableFiles:
    """They share a name, so that a timetable is always beside its own sections.

    Windows will not replace a file that is open in Excel. They then all take the next free name,
    NAME-2 and so on, and return to their own once it is free.
    """

    def __init__(
        self, problem: Problem, folder: Path, name: str, warn: Callable[[str], None]
    ) -> None:
        self._problem, self._folder, self._name, self._warn = problem, folder, name, warn
        self._number = 1  # of the name in use
        self.paths: dict[str, Path] = {}  # of the last write: "timetable", "csv" and so on

    def write_live(self, timetable: Timetable, seconds: float, cores: int) -> None:
        """Only what `check` and `--from` need. ITC-2019's format records the seconds and cores."""
        writers = self._writers(timetable, seconds, cores)
        kept = writers if solution_suffix(self._problem) == ".csv" else ["timetable"]
        self._write({kind: writers[kind] for kind in kept})

    def write_final(
        self, timetable: Timetable, seconds: float, cores: int, write_page: Writer | None
    ) -> None:
        writers = self._writers(timetable, seconds, cores)
        self._write(writers | ({"page": write_page} if write_page else {}))

    def _writers(self, timetable: Timetable, seconds: float, cores: int) -> dict[str, Writer]:
        problem = self._problem
        writers: dict[str, Writer] = {
            "timetable": partial(write_solution, problem, timetable, seconds=seconds, cores=cores),
            "csv": partial(write_csv, problem, timetable),
        }
        if has_sections(problem):
            writers["sections"] = partial(write_sections, problem, timetable)
        return writers

    def _write(self, writers: dict[str, Writer]) -> None:
        refused = []
        for number in range(1, MOST_NAMES + 1):
            paths, written = {kind: self._path(kind, number) for kind in writers}, []
            try:
                # For tables, the timetable and its CSV are one file.
                for path, write in {paths[kind]: writers[kind] for kind in writers}.items():
                    write(path)
                    written.append(path)
                break
            except FileInUseError:
                _remove(written)  # they would not match the file that is open
                if number == MOST_NAMES:
                    raise
                refused.append(path)
        if number < self._number:
            _remove(self.paths.values())
        if refused and number != self._number:
            self._warn(
                f"{refused[-1]} is open in another program, so it is out of date. "
                f"The timetable is written as {paths['timetable']} instead."
            )
        self.paths, self._number = paths, number

    def _path(self, kind: str, number: int) -> Path:
        name = self._name if number == 1 else f"{self._name}-{number}"
        suffix = {"timetable": solution_suffix(self._problem), "page": ".html"}.get(kind, ".csv")
        path = self._folder / f"{name}{suffix}"
        return sections_path(path) if kind == "sections" else path


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):  # someone has this one open too
            path.unlink()
