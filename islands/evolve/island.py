"""One steady-state population, which knows nothing of where it runs."""

import json
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import PopulationSettings, Replacement
from islands.evolve.elite import Elite
from islands.evolve.individual import Individual, pack_individuals, unpack_individuals
from islands.evolve.operators import Operators
from islands.evolve.population import Population

_OPERATORS = "operators_"  # the prefix of their arrays in a snapshot


@dataclass(frozen=True)
class Status:
    """An island's totals since the run began."""

    progress: float  # share of the budget spent
    steps: int
    generations: int
    busy_seconds: float
    best: Individual | None  # the best it has ever had
    mean_cost: float | None  # over the members and the elite
    temperature: float | None
    counts: dict[str, int]
    optimal: bool  # nothing can beat `best`


class Island:
    """Members under local search, and an elite of the timetables that it has finished.

    Under a budget of steps, its course does not depend on how the work is sliced.
    """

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
        self._operators.island = index
        self._population = Population(self._random)
        self._elite = Elite(self._operators.elite_size, self._operators.difference)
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
            self._operators.pace(progress)
            if self._operators.best is not None and (over or self._is_optimal()):
                return self._status(progress)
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
        self._collect_finished()
        return improved

    def _collect_finished(self) -> None:
        if (finished := self._operators.take_finished()) is not None:
            self._recombine(finished)

    def _recombine(self, newcomer: Individual) -> Individual:
        """Cross a finished timetable with each of the elite, and offer the child a place there."""
        operators, child = self._operators, newcomer
        for mate in self._elite.members if self._settings.recombine else ():
            if operators.may_recombine() and operators.difference(child, mate):
                better_parent = min(child.fitness, mate.fitness)
                child = operators.recombine(child, mate)
                operators.counts["crossovers"] += 1
                operators.counts["crossovers_improved"] += child.fitness < better_parent
        operators.note(child)
        # A child that is only a copy of a member adds nothing, but its other parent may.
        if not self._elite.admit(child):
            self._elite.admit(newcomer)
        return child

    def _is_optimal(self) -> bool:
        best = self._operators.best
        return best is not None and best.feasible and best.cost <= self._operators.least_cost

    def _status(self, progress: float) -> Status:
        costs = [member.cost for member in self._population.members + self._elite.members]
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
        return [self._operators.emigrant(member) for member in self._population.fittest(count)]

    @property
    def members(self) -> list[Individual]:
        """The timetables under local search."""
        return list(self._population.members)

    @property
    def elite(self) -> list[Individual]:
        """The finished timetables that it keeps, fittest first."""
        return list(self._elite.members)

    def receive(self, migrants: Sequence[Individual], replacement: Replacement) -> list[bool]:
        """Recombine each migrant or offer it a place, and say which were of use."""
        members = self._population.members
        parts = [migrant for migrant in migrants if migrant.part is not None]
        joins = bool(parts and members)
        if joins:
            members[0] = self._operators.join(members[0], parts)
            self._collect_finished()
        return [joins if each.part else self._take_in(each, replacement) for each in migrants]

    def _take_in(self, migrant: Individual, replacement: Replacement) -> bool:
        operators, members = self._operators, self._population.members
        best_before = operators.best
        operators.note(migrant)
        if operators.elite_size and migrant.feasible and migrant.temperature is None:
            migrant = self._recombine(migrant)
            if any(member.temperature is not None for member in members):
                # It is cheaper than they are only because it is cold, so it must not replace one.
                return operators.best is not best_before
        if not operators.welcomes(migrant):
            return False
        if members:
            if migrant.temperature is not None and self._settings.recombine:
                migrant = operators.cross_migrant(self._population.fittest(1)[0], migrant)
            return self._population.admit(migrant, replacement)
        members.append(migrant)
        return True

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
            **pack_individuals("elite", self._elite.members),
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
        if "elite_costs" in snapshot:  # absent in version 1
            self._elite.members = unpack_individuals("elite", snapshot)
        operators.best = next(iter(unpack_individuals("best", snapshot)), None)
        operators.steps, operators.counts = scalars["steps"], Counter(scalars["counts"])
        operators.restore(remembered)
