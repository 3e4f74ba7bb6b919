"""Solving from Python."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from islands.config import load_config
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_previous
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.checkpoint import RunBusyError
from islands.run.engine import Engine
from islands.run.limits import MOST_ISLANDS, budget_of
from islands.run.local import LocalEngine
from islands.run.result import Result
from islands.run.runner import make_job, resume_run, run_job
from islands.run.signals import stop_on_signals
from islands.run.unfinished import unfinished_in
from islands.run.watcher import Watcher


def solve(
    problem: Problem | str | PathLike[str],
    *,
    time: float | str | None = None,
    steps: int | None = None,
    seed: int = 1,
    islands: int | None = None,
    config: str | Path = "default",
    settings: Mapping[str, Any] | None = None,
    previous: Timetable | str | PathLike[str] | None = None,
    engine: Engine | None = None,
    out: str | PathLike[str] | None = None,
) -> Result:
    """Search for a timetable. An infeasible result is returned like any other.

    Args:
        problem: A problem, or the file or folder to read it from.
        time: Seconds of search, or text such as "15m". The default is 60.
        steps: Units of work for each island, in place of `time`. Makes the run reproducible.
        seed: Of the random numbers.
        islands: How many search. The default is one for each of the engine's cores.
        config: A preset's name, or a TOML file.
        settings: Changes to it, such as `{"weights.last_slot": 3}`.
        previous: A timetable to move as little as possible from, or its file.
        engine: A `cluster.RayEngine`. The default is threads of this process.
        out: A results folder. Without one, nothing is written.

    Ctrl-C saves the run to `out`, and then raises `KeyboardInterrupt` as usual.
    """
    budget, configured = budget_of(time, steps), load_config(config, settings or {})
    if not isinstance(problem, Problem):
        problem = read_problem(Path(problem))
    if previous is not None:
        if not isinstance(previous, Timetable):
            previous = read_previous(Path(previous), problem, Watcher().warn)
        problem = replace(problem, previous=previous)
    chosen = _engine(engine)
    cores = chosen.cores  # waits for an engine that is starting, while Ctrl-C still acts at once
    count = min(cores, MOST_ISLANDS) if islands is None else islands
    job = make_job(problem, configured, budget, count, seed)
    folder = None if out is None else Path(out)
    return _interruptibly(partial(run_job, job, chosen, folder))


def resume(
    folder: str | PathLike[str], *, islands: int | None = None, engine: Engine | None = None
) -> list[Result]:
    """Finish the unfinished runs in a results folder, other than those that are still running."""
    out, chosen, results = Path(folder), _engine(engine), []
    for run_id in unfinished_in(out):
        try:
            results.append(
                _interruptibly(partial(resume_run, out, run_id, chosen, islands=islands))
            )
        except RunBusyError as error:
            Watcher().warn(str(error))
    return results


def _engine(engine: Engine | None) -> Engine:
    if isinstance(engine, str):
        raise InputError(
            f'engine="{engine}": pass a cluster.RayEngine(), or leave it out to use threads.'
        )
    return engine or LocalEngine()


def _interruptibly(run: Callable[..., Result]) -> Result:
    with stop_on_signals(("SIGINT",)) as stop:
        result = run(stop=stop)
    if stop.is_set():
        raise KeyboardInterrupt
    return result
