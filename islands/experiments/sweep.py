"""Making many runs on one engine: those that a results folder lacks, as many at once as fit."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pyarrow as pa

from islands.counting import counted
from islands.experiments.experiment import Trial
from islands.experiments.run_index import RunIndex
from islands.experiments.sweep_queue import SweepQueue
from islands.experiments.task_runner import Outcome, TaskRunner
from islands.experiments.tasks import Task, read_problems, tasks_of
from islands.formats.text.decoding import Notify
from islands.results.identity import RunKey
from islands.results.schema import SCHEMAS
from islands.run.engine import Engine
from islands.run.limits import MOST_ISLANDS
from islands.run.output import check_folder
from islands.run.signals import stop_on_signals

TICK_SECONDS = 0.25


@dataclass(frozen=True)
class SweepProgress:
    total: int  # runs that were missing at the start
    ended: int
    failed: int
    running: int
    seconds_left: float | None


@dataclass(frozen=True)
class SweepResult:
    runs: pa.Table  # the row of each trial that has one, whichever sweep made it
    total: int
    done: int
    already_done: int  # before this sweep, or by another one meanwhile
    failed: int
    refused: int  # those of the failures that were caused by bad input

    @property
    def missing(self) -> int:
        """More than 0 only if the sweep was interrupted."""
        return self.total - self.done - self.already_done - self.failed

    def __str__(self) -> str:
        counts = {"already done": self.already_done, "failed": self.failed, "missing": self.missing}
        rest = "".join(f", {count:,} {what}" for what, count in counts.items() if count)
        return f"{counted(self.total, 'run')}: {self.done:,} made{rest}."


def sweep(
    trials: Sequence[Trial],
    out: Path,
    engine: Engine | Callable[[], Engine],
    *,
    on_progress: Callable[[SweepProgress], None] | None = None,
    notify: Notify | None = None,
    stop: threading.Event | None = None,
    columns: Mapping[str, str] | None = None,
    sections: Path | None = None,
) -> SweepResult:
    """See that `out` holds a finished run for each trial. A run that fails does not stop the rest.

    `engine` may be a function that starts one; it is called at most once, and only if needed.
    Ctrl-C, SIGTERM, SIGHUP and `stop` save the runs under way, and the next sweep resumes them.
    `columns` is for reading the problems, and `sections` for the timetable being re-planned.
    """
    notify = notify or (lambda _: None)
    start = cache(engine) if callable(engine) else lambda: engine
    problems = read_problems(trials, notify, columns, sections)
    check_folder(out)
    tasks = tasks_of(trials, problems, lambda: min(start().cores, MOST_ISLANDS))
    index = RunIndex(out, notify)
    missing = {key: task for key, task in tasks.items() if key not in index.finished}
    outcomes: Counter[Outcome] = Counter()
    if missing:
        cores = start().cores
        for line in _plan(len(tasks), list(missing), cores):
            notify(line)
        with stop_on_signals() as signalled:
            runner = TaskRunner(out, start(), index, stop or signalled, notify)
            for progress in _run(missing, cores, runner, outcomes):
                if on_progress is not None:
                    on_progress(progress)
                if signalled.is_set():
                    runner.stop.set()
    rows = [row for key in tasks if (row := index.row(key)) is not None]
    return SweepResult(
        runs=pa.concat_tables([SCHEMAS["runs"].empty_table(), *rows]).combine_chunks(),
        total=len(tasks),
        done=outcomes[Outcome.DONE] + outcomes[Outcome.DONE_ATYPICAL],
        already_done=len(tasks) - len(missing) + outcomes[Outcome.DONE_ELSEWHERE],
        failed=_failures(outcomes),
        refused=outcomes[Outcome.REFUSED],
    )


def _run(
    tasks: dict[RunKey, Task], cores: int, runner: TaskRunner, outcomes: Counter[Outcome]
) -> Iterator[SweepProgress]:
    """Counts each run's outcome, and yields a few times a second."""
    queue = SweepQueue(tasks, cores)
    futures: dict[Future[Outcome], RunKey] = {}
    with ThreadPoolExecutor(cores, "sweep") as executor:
        try:
            while futures or not (queue.done or runner.stop.is_set()):
                while not runner.stop.is_set() and (key := queue.start_next(time.monotonic())):
                    futures[executor.submit(runner.run, tasks[key])] = key
                left = queue.seconds_left(time.monotonic())
                yield SweepProgress(
                    len(tasks), outcomes.total(), _failures(outcomes), len(futures), left
                )
                if not futures:  # all that remain are in the hands of other sweeps
                    time.sleep(TICK_SECONDS)
                for future in wait(futures, TICK_SECONDS, FIRST_COMPLETED).done:
                    key, outcome = futures.pop(future), future.result()
                    if outcome in (Outcome.BUSY, Outcome.INTERRUPTED):
                        queue.postpone(key, time.monotonic())
                    else:
                        queue.finish(key, time.monotonic(), typical=outcome is Outcome.DONE)
                        outcomes[outcome] += 1
        except BaseException:
            runner.stop.set()
            raise
    yield SweepProgress(len(tasks), outcomes.total(), _failures(outcomes), 0, None)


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
