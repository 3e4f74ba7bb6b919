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
from islands.evolve.operators import Operators, Pace
from islands.evolve.population import Population, select
from islands.model.timetable import Timetable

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
        starts: Sequence[Timetable] = (),
    ) -> None:
        """`starts` are timetables to build on. `budget` may be set anew between calls."""
        # Split here, or the high word of one seed could pass for the index of another.
        breeding, searching = np.random.SeedSequence([seed % 2**32, index, seed >> 32]).spawn(2)
        self.budget, self._settings = budget, settings
        self._random = np.random.default_rng(breeding)
        operators = self._operators = new_operators(searching)
        operators.island, self._statistics = index, operators.statistics
        self._size = operators.population_size if settings.size == "auto" else settings.size
        self._population = Population(self._random)
        self._elite = Elite(operators.elite_size, operators.difference)
        self._generations = self._turn = 0
        self._last_birth = self._busy_seconds = 0.0
        self._starts = sorted(map(operators.adopt, starts), key=lambda start: start.fitness)
        self._uncrossed: list[int] = []  # places in `_starts`
        if starts:
            self._seed_population()

    def _seed_population(self) -> None:
        """The fittest starts become members. Each island crosses them in an order of its own."""
        starts = self._starts
        self._statistics.note(starts[0])
        self._population.members = starts[: self._size]
        if self._operators.elite_size and starts[0].is_finished:
            self._elite.admit(starts[0])
            others = sum(start.is_finished for start in starts[1:])
            self._uncrossed = (1 + self._random.permutation(others)).tolist()

    def advance(
        self, until: float, seconds: float, elapsed: float = 0.0, islands: int = 1
    ) -> Status:
        """Work until the share `until` of the budget is spent, or for `seconds` at most.

        `elapsed` is the run's search time so far, which paces a timed run. `islands` are searching.
        """
        started, busy_before, spent = time.perf_counter(), self._busy_seconds, 0.0
        while True:
            progress = self.budget.progress(elapsed + spent, self._statistics.steps)
            self._operators.pace(Pace(self.budget, progress, until, islands))
            self._last_birth = min(self._last_birth, progress)  # the budget may have grown
            if self._is_done(over=progress >= min(until, 1) or spent >= seconds):
                return self._status(progress)
            self._work(progress)
            spent = time.perf_counter() - started
            self._busy_seconds = busy_before + spent

    def _is_done(self, over: bool) -> bool:
        """However little time it has, it goes on until it has a timetable."""
        if (best := self._statistics.best) is None:
            return False
        return over or self._statistics.is_optimal or self.budget.is_met(best.feasible, best.cost)

    def _work(self, progress: float) -> None:
        members = self._population.members
        if self._uncrossed:
            self._population.admit(self._recombine(self._starts[self._uncrossed.pop()]), "worse")
        elif len(members) < self._size:
            members.append(self._improve(self._operators.create()))
        elif self._statistics.awaits_child and self._elite.members:
            members[0] = self._improve(self._breed(self._elite.members, 1, 1))
        elif progress >= self._last_birth + self._operators.generation:
            child = self._breed(members, self._settings.crossover, self._settings.mutation)
            self._population.admit(self._improve(child), "worst")
            self._generations, self._last_birth = self._generations + 1, progress
        else:
            self._turn = (self._turn + 1) % self._size
            members[self._turn] = self._improve(members[self._turn])

    def _breed(self, parents: list[Individual], crossover: float, mutation: float) -> Individual:
        """The last two are chances."""
        tournament, random = self._settings.tournament, self._random
        child = select(parents, tournament, random)
        if random.random() < crossover:
            child = self._operators.cross(child, select(parents, tournament, random))
        return self._operators.mutate(child) if random.random() < mutation else child

    def _improve(self, individual: Individual) -> Individual:
        self._statistics.awaits_child = False
        improved = self._operators.improve(individual)
        self._statistics.note(improved)
        self._collect_finished()
        return improved

    def _collect_finished(self) -> None:
        while self._statistics.finished:
            self._generations += bool(self._elite.members)  # the first has no parents
            self._recombine(self._statistics.finished.pop())

    def _recombine(self, newcomer: Individual) -> Individual:
        """Cross a finished timetable with each of the elite, and offer the child a place there."""
        operators, counts, child = self._operators, self._statistics.counts, newcomer
        for mate in self._elite.members if self._settings.recombine else ():
            if operators.difference(child, mate) and (crossed := operators.recombine(child, mate)):
                counts["crossovers"] += 1
                counts["crossovers_improved"] += crossed.fitness < min(child.fitness, mate.fitness)
                child = crossed
        self._statistics.note(child)
        # A child that is only a copy of a member adds nothing, but its other parent may.
        if not self._elite.admit(child):
            self._elite.admit(newcomer)
        return child

    def emigrants(self, count: int) -> list[Individual]:
        """The fittest present members: a past best may belong to a phase that is over."""
        return [self._operators.emigrant(member) for member in self._population.fittest(count)]

    def receive(self, migrants: Sequence[Individual], replacement: Replacement) -> list[bool]:
        """Recombine the finished ones, offer all a place, and say which were of use."""
        arrivals, gains = [], []
        for migrant in migrants:
            best = self._statistics.best
            is_parent = self._operators.elite_size and migrant.is_finished
            arrivals.append(self._recombine(migrant) if is_parent else migrant)
            gains.append(self._statistics.best is not best)
        admitted = self._operators.immigrate(self._population, arrivals, replacement)
        self._collect_finished()
        return [gain or has_place for gain, has_place in zip(gains, admitted, strict=True)]

    @property
    def members(self) -> list[Individual]:
        """The timetables under local search."""
        return list(self._population.members)

    @property
    def elite(self) -> list[Individual]:
        """The finished timetables that it keeps, fittest first."""
        return list(self._elite.members)

    def _status(self, progress: float) -> Status:
        statistics = self._statistics
        costs = [member.cost for member in self.members + self.elite]
        return Status(
            progress=progress,
            steps=statistics.steps,
            generations=self._generations,
            busy_seconds=self._busy_seconds,
            best=statistics.best,
            mean_cost=sum(costs) / len(costs) if costs else None,
            temperature=statistics.temperature,
            counts=dict(statistics.counts),
            optimal=statistics.is_optimal,
        )

    def snapshot(self) -> dict[str, np.ndarray]:
        """All that `restore` needs, as plain arrays that the island will not write to."""
        operators, statistics = self._operators, self._statistics
        scalars = {
            "index": operators.island,
            "random": self._random.bit_generator.state,
            "generations": self._generations,
            "turn": self._turn,
            "uncrossed": self._uncrossed,
            "last_birth": self._last_birth,
            "busy_seconds": self._busy_seconds,
            "awaits_child": statistics.awaits_child,
            "steps": statistics.steps,
            "counts": statistics.counts,
        }
        return {
            "scalars": np.frombuffer(json.dumps(scalars).encode(), np.uint8),
            **pack_individuals("members", self.members),
            **pack_individuals("elite", self.elite),
            **pack_individuals("best", [statistics.best] if statistics.best else []),
            **{_OPERATORS + name: array for name, array in operators.snapshot().items()},
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        """Given another island's snapshot, it keeps its own random state, and so diverges.

        It must have been given the same starts. Older snapshots lack some entries.
        """
        operators, statistics = self._operators, self._statistics
        scalars = json.loads(snapshot["scalars"].tobytes())
        remembered = {
            name.removeprefix(_OPERATORS): array
            for name, array in snapshot.items()
            if name.startswith(_OPERATORS)
        }
        if scalars["index"] == operators.island:
            self._random.bit_generator.state = scalars["random"]
        else:
            remembered["stream"] = operators.snapshot()["stream"]
        self._generations, self._turn = scalars["generations"], scalars["turn"]
        self._last_birth, self._busy_seconds = scalars.get("last_birth", 1), scalars["busy_seconds"]
        self._population.members = unpack_individuals("members", snapshot)
        if len(self.members) > self._size:
            self._population.members = self._population.fittest(self._size)
        self._elite.members = unpack_individuals("elite", snapshot)
        self._uncrossed = scalars.get("uncrossed", [])
        statistics.best = next(iter(unpack_individuals("best", snapshot)), None)
        statistics.steps, statistics.counts = scalars["steps"], Counter(scalars["counts"])
        statistics.awaits_child = scalars.get("awaits_child", False)
        operators.restore(remembered)
