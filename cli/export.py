"""`islands export`: a timetable in the form that its readers want."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from cli.check import TIMETABLE_HELP, FromOption, load_problem
from cli.messages import say, warn
from cli.options import ConfigOption, ProblemArgument, SetOption
from islands.errors import InputError


class Format(StrEnum):
    html = "html"
    csv = "csv"
    xlsx = "xlsx"
    ics = "ics"
    sln = "sln"


class By(StrEnum):
    teacher = "teacher"
    room = "room"
    student = "student"
    event = "event"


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
    """Write a timetable as a web page, a table, a workbook, calendars or a .sln file."""
    from islands.check.score import score
    from islands.counting import counted
    from islands.formats.timetable import read_timetable
    from islands.present.export import choose_file, choose_format, write_file
    from islands.present.privacy import withhold_students
    from islands.present.term import Term

    chosen, term = choose_format(form and form.value, out), None
    if chosen == "ics":
        term = Term.parse(term_start, term_end, time_zone, holiday or (), day_start, period_minutes)
    elif any((term_start, term_end, time_zone, holiday, by, only, day_start)):
        raise InputError(f"The calendar options are for --format ics. Leave them out for {chosen}.")
    else:
        out = choose_file(chosen, out, filter(None, (problem_path, timetable_path, earlier)))
    problem = load_problem(problem_path, earlier, config, overrides)
    timetable = read_timetable(timetable_path, problem, say)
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
        write_file(chosen, problem, timetable, out)
        say(f"Wrote {out}")
    if not (total := score(problem, timetable)).feasible:
        warn(f"{total.headline} `islands check` says why.")
