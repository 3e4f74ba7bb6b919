"""Making many runs on one engine: those that a results folder lacks, as many at once as fit."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pyarrow as pa

from islands.counting import counted
from islands.experiments.claims import SweepLedger
from islands.experiments.experiment import Trial
from islands.experiments.sweep_queue import SweepQueue
from islands.experiments.sweep_task import Ending, Task, TaskRunner, read_problems, tasks_of
from islands.formats.text import Notify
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
) -> SweepResult:
    """See that `out` holds a finished run for each trial. A run that fails does not stop the rest.

    `engine` may be a function that starts one; it is called at most once, and only if needed.
    Ctrl-C, SIGTERM, SIGHUP and `stop` save the runs under way, and the next sweep resumes them.
    """
    notify = notify or (lambda _: None)
    start = cache(engine) if callable(engine) else lambda: engine
    problems = read_problems(trials, notify)
    check_folder(out)
    tasks = tasks_of(trials, problems, lambda: min(start().cores, MOST_ISLANDS))
    ledger = SweepLedger(out, notify)
    missing = {key: task for key, task in tasks.items() if key not in ledger.finished}
    endings: Counter[Ending] = Counter()
    if missing:
        cores = start().cores
        for line in _plan(len(tasks), list(missing), cores):
            notify(line)
        with stop_on_signals() as signalled:
            runner = TaskRunner(out, start(), ledger, stop or signalled, notify)
            for progress in _run(missing, cores, runner, endings):
                if on_progress is not None:
                    on_progress(progress)
                if signalled.is_set():
                    runner.stop.set()
    rows = [row for key in tasks if (row := ledger.row(key)) is not None]
    return SweepResult(
        runs=pa.concat_tables([SCHEMAS["runs"].empty_table(), *rows]).combine_chunks(),
        total=len(tasks),
        done=endings[Ending.DONE] + endings[Ending.DONE_UNTYPICALLY],
        already_done=len(tasks) - len(missing) + endings[Ending.DONE_ELSEWHERE],
        failed=_failures(endings),
        refused=endings[Ending.REFUSED],
    )


def _run(
    tasks: dict[RunKey, Task], cores: int, runner: TaskRunner, endings: Counter[Ending]
) -> Iterator[SweepProgress]:
    """Counts each run's ending, and yields a few times a second."""
    schedule = SweepQueue(tasks, cores)
    futures: dict[Future[Ending], RunKey] = {}
    with ThreadPoolExecutor(cores, "sweep") as pool:
        try:
            while futures or not (schedule.done or runner.stop.is_set()):
                while not runner.stop.is_set() and (key := schedule.start_next(time.monotonic())):
                    futures[pool.submit(runner.run, tasks[key])] = key
                left = schedule.seconds_left(time.monotonic())
                yield SweepProgress(
                    len(tasks), endings.total(), _failures(endings), len(futures), left
                )
                if not futures:  # all that remain are in the hands of other sweeps
                    time.sleep(TICK_SECONDS)
                for future in wait(futures, TICK_SECONDS, FIRST_COMPLETED).done:
                    key, ending = futures.pop(future), future.result()
                    if ending in (Ending.BUSY, Ending.INTERRUPTED):
                        schedule.postpone(key, time.monotonic())
                    else:
                        schedule.finish(key, time.monotonic(), typical=ending is Ending.DONE)
                        endings[ending] += 1
        except BaseException:
            runner.stop.set()
            raise
    yield SweepProgress(len(tasks), endings.total(), _failures(endings), 0, None)


def _failures(endings: Counter[Ending]) -> int:
    return endings[Ending.FAILED] + endings[Ending.REFUSED]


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
