"""The Ray engine, as the coordinator sees it."""

from __future__ import annotations

import itertools
import os
import pickle
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, Self

from cluster.engine.driver_client import DriverClient
from cluster.runtime.access import chosen_address, plan_access
from cluster.runtime.messages import Plan, RunName
from cluster.runtime.platforms import require_ray
from cluster.runtime.process import RayProcess
from cluster.runtime.tokens import new_token
from islands.errors import InputError

if TYPE_CHECKING:
    from islands.run.worker import Job, Report, Request, Snapshot

WAIT_SECONDS = 300  # for a cluster's first cores, unless ISLANDS_CLUSTER_WAIT says otherwise


class RayEngine:
    """Runs islands as Ray actors. One engine serves any number of runs, until it is closed.

    With an `address` (HOST:PORT), or with RAY_ADDRESS set, it uses that cluster. Otherwise it
    starts a private Ray on loopback. `notify` is given warnings, such as that a node is left out.
    A cluster that has no cores yet is asked for `cores_wanted`, and waited for.
    """

    name = "ray"

    def __init__(
        self,
        address: str | None = None,
        *,
        notify: Callable[[str], None] | None = None,
        cores_wanted: int | None = None,
    ) -> None:
        require_ray()
        wait = _wait_seconds()
        private = Plan("driver"), new_token()
        plan, token = (
            plan_access("driver", address) if chosen_address(address) is not None else private
        )
        self._driver = DriverClient(RayProcess(plan, token), notify or warnings.warn)
        self._cores: Future[int] = self._driver.call("cores", cores_wanted, wait)
        self._runs = itertools.count()

    @property
    def cores(self) -> int:
        """How many islands can search at the same moment. Waits until Ray is up."""
        return self._cores.result()

    def open(self, job: Job) -> RayWorkerGroup:
        return RayWorkerGroup(self._driver, next(self._runs), job)

    def close(self) -> None:
        """Stop every process that the engine started."""
        self._driver.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class RayWorkerGroup:
    """The islands of one run.

    What is meant for an island is pickled here and opened in its actor, so the driver in between
    needs none of the search's imports, and no array is a read-only view of Ray's object store.
    """

    def __init__(self, driver: DriverClient, run: int, job: Job) -> None:
        self._driver, self._run, self._job = driver, run, job

    def prepare(self, on_compile: Callable[[], None]) -> Future[list[str]]:
        job = self._job
        name = RunName(job.problem.name, job.config.name, job.seed, job.islands)
        arguments = self._run, name, pickle.dumps(job)
        return self._driver.call("prepare", *arguments, on_progress=on_compile)

    def start(self, index: int, snapshot: Snapshot | None) -> Future[None]:
        return self._driver.call("start", self._run, index, pickle.dumps(snapshot))

    def work(self, index: int, request: Request) -> Future[Report]:
        return self._driver.call("work", self._run, index, pickle.dumps(request))

    def release(self, index: int) -> None:
        self._driver.call("release", self._run, index)

    def capacity(self) -> Future[tuple[int, int]]:
        return self._driver.call("capacity")

    def close(self) -> None:
        self._driver.call("close", self._run)

    def pid(self, index: int) -> int:
        """The process that runs an island, on whichever node that is."""
        return self._driver.call("pid", self._run, index).result()


def _wait_seconds() -> float:
    text = os.environ.get("ISLANDS_CLUSTER_WAIT") or str(WAIT_SECONDS)
    if not text.strip().isdecimal():
        raise InputError(f'ISLANDS_CLUSTER_WAIT must be a whole number of seconds, not "{text}".')
    return float(text)
