"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

INFEASIBLE = 3  # exit statuses
INTERRUPTED = 130


class EngineName(StrEnum):
    ray = "ray"
    local = "local"


ProblemArgument = Annotated[
    Path,
    typer.Argument(metavar="PROBLEM", help="A .tim file, a folder of CSV tables or a workbook."),
]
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
        help="An existing Ray cluster to run on. RAY_ADDRESS does the same.",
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
