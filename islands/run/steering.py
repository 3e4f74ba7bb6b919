"""Steering a live run from another process: ending it well, or giving it more."""

from os import PathLike
from pathlib import Path

from islands.config.budget import Budget
from islands.errors import InputError, IslandsError, did_you_mean
from islands.results.live import Instruction, instruct, read_entries, read_entry
from islands.run.limits import check_addition, seconds_of
from islands.run.status import require_results

ANSWER_SECONDS = 30.0  # a network file system can be slow to show a new file


def stop(
    folder: str | PathLike[str], *, run: str | None = None, within: float | str | None = None
) -> list[str]:
    """Have the live runs and sweeps of a results folder finish well, and return their names.

    Args:
        folder: What was given as `out`.
        run: The `run_id` of the one run to stop.
        within: The time that a run has left to cool in. The default is a tenth of its search so
            far, and from 2 to 30 seconds.

    It returns once they have heard, and does not wait for them to end.
    """
    seconds = None if within is None else seconds_of(within, "The time to stop in", may_be_0=True)
    folder, order = require_results(Path(folder)), Instruction("stop", seconds)
    live = {entry.name: entry.kind for entry in read_entries(folder) if entry.is_alive}
    if run is not None and run not in live:
        hint = did_you_mean(run, live) or " `islands status` lists the runs."
        raise InputError(f'No run called "{run}" is running in {folder}.{hint}')
    if not live:
        raise InputError(f"Nothing is running in {folder}. `islands status` lists its runs.")
    # Sweeps first, or one would answer the end of a run by starting the next.
    sweeps = [name for name, kind in live.items() if kind == "sweep" and run in (None, name)]
    heard = _tell(folder, dict.fromkeys(sweeps, order))
    runs = (each.name for each in read_entries(folder) if each.is_alive and each.kind == "run")
    return heard + _tell(folder, {name: order for name in runs if run in (None, name)})


def add_to_live_run(folder: Path, run_id: str, more: Budget, islands: int | None) -> bool:
    """False if the run is not live, or ends before it hears."""
    entry = read_entry(folder, run_id)
    if entry is None or not entry.is_alive:
        return False
    check_addition(Budget(entry.facts["budget_seconds"], entry.facts["budget_steps"]), more)
    if islands is not None:
        raise InputError(f"{run_id} is running, so it keeps its islands. Leave out --islands.")
    return bool(_tell(folder, {run_id: Instruction("add", more.seconds, more.steps)}))


def _tell(folder: Path, instructions: dict[str, Instruction]) -> list[str]:
    """Returns those that heard. The others have ended meanwhile."""
    heard = instruct(folder, instructions, ANSWER_SECONDS)
    for name in instructions.keys() - heard:
        if (entry := read_entry(folder, name)) and entry.is_alive:
            raise IslandsError(
                f"{name} has not answered in {ANSWER_SECONDS:g} s, and is left as it was. It may "
                "be suspended, or be writing its results."
            )
    return heard
