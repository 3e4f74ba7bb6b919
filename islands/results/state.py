"""Everything that a run has done so far: what the coordinator keeps and a checkpoint stores."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from islands.config.budget import Budget
from islands.evolve.individual import Individual
from islands.evolve.island import Status
from islands.results.schema import Migration, Progress, StoppedBy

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
    budget: Budget  # with all that has been added to it
    horizon: Budget  # by which the islands mean to have cooled; see `run/horizon.py`
    leader: int = 0  # the island that holds the run's best timetable
    finishing: bool = False  # it has been told to end at the horizon
    stopped_by: StoppedBy | None = None  # once the search is over
    as_planned: bool = True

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
    epoch_offset: int = 0  # epochs completed, less those that the present horizon would have had
    epoch_origin: float = 0.0  # the share of the horizon from which epochs are laid out
    islands_restored: int = 0
    islands_lost: int = 0

    progress: list[Progress] = field(default_factory=list)
    migrations: list[Migration] = field(default_factory=list)
    migration_stride: int = 1  # the log holds one migrant in this many

    @classmethod
    def fresh(cls, islands: int, budget: Budget) -> "RunState":
        return cls([IslandState()] * islands, budget, budget)

    @property
    def best(self) -> Individual | None:
        return self.islands[self.leader].best

    @property
    def is_optimal(self) -> bool:
        status = self.islands[self.leader].status
        return status is not None and status.optimal

    @property
    def most_steps(self) -> int:
        return max(island.status.steps if island.status else 0 for island in self.islands)

    def is_on_target(self, status: Status | None) -> bool:
        """Whether an island's best meets a stop rule."""
        best = status.best if status else None
        return best is not None and self.budget.is_met(best.feasible, best.cost)

    def share_of(self, budget: Budget) -> float:
        """How much of it the run as a whole has spent."""
        steps = (island.status.steps if island.status else 0 for island in self.islands)
        if budget.steps is None:
            return budget.progress(self.search_seconds, 0)
        return sum(budget.progress(0, each) for each in steps) / len(self.islands)

    def share_spent(self) -> float:
        """Of all that the run will have, unless a stop rule ends it."""
        return self.share_of(self.horizon if self.finishing else self.budget)

    def seconds_left(self) -> float | None:
        """Under steps it is an estimate, and None until some have been made."""
        end = self.horizon if self.finishing else self.budget
        if end.seconds is not None:
            return max(0.0, end.seconds - self.search_seconds)
        share = self.share_of(end)
        return self.search_seconds * (1 - share) / share if share else None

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
        return replace(self.copy(), islands=chosen, leader=0, as_planned=False)
