"""`islands convert`"""

from pathlib import Path
from typing import Annotated

import typer

from cli.messages import say
from cli.options import ColumnOption, IgnoreUnsupportedOption, ProblemArgument, parse_columns


def convert(
    problem_path: ProblemArgument,
    out: Annotated[
        Path,
        typer.Option("--out", metavar="FOLDER|FILE.xlsx", help="Where to write. It must be new."),
    ],
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
) -> None:
    """Write a problem as clean tables, which show what was understood of it."""
    from islands.formats.problem import read_problem
    from islands.formats.tables.problem.convert import convert as write
    from islands.formats.tables.problem.write import require_new

    require_new(out)
    headings = parse_columns(columns)
    problem = read_problem(
        problem_path, say, columns=headings, ignore_unsupported=ignore_unsupported
    )
    write(problem, out, say)
    for each in problem.skipped:
        if each.what == "constraint":
            say(f"Warning: {each.place}: {each.name} is left out ({each.reason}).")
    say(f"Wrote {problem.name} to {out}.")
