"""`islands sweep`"""

import shlex
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.engines import open_engine
from cli.messages import console, say, show, show_json
from cli.options import (
    INTERRUPTED,
    AddressOption,
    ColumnOption,
    EngineName,
    EngineOption,
    IgnoreUnsupportedOption,
    IslandsOption,
    JsonOption,
    OutOption,
    SectionsOption,
    SetOption,
    StallOption,
    StepsOption,
    TargetOption,
    TimeOption,
    UntilFeasibleOption,
    parse_columns,
)

if TYPE_CHECKING:
    from islands.experiments.experiment import Trial
    from islands.experiments.outcomes import SweepProgress

LOG_SECONDS = 10  # between lines of progress, where there is no terminal to draw a bar on


def sweep(
    problems: Annotated[
        list[Path] | None,
        typer.Argument(metavar="PROBLEM...", help="Problems, or folders that hold problems."),
    ] = None,
    seeds: Annotated[
        str | None,
        typer.Option(
            "--seeds",
            "--seed",
            metavar="LIST",
            help="Such as 1-30 or 1,2,7-9.",
            show_default="1-10",
        ),
    ] = None,
    configs: Annotated[
        list[str] | None,
        typer.Option(
            "--config",
            metavar="NAME|FILE",
            help="A preset, or a TOML file. May be repeated.",
            show_default="default",
        ),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=A,B,C",
            help="A configuration for each value of a setting, or of islands, time or steps. "
            "Repeat it for every combination.",
        ),
    ] = None,
    experiment: Annotated[
        str | None,
        typer.Option(metavar="NAME|FILE", help="An experiment file. Other options override it."),
    ] = None,
    search_time: TimeOption = None,
    steps: StepsOption = None,
    target: TargetOption = None,
    until_feasible: UntilFeasibleOption = False,
    stall: StallOption = None,
    islands: IslandsOption = None,
    engine: EngineOption = EngineName.ray,
    address: AddressOption = None,
    settings: SetOption = None,
    previous: Annotated[
        Path | None,
        typer.Option("--from", metavar="TIMETABLE", help="Re-plan this timetable in every run."),
    ] = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    out: OutOption = Path("results"),
    as_json: JsonOption = False,
) -> None:
    """Run instances × configurations × seeds, leaving out the runs already made."""
    from islands.experiments import sweep as sweeping
    from islands.experiments.experiment_file import Flags, plan_trials

    flags = Flags(
        problems=problems or [],
        configs=configs or [],
        seeds=seeds,
        time=search_time,
        steps=steps,
        target=target,
        until_feasible=until_feasible,
        stall=stall,
        islands=islands,
        vary=vary or [],
        settings=settings or [],
        previous=previous,
        ignore_unsupported=ignore_unsupported,
    )
    trials = plan_trials(experiment, flags, say)
    with ExitStack() as stack:
        result = sweeping.sweep(
            trials,
            out,
            lambda: stack.enter_context(open_engine(engine, address, islands)),
            cores=_cores_here(engine, address),
            on_progress=stack.enter_context(_progress_display()),
            notify=say,
            columns=parse_columns(columns),
            sections=sections,
            command=_command(),
        )

    if as_json:
        show_json(result.as_dict())
    else:
        show(result)
    if result.missing:
        how = "Interrupted" if result.interrupted else "Stopped"
        say(f"{how}. The same command carries on from here.")
        if result.interrupted:
            raise typer.Exit(INTERRUPTED)
    if result.failed:
        say("The same command tries the failed runs again.")
        raise typer.Exit(2 if result.failed == result.refused else 1)
    _suggest(trials, shlex.quote(str(out)), parse_columns(columns))


def _command() -> str:
    return f"cd {shlex.quote(str(Path.cwd()))} && {shlex.join(['islands', *sys.argv[1:]])}"


def _cores_here(engine: EngineName, address: str | None) -> int | None:
    """None on a cluster. Otherwise a sweep with nothing to do need not start Ray to count them."""
    from cluster.runtime.access import chosen_address
    from islands.run.cores import available_cores

    on_cluster = engine is EngineName.ray and chosen_address(address) is not None
    return None if on_cluster else available_cores()


def _suggest(trials: list["Trial"], out: str, columns: dict[str, str]) -> None:
    say(f"To see the results: islands report {out}")
    say(f"For each instance's best timetable: islands best {out}")
    problems = {trial.problem for trial in trials}
    if len(trials) > len(problems) and trials[0].previous is None:
        problem = str(trials[0].problem) if len(problems) == 1 else "PROBLEM"
        named = [word for pair in columns.items() for word in ("--column", "=".join(pair))]
        named += ["--ignore-unsupported"] * trials[0].ignore_unsupported
        say(
            "To recombine the seeds into a better one: "
            f"islands solve {shlex.join([problem, *named])} --start {out}"
        )


@contextmanager
def _progress_display() -> Iterator[Callable[["SweepProgress"], None]]:
    from rich.progress import BarColumn, Progress, TextColumn

    bar = Progress(
        BarColumn(30), TextColumn("{task.description}"), console=console(), transient=True
    )
    task = bar.add_task("")
    logged = -float(LOG_SECONDS)

    def update(progress: "SweepProgress") -> None:
        nonlocal logged
        ended = progress.ended == progress.total
        if console().is_interactive:
            line = _describe(progress)
            bar.update(task, total=progress.total, completed=progress.ended, description=line)
            (bar.stop if ended else bar.start)()
        elif ended or time.monotonic() - logged >= LOG_SECONDS:
            logged = time.monotonic()
            say(_describe(progress))

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()


def _describe(progress: "SweepProgress") -> str:
    parts = [f"{progress.ended:,}/{progress.total:,} runs"]
    if progress.failed:
        parts.append(f"{progress.failed:,} failed")
    if progress.ended < progress.total:
        parts.append(f"{progress.running} running")
        if progress.seconds_left is not None:
            parts.append(f"about {timedelta(seconds=round(progress.seconds_left))} remaining")
    return ", ".join(parts)
