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
    term = "term"


Count = Annotated[int | None, typer.Option(metavar="N", help="In place of the scaled number.")]


def generate(
    size_class: Annotated[
        SizeClass,
        typer.Option(
            "--class",
            help="One of Jat and Yang's classes of instance, or a term in ITC-2019's format.",
        ),
    ],
    out: Annotated[
        Path,
        typer.Option(
            "--out",
            metavar="PATH",
            help="A .tim or .xlsx file, or a folder for tables. For a term, an .xml file.",
        ),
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
        typer.Option(
            "--planted",
            metavar="FILE",
            help="Also write that timetable: .sln or .csv. A term's goes to NAME.planted.xml "
            "unless this names another .xml file.",
        ),
    ] = None,
) -> None:
    """Make a random problem around a known timetable: of cost 0, or for a term, feasible."""
    from islands.counting import counted
    from islands.model import generate as generator
    from islands.model.term_generator.generate import generate_term
    from islands.run.generated import term_solution_path, write_generated, write_generated_term

    counts = {"events": events, "rooms": rooms, "students": students}
    if size_class is SizeClass.term:
        planted_path = term_solution_path(out, planted_path)
        problem, planted = generate_term(scale, seed, **counts)
        write_generated_term(problem, planted, out, planted_path)
    else:
        problem, planted = generator.generate(size_class.value, scale, seed, **counts)
        write_generated(problem, planted, out, planted_path)
    say(
        f"Wrote {out}: {counted(len(problem.events), 'event')}, "
        f"{counted(len(problem.rooms), 'room')} and {counted(len(problem.students), 'student')}."
    )
    if planted_path is not None:
        kind = "feasible timetable" if size_class is SizeClass.term else "timetable of cost 0"
        say(f"Wrote its {kind} to {planted_path}")
