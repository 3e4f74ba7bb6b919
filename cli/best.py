"""`islands best`"""

from pathlib import Path
from typing import Annotated

import typer

from cli.messages import say, show, show_json
from cli.options import INFEASIBLE, JsonOption
from cli.report import FoldersArgument

MovedProblemOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--problem",
        metavar="PATH",
        help="A problem, or a folder of them, that has moved since its runs. May be repeated.",
    ),
]


def best(
    folders: FoldersArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Copy each timetable here, with its sections."),
    ] = None,
    problems: MovedProblemOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give each instance's best feasible timetable, checked again."""
    from islands.experiments import api

    found = api.best(folders, out=out, problems=problems or ())
    if as_json:
        show_json(found.as_dict())
    else:
        show(found)
    for note in found.notes:
        say(note, "yellow")
    if not found:
        raise typer.Exit(INFEASIBLE)
