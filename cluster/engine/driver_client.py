"""Calls to the driver in the child process, as futures."""

import itertools
import pickle
import threading
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, NamedTuple

from cluster.runtime.messages import Call, Reply
from cluster.runtime.process import RayProcess
from islands.errors import IslandsError


class _Pending(NamedTuple):
    future: Future[Any]
    on_progress: Callable[[], None] | None


class DriverClient:
    """A thread each way, so that no caller waits on the pipe and the child never waits on us."""

    def __init__(self, process: RayProcess, warn: Callable[[str], None]) -> None:
        self._process = process
        self._warn = warn
        self._numbers = itertools.count()
        self._outbox: SimpleQueue[Call | None] = SimpleQueue()
        self._lock = threading.Lock()
        self._pending: dict[int, _Pending] = {}
        self._failure: IslandsError | None = None
        self._threads = [
            threading.Thread(target=work, name="ray-driver-client", daemon=True)
            for work in (self._send, self._receive)
        ]
        for thread in self._threads:
            thread.start()

    def call(
        self, method: str, *arguments: Any, on_progress: Callable[[], None] | None = None
    ) -> Future[Any]:
        future: Future[Any] = Future()
        with self._lock:
            if self._failure is not None:
                future.set_exception(self._failure)
            else:
                number = next(self._numbers)
                self._pending[number] = _Pending(future, on_progress)
                self._outbox.put(Call(number, method, arguments))
        return future

    def close(self) -> None:
        self._fail(IslandsError("This Ray engine has been closed."))
        self._process.close()
        for thread in self._threads:
            thread.join(1)
        self._process.channel.close()

    def _send(self) -> None:
        with suppress(OSError):  # the receiver reports it
            for call in iter(self._outbox.get, None):
                self._process.channel.send(call)

    def _receive(self) -> None:
        try:
            self._deliver(self._process.answer())  # only the start has a time limit
            while True:
                self._deliver(self._process.answer(None))
        except IslandsError as error:
            self._fail(error)
        except Exception as error:  # from a caller's callback; nobody may be left waiting
            self._fail(IslandsError(f"The Ray engine failed: {error!r}"))

    def _deliver(self, reply: Reply) -> None:
        if reply.kind == "warning":
            self._warn(reply.value)
        elif reply.kind == "progress":
            pending = self._pending.get(reply.number)
            if pending and pending.on_progress:
                pending.on_progress()
        else:
            with self._lock:
                pending = self._pending.pop(reply.number, None)
            if pending:
                _settle(pending.future, reply)

    def _fail(self, error: IslandsError) -> None:
        with self._lock:
            self._failure = self._failure or error
            futures = [pending.future for pending in self._pending.values()]
            self._pending.clear()
            self._outbox.put(None)
        for future in futures:
            with suppress(InvalidStateError):
                future.set_exception(self._failure)


def _settle(future: Future[Any], reply: Reply) -> None:
    with suppress(InvalidStateError):  # cancelled
        try:
            if reply.kind == "lost":
                from islands.run.engine import IslandLostError  # slow, but loaded by now

                raise IslandLostError(reply.value)
            value: Any = None if reply.value is None else pickle.loads(reply.value)
            if reply.kind == "failed":
                raise value
        except Exception as error:
            future.set_exception(error)
        else:
            future.set_result(value)
