"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from islands.errors import InputError

INFEASIBLE = 3  # exit statuses
INTERRUPTED = 130


class EngineName(StrEnum):
    ray = "ray"
    local = "local"


ProblemArgument = Annotated[
    Path,
    typer.Argument(
        metavar="PROBLEM",
        help="A folder of CSV tables, a workbook, or a .fet, .tim, .ctt or ITC-2019 .xml file.",
    ),
]
FolderArgument = Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")]
TimeOption = Annotated[
    str | None,
    typer.Option(
        "--time",
        metavar="TIME",
        help="Search time: 90, 9.5, 15m or 8h. Start-up is not counted.",
        show_default="60",
    ),
]
StepsOption = Annotated[
    str | None,
    typer.Option(
        "--steps",
        metavar="N",
        help="Units of work for each island, in place of --time. Makes a run reproducible.",
    ),
]
TargetOption = Annotated[
    float | None,
    typer.Option("--target", metavar="COST", help="End at a feasible timetable this cheap."),
]
UntilFeasibleOption = Annotated[
    bool, typer.Option("--until-feasible", help="End at the first feasible timetable.")
]
StallOption = Annotated[
    str | None,
    typer.Option(
        "--stall",
        metavar="TIME",
        help="End when a cooling is over and nothing better has been found for so long.",
    ),
]
SeedOption = Annotated[int, typer.Option("--seed", help="Seed of the random numbers.")]
IslandsOption = Annotated[
    int | None,
    typer.Option("--islands", help="How many islands search.", show_default="one for each core"),
]
EngineOption = Annotated[
    EngineName,
    typer.Option("--engine", help="Run islands as Ray actors, or as threads of this process."),
]
AddressOption = Annotated[
    str | None,
    typer.Option(
        "--address",
        metavar="HOST:PORT",
        help="A Ray cluster to run on, 'auto' to find one, or 'local' for none. "
        "RAY_ADDRESS does the same.",
    ),
]
ConfigOption = Annotated[
    str, typer.Option("--config", metavar="NAME|FILE", help="A preset, or a TOML file.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change one setting. May be repeated."),
]
OutOption = Annotated[Path, typer.Option("--out", metavar="DIR", help="The results folder.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="TABLE.COLUMN=HEADING",
        help='What your file calls a column: enrolments.student="Person ID". May be repeated.',
    ),
]
IgnoreUnsupportedOption = Annotated[
    bool,
    typer.Option(
        "--ignore-unsupported",
        help="Go on without a .fet file's hard constraints that cannot be honoured. "
        "The verdict names them.",
    ),
]
SectionsOption = Annotated[
    Path | None,
    typer.Option(
        "--sections",
        metavar="TABLE",
        help="Which section each student is in, for the timetable that is read.",
        show_default="its sheet, or NAME.sections.csv",
    ),
]


def parse_columns(options: list[str] | None) -> dict[str, str]:
    """The heading that each `--column` gives, by "table.column". An empty one leaves it unread."""
    columns: dict[str, str] = {}
    for option in options or ():
        column, equals, heading = (part.strip() for part in option.partition("="))
        # Some shells and job scripts pass the quotes on.
        if len(heading) > 1 and heading[0] == heading[-1] == '"':
            heading = heading[1:-1].strip()
        if not equals or not all(column.partition(".")):
            raise InputError(
                f"--column {option}: give table.column=heading, such as "
                'enrolments.student="Person ID".'
            )
        if columns.setdefault(column, heading) != heading:
            raise InputError(
                f'--column gives {column} two headings, "{columns[column]}" and "{heading}". '
                "Keep one."
            )
    return columns
