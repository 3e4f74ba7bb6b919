"""The one loop that drives a run's islands, on any engine."""

import threading
from collections.abc import Callable
from concurrent.futures import wait
from dataclasses import replace

from islands.results.state import Migrant, RunState
from islands.run import statistics
from islands.run.dispatch import StepDispatcher, TimedDispatcher
from islands.run.engine import WorkerGroup
from islands.run.migration import Migrator
from islands.run.pacing import TICK_SECONDS, Clock, Pacing
from islands.run.supervisor import Answer, Supervisor
from islands.run.watcher import Watcher
from islands.run.worker import Job, Request

STRAGGLER_SECONDS = 10.0  # the search begins without an island this much slower to start


class Coordinator:
    """It changes `state` in place, and leaves it fit to resume from at every tick."""

    def __init__(
        self,
        job: Job,
        workers: WorkerGroup,
        cores: int,
        state: RunState,
        *,
        stop: threading.Event,
        watcher: Watcher,
        on_tick: Callable[[RunState, float], None],
    ) -> None:
        """`on_tick` is given the state and the checkpoint interval."""
        self._workers, self._cores, self._state = workers, cores, state
        self._stop, self._watcher, self._on_tick = stop, watcher, on_tick
        self._clock = Clock()
        self._pacing = Pacing(job, cores, state.epoch_offset)
        self._supervisor = Supervisor(workers, state, self._clock, watcher)
        self._migrator = Migrator(job, state)
        kind = StepDispatcher if job.budget.seconds is None else TimedDispatcher
        self._dispatcher = kind(state, self._pacing, self._supervisor.live)
        self._offered: dict[int, list[Migrant]] = {}
        self._migrated: set[int] = set()  # has sent migrants since its last request
        self._overhead = 0.0  # of the latest request
        self._request_seconds = self._pacing.request_seconds(state)

    def run(self) -> bool:
        """Search, and say whether the run is finished rather than stopped."""
        if self._dispatcher.is_solved() or self._dispatcher.is_spent():
            return True  # it was stopped after its search
        self._compile()
        if not self._stop.is_set():
            self._start_islands()
        return self._search()

    def _compile(self) -> None:
        began = self._clock()
        prepared = self._workers.prepare(self._watcher.compiling)
        while not self._stop.is_set() and not wait([prepared], TICK_SECONDS).done:
            self._clock()
        if prepared.done():
            prepared.result()
        self._state.compile_seconds += self._clock() - began

    def _start_islands(self) -> None:
        supervisor = self._supervisor
        self._watcher.stage("Starting the islands")
        began, latest, patience = self._clock(), None, 0.0
        for index in supervisor.live:
            supervisor.start(index)
        while supervisor.starting and not self._stop.is_set():
            if answer := supervisor.next_answer(TICK_SECONDS):
                self._dispatcher.add(answer.island)
                latest = self._clock()
                patience = STRAGGLER_SECONDS + latest - began
            elif latest is not None and self._clock() > latest + patience:
                break
            else:
                supervisor.inspect()
        self._state.startup_seconds += self._clock() - began

    def _search(self) -> bool:
        state, supervisor, dispatcher = self._state, self._supervisor, self._dispatcher
        origin = self._clock() - state.search_seconds
        next_tick = last_report = state.search_seconds
        while not dispatcher.is_solved():
            over = dispatcher.is_spent() or self._stop.is_set()
            if over and not supervisor.working:
                break
            if not over:
                self._give_requests()
            if state.search_seconds >= next_tick:
                self._tick()
                next_tick = state.search_seconds + TICK_SECONDS
            answer = supervisor.next_answer(next_tick - state.search_seconds)
            state.search_seconds = self._clock() - origin
            if answer is not None:
                self._take(answer)
                last_report = state.search_seconds
        finished = dispatcher.is_solved() or dispatcher.is_spent()
        if finished and not dispatcher.is_solved():
            supervisor.count_unanswered_as_lost()
        state.search_seconds = last_report  # waiting for a late island was not searching
        return finished

    def _tick(self) -> None:
        state, pacing = self._state, self._pacing
        self._supervisor.inspect()
        self._request_seconds = pacing.request_seconds(state, self._overhead)
        self._on_tick(state, pacing.checkpoint_interval(state))
        self._watcher.searching(state, pacing.share(state))

    def _give_requests(self) -> None:
        supervisor, migrator, live = self._supervisor, self._migrator, self._supervisor.live
        while len(supervisor.working) < self._cores and (turn := self._dispatcher.next_turn()):
            index, until = turn
            seconds = self._request_seconds
            # Migrants are about to arrive, and a long request would leave them to go stale.
            expecting = index in self._migrated and migrator.is_expecting(index, live)
            if expecting or migrator.is_holding(index, live):
                seconds = self._pacing.shortest_request
            self._migrated.discard(index)
            offered = self._offered[index] = migrator.due(index, live)
            migrants = tuple(migrant.individual for migrant in offered)
            epoch_ends = self._pacing.end_of(self._state.islands[index].epoch + 1)
            request = Request(until, seconds, self._state.search_seconds, migrants, epoch_ends)
            supervisor.give(index, request)

    def _take(self, answer: Answer) -> None:
        state, (index, report) = self._state, answer
        if report is not None:
            if offered := self._offered.pop(index):
                self._migrator.settle(index, offered, report.accepted)
            statistics.add_report(state, index, report)
            self._overhead = report.overhead_seconds
            epoch = self._dispatcher.epochs_completed(index)
            if epoch > state.islands[index].epoch:
                state.islands[index] = replace(state.islands[index], epoch=epoch)
                if report.status.progress < 1:
                    self._migrator.send(index, report.emigrants, self._supervisor.live)
                    if any(emigrant.part for emigrant in report.emigrants):
                        self._pacing.synchronised = True  # parts are of use only all together
                    if self._pacing.synchronised:
                        self._migrated.add(index)
        self._dispatcher.add(index)
