"""Making many runs on one engine: those that a results folder lacks, as many at once as fit."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa

from islands.counting import counted
from islands.experiments.experiment import Trial
from islands.experiments.plans import write_plan
from islands.experiments.run_index import RunIndex
from islands.experiments.sweep_queue import SweepQueue
from islands.experiments.sweep_warnings import changed_objectives, wasted_settings
from islands.experiments.task_runner import Outcome, TaskRunner
from islands.experiments.tasks import Task, one_of_each, plan_of, read_problems, tasks_of
from islands.formats.text.decoding import Notify
from islands.results.identity import RunKey
from islands.results.index import read_indexed
from islands.results.live import LiveSweep, live_sweep
from islands.run.engine import Engine
from islands.run.limits import MOST_ISLANDS
from islands.run.output import check_folder
from islands.run.signals import stop_on_signals

TICK_SECONDS = 0.25
INDEX_RUNS = 100  # between updates of the index, so that the first status or report is quick too


@dataclass(frozen=True)
class SweepProgress:
    total: int  # runs that were missing at the start
    ended: int
    failed: int
    running: int
    seconds_left: float | None


@dataclass(frozen=True, repr=False)
class SweepResult:
    out: Path
    runs: pa.Table  # the row of each trial that has one, whichever sweep made it
    total: int
    done: int
    already_done: int  # before this sweep, or by another one meanwhile
    failed: int
    refused: int  # those of the failures that were caused by bad input
    interrupted: bool  # by a signal, rather than by `islands stop`

    @property
    def missing(self) -> int:
        """More than 0 only if the sweep, or one of its runs, was stopped."""
        return self.total - self.done - self.already_done - self.failed

    def to_arrow(self) -> pa.Table:
        return self.runs

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        counts = "total", "done", "already_done", "failed", "missing"
        return {name: getattr(self, name) for name in counts} | {"out": str(self.out)}

    def __str__(self) -> str:
        counts = {"already done": self.already_done, "failed": self.failed, "missing": self.missing}
        rest = "".join(f", {count:,} {what}" for what, count in counts.items() if count)
        return f"{counted(self.total, 'run')}: {self.done:,} made{rest}."

    def __repr__(self) -> str:
        return f"<Sweep of {self}>"


def sweep(
    trials: Sequence[Trial],
    out: Path,
    engine: Engine | Callable[[], Engine],
    *,
    cores: int | None = None,
    on_progress: Callable[[SweepProgress], object] | None = None,
    notify: Notify | None = None,
    stop: threading.Event | None = None,
    columns: Mapping[str, str] | None = None,
    sections: Path | None = None,
    command: str | None = None,
) -> SweepResult:
    """See that `out` holds a finished run for each trial. A run that fails does not stop the rest.

    `engine` may be a function that starts one; it is called at most once, and only if needed.
    `cores` is how many it will have, if that is known without starting it.
    Ctrl-C, SIGTERM, SIGHUP and `stop` save the runs under way, and the next sweep resumes them.
    `columns` is for reading the problems, and `sections` for the timetable being re-planned.
    `command` is what `islands status` shows as the way to carry on.
    """
    notify = notify or (lambda _: None)
    start = cache(engine) if callable(engine) else lambda: engine
    problems = read_problems(trials, notify, columns, sections)
    check_folder(out)
    tasks = tasks_of(trials, problems, lambda: min(cores or start().cores, MOST_ISLANDS))
    for warning in changed_objectives(one_of_each(tasks)):
        notify(f"Warning: {warning}")
    index = RunIndex(out, notify)
    missing = {key: task for key, task in tasks.items() if key not in index.finished}
    outcomes: Counter[Outcome] = Counter()
    stop = stop or threading.Event()
    if missing:
        for warning in wasted_settings(one_of_each(tasks)):
            notify(f"Warning: {warning}")
        for line in _plan(len(tasks), list(missing), start().cores):
            notify(line)
        write_plan(out, plan_of(tasks))
        runner = TaskRunner(out, start(), index, stop, notify)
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
    return SweepResult(
        out=out,
        runs=index.rows(tasks),
        total=len(tasks),
        done=outcomes[Outcome.DONE] + outcomes[Outcome.DONE_ATYPICAL],
        already_done=len(tasks) - len(missing) + outcomes[Outcome.DONE_ELSEWHERE],
        failed=_failures(outcomes),
        refused=outcomes[Outcome.REFUSED],
        interrupted=stop.is_set(),
    )


def _run(
    tasks: dict[RunKey, Task], runner: TaskRunner, outcomes: Counter[Outcome], live: LiveSweep
) -> Iterator[SweepProgress]:
    """Counts each run's outcome, and yields a few times a second."""

    def may_start() -> bool:
        return not (runner.stop.is_set() or live.stop_requested)

    def progress(left: float | None) -> SweepProgress:
        ended = outcomes.total() - outcomes[Outcome.CUT_SHORT]
        return SweepProgress(len(tasks), ended, _failures(outcomes), len(futures), left)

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


def _failures(outcomes: Counter[Outcome]) -> int:
    return outcomes[Outcome.FAILED] + outcomes[Outcome.REFUSED]


def _plan(total: int, missing: list[RunKey], cores: int) -> Iterator[str]:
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
