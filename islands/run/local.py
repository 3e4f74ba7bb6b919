"""The local engine: a thread for each island. Kernels run without the interpreter's lock."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from islands.run.cores import available_cores
from islands.run.worker import Job, Report, Request, Snapshot, Worker
from islands.solvers.registry import compile_kernels

Value = TypeVar("Value")

CLOSING_SECONDS = 0.5


class LocalEngine:
    name = "local"

    def __init__(self, cores: int | None = None) -> None:
        self.cores = cores or available_cores()

    def open(self, job: Job) -> "LocalWorkerGroup":
        return LocalWorkerGroup(job, self.cores)

    def close(self) -> None:
        """Threads belong to a run, and end with it."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class LocalWorkerGroup:
    def __init__(self, job: Job, cores: int) -> None:
        self._job, self._cores = job, cores
        self._hosts: dict[int, _WorkerThread] = {}

    def prepare(self, on_compile: Callable[[], None]) -> Future[list[str]]:
        job = self._job
        return _call_in_background(
            "compile", lambda: compile_kernels(job.problem, job.config, on_compile)
        )

    def start(self, index: int, snapshot: Snapshot | None) -> Future[None]:
        self.release(index)
        host = self._hosts[index] = _WorkerThread(f"island-{index}")
        return host.call(lambda: setattr(host, "worker", Worker(self._job, index, snapshot)))

    def work(self, index: int, request: Request) -> Future[Report]:
        host = self._hosts[index]
        assert host.worker is not None
        worker = host.worker
        return host.call(lambda: worker.work(request))

    def release(self, index: int) -> None:
        if index in self._hosts:
            self._hosts.pop(index).close()

    def capacity(self) -> Future[tuple[int, int]]:
        known: Future[tuple[int, int]] = Future()
        known.set_result((self._cores, 1))
        return known

    def close(self) -> None:
        for host in self._hosts.values():
            host.close()
        # A kernel should not be running when the interpreter exits, nor slow the next run.
        deadline = time.monotonic() + CLOSING_SECONDS
        while self._hosts:
            self._hosts.popitem()[1].thread.join(max(deadline - time.monotonic(), 0))


def _call_in_background(name: str, function: Callable[[], Value]) -> Future[Value]:
    """On a thread of its own, which the caller is free to abandon."""
    host = _WorkerThread(name)
    future = host.call(function)
    host.close()
    return future


class _WorkerThread:
    """A thread that takes calls in turn.

    Not an executor's thread: those are joined at exit, so a compiler or a stalled island would
    hold up Ctrl-C.
    """

    def __init__(self, name: str) -> None:
        self.worker: Worker | None = None
        self._calls: SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = SimpleQueue()
        self.thread = threading.Thread(target=self._serve, name=name, daemon=True)
        self.thread.start()

    def call(self, function: Callable[[], Value]) -> Future[Value]:
        future: Future[Value] = Future()
        self._calls.put((function, future))
        return future

    def close(self) -> None:
        if self.worker is not None:
            self.worker.dismiss()
        self._calls.put(None)

    def _serve(self) -> None:
        for function, future in iter(self._calls.get, None):
            try:
                future.set_result(function())
            except Exception as error:
                future.set_exception(error)
