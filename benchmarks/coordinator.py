"""A projection to more islands than there are cores, from measured messages and coordinator cost.

    python -m benchmarks.coordinator [PROBLEM] [--islands 2 16 64 256] [--time 10] [--gigabits 10]

One real island is measured first: its steps a second, the size of its reports, and what they cost
it. Then simulated islands answer the real coordinator on time with those reports, unpickled as if
they came from another process; checkpoints are real too. The last two columns are computed: they
add the island's own cost and an assumed network. They say nothing of the timetables found.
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
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from islands.config.budget import Budget
from islands.config.load import load_config
from islands.formats.problem import read_problem
from islands.model.generate import generate
from islands.results.state import IslandState, RunState, Snapshot
from islands.run.pacing import LONGEST_REQUEST
from islands.run.runner import make_job, run_job
from islands.run.watcher import Watcher
from islands.run.worker import Job, Report, Request, Worker
from islands.solvers.registry import compile_kernels
from islands.solvers.teams.team import part_of


@dataclass(frozen=True)
class Sample:
    """A real island's reports, pickled."""

    first: bytes  # with nothing left out
    usual: bytes
    migrating: bytes  # with emigrants
    overhead_seconds: float
    steps_a_second: float


def sample_island(job: Job) -> Sample:
    """In the middle of a run, when a report changes most, and at the longest requests."""
    compile_kernels(job.problem, job.config)
    worker, island = Worker(replace(job, islands=2), 0), IslandState()
    assert job.budget.seconds is not None
    elapsed, requests = 0.0, 0
    # One of the first requests ends early, at the first feasible timetable.
    while elapsed < job.budget.seconds / 2 or requests < 4:
        before = island.status
        report = worker.work(Request(1, min(LONGEST_REQUEST, job.budget.seconds / 8), elapsed))
        elapsed, requests = elapsed + report.busy_seconds, requests + 1
        # An optimal timetable would end the simulated run.
        report = replace(report, status=replace(report.status, optimal=False))
        whole = report.completed(island)
        island = IslandState(whole.status, whole.snapshot)
    assert before is not None
    return Sample(
        first=pickle.dumps(whole),
        usual=pickle.dumps(replace(report, emigrants=())),
        migrating=pickle.dumps(report),
        overhead_seconds=report.overhead_seconds,
        steps_a_second=(report.status.steps - before.steps) / report.busy_seconds,
    )


def as_team_member(message: bytes, job: Job) -> bytes:
    """Only a team's first island sends the whole timetable. The others send their shares."""
    report, shares = pickle.loads(message), []
    for each in report.emigrants:
        if each.part is not None:
            own = np.arange(len(each.timetable.slots)) % job.islands == 0
            each = part_of(
                job.problem, each, own, each.part.island, each.part.base, each.part.group
            )
        shares.append(each)
    return pickle.dumps(replace(report, emigrants=tuple(shares)))


