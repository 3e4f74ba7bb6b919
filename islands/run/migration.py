"""Carrying migrants between islands, and logging what became of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from islands.evolve.individual import Individual
from islands.evolve.migration import LONGEST_WAIT, routes, settled_epoch
from islands.results.schema import Migration
from islands.results.state import Migrant, RunState
from islands.run.worker import Job

MOST_LOGGED = 50_000


class Migrator:
    def __init__(self, job: Job, state: RunState) -> None:
        self._job, self._state = job, state
        self._routes = lru_cache(maxsize=2)(self._plan)

    def send(self, source: int, emigrants: Sequence[Individual], live: list[int]) -> None:
        """Post an island's emigrants, at the end of the epoch that it has just completed."""
        islands = self._state.islands
        epoch = islands[source].epoch
        leaving = tuple(Migrant(epoch, source, individual) for individual in emigrants)
        if any(individual.part for individual in emigrants):
            self._broadcast(leaving, live)
            return
        targets, _ = self._routes(epoch, tuple(live))
        for target in targets[source]:
            inbox = islands[target].inbox
            if self._job.budget.seconds is not None:
                # No island waits for another, so a slow one's inbox would grow without end.
                inbox = tuple(migrant for migrant in inbox if migrant.source != source)
            islands[target] = replace(islands[target], inbox=inbox + leaving)

    def _broadcast(self, parts: tuple[Migrant, ...], live: list[int]) -> None:
        """Parts of one shared timetable go to every island, their sender included."""
        islands, oldest = self._state.islands, parts[0].epoch - 2 * LONGEST_WAIT
        for target in live if len(live) > 1 else ():
            kept = (migrant for migrant in islands[target].inbox if migrant.epoch >= oldest)
            islands[target] = replace(islands[target], inbox=(*kept, *parts))

    def is_holding(self, target: int, live: list[int]) -> bool:
        """Whether an island's own part still awaits the others. Its work meanwhile is lost."""
        own = [each.epoch for each in self._state.islands[target].inbox if each.source == target]
        return bool(own) and max(own) > self._settled(live)

    def is_expecting(self, target: int, live: list[int]) -> bool:
        """Whether an island has passed the end of an epoch before one of its sources."""
        islands = self._state.islands
        _, sources = self._routes(islands[target].epoch, tuple(live))
        return any(islands[source].epoch < islands[target].epoch for source in sources[target])

    def due(self, target: int, live: list[int]) -> list[Migrant]:
        """The migrants for an island's next request, sorted so that timing cannot matter."""
        island = self._state.islands[target]
        if not island.inbox:
            return []
        settled = self._settled(live)
        arrived = (
            migrant
            for migrant in island.inbox
            if migrant.epoch <= (settled if migrant.individual.part else island.epoch)
        )
        return sorted(arrived, key=lambda migrant: (migrant.epoch, migrant.source))

    def settle(self, target: int, offered: list[Migrant], accepted: Sequence[bool]) -> None:
        """Take delivered migrants out of the inbox, and log them."""
        state, delivered = self._state, set(map(id, offered))
        island = state.islands[target]
        waiting = tuple(migrant for migrant in island.inbox if id(migrant) not in delivered)
        state.islands[target] = replace(island, inbox=waiting)
        for migrant, taken in zip(offered, accepted, strict=True):
            if state.counts["migrants_offered"] % state.migration_stride == 0:
                self._log(target, migrant, taken)
            state.counts["migrants_offered"] += 1
            state.counts["migrants_accepted"] += taken

    def _settled(self, live: list[int]) -> int:
        return settled_epoch([self._state.islands[index].epoch for index in live])

    def _log(self, target: int, migrant: Migrant, accepted: bool) -> None:
        state = self._state
        state.migrations.append(
            Migration(
                epoch=migrant.epoch,
                seconds=state.search_seconds,
                source=migrant.source,
                target=target,
                feasible=migrant.individual.feasible,
                cost=migrant.individual.cost,
                accepted=accepted,
            )
        )
        if len(state.migrations) > MOST_LOGGED:
            del state.migrations[1::2]
            state.migration_stride *= 2

    def _plan(
        self, epoch: int, live: tuple[int, ...]
    ) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
        """Each island's targets and sources. A ring closes over the islands that are lost."""
        targets, sources = defaultdict(list), defaultdict(list)
        topology = self._job.config.migration.topology
        for source, target in routes(topology, len(live), self._job.seed, epoch):
            targets[live[source]].append(live[target])
            sources[live[target]].append(live[source])
        return targets, sources
