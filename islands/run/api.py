"""Solving from Python."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from islands.config.load import load_config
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
from islands.run.stored_runs import runs_to_resume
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
    columns: Mapping[str, str] | None = None,
    sections: str | PathLike[str] | None = None,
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
        columns: What the files call a column, such as `{"enrolments.student": "Person ID"}`.
        sections: The sections table that goes with the file `previous`, if it is not beside it.

    Ctrl-C saves the run to `out`, and then raises `KeyboardInterrupt` as usual.
    """
    budget, configured = budget_of(time, steps), load_config(config, settings or {})
    if not isinstance(problem, Problem):
        problem = read_problem(Path(problem), columns=columns)
    elif columns:
        raise InputError("This problem has been read already. Give columns= to read_problem.")
    if sections is not None and (previous is None or isinstance(previous, Timetable)):
        raise InputError("sections= goes with a file given as previous=.")
    if previous is not None:
        if not isinstance(previous, Timetable):
            table = None if sections is None else Path(sections)
            previous = read_previous(Path(previous), problem, Watcher().warn, table)
        problem = replace(problem, previous=previous)
    chosen = _engine(engine)
    cores = chosen.cores  # waits for an engine that is starting, while Ctrl-C still acts at once
    count = min(cores, MOST_ISLANDS) if islands is None else islands
    job = make_job(problem, configured, budget, count, seed)
    folder = None if out is None else Path(out)
    return _interruptibly(partial(run_job, job, chosen, folder, keep_population=True))


def resume(
    folder: str | PathLike[str],
    *,
    islands: int | None = None,
    engine: Engine | None = None,
    time: float | str | None = None,
    steps: int | None = None,
    run: str | None = None,
) -> list[Result]:
    """Finish the unfinished runs in a results folder, other than those that are still running.

    Args:
        folder: What was given as `out`.
        islands: How many carry on. The default is as many as before.
        engine: As for `solve`.
        time: Adds this to the budget of the latest run, finished or not, and resumes only that.
        steps: Likewise, for a run that was given steps.
        run: The `run_id` of the one run to resume or add to.
    """
    more = None if time is None and steps is None else budget_of(time, steps)
    out, chosen, results = Path(folder), _engine(engine), []
    carry_on = partial(resume_run, engine=chosen, islands=islands, more=more, keep_population=True)
    for run_id in runs_to_resume(out, run, more is not None, _log_skipped):
        try:
            results.append(_interruptibly(partial(carry_on, out, run_id)))
        except RunBusyError as error:
            Watcher().warn(str(error))
    return results


def _log_skipped(path: Path, reason: str) -> None:
    Watcher().warn(f"{path} is skipped: {reason}.")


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
