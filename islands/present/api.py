"""Exporting from Python."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from os import PathLike
from pathlib import Path

from islands.checker.api import File, GivenTimetable, Settings, load_problem, load_timetable
from islands.checker.score import Score, score
from islands.counting import counted
from islands.errors import InputError
from islands.formats.text.decoding import Notify, log
from islands.model.problem import Problem
from islands.present.display import KINDS, Kind
from islands.present.export import choose_files, choose_format, write_file
from islands.present.page import write_page
from islands.present.privacy import withhold_students
from islands.present.term import HolidayWeeks, Term


@dataclass(frozen=True)
class Exported:
    """What `export` wrote."""

    format: str
    out: Path
    paths: tuple[Path, ...]
    score: Score

    @property
    def feasible(self) -> bool:
        return self.score.feasible

    def __str__(self) -> str:
        if self.format == "ics":
            return f"Wrote {counted(len(self.paths), 'calendar')} to {self.out}"
        return f"Wrote {' and '.join(map(str, self.paths))}"


def export(
    problem: Problem | File,
    timetable: GivenTimetable,
    out: File,
    *,
    format: str | None = None,
    name: str | None = None,
    public: bool = False,
    hide_students: bool = False,
    only: str | Iterable[str] = (),
    by: str | Iterable[str] = (),
    previous: GivenTimetable | None = None,
    sections: File | None = None,
    columns: Mapping[str, str] | None = None,
    ignore_unsupported: bool = False,
    config: str | Path | None = None,
    settings: Settings | None = None,
    term_start: date | str | None = None,
    term_end: date | str | None = None,
    time_zone: str | None = None,
    holidays: date | str | Iterable[date | str] = (),
    holiday_weeks: HolidayWeeks | None = None,
    weekdays: str | None = None,
    day_start: str | None = None,
    period_minutes: int = 60,
    calendar_name: str | None = None,
    notify: Notify | None = None,
) -> Exported:
    """Write a timetable as a web page, a table, a workbook, calendars or a benchmark's solution.

    The keywords are the options of `islands export`; `previous` is its `--from`, and `settings`
    its `--set`. Warnings go to `notify`, or else to the `islands` logger. A timetable that is not
    feasible is written like any other.
    """
    out, names, kinds, breaks = Path(out), _texts(only), _kinds(by), _texts(holidays)
    form, term = choose_format(format, out), None
    first, last = (None if day is None else str(day) for day in (term_start, term_end))
    if form == "ics":
        term = Term.parse(
            first, last, time_zone, breaks, day_start, period_minutes, weekdays, holiday_weeks
        )
    elif any((first, last, time_zone, breaks, holiday_weeks, weekdays, day_start, calendar_name)):
        raise InputError(f"The calendar options are for --format ics. Leave them out for {form}.")
    elif names and form != "html":
        raise InputError(f"--only is for a page or calendars. A {form} file holds every meeting.")
    elif form == "fet" and (public or hide_students):
        raise InputError("A .fet file holds the whole problem, so it can hide nothing. Use a page.")
    elif kinds and not names:
        raise InputError("--by is for --format ics, or says what kind of name a page's --only is.")

    def warn(text: str) -> None:
        (notify or log)(f"Warning: {text}")

    given = problem, timetable, previous, sections
    problem = load_problem(problem, previous, columns, config, settings, notify, ignore_unsupported)
    timetable = load_timetable(problem, timetable, sections, notify)
    total = score(problem, timetable)
    if name:
        problem = replace(problem, name=name)
    if hide_students or public:
        problem = withhold_students(problem)
    if public:
        timetable = timetable.with_locks(None)
    if term:
        from islands.present.calendars import write_calendars  # slow to import

        paths = write_calendars(problem, timetable, out, term, kinds, names, warn, calendar_name)
        return Exported(form, out, tuple(paths), total)
    if timetable.held.any() and form in ("sln", "sol", "xml"):
        warn(f"The {form} format cannot hold locks. Keep the table too.")
    sources = [Path(source) for source in given if isinstance(source, str | PathLike)]
    paths = choose_files(form, problem, out, sources)
    if names:
        write_page(problem, timetable, paths[0], public=public, only=names, kinds=kinds)
    else:
        write_file(form, problem, timetable, paths[0], public)
    return Exported(form, out, tuple(paths), total)


def _texts(given: object) -> list[str]:
    """One value, or several."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [*map(str, given)]
    return [] if given is None else [str(given)]


def _kinds(by: str | Iterable[str]) -> list[Kind]:
    known = {str(kind): kind for kind in KINDS}
    for kind in _texts(by):
        if kind not in known:
            raise InputError(f'by="{kind}": give teacher, room, student or event.')
    return [known[kind] for kind in _texts(by)]