class Simulation:
    """An engine with a core for every island, and its one group of workers."""

    name = "simulated"

    def __init__(self, job: Job, sample: Sample) -> None:
        self.cores, self.requests, self.bytes = job.islands, 0, 0
        self._budget = job.budget.seconds or 0
        self._sample = sample
        self._sharing = as_team_member(sample.migrating, job)
        self._reported: set[int] = set()
        self._due: list[tuple[float, int, int, Request, float, Future[Report]]] = []
        self._ties = itertools.count()
        self._changed = threading.Condition()
        self._closed = False

    def open(self, job: Job) -> "Simulation":
        threading.Thread(target=self._answer, daemon=True).start()
        return self

    def prepare(self, on_compile: Callable[[], None]) -> Future[list[str]]:
        prepared: Future[list[str]] = Future()
        prepared.set_result([])
        return prepared

    def start(self, index: int, snapshot: Snapshot | None) -> Future[None]:
        return _done()

    def work(self, index: int, request: Request) -> Future[Report]:
        self.bytes += len(pickle.dumps(request))
        seconds = max(0, min(request.seconds, request.until * self._budget - request.elapsed))
        future: Future[Report] = Future()
        self.requests += 1
        with self._changed:
            call = time.monotonic() + seconds, next(self._ties), index, request, seconds, future
            heapq.heappush(self._due, call)
            if self._due[0] is call:
                self._changed.notify()
        return future

    def release(self, index: int) -> None:
        pass

    def capacity(self) -> Future[tuple[int, int]]:
        return Future()  # never known, and so never changed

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
                _, _, index, request, seconds, future = heapq.heappop(self._due)
            future.set_result(self._report(index, request, seconds))

    def _report(self, index: int, request: Request, seconds: float) -> Report:
        progress, sample = (request.elapsed + seconds) / self._budget + 1e-12, self._sample
        migrating = self._sharing if index else sample.migrating
        message = migrating if progress >= request.emigrate_at else sample.usual
        if index not in self._reported:
            self._reported.add(index)
            message = sample.first
        self.bytes += len(message)
        report: Report = pickle.loads(message)
        status, accepted = replace(report.status, progress=progress), len(request.migrants)
        return replace(report, status=status, accepted=(True,) * accepted, busy_seconds=seconds)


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


def project(job: Job, sample: Sample, bytes_a_second: float, latency: float) -> str:
    engine, processor = Simulation(job, sample), ProcessorTime()
    with tempfile.TemporaryDirectory() as out:
        run = run_job(job, engine, Path(out), watcher=processor, page=False).run
    seconds = processor.last - processor.first
    transfer = engine.bytes / engine.requests / bytes_a_second
    # From one of an island's requests to its next. All messages share the coordinator's one link.
    simulated = run.search_seconds * job.islands / engine.requests
    cycle = max(simulated + sample.overhead_seconds + latency + transfer, job.islands * transfer)
    searching = run.busy_seconds / engine.requests / cycle
    return (
        f"| {job.islands} | {seconds / engine.requests * 1e3:.2f} ms "
        f"| {seconds / run.search_seconds:.0%} | {engine.bytes / run.search_seconds / 1e6:.1f} "
        f"| {run.busy_seconds / run.search_seconds / job.islands:.1%} | {searching:.1%} "
        f"| {searching * job.islands * sample.steps_a_second:,.0f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", type=Path, nargs="?", help="in place of a generated one")
    parser.add_argument("--scale", type=float, default=1, help="of the generated medium problem")
    parser.add_argument("--islands", type=int, nargs="+", default=[2, 16, 64, 256])
    parser.add_argument("--time", type=float, default=10)
    parser.add_argument("--gigabits", type=float, default=10, help="assumed, a second")
    parser.add_argument("--latency", type=float, default=5, help="assumed ms, there and back")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    options = parser.parse_args()
    path = options.problem
    problem = read_problem(path) if path else generate("medium", options.scale)[0]
    job = make_job(problem, load_config("default", options.set), Budget(options.time), 1, 1)
    sample = sample_island(job)
    print(
        f"Measured on one island: {sample.steps_a_second:,.0f} steps a second. A report is "
        f"{len(sample.usual) / 1e3:,.0f} kB, or {len(sample.migrating) / 1e3:,.0f} kB with "
        f"emigrants, and costs it {sample.overhead_seconds * 1e3:.1f} ms.\n"
        f"Assumed: {options.gigabits:g} Gbit/s, and {options.latency:g} ms for a round trip.\n\n"
        "| Islands | Coordinator, per request | Its share of one core | Messages, MB/s "
        "| Share searching, simulated | Share searching, projected | Steps/s in all, projected |\n"
        "|---|---|---|---|---|---|---|"
    )
    network = options.gigabits * 1e9 / 8, options.latency / 1e3
    for islands in options.islands:
        print(project(replace(job, islands=islands), sample, *network), flush=True)


if __name__ == "__main__":
    main()
