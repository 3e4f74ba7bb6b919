"""What the coordinator costs for each island and epoch, and so how many islands it can drive.

    python -m benchmarks.coordinator [--islands 2 16 64 256] [--time 10] [--scale 1]

The islands are simulated: each answers on time with a real island's report, unpickled as if it
had come from another process, and uses no processor in between. Everything else is real,
checkpoints included. The transport's own cost, such as Ray's, is not in the figure.
"""

import argparse
import heapq
import itertools
import pickle
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import Any

from islands.budget import Budget
from islands.config import load_config
from islands.model.generate import generate
from islands.results.state import RunState, Snapshot
from islands.run.pacing import LONGEST_REQUEST
from islands.run.runner import make_job, run_job
from islands.run.watcher import Watcher
from islands.run.worker import Job, Report, Request, Worker


class Simulation:
    """An engine with a core for every island, and its one workers."""

    name = "simulated"

    def __init__(self, job: Job, report: Report) -> None:
        self.cores, self.requests = job.islands, 0
        self._budget = job.budget.seconds or 0
        self._report = pickle.dumps(report)
        self._due: list[tuple[float, int, Request, float, Future[Report]]] = []
        self._ties = itertools.count()
        self._changed = threading.Condition()
        self._closed = False

    def open(self, job: Job) -> "Simulation":
        threading.Thread(target=self._answer, daemon=True).start()
        return self

    def prepare(self, on_compile: Callable[[], None]) -> Future[None]:
        return _done()

    def start(self, index: int, snapshot: Snapshot | None) -> Future[None]:
        return _done()

    def work(self, index: int, request: Request) -> Future[Report]:
        pickle.dumps(request)
        seconds = max(0, min(request.seconds, request.until * self._budget - request.elapsed))
        future: Future[Report] = Future()
        self.requests += 1
        with self._changed:
            call = time.monotonic() + seconds, next(self._ties), request, seconds, future
            heapq.heappush(self._due, call)
            if self._due[0] is call:
                self._changed.notify()
        return future

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()

    def _answer(self) -> None:
        while not self._closed:
            with self._changed:
                wait = self._due[0][0] - time.monotonic() if self._due else 1
                if wait > 0:
                    self._changed.wait(wait)
                    continue
                _, _, request, seconds, future = heapq.heappop(self._due)
            report = pickle.loads(self._report)
            status = replace(report.status, progress=(request.elapsed + seconds) / self._budget)
            accepted = (True,) * len(request.migrants)
            future.set_result(Report(status, report.snapshot, accepted, report.emigrants, seconds))


class ProcessorTime(Watcher):
    """Of all threads, while the search lasts."""

    def __init__(self) -> None:
        self.first = self.last = 0.0

    def searching(self, state: RunState, share: float) -> None:
        self.last = time.process_time()
        self.first = self.first or self.last


def _done() -> Future[Any]:
    future: Future[Any] = Future()
    future.set_result(None)
    return future


def measure(job: Job, report: Report) -> str:
    engine, processor = Simulation(job, report), ProcessorTime()
    with tempfile.TemporaryDirectory() as out:
        run = run_job(job, engine, Path(out), watcher=processor, page=False).run
    seconds = processor.last - processor.first
    epochs, each_request = 1 / job.config.migration.interval, seconds / engine.requests
    return (
        f"| {job.islands} | {seconds / job.islands / epochs * 1e3:.2f} ms "
        f"| {each_request * 1e3:.2f} ms | {seconds / run.search_seconds:.0%} "
        f"| {run.busy_seconds / run.search_seconds / job.islands:.1%} "
        f"| {LONGEST_REQUEST / each_request:,.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--islands", type=int, nargs="+", default=[2, 16, 64, 256])
    parser.add_argument("--time", type=float, default=10)
    parser.add_argument("--scale", type=float, default=1, help="of the medium class")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    options = parser.parse_args()
    problem, _ = generate("medium", options.scale)
    job = make_job(problem, load_config("default", options.set), Budget(options.time), 1, 1)
    worker = Worker(job, 0)
    for _ in range(2):  # the first request ends at feasibility
        report = worker.work(Request(until=1, seconds=0.2, elapsed=0))
    report = replace(report, status=replace(report.status, optimal=False))
    print(f"A report is {len(pickle.dumps(report)) / 1e3:.0f} kB.\n")
    print(
        "| Islands | Per island and epoch | Per request | Share of one core | Islands' share spent "
        "searching | Islands that would fill a core, at the longest requests |"
    )
    print("|---|---|---|---|---|---|")
    for islands in options.islands:
        print(measure(replace(job, islands=islands), report), flush=True)


if __name__ == "__main__":
    main()
