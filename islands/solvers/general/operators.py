"""The general solver's operators. `Stages` says what its local search does next."""

import math
from dataclasses import replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.individual import Individual
from islands.evolve.operators import Pace
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.annealing import Annealing
from islands.solvers.general.annealer import Annealer
from islands.solvers.general.breeding import difference
from islands.solvers.general.plan import Stage, Strategy
from islands.solvers.general.stages import Stages
from islands.solvers.rooms.numbering import numbered

_LIKE_TEMPERATURES, _LIKE_COSTS = 1.25, 1.02
_POPULATION = 6


class GeneralOperators(Annealing):
    def __init__(
        self, problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
    ) -> None:
        super().__init__(problem, config)
        annealer = self._annealer = Annealer(problem, config.search, budget, seed, self.statistics)
        self._search, self._regional = annealer.search, annealer.regional
        self.statistics.least_cost = self._search.least_cost
        self._stages = Stages(problem, config, budget, annealer, self._is_classic)
        self._breeder, self._pace = self._stages.breeder, Pace(budget, 0.0)
        if self._stages.strategy() == Strategy.BREED:
            self.elite_size = _POPULATION

    def pace(self, pace: Pace) -> None:
        self._pace, self._progress = pace, pace.progress
        if self._stages.pace(pace.budget, pace.progress) or not self._suits_team():
            self._leave_team()

    def create(self) -> Individual:
        if self.statistics.best is not None:
            return self.statistics.best  # the heat will soon make it another
        search, previous = self._search, self._problem.previous
        if previous is None:
            search.load(Timetable.empty(self._problem.meeting_count))
        elif not search.move_cost:
            return self.adopt(previous)
        elif (start := search.adopt(previous)).feasible:
            if self._problem.weights.moved == "auto" and start.timetable == previous:
                self.statistics.least_cost = start.cost  # any gain would take a move
            self.statistics.note(start)
            return start
        return self._annealer.place_first()

    def adopt(self, timetable: Timetable) -> Individual:
        self._stages.builds_on = True
        return self._search.adopt(numbered(self._problem, timetable))

    def cross(self, first: Individual, second: Individual) -> Individual:
        first = self._annealer.best if self._stages.refines_best else first
        return replace(self._breeder.cross(first, second), temperature=first.temperature)

    def mutate(self, individual: Individual) -> Individual:
        return self._breeder.mutate(individual)

    def recombine(self, first: Individual, second: Individual) -> Individual | None:
        stages = self._stages
        if stages.refines_best and second.cost > _LIKE_COSTS * first.cost:
            return None  # the best has long since taken all that it has to give
        if self._team:
            return None  # the team would wait for it, or go without this island's share
        if stages.is_one_group(first, second):
            return None
        is_free = stages.has_cooled or stages.builds_on or stages.plan.stage != Stage.LONG
        return self._breeder.recombine(first, second, is_free)

    def cross_migrant(self, member: Individual, migrant: Individual) -> Individual:
        return self._breeder.cross_migrant(member, migrant)

    def difference(self, first: Individual, second: Individual) -> int:
        return difference(first, second)

    def improve(self, individual: Individual) -> Individual:
        self.statistics.note(individual)
        self._leave_if_deserted()
        return self._stages.advance(individual, self._team, self._pace.until)

    def welcomes(self, migrant: Individual) -> bool:
        """A colder timetable costs less whatever its merits."""
        temperature = self.statistics.temperature
        if self._team or self._stages.plan.stage != Stage.LONG or self._stages.is_delegating:
            return False
        if migrant.temperature is None or temperature is None:
            return temperature is None and self._annealer.is_complete(migrant)
        return abs(math.log(migrant.temperature / temperature)) < math.log(_LIKE_TEMPERATURES)

    def emigrant(self, member: Individual) -> Individual:
        if self._is_for_teams():
            return self._part(member)
        if self._stages.plan.is_undecided(self._progress):
            return replace(member, temperature=member.temperature or self._annealer.curve.at(0))
        if self._stages.has_cooled or self._stages.plan.stage != Stage.LONG:
            return replace(self._annealer.best, temperature=None, mean_cost=None)
        return member

    def is_divisible(self) -> bool:
        cooling = self._stages.cooling
        is_cooling = cooling.has_begun and not cooling.is_warming and not self._stages.has_cooled
        is_long = self._stages.plan.stage == Stage.LONG and not self._stages.builds_on
        return is_cooling and is_long and self._annealer.is_divisible and self._suits_team()

    def _suits_team(self) -> bool:
        steps = self._epoch * self._annealer.total_steps
        return self._regional is not None and self._regional.suits_team(self._pace.islands, steps)

    def share(self) -> tuple[int, Flags] | None:
        share = self._regional.share if self._regional else None
        return (share.group, share.movable) if share else None

    def drop_share(self) -> None:
        if self._regional:
            self._regional.share = None

    def scored(self, timetable: Timetable) -> Individual:
        self._search.load(timetable)
        return self._search.individual()

    def after_joining(self, member: Individual) -> None:
        # In a timed run the islands' clocks differ a little, and all must leave together.
        if self._stages.cooling.is_over(self._progress + self._epoch / 4):
            self._leave_team()
        elif self._team and self._regional:
            self._base = self._team.base(member.timetable)
            self._search.load(member.timetable)
            self._regional.deal(self._team.rank, self._team.size, self._base)

    def snapshot(self) -> dict[str, np.ndarray]:
        return self._annealer.snapshot() | self._team_snapshot() | self._stages.snapshot()

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        self._annealer.restore(snapshot)
        self._restore_team(snapshot)
        self._stages.restore(snapshot)
        self._progress = self._stages.progress
