"""`islands resume`."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.engines import open_engine
from cli.messages import complain, say, show_json, warn
from cli.options import (
    INFEASIBLE,
    INTERRUPTED,
    AddressOption,
    EngineName,
    FolderArgument,
    JsonOption,
)
from cli.solve import exit_status
from islands.errors import IslandsError

if TYPE_CHECKING:
    from islands.run.engine import Engine
    from islands.run.session import Resumed


def resume(
    folder: FolderArgument,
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
            "--time", metavar="TIME", help="Add this much to the latest run, live or ended."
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
    from cli.display import Display
    from islands.run.session import Session

    def open_as_before(count: int | None, last: str | None) -> AbstractContextManager["Engine"]:
        was_local = address is None and last == EngineName.local
        as_before = EngineName.local if was_local else EngineName.ray
        return open_engine(engine_name or as_before, address, count)

    with Display(as_json) as display, Session(open_as_before, display) as session:
        resumed = session.resume(folder, islands=islands, time=time, steps=steps, run=run_id)
        if resumed.added_to:
            status = _added(folder, resumed.added_to, as_json)
        elif resumed.results or resumed.busy or resumed.refused or resumed.cut_short:
            status = _carried_on(folder, resumed, as_json)
        else:
            status = _nothing_to_resume(folder, run_id, as_json)
    raise typer.Exit(status)


def _carried_on(folder: Path, resumed: "Resumed", as_json: bool) -> int:
    busy, runs = resumed.busy, resumed.results
    if busy and not (runs or resumed.refused or resumed.cut_short):
        which = busy[0] if len(busy) == 1 else f"Every unfinished run in {folder}"
        raise IslandsError(f"{which} is still running in another process.")
    for run_id in busy:
        warn(f"{run_id} is still running in another process.")
    for error in resumed.refused:
        complain(error)
    if as_json and runs:
        objects = [result.as_dict() for result in runs]
        show_json(objects[-1] | {"runs": objects})
    status = exit_status(runs, folder)
    if status == INTERRUPTED or resumed.cut_short:
        return INTERRUPTED
    return 2 if resumed.refused else status


def _added(folder: Path, run_id: str, as_json: bool) -> int:
    from islands.run.status import status

    say(f"Added to {run_id}, which goes on in its own process.")
    if as_json:
        objects = [vars(run) for run in status(folder).runs if run.run_id == run_id]
        show_json(objects[-1] | {"runs": objects})
    return 0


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
