"""The one loop that drives a run's islands, on any engine."""

import math
import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import wait
from dataclasses import replace

from islands.config.budget import Budget
from islands.evolve.migration import finalists
from islands.results.live import Instruction
from islands.results.schema import StoppedBy
from islands.results.state import Migrant, RunState
from islands.run import horizon, statistics
from islands.run.dispatch import StepDispatcher, TimedDispatcher
from islands.run.engine import WorkerGroup
from islands.run.membership import Membership
from islands.run.migration import Migrator
from islands.run.pacing import TICK_SECONDS, Clock, Pacing
from islands.run.supervisor import Answer, Supervisor
from islands.run.watcher import Watcher
from islands.run.worker import Job, Request

STRAGGLER_SECONDS = 10.0  # the search begins without an island this much slower to start
# A timed run's last crossing may take this share of its time, or a second.
FINAL_SHARE, FINAL_SECONDS = 0.02, 1.0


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
        instructions: Callable[[], Iterable[Instruction]],
    ) -> None:
        """`on_tick` is given the state and the checkpoint interval."""
        self._job, self._workers, self._state = job, workers, state
        self._stop, self._watcher = stop, watcher
        self._on_tick, self._instructions = on_tick, instructions
        self._clock = Clock()
        self._pacing = Pacing(job, cores, state)
        self._supervisor = Supervisor(workers, state, self._clock, watcher)
        self._membership = Membership(workers, self._supervisor, state, cores)
        self._migrator = Migrator(job, state)
        self._idle: deque[int] = deque()
        self._given: dict[int, tuple[Budget, list[Migrant]]] = {}  # with each island's request
        self._migrated: set[int] = set()  # has sent migrants since its last request
        self._overhead = 0.0  # of the latest request
        self._request_seconds = self._pacing.request_seconds()

    @property
    def size(self) -> tuple[int, int]:
        """The islands that search now, and the engine's nodes."""
        return len(self._supervisor.live), self._membership.nodes

    @property
    def _dispatcher(self) -> StepDispatcher | TimedDispatcher:
        """A run with steps becomes a timed one when it is told to finish."""
        kind = StepDispatcher if self._state.horizon.seconds is None else TimedDispatcher
        return kind(self._state, self._pacing, self._migrator, self._supervisor.live, self._idle)

    def run(self) -> bool:
        """Search, and say whether the run is finished rather than interrupted."""
        state = self._state
        state.stopped_by = state.stopped_by or self._ending()  # if it was killed after its search
        if state.stopped_by is None:
            self._compile()
            if not self._stop.is_set():
                self._start_islands()
            self._search()
        return state.stopped_by is not None

    def _compile(self) -> None:
        began = self._clock()
        prepared = self._workers.prepare(self._watcher.compiling)
        while not self._stop.is_set() and not wait([prepared], TICK_SECONDS).done:
            self._clock()
            self._obey()
        for warning in prepared.result() if prepared.done() else ():
            self._watcher.warn(warning)
        self._state.compile_seconds += self._clock() - began

    def _start_islands(self) -> None:
        supervisor = self._supervisor
        self._watcher.stage("Starting the islands")
        began, latest, patience = self._clock(), None, 0.0
        for index in supervisor.live:
            supervisor.start(index)
        while supervisor.starting and not self._stop.is_set():
            if answer := supervisor.next_answer(TICK_SECONDS):
                self._idle.append(answer.island)
                latest = self._clock()
                patience = STRAGGLER_SECONDS + latest - began
            elif latest is not None and self._clock() > latest + patience:
                break
            else:
                supervisor.inspect()
                self._obey()
        self._state.startup_seconds += self._clock() - began

    def _search(self) -> None:
        state, supervisor = self._state, self._supervisor
        origin = self._clock() - state.search_seconds
        next_tick = last_report = state.search_seconds
        while state.stopped_by is None and not self._dispatcher.is_solved():
            if not self._dispatcher.is_spent() and not self._stop.is_set():
                self._give_requests()
            elif not supervisor.working:
                if self._stop.is_set() or self._ending():
                    break
                horizon.begin_next_round(state, self._pacing.epochs)
                continue
            if state.search_seconds >= next_tick:
                self._tick()
                next_tick = state.search_seconds + TICK_SECONDS
            answer = supervisor.next_answer(next_tick - state.search_seconds)
            state.search_seconds = self._clock() - origin
            if answer is not None:
                self._take(answer)
                last_report = state.search_seconds
        ending = state.stopped_by or self._ending()
        state.search_seconds = last_report  # waiting for a late island was not searching
        if ending in ("time", "steps", "stall", "stop"):
            supervisor.count_unanswered_as_lost()
            self._cross_finalists()
        state.stopped_by = ending

    def _ending(self) -> StoppedBy | None:
        """Why the search is over, if it is."""
        state, budget = self._state, self._state.budget
        if self._dispatcher.is_solved():
            if not state.is_on_target(state.islands[state.leader].status):
                return "optimal"
            return "until_feasible" if budget.until_feasible else "target"
        if not self._dispatcher.is_spent():
            return None
        if state.finishing:
            return "stop"
        if state.horizon == budget:
            return "time" if budget.steps is None else "steps"
        return "stall" if horizon.has_stalled(state) else None

    def _cross_finalists(self) -> None:
        """The leader recombines its best with the other islands'."""
        state, supervisor, leader = self._state, self._supervisor, self._state.leader
        began, seconds = self._clock(), state.horizon.seconds
        allowed = math.inf
        if seconds is not None:
            allowed = max(FINAL_SECONDS, FINAL_SHARE * seconds * (1 - state.epoch_origin))
        bests = [island.best for island in state.islands if island.best]
        for finalist in finalists(self._job.config, bests) if leader in self._idle else ():
            request = Request(1, 0, state.search_seconds, (finalist,), math.inf, state.horizon)
            supervisor.give(leader, request)
            answer = None
            while answer is None or answer.island != leader:
                if self._clock() > began + allowed or leader not in supervisor.live:
                    return
                answer = supervisor.next_answer(TICK_SECONDS)
                supervisor.inspect()
                if answer == Answer(leader):  # it died, and has been restored
                    supervisor.give(leader, request)
                    answer = None
            assert answer.report is not None
            statistics.add_report(state, leader, answer.report)

    def _tick(self) -> None:
        state, pacing, membership = self._state, self._pacing, self._membership
        self._supervisor.inspect()
        self._obey()
        if membership.has_changed() and self._job.elastic:
            membership.fit_islands(self._watcher)
            live = self._supervisor.live
            self._idle = deque(index for index in self._idle if index in live)
            pacing.resize(len(self._supervisor.wanted), membership.cores)
        self._request_seconds = pacing.request_seconds(self._overhead)
        self._on_tick(state, pacing.checkpoint_interval())
        if self._watcher.searching(state, state.share_spent()) and state.best is not None:
            state.stopped_by, state.as_planned = "on_progress", False

    def _obey(self) -> None:
        """Carry out what `islands stop` and `islands resume` have asked of the live run."""
        state, epochs = self._state, self._pacing.epochs
        for action, seconds, steps in self._instructions():
            if action == "stop":
                horizon.finish_within(state, epochs, seconds)
                self._watcher.note(f"Asked to stop: finishing in {state.seconds_left():,.0f} s.")
            else:
                horizon.add_to_budget(state, epochs, Budget(seconds, steps))
                self._watcher.note(f"Given {Budget(seconds, steps)} more: {state.budget} in all.")

    def _give_requests(self) -> None:
        state, supervisor, migrator = self._state, self._supervisor, self._migrator
        pacing, dispatcher, live = self._pacing, self._dispatcher, self._supervisor.live
        migrates = len(live) > 1 and self._job.config.migration.topology != "none"
        while len(supervisor.working) < pacing.cores and (turn := dispatcher.next_turn()):
            index, until = turn
            seconds = self._request_seconds
            # Migrants are about to arrive, and a long request would leave them to go stale.
            expecting = index in self._migrated and migrator.is_expecting(index, live)
            if expecting or migrator.is_holding(index, live):
                seconds = pacing.shortest_request
            self._migrated.discard(index)
            offered = migrator.due(index, live)
            self._given[index] = state.horizon, offered
            migrants = tuple(migrant.individual for migrant in offered)
            leave = pacing.epochs.end_of(state.islands[index].epoch + 1) if migrates else math.inf
            request = Request(
                until, seconds, state.search_seconds, migrants, leave, state.horizon, len(live)
            )
            supervisor.give(index, request)

    def _take(self, answer: Answer) -> None:
        state, (index, report) = self._state, answer
        self._idle.append(index)
        if report is None:
            return
        given_horizon, offered = self._given.pop(index)
        if offered:
            self._migrator.settle(index, offered, report.accepted)
        if given_horizon != state.horizon:
            progress = state.horizon.progress(state.search_seconds, report.status.steps)
            report = replace(report, status=replace(report.status, progress=progress), emigrants=())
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
