"""Following an engine's cores as nodes join and leave its cluster."""

from concurrent.futures import Future
from dataclasses import replace

from islands.counting import counted
from islands.results.state import RunState
from islands.run.engine import WorkerGroup
from islands.run.limits import MOST_ISLANDS
from islands.run.supervisor import Supervisor
from islands.run.watcher import Watcher

ASK_SECONDS = 1.0  # between two questions to the engine


class Membership:
    def __init__(
        self, workers: WorkerGroup, supervisor: Supervisor, state: RunState, cores: int
    ) -> None:
        self._workers, self._supervisor, self._state = workers, supervisor, state
        self.cores, self.nodes = cores, 1
        self._asking: Future[tuple[int, int]] | None = None
        self._due = 0.0

    def has_changed(self) -> bool:
        """Whether the engine has other cores than at the last call. It never waits."""
        if self._asking is None and self._state.search_seconds >= self._due:
            self._asking = self._workers.capacity()
        if self._asking is None or not self._asking.done():
            return False
        answer, self._asking = self._asking, None
        self._due = self._state.search_seconds + ASK_SECONDS
        # An engine that has failed, or has no cores left, fails the islands' own calls too.
        if answer.exception() is not None or not answer.result()[0]:
            return False
        before, (self.cores, self.nodes) = self.cores, answer.result()
        return self.cores != before

    def fit_islands(self, watcher: Watcher) -> None:
        """One for each core. A retired island keeps its place in the state, and so its best."""
        state, supervisor = self._state, self._supervisor
        count = min(self.cores, MOST_ISLANDS)
        if count == len(supervisor.wanted):
            return
        while len(supervisor.wanted) > count:
            supervisor.retire()
        # Islands that have been searching are at the present temperature; the leader may not be.
        searching = [state.islands[index] for index in supervisor.live]
        searching.sort(key=lambda island: (0, island.best.fitness) if island.best else (1,))
        free = sorted(set(range(MOST_ISLANDS)) - supervisor.wanted)
        for number, index in enumerate(free[: count - len(supervisor.wanted)]):
            if index != state.leader:
                copy = replace(searching[number % len(searching)], inbox=())
                state.islands[index : index + 1] = [copy]
            supervisor.add(index)
        state.as_planned = False
        watcher.note(
            f"The cluster now has {counted(self.cores, 'core')} on "
            f"{counted(self.nodes, 'node')}. Going on with {counted(count, 'island')}."
        )
