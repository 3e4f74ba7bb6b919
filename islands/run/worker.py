"""One island as an engine houses it, and the messages that pass to and from it."""

import threading
import time
from dataclasses import dataclass

import numpy as np

from islands.budget import Budget
from islands.config import Config
from islands.evolve.individual import Individual
from islands.evolve.island import Status
from islands.model.problem import Problem
from islands.results.state import Snapshot
from islands.solvers.registry import new_island

__all__ = ["Job", "Report", "Request", "Snapshot", "Worker"]

# How often a worker looks up from the search: to see if it is still wanted, and more often at
# first, to time the first feasible timetable.
GLANCE_SECONDS = 0.1
EARLY_GLANCE_SECONDS = 0.02


@dataclass(frozen=True)
class Job:
    """What is to be solved, and how. The problem already has the run's weights."""

    problem: Problem
    config: Config
    budget: Budget
    seed: int
    islands: int
    until_feasible: bool = False  # end at the first feasible timetable


@dataclass(frozen=True)
class Request:
    """Take in the migrants, then search until a share of the budget or for some seconds."""

    until: float
    seconds: float
    elapsed: float  # the run's search time when the order was given
    migrants: tuple[Individual, ...] = ()


@dataclass(frozen=True)
class Report:
    """The island after an order. Each report is enough to carry on from if the island is lost."""

    status: Status
    snapshot: Snapshot
    accepted: tuple[bool, ...]  # by migrant
    emigrants: tuple[Individual, ...]  # whom it would send now
    busy_seconds: float  # spent searching, under this order


class Worker:
    def __init__(self, job: Job, index: int, snapshot: Snapshot | None = None) -> None:
        self._migration = job.config.migration
        self._island = new_island(job.problem, job.config, job.budget, job.seed, index)
        if snapshot is not None:
            # Arrays that came over the wire may be read-only.
            self._island.restore({key: np.array(value) for key, value in snapshot.items()})
        self._feasible = False
        self._dismissed = threading.Event()

    def work(self, order: Request) -> Report:
        """Ends early at the first feasible timetable, and at one that cannot be bettered."""
        accepted = []
        if order.migrants:
            accepted = self._island.receive(list(order.migrants), self._migration.replacement)
        started = time.monotonic()
        status = self._search(order, started)
        busy_seconds = time.monotonic() - started
        emigrants = self._island.emigrants(self._migration.migrants)
        snapshot = self._island.snapshot()
        return Report(status, snapshot, tuple(accepted), tuple(emigrants), busy_seconds)

    def dismiss(self) -> None:
        """From another thread: make `work` return soon."""
        self._dismissed.set()

    def _search(self, order: Request, started: float) -> Status:
        spent = 0.0
        while True:
            glance = GLANCE_SECONDS if self._feasible else EARLY_GLANCE_SECONDS
            seconds = min(glance, order.seconds - spent)
            status = self._island.advance(order.until, seconds, order.elapsed + spent)
            spent = time.monotonic() - started
            if not self._feasible and status.best is not None and status.best.feasible:
                self._feasible = True
                return status
            done = status.optimal or status.progress >= order.until or spent >= order.seconds
            if done or self._dismissed.is_set():
                return status
