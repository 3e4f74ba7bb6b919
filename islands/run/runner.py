"""A run from beginning to end: the one place that wires coordinator, checker and files together."""

import threading
import time
from concurrent.futures import wait
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.settings import Config
from islands.errors import InputError, IslandsError
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.checkpoint import Checkpoints
from islands.results.identity import new_run_id
from islands.results.state import RunState
from islands.run.coordinator import Coordinator
from islands.run.engine import Engine
from islands.run.extension import extend
from islands.run.limits import check_islands, check_seed
from islands.run.local import call_in_background
from islands.run.output import Output, RunInfo, check_folder, key_of
from islands.run.result import Result
from islands.run.saver import Saver
from islands.run.watcher import Watcher
from islands.run.worker import Job
from islands.solvers.registry import choose_solver

PATIENCE_SECONDS = 2.0  # for the final choice of rooms, once the run has been told to stop


def make_job(problem: Problem, config: Config, budget: Budget, islands: int, seed: int) -> Job:
    config = config.for_problem(problem)
    if problem.weights != config.weights:
        problem = replace(problem, weights=config.weights)
    choose_solver(problem, config)  # refuses before any time goes on compiling
    return Job(problem, config, budget, check_seed(seed), check_islands(islands))


def run_job(
    job: Job,
    engine: Engine,
    out: Path | None = None,
    *,
    stop: threading.Event | None = None,
    watcher: Watcher | None = None,
    page: bool = True,
    keep_population: bool = False,
    startup_seconds: float = 0.0,
) -> Result:
    """Solve, writing to the results folder `out` if there is one. Threads may share an engine.

    Setting `stop` interrupts the run. A failure is recorded, and then raised. `keep_population`
    lets the run be given more time once it has finished. `startup_seconds` is what the caller
    spent on starting the engine.
    """
    stop, watcher, key = stop or threading.Event(), watcher or Watcher(), key_of(job)
    info = RunInfo(job, key, new_run_id(key), engine.name, datetime.now(UTC))
    state = RunState.fresh(job.islands)
    state.startup_seconds = startup_seconds
    run = _Run(info, state, engine, stop, watcher)
    if out is None:
        return run.checked_result(run.search(None))
    check_folder(out)
    with Checkpoints(out, info.run_id) as checkpoints:
        output = Output(out, info, checkpoints, watcher.warn)
        return run.search_and_store(output, page, keep_population)


def resume_run(
    out: Path,
    run_id: str,
    engine: Engine,
    *,
    islands: int | None = None,
    more: Budget | None = None,
    stop: threading.Event | None = None,
    watcher: Watcher | None = None,
    page: bool = True,
    keep_population: bool = False,
) -> Result:
    """Carry on from a run's newest whole checkpoint, on as many islands as before by default.

    `more` is added to its budget, and then the run may be one that has finished.
    """
    stop, watcher = stop or threading.Event(), watcher or Watcher()
    check_folder(out)
    with Checkpoints(out, run_id) as checkpoints:
        saved = checkpoints.load(watcher.warn, even_if_finished=more is not None)
        count = len(saved.state.islands) if islands is None else islands
        job = make_job(saved.problem, saved.config, saved.budget, count, saved.seed)
        state = saved.state.resized(count)
        state.resumes += 1
        if more is not None and state.is_optimal:
            watcher.warn("No timetable is better than this run's, so nothing is added to it.")
        elif more is not None:
            job, state = extend(job, state, more)
        key = key_of(job)._replace(config_hash=saved.config_hash)
        info = RunInfo(job, key, run_id, engine.name, saved.started)
        output = Output(out, info, checkpoints, watcher.warn)
        run = _Run(info, state, engine, stop, watcher)
        return run.search_and_store(output, page, keep_population)


@dataclass
class _Run:
    info: RunInfo
    state: RunState
    engine: Engine
    stop: threading.Event
    watcher: Watcher

    def search_and_store(self, output: Output, page: bool, keep_population: bool) -> Result:
        state = self.state
        try:
            output.write_checkpoint(state)
            output.write_timetable(state)  # the row of a resumed run names it
            output.write_tables(state, "running")
            finished = self.search(output)
            self.watcher.stage("Saving the search")
            output.write_checkpoint(state)  # first, so that a kill from here on loses nothing
            result = self.checked_result(finished)
            self.watcher.stage("Writing the timetable")
            result = output.write_result(state, result, page)
        except Exception as error:
            self._record_failure(output, error)
            raise
        if result.status == "finished":
            output.checkpoints.finish(keep_population)
        return result

    def search(self, output: Output | None) -> bool:
        """Whether the run is finished rather than stopped."""
        job, state = self.info.job, self.state
        began = time.monotonic()
        cores = self.engine.cores  # an engine that is still starting makes this wait
        state.startup_seconds += time.monotonic() - began
        with ExitStack() as stack:
            saver = output and stack.enter_context(closing(Saver(output, state, self.watcher)))
            return Coordinator(
                job,
                stack.enter_context(closing(self.engine.open(job))),
                cores,
                state,
                stop=self.stop,
                watcher=self.watcher,
                on_tick=saver.tick if saver else lambda *_: None,
            ).run()

    def checked_result(self, finished: bool) -> Result:
        problem, best = self.info.job.problem, self.state.best
        if best is None:
            empty = Timetable.empty(problem.meeting_count)
            row = self.info.row(self.state, "interrupted", None)
            return Result(problem, empty, score(problem, empty), row)
        timetable = self._with_final_rooms(best.timetable)
        if timetable is None:
            timetable, finished = best.timetable, False  # `resume` does what is left
        self.watcher.stage("Checking the timetable")
        scored = score(problem, timetable)
        # When re-planning, the search's cost also counts moves.
        costs_differ = problem.previous is None and best.feasible and best.cost != scored.soft
        if costs_differ or (best.feasible and not scored.feasible):
            self.watcher.warn(
                f"The search took this timetable for feasible at cost {best.cost}, and the checker "
                "disagrees. The figures reported are the checker's. Please report this as a bug."
            )
        row = self.info.row(self.state, "finished" if finished else "interrupted", scored)
        return Result(problem, timetable, scored, row)

    def _with_final_rooms(self, timetable: Timetable) -> Timetable | None:
        """None if the run is told to stop and this is slow, as it can be on a huge problem."""
        self.watcher.stage("Choosing rooms")
        problem, config = self.info.job.problem, self.info.job.config
        finish = choose_solver(problem, config).finish
        future = call_in_background("finish", lambda: finish(problem, timetable))
        while not wait([future], PATIENCE_SECONDS).done:
            if self.stop.is_set():
                return None
        return future.result()

    def _record_failure(self, output: Output, error: Exception) -> None:
        """Save what can be saved. The disk may be the trouble, and the first error matters most."""
        state = self.state
        with suppress(IslandsError):
            if state.best is None and isinstance(error, InputError) and not state.resumes:
                output.checkpoints.remove()  # resuming would only be refused again
            else:
                output.write_checkpoint(state)
        with suppress(IslandsError):
            output.write_timetable(state)
        with suppress(IslandsError):
            reason = str(error) if isinstance(error, IslandsError) else repr(error)
            output.write_tables(state, "failed", reason)
