"""The default operators: ejection until everything is placed, then annealing and crossover."""

import math
from collections.abc import Sequence
from dataclasses import astuple, replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config, Replacement
from islands.evolve.individual import Individual
from islands.evolve.migration import LONGEST_WAIT
from islands.evolve.population import Population
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.annealing import Annealing
from islands.solvers.kempe.annealer import LIKE_TEMPERATURES, Annealer
from islands.solvers.kempe.crossover import partition_crossover
from islands.solvers.kempe.team import Team, assemble, part_of

_GIVE_UP = 0.95  # of the budget; what remains goes to the soft cost of the fullest timetable
_MUTATED = 0.02  # of the meetings
_ADDED_TIME = 0.95  # progress that falls below this share of what it was means a larger budget
_SHORTEST_IN_TEAM = 2.5  # epochs; a shorter cooling would be over before a team had formed


class KempeOperators(Annealing):
    def __init__(
        self, problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
    ) -> None:
        super().__init__(config)
        self._problem = problem
        self._annealer = Annealer(problem, config, budget, seed, self.statistics)
        self._search, self._schedule = self._annealer.search, self._annealer.schedule
        self._epoch = config.migration.interval
        self._planned = budget.steps or budget.seconds or 0  # the budget that the schedule is for
        self._progress = 0.0
        self._team: Team | None = None
        self._base = 0  # what the team's present deal started from

    def pace(self, budget: Budget, progress: float) -> None:
        planned, self._planned = self._planned, budget.steps or budget.seconds or 0
        # Older snapshots do not say what their budget was.
        if planned != self._planned or 0 < progress < _ADDED_TIME * self._progress:
            self._annealer.plan(budget)
            if progress and self._progress:
                self._schedule.rescale(self._progress, progress)
            self._team = None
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

    def cross(self, first: Individual, second: Individual) -> Individual:
        """Some whole days of the first, and the rest of the second wherever it still fits."""
        week, slots = self._problem.week, first.timetable.slots
        chosen = self._search.generator().random(len(week.days)) < 0.5
        inherited = (slots != NOWHERE) & chosen[week.day[slots]]
        self._search.load(np.where(inherited, slots, second.timetable.slots), inherited)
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
        if not annealer.is_complete(self.statistics.best) and progress < _GIVE_UP:
            self._search.load(individual.timetable.slots)
            self.statistics.steps += annealer.place(annealer.stretch(1.0))
            return self._search.individual()
        if self._team and progress > self._team.joined_at + (LONGEST_WAIT + 2) * self._epoch:
            self._leave_team()  # no parts have come, so the other islands are lost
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

    def _is_for_teams(self) -> bool:
        """Whether the present cooling can be divided among the islands."""
        schedule, population = self._schedule, self._config.population
        regional = self._annealer.regional
        breeds = population.size not in ("auto", 1) or population.crossover or population.mutation
        is_long = schedule.end - schedule.start > _SHORTEST_IN_TEAM * self._epoch
        is_plain = schedule.refines and not schedule.is_test and not schedule.polishes
        is_divisible = regional is not None and regional.region_count > 1
        may_share = population.recombine and self._config.migration.topology != "none"
        return is_divisible and may_share and not breeds and is_plain and is_long

    def _part(self, member: Individual) -> Individual:
        regional, team = self._annealer.regional, self._team
        assert regional is not None
        share = regional.share if team else None
        if (team.rank if team else self.island) == 0:
            meetings = np.ones(self._problem.meeting_count, bool)
        elif share is None:
            meetings = np.zeros(self._problem.meeting_count, bool)
        else:
            meetings = share.movable[self._problem.event_of]
        base, group = (self._base, share.group) if share else (0, NOWHERE)
        return part_of(member, meetings, self.island, base, group)

    def immigrate(
        self, population: Population, migrants: Sequence[Individual], replacement: Replacement
    ) -> list[bool]:
        members, parts = population.members, [each for each in migrants if each.part]
        joins = bool(parts and members)
        if joins:
            members[0] = self._join(members[0], parts)
        return [
            joins if each.part else self._take_in(population, each, replacement)
            for each in migrants
        ]

    def _join(self, member: Individual, parts: Sequence[Individual]) -> Individual:
        """The timetable to go on with, given every island's part, this one's included."""
        if not self._is_for_teams():
            return member
        self._leave_team()
        meetings = self._problem.meeting_count
        team, timetable, groups = assemble(parts, meetings, self.island, self._progress)
        if timetable is not None:
            cost = self._search.cost_of(timetable.slots)
            left_out = self._problem.people[self._problem.event_of[~timetable.placed]]
            joint = Individual(timetable, 0, len(left_out), int(left_out.sum()), cost)
            self.statistics.note(joint)
            member = replace(joint, temperature=member.temperature, mean_cost=cost)
            self.statistics.counts["crossovers"] += groups > 1
        self._team = team if team and team.size > 1 else None
        # In a timed run the islands' clocks differ a little, and all must end the cooling together.
        if self._schedule.is_over(self._progress + self._epoch / 4):
            self._end_cooling(member)
        return member

    def _leave_team(self) -> None:
        self._team = None
        if self._annealer.regional:
            self._annealer.regional.drop_share()

    def snapshot(self) -> dict[str, np.ndarray]:
        penalty, team = self._annealer.relaxation.penalty, self._team
        return self._annealer.snapshot() | {
            "heat": np.array([self._progress, penalty, self.statistics.temperature], float),
            "budget": np.array([self._planned], float),
            "least_cost": np.array([self.statistics.least_cost]),
            "team": np.array([self.island, self._base, *astuple(team)] if team else [], float),
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        self._annealer.restore(snapshot)
        progress, self._annealer.relaxation.penalty, temperature = snapshot["heat"].tolist()
        self.statistics.temperature = None if math.isnan(temperature) else temperature
        self.statistics.least_cost = int(snapshot["least_cost"][0])
        # Version 2 stored the progress apart.
        self._progress = float(snapshot.get("progress", [progress])[0])
        self._planned = float(snapshot.get("budget", [self._planned])[0])
        self._team = None
        if len(team := snapshot.get("team", np.zeros(0))):
            island, self._base, rank, size, checksum = map(int, team[:-1])
            self._team = Team(rank, size, checksum, float(team[-1]))
            if island != self.island:
                self._leave_team()
