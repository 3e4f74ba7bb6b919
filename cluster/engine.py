"""The Ray engine, as the coordinator sees it."""

from __future__ import annotations

import itertools
import pickle
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, Self

from cluster.access import chosen_address, plan_access
from cluster.link import Link
from cluster.messages import Plan, RunName
from cluster.process import RayProcess
from cluster.tokens import new_token

if TYPE_CHECKING:
    from islands.run.worker import Job, Report, Request, Snapshot


class RayEngine:
    """Runs islands as Ray actors. One engine serves any number of runs, until it is closed.

    With an `address` (HOST:PORT), or with RAY_ADDRESS set, it uses that cluster. Otherwise it
    starts a private Ray on loopback. `notify` is given warnings, such as that a node is left out.
    """

    name = "ray"

    def __init__(
        self, address: str | None = None, *, notify: Callable[[str], None] | None = None
    ) -> None:
        address = chosen_address(address)
        private = Plan("drive"), new_token()
        plan, token = private if address is None else plan_access("drive", address)
        self._link = Link(RayProcess(plan, token), notify or warnings.warn)
        self._cores: Future[int] = self._link.call("cores")
        self._runs = itertools.count()

    @property
    def cores(self) -> int:
        """How many islands can search at the same moment. Waits until Ray is up."""
        return self._cores.result()

    def open(self, job: Job) -> RayCrew:
        return RayCrew(self._link, next(self._runs), job)

    def close(self) -> None:
        """Stop every process that the engine started."""
        self._link.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class RayCrew:
    """The islands of one run.

    What is meant for an island is pickled here and opened in its actor, so the driver in between
    needs none of the search's imports, and no array is a read-only view of Ray's object store.
    """

    def __init__(self, link: Link, run: int, job: Job) -> None:
        self._link, self._run, self._job = link, run, job

    def prepare(self, on_compile: Callable[[], None]) -> Future[None]:
        job = self._job
        name = RunName(job.problem.name, job.config.name, job.seed, job.islands)
        arguments = self._run, name, pickle.dumps(job)
        return self._link.call("prepare", *arguments, on_progress=on_compile)

    def start(self, index: int, snapshot: Snapshot | None) -> Future[None]:
        return self._link.call("start", self._run, index, pickle.dumps(snapshot))

    def work(self, index: int, order: Request) -> Future[Report]:
        return self._link.call("work", self._run, index, pickle.dumps(order))

    def close(self) -> None:
        self._link.call("close", self._run)

    def pid(self, index: int) -> int:
        """The process that houses an island, on whichever node that is."""
        return self._link.call("pid", self._run, index).result()
