"""The one way in: what `solve` and `resume` do, for the commands and the library alike."""

import threading
import time as clock
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeAlias

from islands.checker.diagnose import diagnose
from islands.config.load import load_config, objective_warning
from islands.errors import InputError
from islands.files import ensure_writable
from islands.model.problem import Problem
from islands.run.held import Held
from islands.run.inputs import AnyPath, GivenTimetable, read_inputs
from islands.run.limits import MOST_ISLANDS, budget_of, check_islands, check_seed
from islands.run.signals import STOP_SIGNALS, stop_on_signals
from islands.run.watcher import Watcher

if TYPE_CHECKING:  # the search takes a second to import, which an engine can spend on starting
    from islands.config.budget import Budget
    from islands.run.engine import Engine
    from islands.run.result import Result

# Given how many islands are wanted, and the name of the engine that a resumed run was last on.
OpenEngine: TypeAlias = Callable[[int | None, str | None], AbstractContextManager["Engine"]]

# With no budget given, a problem that is known to be impossible is not worth a whole minute.
PARTIAL_SECONDS = 5


@dataclass
class Resumed:
    results: "list[Result]" = field(default_factory=list)
    added_to: str | None = None  # a live run, which goes on in its own process
    busy: list[str] = field(default_factory=list)  # runs that another process is working on
    refused: list[InputError] = field(default_factory=list)  # such as a damaged checkpoint
    cut_short: bool = False  # a signal came before some run's turn


class Session:
    """Until exit it keeps the engine, and turns `signals` into `stop`."""

    def __init__(
        self,
        open_engine: OpenEngine,
        watcher: Watcher,
        notify: Callable[[str], None] | None = None,
        signals: tuple[str, ...] = STOP_SIGNALS,
    ) -> None:
        """`notify` hears what the readers of files have to say."""
        self._open_engine, self._watcher, self._notify = open_engine, watcher, notify
        self._signals, self._stack = signals, ExitStack()
        self.stop = threading.Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def solve(
        self,
        problem: Problem | AnyPath,
        *,
        time: float | str | None,
        steps: float | str | None,
        target: float | None,
        until_feasible: bool,
        stall: float | str | None,
        seed: int,
        islands: int | None,
        config: str | Path,
        settings: Sequence[str] | Mapping[str, Any],
        previous: "GivenTimetable | None",
        start: "GivenTimetable | Sequence[GivenTimetable] | None",
        sections: AnyPath | None,
        columns: Mapping[str, str] | None,
        ignore_unsupported: bool,
        out: Path | None,
    ) -> "Result":
        """The arguments are those of `islands.solve`. All are checked before an engine starts."""
        watcher = self._watcher
        budget, seed = budget_of(time, steps, target, until_feasible, stall), check_seed(seed)
        islands = None if islands is None else check_islands(islands)
        configured = load_config(config, settings)
        problem, starts, sources = read_inputs(
            problem, previous, sections, columns, start, self._notify, ignore_unsupported
        )
        if out is not None:
            ensure_writable(out)
        held = Held(problem, starts).problem
        watcher.has_read(problem, held)
        if time is None and steps is None and diagnose(held):
            budget = replace(budget, seconds=PARTIAL_SECONDS)
        for warning in filter(None, [objective_warning(configured, problem), _needless(budget)]):
            watcher.warn(warning)

        began = clock.monotonic()
        engine = self._stack.enter_context(self._open_engine(islands, None))
        from islands.run.runner import make_job, run_job

        cores = self._await(engine)
        count = islands or min(cores, MOST_ISLANDS)
        job = make_job(problem, configured, budget, count, seed, starts, sources)
        job = replace(job, elastic=islands is None and budget.seconds is not None)
        watcher.solving(job, cores)
        result = run_job(
            job,
            engine,
            out,
            stop=self.stop,
            watcher=watcher,
            keep_population=True,
            startup_seconds=clock.monotonic() - began,
        )
        watcher.ended(result)
        return result

    def resume(
        self,
        folder: Path,
        *,
        islands: int | None,
        time: float | str | None,
        steps: float | str | None,
        run: str | None,
    ) -> Resumed:
        """The arguments are those of `islands.resume`."""
        from islands.run.steering import add_to_live_run
        from islands.run.stored_runs import runs_to_resume

        islands = None if islands is None else check_islands(islands)
        more = None if time is None and steps is None else budget_of(time, steps)
        run_ids = runs_to_resume(folder, run, more is not None, self._skip)
        if more is not None and add_to_live_run(folder, run_ids[0], more, islands):
            return Resumed(added_to=run_ids[0])
        resumed = self._carry_on(folder, run_ids, islands, more)
        # Another process may have resumed it while this one's engine was starting.
        if more is not None and resumed.busy and add_to_live_run(folder, run_ids[0], more, islands):
            return Resumed(added_to=run_ids[0])
        return resumed

    def _carry_on(
        self, folder: Path, run_ids: list[str], islands: int | None, more: "Budget | None"
    ) -> Resumed:
        from islands.results.checkpoint import NoCheckpointError, RunBusyError, is_busy
        from islands.run.stored_runs import last_engine

        if all(is_busy(folder, run_id) for run_id in run_ids):
            return Resumed(busy=run_ids)
        opening = self._open_engine(islands, last_engine(folder, run_ids[0]))
        engine, resumed = self._stack.enter_context(opening), Resumed()
        from islands.run.runner import resume_run

        self._await(engine)
        for run_id in run_ids:
            if self.stop.is_set():
                return replace(resumed, cut_short=True)
            try:
                result = resume_run(
                    folder,
                    run_id,
                    engine,
                    islands=islands,
                    more=more,
                    stop=self.stop,
                    watcher=self._watcher,
                    keep_population=True,
                )
            except RunBusyError:
                resumed.busy.append(run_id)
            except NoCheckpointError:
                pass  # another process has finished it
            except InputError as error:
                resumed.refused.append(error)
            else:
                resumed.results.append(result)
                self._watcher.ended(result)
        return resumed

    def _await(self, engine: "Engine") -> int:
        """Its cores. While it is starting Ctrl-C acts at once; from then on, a run is saved."""
        cores = engine.cores
        self.stop = self._stack.enter_context(stop_on_signals(self._signals))
        return cores

    def _skip(self, path: Path, reason: str) -> None:
        self._watcher.warn(f"{path} is skipped: {reason}.")


def _needless(budget: "Budget") -> str | None:
    if budget.stall_seconds and budget.seconds and budget.stall_seconds >= budget.seconds:
        return f"The run has only {budget}, so its stall rule cannot end it. Give it more time."
    return None
