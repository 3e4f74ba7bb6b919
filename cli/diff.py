"""`islands diff`: what changed between two timetables, and who must be told."""

from pathlib import Path
from typing import Annotated

import typer

from cli.check import TIMETABLE_HELP, load_problem
from cli.messages import say, show, show_json
from cli.options import (
    ColumnOption,
    ConfigOption,
    IgnoreUnsupportedOption,
    JsonOption,
    ProblemArgument,
    SetOption,
)


def diff(
    problem_path: ProblemArgument,
    old_path: Annotated[
        Path, typer.Argument(metavar="OLD", help="It may be from before the problem changed.")
    ],
    new_path: Annotated[Path, typer.Argument(metavar="NEW", help=TIMETABLE_HELP)],
    old_sections: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="OLD's sections, if not beside it.")
    ] = None,
    sections: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="NEW's sections, if not beside it.")
    ] = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    config: ConfigOption = "default",
    overrides: SetOption = None,
    everything: Annotated[bool, typer.Option("--all", help="Do not shorten long lists.")] = False,
    as_json: JsonOption = False,
) -> None:
    """List what changed between two timetables, the change in cost, and who must be told."""
    from islands.checker.changes import compare
    from islands.formats.timetable import read_previous, read_timetable

    problem = load_problem(problem_path, None, config, overrides, columns, ignore_unsupported)
    old = read_previous(old_path, problem, say, old_sections)
    comparison = compare(problem, old, read_timetable(new_path, problem, say, sections))
    if as_json:
        show_json(comparison.as_dict())
    else:
        show("\n".join(comparison.lines(everything)))
