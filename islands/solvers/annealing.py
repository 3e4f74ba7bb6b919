"""What the annealing solvers share: one member, an elite, migrants with a temperature, teams."""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace

import numpy as np

from islands.config.settings import Config, Replacement
from islands.evolve.individual import Individual
from islands.evolve.migration import LONGEST_WAIT
from islands.evolve.operators import Operators
from islands.evolve.population import Population
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.teams.team import Team, assemble, part_of

SETTINGS = frozenset({"search.start_temperature", "search.end_temperature", "search.generation"})
# Placing ends at this share of the budget. The rest goes to the fullest timetable's soft cost.
GIVE_UP = 0.95


class Annealing(Operators):
    population_size = 1
    elite_size = 3

    def __init__(self, problem: Problem, config: Config) -> None:
        super().__init__()
        self._problem, self._config = problem, config
        population, self._epoch = config.population, config.migration.interval
        # Whether the settings ask for several members that take turns, and children by the clock.
        self._is_classic = bool(
            population.size not in ("auto", 1) or population.crossover or population.mutation
        )
        self.generation = config.search.generation if self._is_classic else math.inf
        self._progress = 0.0
        self._team: Team | None = None
        self._base = 0  # what the team's present deal started from

    @abstractmethod
    def welcomes(self, migrant: Individual) -> bool:
        """Whether it is at a temperature at which it can be compared with this island's members."""

    def cross_migrant(self, member: Individual, migrant: Individual) -> Individual:
        """What is offered a place when a migrant arrives that is still being annealed."""
        return migrant

    @abstractmethod
    def is_divisible(self) -> bool:
        """Whether the present cooling can be divided among islands."""

    @abstractmethod
    def share(self) -> tuple[int, Flags] | None:
        """The group that it was dealt into, and the events that it may move; if it has a deal."""

    @abstractmethod
    def drop_share(self) -> None: ...

    @abstractmethod
    def scored(self, timetable: Timetable) -> Individual:
        """A team's joint timetable, with its costs."""

    def after_joining(self, member: Individual) -> None:
        """Hear what the team is to go on with."""

    def immigrate(
        self, population: Population, migrants: Sequence[Individual], replacement: Replacement
    ) -> list[bool]:
        members, parts = population.members, [each for each in migrants if each.part]
        joins = bool(parts and members)
        if joins and self._is_for_teams():
            members[0] = self._join(members[0], parts)
            self.after_joining(members[0])
        return [
            joins if each.part else self._take_in(population, each, replacement)
            for each in migrants
        ]

    def _take_in(
        self, population: Population, migrant: Individual, replacement: Replacement
    ) -> bool:
        self.statistics.note(migrant)
        members = population.members
        if migrant.is_finished and any(member.temperature is not None for member in members):
            return False  # it is cheaper than they are only because it is cold
        if not self.welcomes(migrant):
            return False
        if members and migrant.temperature is not None and self._config.population.recombine:
            migrant = self.cross_migrant(population.fittest(1)[0], migrant)
        return population.admit(migrant, replacement)

    def _is_for_teams(self) -> bool:
        may_share = self._config.population.recombine and self._config.migration.topology != "none"
        return may_share and not self._is_classic and self.is_divisible()

    def _part(self, member: Individual) -> Individual:
        problem, share = self._problem, self.share() if self._team else None
        if (self._team.rank if self._team else self.island) == 0:
            meetings = np.ones(problem.meeting_count, bool)
        elif share is None:
            meetings = np.zeros(problem.meeting_count, bool)
        else:
            meetings = share[1][problem.event_of]
        base, group = (self._base, share[0]) if share else (0, NOWHERE)
        return part_of(problem, member, meetings, self.island, base, group)

    def _join(self, member: Individual, parts: Sequence[Individual]) -> Individual:
        """The timetable to go on with, given every island's part, this one's included."""
        self._leave_team()
        team, timetable, groups = assemble(self._problem, parts, self.island, self._progress)
        if timetable is not None:
            joint = self.scored(timetable)
            self.statistics.note(joint)
            member = replace(joint, temperature=member.temperature, mean_cost=joint.cost)
            self.statistics.counts["crossovers"] += groups > 1
        self._team = team if team and team.size > 1 else None
        return member

    def _leave_team(self) -> None:
        self._team = None
        self.drop_share()

    def _leave_if_deserted(self) -> None:
        """When no parts have come for some epochs, the other islands are lost."""
        if self._team and self._progress > self._team.joined_at + (LONGEST_WAIT + 2) * self._epoch:
            self._leave_team()

    def _team_snapshot(self) -> dict[str, np.ndarray]:
        team = self._team
        return {"team": np.array([self.island, self._base, *astuple(team)] if team else [], float)}

    def _restore_team(self, snapshot: Mapping[str, np.ndarray]) -> None:
        self._team = None
        if len(team := snapshot.get("team", np.zeros(0))):
            island, self._base, rank, size, checksum = map(int, team[:-1])
            self._team = Team(rank, size, checksum, float(team[-1]))
            if island != self.island:
                self._leave_team()
