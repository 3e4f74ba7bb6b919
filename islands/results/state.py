"""Everything that a run has done so far: what the coordinator keeps and a checkpoint stores."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from islands.evolve.individual import Individual
from islands.evolve.island import Status
from islands.results.schema import Migration, Progress

Snapshot: TypeAlias = dict[str, np.ndarray]


class Migrant(NamedTuple):
    epoch: int  # at whose end it left
    source: int
    individual: Individual


@dataclass(frozen=True)
class IslandState:
    """An island as of its last report. A migrant stays in the inbox until a report includes it."""

    status: Status | None = None
    snapshot: Snapshot | None = None
    seconds: float = 0.0  # the run's search time at that report
    epoch: int = 0  # epochs completed
    inbox: tuple[Migrant, ...] = ()

    @property
    def best(self) -> Individual | None:
        return self.status.best if self.status else None


@dataclass
class RunState:
    islands: list[IslandState]
    leader: int = 0  # the island that holds the run's best timetable

    search_seconds: float = 0.0
    busy_seconds: float = 0.0
    startup_seconds: float = 0.0
    compile_seconds: float = 0.0
    feasible_seconds: float | None = None
    best_seconds: float | None = None

    moves: int = 0
    generations: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    resumes: int = 0
    extensions: int = 0  # how often the budget was added to
    epoch_offset: int = 0  # epochs completed, less those that the present budget would have had
    islands_restored: int = 0
    islands_lost: int = 0

    progress: list[Progress] = field(default_factory=list)
    migrations: list[Migration] = field(default_factory=list)
    migration_stride: int = 1  # the log holds one migrant in this many

    @classmethod
    def fresh(cls, islands: int) -> "RunState":
        return cls([IslandState()] * islands)

    @property
    def best(self) -> Individual | None:
        return self.islands[self.leader].best

    @property
    def is_optimal(self) -> bool:
        status = self.islands[self.leader].status
        return status is not None and status.optimal

    def copy(self) -> "RunState":
        """One that another thread can read while this one changes."""
        return replace(
            self,
            islands=list(self.islands),
            counts=self.counts.copy(),
            progress=list(self.progress),
            migrations=list(self.migrations),
        )

    def resized(self, islands: int) -> "RunState":
        """For another number of islands: the fittest are kept, and copied if more are wanted."""
        if islands == len(self.islands):
            return self
        begun = [(island.best.fitness, island) for island in self.islands if island.best]
        ranked = [island for _, island in sorted(begun, key=lambda pair: pair[0])]
        ranked = [replace(island, inbox=()) for island in ranked] or [IslandState()]
        chosen = [ranked[index % len(ranked)] for index in range(islands)]
        return replace(self.copy(), islands=chosen, leader=0)
