"""The default operators: ejection until everything is placed, then annealing and crossover."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.individual import Individual
from islands.evolve.operators import Pace
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.annealing import GIVE_UP, Annealing
from islands.solvers.kempe.annealer import LIKE_TEMPERATURES, Annealer
from islands.solvers.kempe.crossover import partition_crossover
from islands.solvers.kempe.partition import ties
from islands.solvers.teams.partition import nearest_first

_INHERITED = 0.0, 0.02  # the range of the share of the events that come from the second parent
_MUTATED = 0.002  # of the meetings
_ADDED_TIME = 0.95  # progress that falls below this share of what it was means a larger budget
_SHORTEST_IN_TEAM = 2.5  # epochs; a shorter cooling would be over before a team had formed


class KempeOperators(Annealing):
    def __init__(
        self, problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
    ) -> None:
        super().__init__(problem, config)
        may_breed = config.population.recombine and not self._is_classic
        self._annealer = Annealer(problem, config, budget, seed, self.statistics, may_breed)
        self._search, self._schedule = self._annealer.search, self._annealer.schedule
        self._planned = budget.steps or budget.seconds or 0  # the budget that the schedule is for

    def pace(self, pace: Pace) -> None:
        budget, progress = pace.budget, pace.progress
        planned, self._planned = self._planned, budget.steps or budget.seconds or 0
        # Older snapshots do not say what their budget was.
        if planned != self._planned or 0 < progress < _ADDED_TIME * self._progress:
            self._annealer.plan(budget)
            if progress and self._progress:
                self._schedule.rescale(self._progress, progress)
            self._team, self.statistics.awaits_child = None, False
        self._progress = progress

    def create(self) -> Individual:
        if self.statistics.best is not None:
            return self.statistics.best  # the heat will soon make it another
        search, previous = self._search, self._problem.previous
        search.load((previous or Timetable.empty(len(search.people))).slots)
        if previous is not None and self._problem.weights.moved == "auto":
            untouched = search.individual()
            if untouched.feasible:
                self.statistics.least_cost = untouched.cost  # any gain would take a move
                self.statistics.note(untouched)
        # Outside the budget, so that even the shortest run has a timetable to show.
        self._annealer.place(2 * self._annealer.longest_stretch)
        return search.individual()

    def adopt(self, timetable: Timetable) -> Individual:
        self._schedule.spare_start()
        self._search.load(np.where(timetable.placed, timetable.slots, NOWHERE))
        return self._search.individual()

    @cached_property
    def _ties(self) -> csr_array:
        tied = ties(self._problem)
        return tied[np.diff(tied.indptr) > 1]

    def cross(self, first: Individual, second: Individual) -> Individual:
        """Some related events of the second, and the rest of the first wherever it still fits."""
        if self._schedule.breeds:  # after a long cooling, no other comes near the best
            first = self.statistics.best or first
        event_of, random = self._problem.event_of, self._search.generator()
        if not len(event_of):
            return first
        order = nearest_first(self._ties, int(random.choice(event_of)), random)
        taken = np.isin(event_of, order[: math.ceil(random.uniform(*_INHERITED) * len(order))])
        self._search.load(np.where(taken, second.timetable.slots, first.timetable.slots), taken)
        return self._repaired("crossovers", first)

    def mutate(self, individual: Individual) -> Individual:
        """Take out a few meetings, and put them back anywhere."""
        slots = individual.timetable.slots.copy()
        count = math.ceil(_MUTATED * len(slots))
        slots[self._search.generator().choice(len(slots), count, replace=False)] = NOWHERE
        self._search.load(slots)
        return self._repaired("mutations", individual)

    def _repaired(self, operator: str, parent: Individual) -> Individual:
        self.statistics.steps += self._annealer.place(self._annealer.longest_stretch, hurried=True)
        child = self._search.individual()
        viable = child.unplaced <= parent.unplaced
        self.statistics.counts[operator if viable else f"{operator}_failed"] += 1
        return child if viable else parent

    def recombine(self, first: Individual, second: Individual) -> Individual:
        return partition_crossover(self._problem, self._search, first, second)

    def improve(self, individual: Individual) -> Individual:
        annealer, progress = self._annealer, self._progress
        self.statistics.note(individual)
        assert self.statistics.best is not None
        if not annealer.is_complete(self.statistics.best) and progress < GIVE_UP:
            self._search.load(individual.timetable.slots)
            self.statistics.steps += annealer.place(annealer.stretch(1.0))
            return self._search.individual()
        self._leave_if_deserted()
        # A team's cooling ends when its last parts have been joined.
        if self._schedule.is_over(progress) and not self._team:
            self._end_cooling(individual)
            self.statistics.steps += 1
            return individual
        member = annealer.resume(individual, progress)
        regional, effort = annealer.regional, annealer.effort * self._schedule.end
        if regional and self._team and regional.share is None:
            self._base = self._team.base(member.timetable)
            regional.deal(member, self._team.rank, self._team.size, self._base, effort)
        elif regional and not self._team and regional.is_between_sweeps:
            regional.deal(member, 0, 1, int(self._search.generator().integers(2**32)), effort)
        improved = annealer.anneal(member, progress, in_team=self._team is not None)
        self.statistics.temperature = improved.temperature
        return improved

    def _end_cooling(self, member: Individual) -> None:
        if self._schedule.coolings and self._annealer.is_complete(member):
            self.statistics.finished.append(replace(member, temperature=None, mean_cost=None))
        self._annealer.begin_cooling(member, max(self._progress, self._schedule.end))
        self.statistics.awaits_child = self._schedule.breeds
        self.statistics.counts["coolings"] = self._schedule.coolings
        if not self._is_for_teams():
            self._leave_team()

    def welcomes(self, migrant: Individual) -> bool:
        """A colder timetable costs less whatever its merits, and would end a fresh cooling."""
        schedule = self._schedule
        if (
            migrant.temperature is None
            or self.statistics.temperature is None
            or self.statistics.best is None
        ):
            return True
        if schedule.is_test or self._team:
            return False
        # Islands may differ on whether to relax. A refined timetable would end a relaxed cooling.
        is_complete = self._annealer.is_complete(migrant)
        is_relaxed = schedule.share(self._progress) < schedule.relaxed
        if is_complete and is_relaxed and migrant.cost >= self.statistics.best.cost:
            return False
        if (
            not is_complete
            and schedule.refines
            and self._annealer.is_complete(self.statistics.best)
        ):
            return False
        return abs(math.log(migrant.temperature / self.statistics.temperature)) < math.log(
            LIKE_TEMPERATURES
        )

    def emigrant(self, member: Individual) -> Individual:
        schedule, progress = self._schedule, self._progress
        if member.temperature is None or self.statistics.best is None or not schedule.repeats:
            return member
        if self._team or (self._is_for_teams() and not schedule.is_over(progress)):
            return self._part(member)
        if schedule.is_over(progress) and self._annealer.is_complete(member):
            return replace(member, temperature=None, mean_cost=None)
        if progress < schedule.start + self._epoch / 2 and self.statistics.best.feasible:
            return replace(self.statistics.best, temperature=None, mean_cost=None)
        return member

    def is_divisible(self) -> bool:
        schedule, regional = self._schedule, self._annealer.regional
        is_long = schedule.end - schedule.start > _SHORTEST_IN_TEAM * self._epoch
        is_plain = schedule.refines and not schedule.is_test and not schedule.polishes
        return regional is not None and regional.region_count > 1 and is_plain and is_long

    def share(self) -> tuple[int, Flags] | None:
        share = self._annealer.regional.share if self._annealer.regional else None
        return (share.group, share.movable) if share else None

    def drop_share(self) -> None:
        if self._annealer.regional:
            self._annealer.regional.drop_share()

    def scored(self, timetable: Timetable) -> Individual:
        left_out = self._problem.people[self._problem.event_of[~timetable.placed]]
        cost = self._search.cost_of(timetable.slots)
        return Individual(timetable, 0, len(left_out), int(left_out.sum()), cost)

    def after_joining(self, member: Individual) -> None:
        # In a timed run the islands' clocks differ a little, and all must end the cooling together.
        if self._schedule.is_over(self._progress + self._epoch / 4):
            self._end_cooling(member)

    def snapshot(self) -> dict[str, np.ndarray]:
        penalty = self._annealer.relaxation.penalty
        return self._annealer.snapshot() | {
            **self._team_snapshot(),
            "heat": np.array([self._progress, penalty, self.statistics.temperature], float),
            "budget": np.array([self._planned], float),
            "least_cost": np.array([self.statistics.least_cost]),
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        self._annealer.restore(snapshot)
        progress, self._annealer.relaxation.penalty, temperature = snapshot["heat"].tolist()
        self.statistics.temperature = None if math.isnan(temperature) else temperature
        self.statistics.least_cost = int(snapshot["least_cost"][0])
        # Version 2 stored the progress apart.
        self._progress = float(snapshot.get("progress", [progress])[0])
        self._planned = float(snapshot.get("budget", [self._planned])[0])
        self._restore_team(snapshot)
