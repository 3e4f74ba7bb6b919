"""What an island asks of a solver."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Replacement
from islands.evolve.individual import Individual
from islands.evolve.population import Population
from islands.evolve.statistics import Statistics
from islands.model.timetable import Timetable


class Pace(NamedTuple):
    """Where the run stands."""

    budget: Budget  # it may have grown or shrunk
    progress: float  # the share of it that is spent
    until: float = 1.0  # the share at which the island next reports; only a timed run may heed it
    islands: int = 1  # that are searching, this one included


class Operators(ABC):
    """Each call takes at most a fraction of a second, so that a run can stop promptly.

    All that they do depends only on their arguments and on `snapshot()`, never on a clock.
    The defaults are those of a classic steady-state algorithm.
    """

    population_size = 50  # where the settings leave it open
    elite_size = 0  # finished timetables that the island keeps, to recombine with later ones
    # The share of the budget between two children. Meanwhile members take turns at local search.
    generation = 0.0
    island = 0  # the index of the island that they work for

    def __init__(self) -> None:
        self.statistics = Statistics()

    @abstractmethod
    def create(self) -> Individual:
        """A starting individual, before local search."""

    @abstractmethod
    def adopt(self, timetable: Timetable) -> Individual:
        """A start that the run was given. Local search is then to build on it, and not undo it."""

    @abstractmethod
    def cross(self, first: Individual, second: Individual) -> Individual: ...

    @abstractmethod
    def mutate(self, individual: Individual) -> Individual: ...

    @abstractmethod
    def improve(self, individual: Individual) -> Individual:
        """Local search."""

    def recombine(self, first: Individual, second: Individual) -> Individual | None:
        """A child that is no worse than either finished parent; None if not worth its steps."""
        return None

    def difference(self, first: Individual, second: Individual) -> int:
        """How unlike two timetables are: by default, the meetings whose slots differ."""
        return int(np.count_nonzero(first.timetable.slots != second.timetable.slots))

    def pace(self, pace: Pace) -> None:  # noqa: B027
        """Called before each piece of work."""

    def emigrant(self, member: Individual) -> Individual:
        """What to send for a member."""
        return member

    def immigrate(
        self, population: Population, migrants: Sequence[Individual], replacement: Replacement
    ) -> list[bool]:
        """Offer each migrant a place, and say which got one."""
        for migrant in migrants:
            self.statistics.note(migrant)
        return [population.admit(migrant, replacement) for migrant in migrants]

    @abstractmethod
    def snapshot(self) -> dict[str, np.ndarray]:
        """All state that the island does not save. The random state's key is "stream"."""

    @abstractmethod
    def restore(self, snapshot: dict[str, np.ndarray]) -> None: ...
