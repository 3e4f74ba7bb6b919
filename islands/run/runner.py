"""A run from beginning to end: the one place that wires coordinator, checker and files together."""

import threading
import time
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from islands.budget import Budget
from islands.check.score import score
from islands.config import Config
from islands.errors import InputError, IslandsError
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.checkpoint import Checkpoints
from islands.results.identity import new_run_id
from islands.results.state import RunState
from islands.run.coordinator import Coordinator
from islands.run.engine import Engine
from islands.run.limits import check_islands, check_seed
from islands.run.output import Output, Record, check_folder, key_of
from islands.run.result import Result
from islands.run.saver import Saver
from islands.run.watcher import Watcher
from islands.run.worker import Job
from islands.solvers.registry import choose_solver


def make_job(
    problem: Problem,
    config: Config,
    budget: Budget,
    islands: int,
    seed: int,
    until_feasible: bool = False,
) -> Job:
    config = config.for_problem(problem)
    if problem.weights != config.weights:
        problem = replace(problem, weights=config.weights)
    choose_solver(problem, config)  # refuses before any time goes on compiling
    return Job(problem, config, budget, check_seed(seed), check_islands(islands), until_feasible)


def run_job(
    job: Job,
    engine: Engine,
    out: Path | None = None,
    *,
    stop: threading.Event | None = None,
    watcher: Watcher | None = None,
    until_feasible: bool = False,
    page: bool = True,
    startup_seconds: float = 0.0,
) -> Result:
    """Solve, writing to the results folder `out` if there is one. Threads may share an engine.

    Setting `stop` interrupts the run. A failure is recorded, and then raised. `startup_seconds`
    is what the caller spent on starting the engine.
    """
    if until_feasible:
        job = replace(job, until_feasible=True)
    key = key_of(job)
    run_id = new_run_id(key)
    record = Record(job, key, run_id, engine.name, datetime.now(UTC))
    state = RunState.fresh(job.islands)
    state.startup_seconds = startup_seconds
    stop, watcher = stop or threading.Event(), watcher or Watcher()
    run = _Run(record, state, engine, stop, watcher, page)
    if out is None:
        return run.search(None)
    check_folder(out)
    with Checkpoints(out, run_id) as checkpoints:
        return run.search_and_store(Output(out, record, checkpoints))


def resume_run(
    out: Path,
    run_id: str,
    engine: Engine,
    *,
    islands: int | None = None,
    stop: threading.Event | None = None,
    watcher: Watcher | None = None,
    page: bool = True,
) -> Result:
    """Carry on from a run's newest whole checkpoint, on as many islands as before by default."""
    stop, watcher = stop or threading.Event(), watcher or Watcher()
    check_folder(out)
    with Checkpoints(out, run_id) as checkpoints:
        saved = checkpoints.load(watcher.warn)
        count = len(saved.state.islands) if islands is None else islands
        job = make_job(
            saved.problem, saved.config, saved.budget, count, saved.seed, saved.until_feasible
        )
        state = saved.state.resized(count)
        state.resumes += 1
        key = key_of(job)._replace(config_hash=saved.config_hash)
        record = Record(job, key, run_id, engine.name, saved.started)
        run = _Run(record, state, engine, stop, watcher, page)
        return run.search_and_store(Output(out, record, checkpoints))


@dataclass
class _Run:
    record: Record
    state: RunState
    engine: Engine
    stop: threading.Event
    watcher: Watcher
    page: bool

    def search_and_store(self, output: Output) -> Result:
        try:
            output.write_checkpoint(self.state)
            output.write_tables(self.state, "running")
            result = self.search(output)
            if result.status != "finished":
                output.write_checkpoint(self.state)
            output.write_result(self.state, result, self.page)
        except Exception as error:
            self._record_failure(output, error)
            raise
        if result.status == "finished":
            output.remove_checkpoints()
        return result

    def search(self, output: Output | None) -> Result:
        job, state = self.record.job, self.state
        began = time.monotonic()
        cores = self.engine.cores  # an engine that is still starting makes this wait
        state.startup_seconds += time.monotonic() - began
        with ExitStack() as stack:
            saver = output and stack.enter_context(closing(Saver(output, state, self.watcher)))
            finished = Coordinator(
                job,
                stack.enter_context(closing(self.engine.open(job))),
                cores,
                state,
                stop=self.stop,
                watcher=self.watcher,
                on_tick=saver.tick if saver else lambda *_: None,
            ).run()
        return self._checked_result(finished)

    def _checked_result(self, finished: bool) -> Result:
        problem, best = self.record.job.problem, self.state.best
        if best is None:
            empty = Timetable.empty(problem.meeting_count)
            row = self.record.row(self.state, "interrupted", None)
            return Result(problem, empty, score(problem, empty), row)
        timetable = choose_solver(problem, self.record.job.config).finish(problem, best.timetable)
        scored = score(problem, timetable)
        # When re-planning, the search's cost also counts moves.
        costs_differ = problem.previous is None and best.feasible and best.cost != scored.soft
        if costs_differ or (best.feasible and not scored.feasible):
            self.watcher.warn(
                f"The search took this timetable for feasible at cost {best.cost}, and the checker "
                "disagrees. The figures reported are the checker's. Please report this as a bug."
            )
        row = self.record.row(self.state, "finished" if finished else "interrupted", scored)
        return Result(problem, timetable, scored, row)

    def _record_failure(self, output: Output, error: Exception) -> None:
        """Save what can be saved. The disk may be the trouble, and the first error matters most."""
        state = self.state
        with suppress(IslandsError):
            if state.best is None and isinstance(error, InputError) and not state.resumes:
                output.remove_checkpoints()  # resuming would only be refused again
            else:
                output.write_checkpoint(state)
        with suppress(IslandsError):
            if state.best is not None:
                output.write_timetable(state.best.timetable)
        with suppress(IslandsError):
            reason = str(error) if isinstance(error, IslandsError) else repr(error)
            output.write_tables(state, "failed", reason)
