"""One island as an engine runs it, and the messages that pass to and from it."""

import threading
import time
from dataclasses import dataclass, field, replace

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.individual import Individual
from islands.evolve.island import Status
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.sources import Sources
from islands.results.state import IslandState, Snapshot
from islands.run.snapshots import SnapshotSender, expand
from islands.solvers.registry import new_island

__all__ = ["Job", "Report", "Request", "Snapshot", "Worker"]

# A worker searches in slices, and between them checks that it is still wanted. They are shorter
# until the first feasible timetable, so that the time to reach it is measured well.
SLICE_SECONDS = 0.1
EARLY_SLICE_SECONDS = 0.02


@dataclass(frozen=True)
class Job:
    """What is to be solved, and how. The problem already has the run's weights."""

    problem: Problem
    config: Config
    budget: Budget
    seed: int
    islands: int
    starts: tuple[Timetable, ...] = ()  # to seed the population with, best first
    sources: Sources = field(default_factory=Sources)
    elastic: bool = False  # the number of islands follows the engine's cores


@dataclass(frozen=True)
class Request:
    """Take in the migrants, then search until a share of the budget or for some seconds."""

    until: float
    seconds: float
    elapsed: float  # the run's search time when the request was given
    migrants: tuple[Individual, ...] = ()
    emigrate_at: float = 0.0  # the share of the budget from which emigrants are wanted
    budget: Budget | None = None  # that the shares are of, from now on
    islands: int = 1  # that are searching


@dataclass(frozen=True)
class Report:
    """The island after a request, less whatever is large and the same as in its last report."""

    status: Status
    snapshot: Snapshot
    accepted: tuple[bool, ...]  # by migrant
    emigrants: tuple[Individual, ...]
    busy_seconds: float  # spent searching, under this request
    overhead_seconds: float = 0.0  # of processor time, spent on migrants and on this report
    unchanged: tuple[str, ...] = ()  # keys left out of `snapshot`
    same_best: bool = False  # and so left out of `status`

    def completed(self, before: IslandState) -> "Report":
        """With nothing left out, it is enough to carry on from if the island is lost."""
        earlier = before.snapshot or {}
        snapshot = self.snapshot | {key: earlier[key] for key in self.unchanged}
        status = replace(self.status, best=before.best) if self.same_best else self.status
        return replace(self, status=status, snapshot=snapshot, unchanged=(), same_best=False)


class Worker:
    def __init__(self, job: Job, index: int, snapshot: Snapshot | None = None) -> None:
        self._migration = job.config.migration
        self._island = new_island(job.problem, job.config, job.budget, job.seed, index, job.starts)
        if snapshot is not None:
            self._island.restore(expand(snapshot))
        self._sender = SnapshotSender()
        self._reported_best: Individual | None = None
        self._feasible = False
        self._dismissed = threading.Event()

    def work(self, request: Request) -> Report:
        """Ends early at the first feasible timetable, and at one that ends the run."""
        island, accepted, emigrants = self._island, [], []
        if request.budget is not None:
            island.budget = request.budget
        overhead = -time.thread_time()
        if request.migrants:
            accepted = island.receive(list(request.migrants), self._migration.replacement)
        overhead += time.thread_time()
        started = time.monotonic()
        status = self._search(request, started)
        busy_seconds = time.monotonic() - started
        overhead -= time.thread_time()
        if status.progress >= request.emigrate_at:
            emigrants = island.emigrants(self._migration.migrants)
        snapshot, unchanged = self._sender.changes(island.snapshot())
        same_best, self._reported_best = status.best is self._reported_best, status.best
        return Report(
            status=replace(status, best=None) if same_best else status,
            snapshot=snapshot,
            accepted=tuple(accepted),
            emigrants=tuple(emigrants),
            busy_seconds=busy_seconds,
            overhead_seconds=overhead + time.thread_time(),
            unchanged=unchanged,
            same_best=same_best,
        )

    def dismiss(self) -> None:
        """From another thread: make `work` return soon."""
        self._dismissed.set()

    def _search(self, request: Request, started: float) -> Status:
        spent = 0.0
        while True:
            longest = SLICE_SECONDS if self._feasible else EARLY_SLICE_SECONDS
            seconds = min(longest, request.seconds - spent)
            elapsed = request.elapsed + spent
            status = self._island.advance(request.until, seconds, elapsed, request.islands)
            spent = time.monotonic() - started
            best = status.best
            if not self._feasible and best is not None and best.feasible:
                self._feasible = True
                return status
            done = status.optimal or status.progress >= request.until or spent >= request.seconds
            is_met = best is not None and self._island.budget.is_met(best.feasible, best.cost)
            if done or is_met or self._dismissed.is_set():
                return status
