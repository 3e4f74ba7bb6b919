"""`islands export`: a timetable in the form that its readers want."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from cli.check import TIMETABLE_HELP, FromOption, load_problem
from cli.messages import say, warn
from cli.options import ColumnOption, ConfigOption, ProblemArgument, SectionsOption, SetOption
from islands.errors import InputError


class Format(StrEnum):
    html = "html"
    csv = "csv"
    xlsx = "xlsx"
    ics = "ics"
    sln = "sln"
    xml = "xml"
    sol = "sol"


class By(StrEnum):
    teacher = "teacher"
    room = "room"
    student = "student"
    event = "event"


class HolidayWeeks(StrEnum):
    counted = "count"
    skipped = "skip"


def export(
    problem_path: ProblemArgument,
    timetable_path: Annotated[Path, typer.Argument(metavar="TIMETABLE", help=TIMETABLE_HELP)],
    out: Annotated[
        Path, typer.Option("--out", metavar="PATH", help="The file, or a folder for calendars.")
    ],
    form: Annotated[
        Format | None, typer.Option("--format", help="By default, what --out ends in.")
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The name in headings, if not PROBLEM's.")
    ] = None,
    hide_students: Annotated[
        bool, typer.Option("--hide-students", help="Name no individual student. Groups stay.")
    ] = False,
    earlier: FromOption = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    config: ConfigOption = "default",
    overrides: SetOption = None,
    term_start: Annotated[
        str | None, typer.Option(metavar="DATE", help="ics: the first day, as 2027-01-11.")
    ] = None,
    term_end: Annotated[str | None, typer.Option(metavar="DATE", help="ics: the last day.")] = None,
    time_zone: Annotated[
        str | None, typer.Option(metavar="ZONE", help="ics: a name such as Europe/London.")
    ] = None,
    holiday: Annotated[
        list[str] | None,
        typer.Option(metavar="DATE[..DATE]", help="ics: days with no classes. May be repeated."),
    ] = None,
    holiday_weeks: Annotated[
        HolidayWeeks | None,
        typer.Option(help="ics: whether a week that is all holiday has a number in `weeks`."),
    ] = None,
    weekdays: Annotated[
        str | None,
        typer.Option(
            metavar="DAY,DAY,...",
            help="ics: the weekday of each of the problem's days, as Sun,Mon,Tue.",
            show_default="from their names",
        ),
    ] = None,
    by: Annotated[
        list[By] | None,
        typer.Option(
            metavar="KIND",
            help="ics: a calendar for each teacher, room, student or event. May be repeated.",
            show_default="teacher and room",
        ),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="ics: just this one's calendar. May be repeated."),
    ] = None,
    day_start: Annotated[
        str | None,
        typer.Option(metavar="HH:MM", help="ics: when period 1 starts, if the week has no times."),
    ] = None,
    period_minutes: Annotated[
        int, typer.Option(metavar="N", help="ics: the length of a period that has no end time.")
    ] = 60,
) -> None:
    """Write a timetable as a web page, a table, a workbook, calendars or a benchmark's solution."""
    from islands.checker.score import score
    from islands.counting import counted
    from islands.formats.timetable import read_timetable
    from islands.present.export import choose_files, choose_format, write_file
    from islands.present.privacy import withhold_students
    from islands.present.term import Term

    chosen, term = choose_format(form and form.value, out), None
    if chosen == "ics":
        numbering: Any = holiday_weeks and holiday_weeks.value
        dates = term_start, term_end, time_zone, holiday or ()
        term = Term.parse(*dates, day_start, period_minutes, weekdays, numbering)
    elif any(
        (term_start, term_end, time_zone, holiday, holiday_weeks, weekdays, by, only, day_start)
    ):
        raise InputError(f"The calendar options are for --format ics. Leave them out for {chosen}.")
    problem = load_problem(problem_path, earlier, config, overrides, columns)
    timetable = read_timetable(timetable_path, problem, say, sections)
    total = score(problem, timetable)
    if name:
        problem = replace(problem, name=name)
    if hide_students:
        problem = withhold_students(problem)
    if term:
        from islands.present.calendars import write_calendars

        kinds: list[Any] = [kind.value for kind in by or ()]
        paths = write_calendars(problem, timetable, out, term, kinds, only or (), warn)
        say(f"Wrote {counted(len(paths), 'calendar')} to {out}")
    else:
        sources = filter(None, (problem_path, timetable_path, earlier, sections))
        paths = choose_files(chosen, problem, out, sources)
        write_file(chosen, problem, timetable, paths[0])
        say(f"Wrote {' and '.join(map(str, paths))}")
    if not total.feasible:
        warn(f"{total.headline} `islands check` says why.")
