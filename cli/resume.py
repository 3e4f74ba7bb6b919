"""`islands resume`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cli.engines import open_engine
from cli.messages import complain, say, show, show_json, warn
from cli.options import (
    INFEASIBLE,
    INTERRUPTED,
    AddressOption,
    EngineName,
    JsonOption,
)
from cli.solve import amount, exit_status
from islands.errors import InputError, IslandsError

if TYPE_CHECKING:
    from islands.config.budget import Budget
    from islands.run.engine import Engine
    from islands.run.result import Result


def resume(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")],
    islands: Annotated[
        int | None, typer.Option(help="How many islands carry on.", show_default="as before")
    ] = None,
    engine_name: Annotated[
        EngineName | None,
        typer.Option("--engine", help="Where the islands run.", show_default="as before"),
    ] = None,
    address: AddressOption = None,
    time: Annotated[
        str | None,
        typer.Option(
            "--time", metavar="TIME", help="Add this much to the latest run, finished or not."
        ),
    ] = None,
    steps: Annotated[
        str | None,
        typer.Option("--steps", metavar="N", help="Likewise, for a run that was given steps."),
    ] = None,
    run_id: Annotated[
        str | None, typer.Option("--run", metavar="RUN_ID", help="Resume, or add to, this run.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Finish the unfinished runs in a results folder, or give one run more time."""
    from islands.results.checkpoint import is_busy
    from islands.run.limits import budget_of, check_islands
    from islands.run.stored_runs import last_engine, runs_to_resume

    islands = None if islands is None else check_islands(islands)
    more = None if time is None and steps is None else budget_of(time, steps)
    run_ids = runs_to_resume(folder, run_id, more is not None, _skip)
    if not run_ids:
        raise typer.Exit(_nothing_to_resume(folder, run_id, as_json))
    if all(is_busy(folder, each) for each in run_ids):
        busy = run_ids[0] if len(run_ids) == 1 else f"Every unfinished run in {folder}"
        raise IslandsError(f"{busy} is still running in another process.")
    if engine_name is None:
        was_local = address is None and last_engine(folder, run_ids[0]) == EngineName.local
        engine_name = EngineName.local if was_local else EngineName.ray
    with open_engine(engine_name, address, islands) as engine:
        status = _resume_all(folder, run_ids, engine, islands, more, as_json)
    raise typer.Exit(status)


def _resume_all(
    folder: Path,
    run_ids: list[str],
    engine: "Engine",
    islands: int | None,
    more: "Budget | None",
    as_json: bool,
) -> int:
    from cli.display import Display
    from islands.results.checkpoint import RunBusyError
    from islands.run.runner import resume_run
    from islands.run.signals import stop_on_signals

    results: list[Result] = []
    refused = False
    _ = engine.cores  # wait for the engine here, where Ctrl-C acts at once
    with stop_on_signals() as stop:
        for run_id in run_ids:
            say(f"Resuming {run_id}{f', with {amount(more)} more' if more else ''}.")
            try:
                with Display() as display:
                    result = resume_run(
                        folder,
                        run_id,
                        engine,
                        islands=islands,
                        more=more,
                        stop=stop,
                        watcher=display,
                        keep_population=True,
                    )
            except RunBusyError as error:
                warn(error)
            except InputError as error:  # such as a damaged checkpoint, which is one run's trouble
                complain(error)
                refused = True
            else:
                results.append(result)
                (say if as_json else show)(result)
            if stop.is_set():
                break
        if as_json and results:
            _show_runs([result.as_dict() for result in results])
        status = exit_status(results, folder)
    if status == INTERRUPTED or (stop.is_set() and run_id != run_ids[-1]):
        return INTERRUPTED
    return 2 if refused else status


def _nothing_to_resume(folder: Path, run_id: str | None, as_json: bool) -> int:
    """Resuming twice gives the same answer twice, so a script can simply repeat it."""
    from islands.run.stored_runs import last_finished

    last = last_finished(folder, _skip, run_id)
    reason = f"{run_id} has finished" if run_id else f"{folder} holds no unfinished run"
    say(f"Nothing to resume: {reason}. To search for longer, add --time or --steps.")
    if as_json:
        show_json(last | {"runs": []})
    return 0 if last["feasible"] else INFEASIBLE


def _skip(path: Path, reason: str) -> None:
    warn(f"{path} is skipped: {reason}.")


def _show_runs(runs: list[dict[str, Any]]) -> None:
    show_json(runs[-1] | {"runs": runs})
