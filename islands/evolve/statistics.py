"""What an island's search has done and found. Its operators write it, and the island reads it."""

from collections import Counter
from dataclasses import dataclass, field

from islands.evolve.individual import Individual


@dataclass
class Statistics:
    steps: int = 0  # units of work so far; every local search adds at least one
    counts: Counter[str] = field(default_factory=Counter)  # outcomes by operator, for the results
    best: Individual | None = None  # ever, including any that local search only passed through
    least_cost: int = 0  # no timetable costs less, so reaching it ends the run
    temperature: float | None = None  # while annealing
    # Results of long local searches, such as coolings, that the island has yet to recombine.
    finished: list[Individual] = field(default_factory=list)
    awaits_child: bool = False  # the next local search is to begin with a child of the elite

    def note(self, individual: Individual) -> None:
        if self.best is None or individual.fitness < self.best.fitness:
            self.best = individual

    @property
    def is_optimal(self) -> bool:
        return self.best is not None and self.best.feasible and self.best.cost <= self.least_cost
