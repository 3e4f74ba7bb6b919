"""Keeping a run's islands alive: noticing the dead and the stalled, and starting them again."""

from bisect import insort
from collections import Counter
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from islands.errors import IslandsError
from islands.results.state import RunState
from islands.run.engine import IslandLostError, WorkerGroup
from islands.run.pacing import Clock
from islands.run.watcher import Watcher
from islands.run.worker import Report, Request

LATE_SECONDS = 1.0  # past a request's end: nobody waits for the island any more
STALLED_SECONDS = 30.0  # past a request's end: the island is started again
START_SECONDS = 300.0
MOST_RESTARTS = 3  # in a row, with no report between them


class _Call(NamedTuple):
    future: Future[Any]
    made: float
    request: Request | None  # None for a start


class Answer(NamedTuple):
    """An island is free for a request. It has a report unless it has only just started."""

    island: int
    report: Report | None = None


class Supervisor:
    def __init__(
        self, workers: WorkerGroup, state: RunState, clock: Clock, watcher: Watcher
    ) -> None:
        self._workers, self._state, self._clock, self._watcher = workers, state, clock, watcher
        self.live = list(range(len(state.islands)))
        self.starting: set[int] = set()
        self.working: set[int] = set()  # has a request, and is not late with it
        self._calls: dict[int, _Call] = {}
        self._done: SimpleQueue[tuple[int, Future[Any]]] = SimpleQueue()
        self._joining: set[int] = set()  # added during the run, and not live until they start
        self._placed = list(self.live)  # in the order in which they were last started
        self._restarts: Counter[int] = Counter()
        # On a large problem or a busy machine every island overruns, which is not a stall.
        self._longest_overrun = 0.0

    def start(self, index: int) -> None:
        self.starting.add(index)
        self._placed = [*(other for other in self._placed if other != index), index]
        self._await(index, self._workers.start(index, self._state.islands[index].snapshot), None)

    @property
    def wanted(self) -> set[int]:
        """The islands that are live, or will be."""
        return self._joining.union(self.live)

    def add(self, index: int) -> None:
        """Start another island. Its node may have to compile first, and nobody waits for that."""
        self._joining.add(index)
        self.start(index)

    def retire(self) -> None:
        """End the island that was started last: if a node has gone, it has no core of its own."""
        index = max(self._joining or self.live, key=self._placed.index)
        self._forget(index)
        self._drop(index)

    def give(self, index: int, request: Request) -> None:
        self.working.add(index)
        self._await(index, self._workers.work(index, request), request)

    def next_answer(self, seconds: float) -> Answer | None:
        """Wait for one. A worker's own error is raised: starting it again would only repeat it."""
        try:
            index, future = self._done.get(timeout=max(seconds, 0))
        except Empty:
            return None
        call = self._calls.get(index)
        if call is None or call.future is not future:
            return None  # from a worker that has since been replaced
        self._forget(index)
        try:
            report = future.result()
        except IslandLostError as error:
            self._recover(index, f"died ({str(error).rstrip('.')})")
            return None
        if call.request is None:
            self._state.islands_restored += self._restarts[index] > 0
            if index in self._joining:
                self._joining.remove(index)
                insort(self.live, index)
            return Answer(index)
        del self._restarts[index]
        self._longest_overrun = max(self._longest_overrun, self._overrun(call))
        return Answer(index, report)

    def inspect(self) -> None:
        """Deal with the islands that should have answered by now."""
        allowance = 2 * self._longest_overrun
        for index, call in list(self._calls.items()):
            if call.future.done():
                continue
            overrun = self._overrun(call)
            patience = START_SECONDS if call.request is None else STALLED_SECONDS + allowance
            if overrun > patience * 2 ** self._restarts[index]:
                self._forget(index)
                self._recover(index, f"has not answered for {overrun:.0f} s")
            elif overrun > LATE_SECONDS + min(allowance, LATE_SECONDS):
                self.working.discard(index)

    def count_unanswered_as_lost(self) -> None:
        """At the end of a run, record the islands that it did not wait for."""
        for index in self._calls.keys() - self.working - self._joining:
            self._state.islands_lost += 1
            self._watcher.warn(f"Island {index} did not answer in time. The run ended without it.")

    def _await(self, index: int, future: Future[Any], request: Request | None) -> None:
        self._calls[index] = _Call(future, self._clock(), request)
        done = self._done  # a stalled call must not keep the whole run in memory
        future.add_done_callback(lambda _: done.put((index, _)))

    def _forget(self, index: int) -> None:
        self._calls.pop(index, None)
        self.starting.discard(index)
        self.working.discard(index)

    def _drop(self, index: int) -> None:
        (self._joining if index in self._joining else self.live).remove(index)
        del self._restarts[index]
        self._workers.release(index)

    def _overrun(self, call: _Call) -> float:
        return self._clock() - call.made - (call.request.seconds if call.request else 0)

    def _recover(self, index: int, what_happened: str) -> None:
        if self._restarts[index] < MOST_RESTARTS:
            self._restarts[index] += 1
            self._watcher.warn(f"Island {index} {what_happened}. Restoring its last state.")
            self.start(index)
            return
        self._drop(index)
        self._state.islands_lost += 1
        self._state.as_planned = False
        if not self.live:
            raise IslandsError(f"No island is left: the last one {what_happened}.")
        self._watcher.warn(f"Island {index} {what_happened} again. The run goes on without it.")
