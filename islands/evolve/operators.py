"""What the steady-state loop needs from an algorithm."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence

import numpy as np

from islands.config.settings import Replacement
from islands.evolve.individual import Individual


class Operators(ABC):
    """Each call takes at most a fraction of a second, so that a run can stop promptly.

    All that they do depends only on their arguments and on `snapshot()`, never on a clock.
    The defaults are those of a classic steady-state algorithm.
    """

    steps: int  # units of work so far; every `improve` adds at least one
    counts: Counter[str]  # outcomes by operator, for the results

    population_size: int = 50  # where the settings leave it open
    replacement: Replacement = "worst"  # whom a child replaces
    temperature: float | None = None
    island: int = 0  # the index of the island that they work for
    best: Individual | None = None  # ever, including any that local search only passed through
    # How many finished timetables the island keeps, to cross with later ones. See `take_finished`.
    elite_size: int = 0
    least_cost: int = 0  # no timetable costs less, so reaching it ends the run

    def note(self, individual: Individual) -> None:
        if self.best is None or individual.fitness < self.best.fitness:
            self.best = individual

    def pace(self, progress: float) -> None:  # noqa: B027
        """Hear what share of the budget is spent."""

    def welcomes(self, migrant: Individual) -> bool:
        """Whether it can be compared fairly with this island's members."""
        return True

    def child_is_due(self) -> bool:
        """Whether to breed now. Until then, the members take turns at local search."""
        return True

    def take_finished(self) -> Individual | None:
        """The result of a long local search, such as a cooling, if one has ended since last asked.

        The island recombines it with its elite, and notes the child as `best` if it is.
        """
        return None

    def may_recombine(self) -> bool:
        """Whether a call to `recombine` is worth its steps just now."""
        return True

    def recombine(self, first: Individual, second: Individual) -> Individual:
        """A child of two finished timetables that is no worse than either."""
        return min(first, second, key=lambda parent: parent.fitness)

    def cross_migrant(self, member: Individual, migrant: Individual) -> Individual:
        """What is offered a place when a migrant arrives that is still being annealed."""
        return migrant

    def difference(self, first: Individual, second: Individual) -> int:
        """How unlike two timetables are: by default, the meetings whose slots differ."""
        return int(np.count_nonzero(first.timetable.slots != second.timetable.slots))

    def emigrant(self, member: Individual) -> Individual:
        """What to send for a member: itself, a finished timetable, or a `Part` of it."""
        return member

    def join(self, member: Individual, parts: Sequence[Individual]) -> Individual:
        """The timetable to go on with, given every island's part, this one's included."""
        return member

    def rehearse(self) -> None:
        """Call every kernel once, so that none is compiled out of a run's budget."""
        first = self.improve(self.create())
        self.improve(self.mutate(self.cross(first, first)))

    @abstractmethod
    def create(self) -> Individual:
        """A starting individual, before local search."""

    @abstractmethod
    def cross(self, first: Individual, second: Individual) -> Individual: ...

    @abstractmethod
    def mutate(self, individual: Individual) -> Individual: ...

    @abstractmethod
    def improve(self, individual: Individual) -> Individual:
        """Local search."""

    @abstractmethod
    def snapshot(self) -> dict[str, np.ndarray]:
        """All state but `steps`, `counts` and `best`. The random state's key is "stream"."""

    @abstractmethod
    def restore(self, snapshot: dict[str, np.ndarray]) -> None: ...
