"""Solving from Python."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from islands.errors import InputError
from islands.model.problem import Problem
from islands.run.engine import Engine
from islands.run.inputs import AnyPath, GivenTimetable
from islands.run.local import LocalEngine
from islands.run.progress import OnProgress, Reporter
from islands.run.result import Result
from islands.run.session import Session


def solve(
    problem: Problem | AnyPath,
    *,
    time: float | str | None = None,
    steps: float | str | None = None,
    target: float | None = None,
    until_feasible: bool = False,
    stall: float | str | None = None,
    seed: int = 1,
    islands: int | None = None,
    config: str | Path = "default",
    settings: Mapping[str, Any] | None = None,
    previous: "GivenTimetable | None" = None,
    start: "GivenTimetable | Sequence[GivenTimetable] | None" = None,
    engine: Engine | None = None,
    out: AnyPath | None = None,
    columns: Mapping[str, str] | None = None,
    sections: AnyPath | None = None,
    ignore_unsupported: bool = False,
    on_progress: OnProgress | None = None,
    progress: bool = False,
) -> Result:
    """Search for a timetable. An infeasible result is returned like any other.

    Args:
        problem: A problem, or the file or folder to read it from.
        time: Seconds of search, or text such as "15m". The default is 60.
        steps: Units of work for each island, in place of `time`. Makes the run reproducible.
        target: End at the first feasible timetable that costs no more than this.
        until_feasible: End at the first feasible timetable.
        stall: End when a cooling is over and nothing better has been found for this time.
        seed: Of the random numbers.
        islands: How many search. The default is one for each of the engine's cores.
        config: A preset's name, or a TOML file.
        settings: Changes to it, such as `{"weights.last_slot": 3}`.
        previous: A timetable to move as little as possible from, its file, or a result.
        start: Timetables to build on, given likewise or as a results folder. Moves cost nothing.
        engine: A `cluster.RayEngine`. The default is threads of this process.
        out: A results folder. Without one, nothing is written.
        columns: What the files call a column, such as `{"enrolments.student": "Person ID"}`.
        sections: The sections table that goes with the file `previous`, if it is not beside it.
        ignore_unsupported: Go on without a `.fet` file's hard constraints that cannot be honoured.
        on_progress: Called about once a second with the seconds, feasibility and cost. If it
            returns true, the run finishes at once.
        progress: Show a bar, in a terminal or a notebook.

    Ctrl-C saves the run to `out`, and raises a `KeyboardInterrupt` whose `result` is the best yet.
    """
    with Reporter(on_progress, progress) as reporter, _session(engine, reporter) as session:
        result = session.solve(
            problem,
            time=time,
            steps=steps,
            target=target,
            until_feasible=until_feasible,
            stall=stall,
            seed=seed,
            islands=islands,
            config=config,
            settings=settings or {},
            previous=previous,
            start=start,
            sections=sections,
            columns=columns,
            ignore_unsupported=ignore_unsupported,
            out=None if out is None else Path(out),
        )
    if session.stop.is_set():
        raise _interruption(result)
    return result


def resume(
    folder: AnyPath,
    *,
    islands: int | None = None,
    engine: Engine | None = None,
    time: float | str | None = None,
    steps: float | str | None = None,
    run: str | None = None,
    on_progress: OnProgress | None = None,
    progress: bool = False,
) -> list[Result]:
    """Finish the unfinished runs in a results folder, other than those that are still running.

    Args:
        folder: What was given as `out`.
        islands: How many carry on. The default is as many as before.
        engine: As for `solve`.
        time: Adds this to the budget of the latest run, finished or not, and resumes only that.
            A live run goes on in its own process, and the list is then empty.
        steps: Likewise, for a run that was given steps.
        run: The `run_id` of the one run to resume or add to.
        on_progress: As for `solve`.
        progress: As for `solve`.
    """
    with Reporter(on_progress, progress) as reporter, _session(engine, reporter) as session:
        resumed = session.resume(Path(folder), islands=islands, time=time, steps=steps, run=run)
    for run_id in resumed.busy:
        reporter.warn(f"{run_id} is still running in another process.")
    if session.stop.is_set():
        raise _interruption(resumed.results[-1] if resumed.results else None)
    if resumed.refused:
        raise resumed.refused[0]
    return resumed.results


def engine_of(engine: Engine | None) -> Engine:
    """The engine that the library's `engine=` asks for."""
    if isinstance(engine, str):
        raise InputError(
            f'engine="{engine}": pass a cluster.RayEngine(), or leave it out to use threads.'
        )
    return engine or LocalEngine()


def _session(engine: Engine | None, reporter: Reporter) -> Session:
    """The caller closes its own engine, and keeps every signal but Ctrl-C."""
    chosen = engine_of(engine)
    return Session(lambda *_: nullcontext(chosen), reporter, signals=("SIGINT",))


def _interruption(result: Result | None) -> KeyboardInterrupt:
    # Not a subclass: Python exits as a shell expects only for this very class.
    interruption = KeyboardInterrupt()
    vars(interruption)["result"] = result
    interruption.add_note(
        "The best timetable so far is this exception's `result`. "
        "At a prompt or in a notebook: import sys; sys.last_value.result"
    )
    return interruption
