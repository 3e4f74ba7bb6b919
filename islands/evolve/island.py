"""One steady-state population, which knows nothing of where it runs."""

import json
import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from islands.budget import Budget
from islands.evolve.individual import Individual, pack_individuals, unpack_individuals
from islands.evolve.operators import Operators
from islands.evolve.population import Population
from islands.search_settings import PopulationSettings, Replacement

_OPERATORS = "operators_"  # the prefix of their arrays in a snapshot


@dataclass(frozen=True)
class Status:
    """An island's totals since the run began."""

    progress: float  # share of the budget spent
    steps: int
    generations: int
    busy_seconds: float
    best: Individual | None  # the best it has ever had
    mean_cost: float | None  # over the population
    temperature: float | None
    counts: dict[str, int]
    optimal: bool  # nothing can beat `best`


class Island:
    """Under a budget of steps, its course does not depend on how the work is sliced."""

    def __init__(
        self,
        new_operators: Callable[[np.random.SeedSequence], Operators],
        settings: PopulationSettings,
        budget: Budget,
        seed: int,
        index: int,
    ) -> None:
        # Split here, or the high word of one seed could pass for the index of another.
        breeding, searching = np.random.SeedSequence([seed % 2**32, index, seed >> 32]).spawn(2)
        self._index = index
        self._settings = settings
        self._budget = budget
        self._random = np.random.default_rng(breeding)
        self._operators = new_operators(searching)
        self._population = Population(self._random)
        self._generations = 0
        self._turn = 0
        self._busy_seconds = 0.0

    def advance(self, until: float, seconds: float, elapsed: float = 0.0) -> Status:
        """Work until the share `until` of the budget is spent, or for `seconds` at most.

        `elapsed` is the run's search time so far, which paces a timed run.
        """
        started, busy_before, spent = time.perf_counter(), self._busy_seconds, 0.0
        while True:
            progress = self._budget.progress(elapsed + spent, self._operators.steps)
            over = progress >= min(until, 1) or spent >= seconds
            if self._operators.best is not None and (over or self._is_optimal()):
                return self._status(progress)
            self._operators.pace(progress)
            self._work()
            spent = time.perf_counter() - started
            self._busy_seconds = busy_before + spent

    def _work(self) -> None:
        operators, members = self._operators, self._population.members
        size = operators.population_size if self._settings.size == "auto" else self._settings.size
        if len(members) < size:
            members.append(self._improve(operators.create()))
        elif len(members) > size:
            self._population.members = self._population.fittest(size)
        elif operators.child_is_due():
            self._breed()
        else:
            self._turn = (self._turn + 1) % size
            members[self._turn] = self._improve(members[self._turn])

    def _breed(self) -> None:
        """One generation."""
        settings, operators, population = self._settings, self._operators, self._population
        child = population.select(settings.tournament)
        if self._random.random() < settings.crossover:
            child = operators.cross(child, population.select(settings.tournament))
        if self._random.random() < settings.mutation:
            child = operators.mutate(child)
        population.admit(self._improve(child), operators.replacement)
        self._generations += 1

    def _improve(self, individual: Individual) -> Individual:
        improved = self._operators.improve(individual)
        self._operators.note(improved)
        return improved

    def _is_optimal(self) -> bool:
        best = self._operators.best
        return best is not None and best.feasible and best.cost <= self._operators.least_cost

    def _status(self, progress: float) -> Status:
        costs = [member.cost for member in self._population.members]
        return Status(
            progress=progress,
            steps=self._operators.steps,
            generations=self._generations,
            busy_seconds=self._busy_seconds,
            best=self._operators.best,
            mean_cost=sum(costs) / len(costs) if costs else None,
            temperature=self._operators.temperature,
            counts=dict(self._operators.counts),
            optimal=self._is_optimal(),
        )

    def emigrants(self, count: int) -> list[Individual]:
        """The fittest present members: a past best belongs to a temperature that has gone."""
        return self._population.fittest(count)

    def receive(self, migrants: Iterable[Individual], replacement: Replacement) -> list[bool]:
        """Offer each migrant a place, and say which were taken."""
        taken = []
        for migrant in migrants:
            self._operators.note(migrant)
            if not self._operators.welcomes(migrant):
                taken.append(False)
            elif self._population.members:
                taken.append(self._population.admit(migrant, replacement))
            else:
                self._population.members.append(migrant)
                taken.append(True)
        return taken

    def snapshot(self) -> dict[str, np.ndarray]:
        """All that `restore` needs, as plain arrays that the island will not write to."""
        operators = self._operators
        scalars = {
            "index": self._index,
            "random": self._random.bit_generator.state,
            "generations": self._generations,
            "turn": self._turn,
            "busy_seconds": self._busy_seconds,
            "steps": operators.steps,
            "counts": operators.counts,
        }
        return {
            "scalars": np.frombuffer(json.dumps(scalars).encode(), np.uint8),
            **pack_individuals("members", self._population.members),
            **pack_individuals("best", [operators.best] if operators.best else []),
            **{_OPERATORS + name: array for name, array in operators.snapshot().items()},
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        """Given another island's snapshot, it keeps its own random state, and so diverges."""
        operators = self._operators
        scalars = json.loads(snapshot["scalars"].tobytes())
        remembered = {
            name.removeprefix(_OPERATORS): array
            for name, array in snapshot.items()
            if name.startswith(_OPERATORS)
        }
        if scalars["index"] == self._index:
            self._random.bit_generator.state = scalars["random"]
        else:
            remembered["stream"] = operators.snapshot()["stream"]
        self._generations, self._turn = scalars["generations"], scalars["turn"]
        self._busy_seconds = scalars["busy_seconds"]
        self._population.members = unpack_individuals("members", snapshot)
        operators.best = next(iter(unpack_individuals("best", snapshot)), None)
        operators.steps, operators.counts = scalars["steps"], Counter(scalars["counts"])
        operators.restore(remembered)
