"""The default operators: ejection until everything is placed, then annealing."""

from collections import Counter

import numpy as np

from islands.evolve.individual import Individual
from islands.evolve.operators import Operators
from islands.evolve.placing import Placer
from islands.evolve.search_settings import SearchSettings
from islands.evolve.workbench import Workbench
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.search.anneal import TALLY

_GIVE_UP = 0.95  # of the budget; what remains goes to the soft cost of the fullest timetable


class AnnealingOperators(Operators):
    population_size = 1

    def __init__(
        self, problem: Problem, settings: SearchSettings, seed: np.random.SeedSequence
    ) -> None:
        self.steps = 0
        self.counts: Counter[str] = Counter()
        self._problem = problem
        self._bench = Workbench(problem, seed)
        self._placer = Placer(self._bench, self.counts)
        self._scale = max(1.0, float(self._bench.people.mean())) if problem.meeting_count else 1.0
        self.pace(0.0, 1)

    def pace(self, progress: float, total_steps: float) -> None:
        self._progress = progress
        self._stretch = int(np.clip(total_steps / 200, 100, 20_000))
        self.temperature = self._scale * 0.3 * 0.05**progress

    def child_is_due(self) -> bool:
        return False

    def create(self) -> Individual:
        problem, bench = self._problem, self._bench
        previous = problem.previous
        bench.lay_out(
            np.full_like(bench.board.slots, NOWHERE) if previous is None else previous.slots
        )
        if previous is not None and problem.weights.moved == "auto":
            untouched = bench.individual()
            if untouched.feasible and untouched.cost < bench.costs.preferences.move_cost:
                self.least_cost = untouched.cost
        self._place(100_000 + 4 * problem.meeting_count)
        return bench.individual()

    def cross(self, first: Individual, second: Individual) -> Individual:
        return first

    def mutate(self, individual: Individual) -> Individual:
        return individual

    def improve(self, individual: Individual) -> Individual:
        bench = self._bench
        if individual.unplaced and self._progress >= _GIVE_UP and self.best is not None:
            individual = self.best
        bench.lay_out(individual.timetable.slots)
        if individual.unplaced and self._progress < _GIVE_UP:
            self.steps += self._place(self._stretch) or self._stretch
            return bench.individual()
        assert self.temperature is not None
        bound = (
            self.best.cost
            if self.best and self.best.fitness[:3] == individual.fitness[:3]
            else individual.cost
        )
        cost, record, _ = bench.anneal(self._stretch, 4, self.temperature, bound)
        self.steps += self._stretch
        self.counts.update(dict(zip(TALLY, bench.walk.tally.tolist(), strict=True)))
        bench.walk.tally.fill(0)
        improved = bench.individual(cost)
        if record < bound:
            bench.lay_out(bench.walk.record)
            self.note(bench.individual(record))
        return improved

    def _place(self, steps: int) -> int:
        bench = self._bench
        taken, fullest = self._placer.place(steps, self._problem.previous is None)
        current = bench.board.slots.copy()
        bench.lay_out(fullest)
        self.note(bench.individual())
        bench.lay_out(current)
        return taken

    def snapshot(self) -> dict[str, np.ndarray]:
        pool = self._placer.pool
        return {
            "stream": self._bench.stream.copy(),
            "weight": pool.weight.copy(),
            "clock": pool.clock.copy(),
            "least_cost": np.array([self.least_cost]),
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        self._bench.stream[:] = snapshot["stream"]
        self._placer.pool.weight[:] = snapshot["weight"]
        self._placer.pool.clock[:] = snapshot["clock"]
        self.least_cost = int(snapshot["least_cost"][0])
