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
from islands.run.pacing import SHORTEST_ORDER, TICK_SECONDS, Clock, Pacing
from islands.run.supervisor import Answer, Supervisor
from islands.run.watcher import Watcher
from islands.run.worker import Job, Request

STRAGGLER_SECONDS = 10.0  # the search begins without an island this much slower to start


class Coordinator:
    """It changes `state` in place, and leaves it fit to resume from at every tick."""

    def __init__(
        self,
        job: Job,
        crew: WorkerGroup,
        cores: int,
        state: RunState,
        *,
        stop: threading.Event,
        watcher: Watcher,
        on_tick: Callable[[RunState, float], None],
    ) -> None:
        """`on_tick` is given the state and the checkpoint interval."""
        self._crew, self._cores, self._state = crew, cores, state
        self._stop, self._watcher, self._on_tick = stop, watcher, on_tick
        self._until_feasible = job.until_feasible
        self._clock = Clock()
        self._pacing = Pacing(job, cores)
        self._supervisor = Supervisor(crew, state, self._clock, watcher)
        self._exchange = Migrator(job, state)
        kind = StepDispatcher if job.budget.seconds is None else TimedDispatcher
        self._schedule = kind(state, self._pacing, self._supervisor.live)
        self._offered: dict[int, list[Migrant]] = {}
        self._migrated: set[int] = set()  # has sent migrants since its last order
        self._order_seconds = self._pacing.order_seconds(state)

    def run(self) -> bool:
        """Search, and say whether the run is finished rather than stopped."""
        self._compile()
        if not self._stop.is_set():
            self._start_islands()
        return self._search()

    def _compile(self) -> None:
        began = self._clock()
        prepared = self._crew.prepare(self._watcher.compiling)
        while not self._stop.is_set() and not wait([prepared], TICK_SECONDS).done:
            self._clock()
        if prepared.done():
            prepared.result()
        self._state.compile_seconds += self._clock() - began

    def _start_islands(self) -> None:
        supervisor = self._supervisor
        began, latest = self._clock(), None
        for index in supervisor.live:
            supervisor.start(index)
        while supervisor.starting and not self._stop.is_set():
            if answer := supervisor.next_answer(TICK_SECONDS):
                self._schedule.add(answer.island)
                latest = self._clock()
            elif latest is not None and self._clock() - latest > STRAGGLER_SECONDS + (
                latest - began
            ):
                break
            else:
                supervisor.inspect()
        self._state.startup_seconds += self._clock() - began

    def _search(self) -> bool:
        state, supervisor, schedule = self._state, self._supervisor, self._schedule
        origin = self._clock() - state.search_seconds
        next_tick = last_report = state.search_seconds
        while not self._is_solved():
            over = schedule.is_spent() or self._stop.is_set()
            if over and not supervisor.working:
                break
            if not over:
                self._give_orders()
            if state.search_seconds >= next_tick:
                self._tick()
                next_tick = state.search_seconds + TICK_SECONDS
            answer = supervisor.next_answer(next_tick - state.search_seconds)
            state.search_seconds = self._clock() - origin
            if answer is not None:
                self._take(answer)
                last_report = state.search_seconds
        finished = self._is_solved() or schedule.is_spent()
        if finished and not self._is_solved():
            supervisor.write_off_the_silent()
        state.search_seconds = last_report  # waiting for the silent was not searching
        return finished

    def _tick(self) -> None:
        state, pacing = self._state, self._pacing
        self._supervisor.inspect()
        self._order_seconds = pacing.order_seconds(state)
        self._on_tick(state, pacing.checkpoint_interval(state))
        self._watcher.searching(state, pacing.share(state))

    def _is_solved(self) -> bool:
        best = self._state.best
        enough = self._until_feasible and best is not None and best.feasible
        return enough or self._schedule.is_solved()

    def _give_orders(self) -> None:
        while len(self._supervisor.working) < self._cores and (turn := self._schedule.next_turn()):
            index, until = turn
            seconds = self._order_seconds
            if index in self._migrated and self._exchange.is_expecting(
                index, self._supervisor.live
            ):
                # One short order and not a wait, so that its migrants are fresh when they come.
                seconds = SHORTEST_ORDER
            self._migrated.discard(index)
            offered = self._offered[index] = self._exchange.due(index)
            migrants = tuple(migrant.individual for migrant in offered)
            self._supervisor.give(
                index, Request(until, seconds, self._state.search_seconds, migrants)
            )

    def _take(self, answer: Answer) -> None:
        state, (index, report) = self._state, answer
        if report is not None:
            if offered := self._offered.pop(index):
                self._exchange.settle(index, offered, report.accepted)
            statistics.enter(state, index, report)
            epoch = self._schedule.epochs_completed(index)
            if epoch > state.islands[index].epoch:
                state.islands[index] = replace(state.islands[index], epoch=epoch)
                if report.status.progress < 1:
                    self._exchange.send(index, report.emigrants, self._supervisor.live)
                    if self._pacing.in_step:
                        self._migrated.add(index)
        self._schedule.add(index)
