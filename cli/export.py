"""`islands export`: a timetable in the form that its readers want."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from cli.check import TIMETABLE_HELP, FromOption
from cli.messages import say, warn
from cli.options import (
    ColumnOption,
    ConfigOption,
    IgnoreUnsupportedOption,
    ProblemArgument,
    SectionsOption,
    SetOption,
    parse_columns,
)


class Format(StrEnum):
    html = "html"
    csv = "csv"
    xlsx = "xlsx"
    ics = "ics"
    sln = "sln"
    xml = "xml"
    sol = "sol"
    fet = "fet"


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
    public: Annotated[
        bool,
        typer.Option(
            "--public",
            help="Show only who teaches what, when and where: no wishes, problems or individual "
            "students.",
        ),
    ] = False,
    hide_students: Annotated[
        bool, typer.Option("--hide-students", help="Name no individual student. Groups stay.")
    ] = False,
    earlier: FromOption = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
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
            help="ics: a calendar for each teacher, room, student or event. With --only, the kind "
            "that it names. May be repeated.",
            show_default="teacher and room",
        ),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="html, ics: just this group, teacher or room. May be repeated."
        ),
    ] = None,
    day_start: Annotated[
        str | None,
        typer.Option(metavar="HH:MM", help="ics: when period 1 starts, if the week has no times."),
    ] = None,
    period_minutes: Annotated[
        int, typer.Option(metavar="N", help="ics: the length of a period that has no end time.")
    ] = 60,
    calendar_name: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT", help="ics: keeps these apart from another problem's calendars."
        ),
    ] = None,
) -> None:
    """Write a timetable as a web page, a table, a workbook, calendars or a benchmark's solution."""
    from islands.present import api

    numbering: Any = holiday_weeks and holiday_weeks.value
    exported = api.export(
        problem_path,
        timetable_path,
        out,
        format=form and form.value,
        name=name,
        public=public,
        hide_students=hide_students,
        only=only or (),
        by=[kind.value for kind in by or ()],
        previous=earlier,
        sections=sections,
        columns=parse_columns(columns),
        ignore_unsupported=ignore_unsupported,
        config=config,
        settings=overrides,
        term_start=term_start,
        term_end=term_end,
        time_zone=time_zone,
        holidays=holiday or (),
        holiday_weeks=numbering,
        weekdays=weekdays,
        day_start=day_start,
        period_minutes=period_minutes,
        calendar_name=calendar_name,
        notify=say,
    )
    say(exported)
    if not exported.feasible:
        warn(f"{exported.score.headline} `islands check` says why.")
