"""`islands solve`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.engines import open_engine
from cli.messages import say, show_json
from cli.options import (
    INFEASIBLE,
    INTERRUPTED,
    AddressOption,
    ColumnOption,
    ConfigOption,
    EngineName,
    EngineOption,
    IgnoreUnsupportedOption,
    IslandsOption,
    JsonOption,
    OutOption,
    ProblemArgument,
    SectionsOption,
    SeedOption,
    SetOption,
    StallOption,
    StepsOption,
    TargetOption,
    TimeOption,
    UntilFeasibleOption,
    parse_columns,
)

if TYPE_CHECKING:
    from islands.run.result import Result

FromOption = Annotated[
    Path | None,
    typer.Option(
        "--from", metavar="TIMETABLE", help="Re-plan: move as little as possible from this one."
    ),
]
StartOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--start",
        metavar="TIMETABLE|DIR",
        help="Build on this timetable, or on a results folder's best. May be repeated.",
    ),
]


def solve(
    problem_path: ProblemArgument,
    time: TimeOption = None,
    steps: StepsOption = None,
    target: TargetOption = None,
    until_feasible: UntilFeasibleOption = False,
    stall: StallOption = None,
    seed: SeedOption = 1,
    islands: IslandsOption = None,
    engine_name: EngineOption = EngineName.ray,
    address: AddressOption = None,
    config_name: ConfigOption = "default",
    overrides: SetOption = None,
    previous: FromOption = None,
    start: StartOption = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    out: OutOption = Path("results"),
    as_json: JsonOption = False,
) -> None:
    """Search for a timetable, and write it with its results."""
    from cli.display import Display
    from islands.run.session import Session

    with (
        Display(as_json) as display,
        Session(lambda count, _: open_engine(engine_name, address, count), display, say) as session,
    ):
        result = session.solve(
            problem_path,
            time=time,
            steps=steps,
            target=target,
            until_feasible=until_feasible,
            stall=stall,
            seed=seed,
            islands=islands,
            config=config_name,
            settings=overrides or (),
            previous=previous,
            start=start,
            sections=sections,
            columns=parse_columns(columns),
            ignore_unsupported=ignore_unsupported,
            out=out,
        )
        if as_json:
            show_json(result.as_dict())
        status = exit_status([result], out)
    raise typer.Exit(status)


def exit_status(results: "list[Result]", out: Path) -> int:
    """Also says how to carry on, if the runs were interrupted."""
    if any(result.status == "interrupted" for result in results):
        say(f"To carry on: islands resume {shlex.quote(str(out))}")
        return INTERRUPTED
    return 0 if all(result.feasible for result in results) else INFEASIBLE
