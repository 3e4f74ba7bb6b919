"""Making the runs that a sweep lacks, as many at once as fit on its engine."""

import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

from islands.experiments.outcomes import Outcome, SweepProgress, failures
from islands.experiments.plans import PlannedRuns, write_plan
from islands.experiments.run_index import RunIndex
from islands.experiments.sweep_queue import SweepQueue
from islands.experiments.sweep_warnings import wasted_settings
from islands.experiments.task_runner import TaskRunner
from islands.experiments.tasks import Task, one_of_each
from islands.formats.text.decoding import Notify
from islands.results.identity import RunKey
from islands.results.index import read_indexed
from islands.results.live import LiveSweep, live_sweep
from islands.run.engine import Engine
from islands.run.inputs import Inputs
from islands.run.machine import describe_machine
from islands.run.output import check_folder, has_standard_weights
from islands.run.signals import stop_on_signals

TICK_SECONDS = 0.25
INDEX_RUNS = 100  # between updates of the index, so that the first status or report is quick too


def make_runs(
    tasks: dict[RunKey, Task],
    index: RunIndex,
    out: Path,
    start: Callable[[], Engine],
    stop: threading.Event,
    notify: Notify,
    on_progress: Callable[[SweepProgress], object] | None,
    command: str | None,
) -> Counter[Outcome]:
    """Those of `tasks` that the index lacks."""
    missing = {key: task for key, task in tasks.items() if key not in index.finished}
    check_folder(out)
    for warning in wasted_settings(one_of_each(tasks)):
        notify(f"Warning: {warning}")
    for line in _announcement(len(tasks), list(missing), start().cores):
        notify(line)
    write_plan(out, plan_of(tasks))
    runner, outcomes = TaskRunner(out, start(), index, stop, notify), Counter[Outcome]()
    with stop_on_signals() as signalled, live_sweep(out, command) as live:
        for progress in _run(missing, runner, outcomes, live):
            live.publish(
                total=len(tasks),
                ended=len(tasks) - len(missing) + progress.ended,
                failed=progress.failed,
                running=progress.running,
                remaining_seconds=progress.seconds_left,
            )
            if on_progress is not None:
                on_progress(progress)
            if signalled.is_set():
                stop.set()
    return outcomes


def plan_of(tasks: dict[RunKey, Task]) -> list[PlannedRuns]:
    """A problem that could not be read has no fingerprint. Its runs are recorded as failed."""
    seeds = defaultdict(list)
    for key in tasks:
        seeds[key._replace(seed=0)].append(key.seed)
    return [
        PlannedRuns(
            key=key._replace(seed=0),
            seeds=seeds[key._replace(seed=0)],
            settings=config.model_dump_json(),
            standard_weights=has_standard_weights(replace(inputs.problem, weights=config.weights)),
            version=describe_machine()["version"],
        )
        for key, trial, inputs in one_of_each(tasks)
        if isinstance(inputs, Inputs)
        for config in [trial.config.for_problem(inputs.problem)]
    ]


def _run(
    tasks: dict[RunKey, Task], runner: TaskRunner, outcomes: Counter[Outcome], live: LiveSweep
) -> Iterator[SweepProgress]:
    """Counts each run's outcome, and yields a few times a second."""

    def may_start() -> bool:
        return not (runner.stop.is_set() or live.stop_requested)

    def progress(left: float | None) -> SweepProgress:
        ended = outcomes.total() - outcomes[Outcome.CUT_SHORT]
        return SweepProgress(len(tasks), ended, failures(outcomes), len(futures), left)

    queue = SweepQueue(tasks, runner.engine.cores)
    futures: dict[Future[Outcome], RunKey] = {}
    with ThreadPoolExecutor(runner.engine.cores, "sweep") as executor:
        try:
            while futures or (may_start() and not queue.done):
                while may_start() and (key := queue.start_next(time.monotonic())):
                    futures[executor.submit(runner.run, tasks[key])] = key
                yield progress(queue.seconds_left(time.monotonic()) if may_start() else None)
                if not futures:  # all that remain are in the hands of other sweeps
                    time.sleep(TICK_SECONDS)
                for future in wait(futures, TICK_SECONDS, FIRST_COMPLETED).done:
                    key, outcome = futures.pop(future), future.result()
                    if outcome in (Outcome.BUSY, Outcome.INTERRUPTED):
                        queue.postpone(key, time.monotonic())
                    else:
                        queue.finish(key, time.monotonic(), typical=outcome is Outcome.DONE)
                        outcomes[outcome] += 1
                        if outcomes.total() % INDEX_RUNS == 0:
                            read_indexed(runner.out, "runs", lambda *_: None)
        except BaseException:
            runner.stop.set()
            raise
    yield progress(None)


def _announcement(total: int, missing: list[RunKey], cores: int) -> Iterator[str]:
    widths = sorted({key.islands for key in missing})
    made = f" ({total - len(missing):,} already done)" if total > len(missing) else ""
    yield (
        f"Runs to make: {len(missing):,}{made}. Islands in each: {' or '.join(map(str, widths))}. "
        f"Cores: {cores}."
    )
    if widths[-1] > cores:
        yield (
            f"Warning: {widths[-1]} islands will share fewer cores, so under a time limit each "
            "gets less done. Such a run has the cores to itself."
        )
