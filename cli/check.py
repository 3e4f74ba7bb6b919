"""`islands check`: is a problem possible, and is a timetable any good?"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.messages import say, show, show_json
from cli.options import (
    INFEASIBLE,
    ColumnOption,
    ConfigOption,
    IgnoreUnsupportedOption,
    JsonOption,
    ProblemArgument,
    SectionsOption,
    SetOption,
    parse_columns,
)

if TYPE_CHECKING:
    from islands.model.problem import Problem

TIMETABLE_HELP = "A timetable table, as CSV or a workbook, or a benchmark's solution file."
FromOption = Annotated[
    Path | None,
    typer.Option("--from", metavar="TIMETABLE", help="An earlier timetable, to list what moved."),
]


def check(
    problem_path: ProblemArgument,
    timetable_path: Annotated[
        Path | None, typer.Argument(metavar="[TIMETABLE]", help=TIMETABLE_HELP)
    ] = None,
    sections: SectionsOption = None,
    earlier: FromOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    config: ConfigOption = "default",
    overrides: SetOption = None,
    everything: Annotated[bool, typer.Option("--all", help="Do not shorten long lists.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Look for proof that a problem is impossible, or score a timetable for it.

    Exits with 3 if the problem is impossible or the timetable is not feasible. The weights of the
    soft rules come from --config and --set.
    """
    from islands.checker.api import check
    from islands.checker.diagnosis import Diagnosis

    found = check(
        problem_path,
        timetable_path,
        previous=earlier,
        sections=sections,
        columns=parse_columns(columns),
        config=config,
        settings=overrides,
        notify=say,
        ignore_unsupported=ignore_unsupported,
    )
    if isinstance(found, Diagnosis):
        sound, report = not found.impossible, found.grounds(everything)
        if sound:
            report += found.conclusion()
        else:
            say("\n".join(found.conclusion(everything)))
    else:
        sound, report = found.feasible, [] if as_json else found.lines(everything)
    if as_json:
        show_json(found.as_dict(everything))
    else:
        show("\n".join(report))
    if not sound:
        raise typer.Exit(INFEASIBLE)


def load_problem(
    path: Path,
    earlier: Path | None,
    config: str,
    overrides: list[str] | None,
    columns: list[str] | None = None,
    ignore_unsupported: bool = False,
) -> "Problem":
    from islands.checker import api

    return api.load_problem(
        path, earlier, parse_columns(columns), config, overrides, say, ignore_unsupported
    )
