"""`islands init`"""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from cli.messages import say


def init(
    path: Annotated[
        Path, typer.Argument(metavar="DIR", help="A folder for CSV tables, or a new .xlsx file.")
    ],
) -> None:
    """Write an example faculty to edit, as CSV tables or a workbook."""
    from islands.formats.tables.example import write_example

    write_example(path)
    name = shlex.quote(str(path))
    say(f"Wrote an example faculty to {path}. Edit it in a spreadsheet, or try it as it is:")
    say(f"  islands check {name}\n  islands solve {name} --time 10")
