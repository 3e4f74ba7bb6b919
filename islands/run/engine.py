"""Where islands run: what the coordinator needs from an engine.

An engine only hosts `Worker`s and carries calls to them. Time limits, migration, recovery and
checkpoints are the coordinator's, so they are the same on every engine.
"""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Protocol

from islands.errors import IslandsError
from islands.run.worker import Job, Report, Request, Snapshot


class IslandLostError(IslandsError):
    """An island's process or machine has gone. The coordinator may start it again."""


class WorkerGroup(Protocol):
    """The islands of one run.

    No method but `close` blocks or raises. A future may be completed from any thread, or never:
    the coordinator keeps the time. It fails with `IslandLostError` if the worker has gone, and
    otherwise with whatever the worker raised. No call is ever retried.
    """

    def prepare(self, on_compile: Callable[[], None]) -> Future[list[str]]:
        """Call `compile_kernels` on each node, for its warnings. Called once, before `start`."""

    def start(self, index: int, snapshot: Snapshot | None) -> Future[None]:
        """Build `Worker(job, index, snapshot)`, on any node that is alive.

        An earlier worker of that index is dead or stalled: end it, and do not reuse its process.
        Every island gets a place, however few cores there are.
        """

    def work(self, index: int, request: Request) -> Future[Report]:
        """Call `Worker.work`. An island has one request at a time, and a run at most `cores`."""

    def release(self, index: int) -> None:
        """Let one worker go. Its index may be started again."""

    def capacity(self) -> Future[tuple[int, int]]:
        """The engine's cores and nodes now: a cluster's nodes come and go."""

    def close(self) -> None:
        """Let the workers go, without waiting long for any. Some may be at work, or stalled."""


class Engine(Protocol):
    """Started once, it serves any number of runs, several at once from different threads."""

    @property
    def name(self) -> str:
        """As recorded in the results."""

    @property
    def cores(self) -> int:
        """How many islands can search at the same moment."""

    def open(self, job: Job) -> WorkerGroup: ...

    def close(self) -> None:
        """Stop whatever the engine started."""
