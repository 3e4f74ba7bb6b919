"""A run from beginning to end: the one place that wires coordinator, checker and files together."""

import threading
import time
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from islands.checker.score import Score, score
from islands.config.budget import Budget
from islands.config.settings import Config
from islands.errors import InputError, IslandsError
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.checkpoint import Checkpoints
from islands.results.identity import new_run_id, timetable_hash
from islands.results.live import Heartbeat
from islands.results.sources import Sources
from islands.results.state import RunState
from islands.run.coordinator import Coordinator
from islands.run.engine import Engine
from islands.run.held import Held
from islands.run.horizon import add_to_budget, first_horizon
from islands.run.limits import check_addition, check_islands, check_seed
from islands.run.output import Output, RunInfo, check_folder, key_of
from islands.run.pacing import Epochs
from islands.run.publisher import Publisher
from islands.run.result import Result
from islands.run.saver import Saver
from islands.run.stored_runs import lost_addition
from islands.run.watcher import Watcher
from islands.run.worker import Job
from islands.solvers.registry import choose_solver


def make_job(
    problem: Problem,
    config: Config,
    budget: Budget,
    islands: int,
    seed: int,
    starts: Sequence[Timetable] = (),
    sources: Sources | None = None,
) -> Job:
    config = config.for_problem(problem)
    if problem.weights != config.weights:
        problem = replace(problem, weights=config.weights)
    # In whatever order and however often they were given, it is the same run.
    distinct = {timetable_hash(start): start for start in starts}
    ranked = sorted(distinct, key=lambda name: (_rank(score(problem, distinct[name])), name))
    starts = tuple(distinct[name] for name in ranked)
    choose_solver(Held(problem, starts).problem, config)  # refuses before any compiling
    seed, islands = check_seed(seed), check_islands(islands)
    return Job(problem, config, budget, seed, islands, starts, sources or Sources())


def _rank(scored: Score) -> tuple[int, ...]:
    return not scored.feasible, scored.hard, scored.distance, scored.unplaced, scored.soft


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
    began, cores = time.monotonic(), engine.cores  # an engine that is starting makes this wait
    info = RunInfo(job, key, new_run_id(key), engine.name, cores, datetime.now(UTC))
    state = RunState.fresh(job.islands, job.budget)
    state.horizon = first_horizon(job.budget)
    state.startup_seconds = startup_seconds + time.monotonic() - began
    run = _Run(info, state, engine, stop, watcher)
    if out is None:
        return run.search_and_check()
    check_folder(out)
    with Checkpoints(out, info.run_id) as checkpoints:
        return run.search_and_store(out, checkpoints, page, keep_population)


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
        if more is not None:
            check_addition(saved.state.budget, more)
        watcher.resuming(run_id, more)
        state = saved.state if islands is None else saved.state.resized(check_islands(islands))
        state.resumes += 1
        plan = saved.problem, saved.config, state.budget, len(state.islands), saved.seed
        job = make_job(*plan, saved.starts, saved.sources)
        job = replace(job, elastic=saved.elastic and islands is None)
        for addition in filter(None, [lost_addition(out, run_id, state), more]):
            if state.is_optimal:
                watcher.warn("No timetable is better than this run's, so nothing is added to it.")
            else:
                add_to_budget(state, Epochs(job, state), addition)
        key = key_of(job)._replace(config_hash=saved.config_hash)
        info = RunInfo(job, key, run_id, engine.name, engine.cores, saved.started)
        run = _Run(info, state, engine, stop, watcher)
        return run.search_and_store(out, checkpoints, page, keep_population)


class _Run:
    def __init__(
        self,
        info: RunInfo,
        state: RunState,
        engine: Engine,
        stop: threading.Event,
        watcher: Watcher,
    ) -> None:
        self.info, self.state, self.engine = info, state, engine
        self.stop, self.watcher = stop, watcher
        self.held = Held(info.job.problem, info.job.starts)
        self.publisher = Publisher(info, state)

    def search_and_check(self) -> Result:
        return self._checked_result(self._search())

    def search_and_store(
        self, out: Path, checkpoints: Checkpoints, page: bool, keep_population: bool
    ) -> Result:
        state = self.state
        output = Output(out, self.info, checkpoints, self._finished, self.watcher.warn)
        with Heartbeat(out, self.info.run_id, "run", self.publisher.facts) as heartbeat:
            try:
                output.write_checkpoint(state)
                output.write_settings()
                output.write_timetable(state)  # the row of a resumed run names it
                output.write_tables(state, "running")
                with closing(Saver(output, state, self.watcher)) as saver:
                    finished = self._search(saver, heartbeat)
                self.watcher.stage("Saving the search")
                output.write_checkpoint(state)  # first, so that a kill from here on loses nothing
                result = self._checked_result(finished)
                self.watcher.stage("Writing the timetable")
                result = output.write_result(state, result, page)
            except Exception as error:
                self._record_failure(output, error)
                raise
            if result.status == "finished":
                checkpoints.finish(keep_population)
        return result

    def _search(self, saver: Saver | None = None, heartbeat: Heartbeat | None = None) -> bool:
        """Whether the run is finished rather than interrupted."""
        held, state = self.held, self.state
        job = replace(self.info.job, problem=held.problem, starts=held.starts, budget=state.horizon)
        with closing(self.engine.open(job)) as workers:
            coordinator = Coordinator(
                job,
                workers,
                self.info.cores,
                state,
                stop=self.stop,
                watcher=self.watcher,
                on_tick=saver.tick if saver else lambda *_: None,
                instructions=heartbeat.instructions if heartbeat else list,
            )
            self.publisher.size = lambda: coordinator.size
            return coordinator.run()

    def _finished(self, timetable: Timetable) -> Timetable:
        """As it is shown and stored: with the best of equally good rooms, and with its locks."""
        finish = choose_solver(self.held.problem, self.info.job.config).finish
        return self.held.with_locks(finish(self.held.problem, timetable))

    def _checked_result(self, finished: bool) -> Result:
        problem, best = self.info.job.problem, self.state.best
        if best is None:
            empty = Timetable.empty(problem.meeting_count)
            row = self.info.row(self.state, "interrupted", None)
            return Result(problem, empty, score(problem, empty), row)
        self.watcher.stage("Choosing rooms")
        timetable = self._finished(best.timetable)
        self.watcher.stage("Checking the timetable")
        scored = score(problem, timetable)
        # The choice of rooms can lower the cost. When re-planning, the search also counts moves.
        costs_more = problem.previous is None and best.feasible and scored.soft > best.cost
        if costs_more or (best.feasible and not scored.feasible):
            self.watcher.warn(
                f"The search took this timetable for feasible at cost {best.cost}, and the checker "
                "disagrees. The figures reported are the checker's. Please report this as a bug."
            )
        row = self.info.row(self.state, "finished" if finished else "interrupted", scored)
        return Result(problem, timetable, scored, row, searched=self.held.problem)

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
