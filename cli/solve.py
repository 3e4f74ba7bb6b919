"""`islands solve`."""

import shlex
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated

import typer

from cli.engines import open_engine
from cli.messages import say, show, show_json
from cli.options import (
    INFEASIBLE,
    INTERRUPTED,
    AddressOption,
    ColumnOption,
    ConfigOption,
    EngineName,
    EngineOption,
    IslandsOption,
    JsonOption,
    OutOption,
    ProblemArgument,
    SectionsOption,
    SeedOption,
    SetOption,
    StepsOption,
    TimeOption,
    parse_columns,
)
from islands.errors import InputError

if TYPE_CHECKING:
    from islands.config.budget import Budget
    from islands.model.problem import Problem
    from islands.run.result import Result

FromOption = Annotated[
    Path | None,
    typer.Option(
        "--from", metavar="TIMETABLE", help="Re-plan: move as little as possible from this one."
    ),
]

# With no budget given, a problem that is known to be impossible is not worth a whole minute.
PARTIAL_SECONDS = 5


def solve(
    problem_path: ProblemArgument,
    time: TimeOption = None,
    steps: StepsOption = None,
    seed: SeedOption = 1,
    islands: IslandsOption = None,
    engine_name: EngineOption = EngineName.ray,
    address: AddressOption = None,
    config_name: ConfigOption = "default",
    overrides: SetOption = None,
    previous: FromOption = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    out: OutOption = Path("results"),
    as_json: JsonOption = False,
) -> None:
    """Search for a timetable, and write it with its results."""
    from islands.config.load import load_config
    from islands.counting import counted
    from islands.files import ensure_writable
    from islands.run.limits import MOST_ISLANDS, budget_of, check_islands, check_seed

    budget, seed = budget_of(time, steps), check_seed(seed)
    islands = None if islands is None else check_islands(islands)
    config = load_config(config_name, overrides or ())
    problem = _read(problem_path, previous, sections, parse_columns(columns))
    ensure_writable(out)
    impossible = _diagnose(problem)
    if impossible and time is None and steps is None:
        budget = budget_of(PARTIAL_SECONDS, None)

    began = monotonic()
    with open_engine(engine_name, address, islands) as engine:
        # These take a second to import, which Ray spends on starting.
        from cli.display import Display
        from islands.run.runner import make_job, run_job
        from islands.run.signals import stop_on_signals

        cores = engine.cores
        job = make_job(problem, config, budget, islands or min(cores, MOST_ISLANDS), seed)
        sharing = f", taking turns on {counted(cores, 'core')}" if job.islands > cores else ""
        say(
            f"{'Placing all that can be placed of' if impossible else 'Solving'} {problem.name} "
            f"for {amount(budget)} on {counted(job.islands, 'island')}{sharing}."
        )
        with stop_on_signals() as stop:
            with Display() as display:
                startup = monotonic() - began
                result = run_job(
                    job,
                    engine,
                    out,
                    stop=stop,
                    watcher=display,
                    keep_population=True,
                    startup_seconds=startup,
                )
            summary = result.describe(with_findings=False)  # they were shown before the search
            if as_json:
                say(summary)
                show_json(result.as_dict())
            else:
                show(summary)
            status = exit_status([result], out)
    raise typer.Exit(status)


def exit_status(results: "list[Result]", out: Path) -> int:
    """Also says how to carry on, if the runs were interrupted."""
    if any(result.status == "interrupted" for result in results):
        say(f"To carry on: islands resume {shlex.quote(str(out))}")
        return INTERRUPTED
    return 0 if all(result.feasible for result in results) else INFEASIBLE


def _read(
    path: Path, previous: Path | None, sections: Path | None, columns: dict[str, str]
) -> "Problem":
    from islands.formats.problem import read_problem
    from islands.formats.timetable import read_previous

    if sections and not previous:
        raise InputError("--sections goes with the timetable given as --from.")
    problem = read_problem(path, say, columns=columns)
    if previous is None:
        return problem
    return replace(problem, previous=read_previous(previous, problem, say, sections))


def _diagnose(problem: "Problem") -> bool:
    """Say why the problem is impossible, if counting can prove it."""
    from islands.checker.wording import abridged
    from islands.run.result import findings_of
    from islands.run.summary import MOST_LINES

    findings = findings_of(problem)
    if findings:
        say("No feasible timetable exists:", "red")
        for line in abridged(findings, MOST_LINES, "The timetable's page has them all."):
            say(f"  {line}")
    return bool(findings)


def amount(budget: "Budget") -> str:
    return f"{budget.steps:,} steps" if budget.seconds is None else f"{budget.seconds:,g} s"
