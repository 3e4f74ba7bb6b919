"""`islands generate`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cli.messages import say
from cli.options import SeedOption


class SizeClass(StrEnum):
    small = "small"
    medium = "medium"
    large = "large"


Count = Annotated[int | None, typer.Option(metavar="N", help="In place of the scaled number.")]


def generate(
    size_class: Annotated[
        SizeClass, typer.Option("--class", help="One of Jat and Yang's classes of instance.")
    ],
    out: Annotated[
        Path,
        typer.Option("--out", metavar="PATH", help="A .tim or .xlsx file, or a folder for tables."),
    ],
    scale: Annotated[
        float, typer.Option(metavar="K", help="Multiplies the events, rooms and students.")
    ] = 1,
    seed: SeedOption = 1,
    events: Count = None,
    rooms: Count = None,
    students: Count = None,
    planted_path: Annotated[
        Path | None,
        typer.Option("--planted", metavar="FILE", help="Also write that timetable: .sln or .csv."),
    ] = None,
) -> None:
    """Make a random problem that has a timetable of cost 0."""
    from islands.counting import counted
    from islands.model import generate as generator
    from islands.run.generated import write_generated

    problem, planted = generator.generate(
        size_class.value, scale, seed, events=events, rooms=rooms, students=students
    )
    write_generated(problem, planted, out, planted_path)
    say(
        f"Wrote {out}: {counted(len(problem.events), 'event')}, "
        f"{counted(len(problem.rooms), 'room')} and {counted(len(problem.students), 'student')}."
    )
    if planted_path is not None:
        say(f"Wrote its timetable of cost 0 to {planted_path}")
