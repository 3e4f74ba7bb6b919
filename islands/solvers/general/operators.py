"""The general solver's operators: a search for feasibility, then the coolings of a `Plan`."""

import math
from dataclasses import replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.individual import Individual, pack_individuals, unpack_individuals
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.annealing import Annealing
from islands.solvers.general.annealer import STRETCHES, Annealer, steps_in
from islands.solvers.general.breeding import Breeder, difference
from islands.solvers.general.cooling import ALL_QUENCHES, LATE_QUENCHES, Cooling
from islands.solvers.general.plain import PlainSearch, plain_form
from islands.solvers.general.plan import Plan, Stage, Strategy
from islands.solvers.rooms.numbering import numbered

_STRETCHES_IN_COOLING, _STRETCHES_IN_QUENCH = 30, 8  # at least
_STRETCHES_WHILE_WARMING = 1000  # in a run; the temperature changes quickly then
_GIVE_UP = 0.95  # of the budget; what remains goes to the soft cost of the fullest timetable
_LIKE_TEMPERATURES = 1.25
# In the budget's steps for each meeting. With fewer, a founder or a trial would be too poor to use.
_WORTH_BREEDING, _WORTH_DELEGATING = 40_000, 200
_POPULATION = 6
_REHEATED, _POLISHED = (0.1, 0.7), 0.9  # positions on the curve; a child's is drawn from a range
_WORTH_SCORING = 0.01  # the share by which its best must be below the member's cost
_STUCK = 1000  # steps a meeting, after which the other solver is asked to place them
_MOST_FOR_PLACING = 0.3  # of what is left, for it to do so
# How far a timetable that is built on is warmed: this share of the way to a random one's cost.
# Added time that is several times what has been spent takes it as many times further.
_WARMED = 0.012


class GeneralOperators(Annealing):
    def __init__(
        self, problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
    ) -> None:
        super().__init__(problem, config)
        annealer = self._annealer = Annealer(problem, config.search, budget, seed, self.statistics)
        self._search, self._regional = annealer.search, annealer.regional
        self.statistics.least_cost = self._search.least_cost
        self._breeder = Breeder(problem, self._search, self.statistics)
        plain = plain_form(problem, config)
        self._plain = plain and PlainSearch(problem, plain, config)
        self._budget, self._plan, self._cooling = budget, Plan(), Cooling()
        if self._strategy() == Strategy.BREED:
            self.elite_size = _POPULATION
        self._has_cooled = False
        self._builds_on = False  # whether the best is waiting to be warmed
        self._quenching: Individual | None = None

    def _strategy(self) -> Strategy:
        settings = self._config.search
        effort = self._annealer.total_steps / max(1, self._problem.meeting_count)
        is_auto = settings.start_temperature == settings.end_temperature == "auto"
        if not is_auto or self._search.move_cost or self._is_classic:
            return Strategy.CHAIN
        if self._plain and effort >= _WORTH_DELEGATING:
            return Strategy.DELEGATE
        may_breed = self._config.population.recombine and not self._regional
        return Strategy.BREED if may_breed and effort >= _WORTH_BREEDING else Strategy.CHAIN

    def pace(self, budget: Budget, progress: float) -> None:
        """With another budget it goes on from its temperature, and with more time from a higher."""
        annealer, before, planned = self._annealer, self._progress, self._annealer.total_steps
        annealer.total_steps, self._budget, self._progress = steps_in(budget), budget, progress
        if annealer.total_steps == planned:
            return
        was_delegating = self._plain and self._plain.is_running
        if self._plain:
            self._plain.end()
        if self._plan.delegate_again(progress):
            self._begin_next(annealer.best)
        elif self._cooling.has_begun:
            has_more = annealer.total_steps * (1 - progress) > planned * (1 - before)
            self._builds_on = has_more and annealer.is_complete(annealer.best)
            self._plan.begin(progress, Strategy.CHAIN)
            self._begin_long(_POLISHED if was_delegating else self._cooling.position(before), 0)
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
        self._builds_on = True
        return self._search.adopt(numbered(self._problem, timetable))

    def cross(self, first: Individual, second: Individual) -> Individual:
        return replace(self._breeder.cross(first, second), temperature=first.temperature)

    def mutate(self, individual: Individual) -> Individual:
        return self._breeder.mutate(individual)

    def recombine(self, first: Individual, second: Individual) -> Individual | None:
        is_free = self._has_cooled or self._builds_on or self._plan.breeds
        return self._breeder.recombine(first, second, is_free)

    def cross_migrant(self, member: Individual, migrant: Individual) -> Individual:
        return self._breeder.cross_migrant(member, migrant)

    def difference(self, first: Individual, second: Individual) -> int:
        return difference(first, second)

    def improve(self, individual: Individual) -> Individual:
        annealer, cooling, progress = self._annealer, self._cooling, self._progress
        self.statistics.note(individual)
        self.awaits_child = False
        self._leave_if_deserted()
        if self._builds_on:
            individual = self._begin_warming(individual)
        if cooling.is_warming:
            return self._warm(individual)
        if self._plain and self._plain.is_running:
            return self._delegate(self._plain, individual)
        if not annealer.is_complete(annealer.best) and progress < _GIVE_UP:
            return self._place(individual)
        if not cooling.has_begun:
            self._plan.begin(
                progress, self._strategy() if annealer.best.feasible else Strategy.CHAIN
            )
            individual = self._begin_next(annealer.best)
        if (quenched := cooling.quenched(progress)) is not None:
            self._quench(individual, quenched)
            return individual
        share = min(1 / STRETCHES, cooling.length / _STRETCHES_IN_COOLING)
        # A team's cooling ends when its last parts have been joined.
        if cooling.is_over(progress) and not self._has_cooled and not self._team:
            return self._begin_next(self._finish(annealer.finish(individual, share)))
        self.statistics.temperature = annealer.curve.at(position := cooling.position(progress))
        member = individual if self._team else annealer.unless_lost(individual)
        return annealer.anneal(member, position, share, in_team=self._team is not None)

    def _finish(self, individual: Individual) -> Individual:
        if individual.feasible:
            self.statistics.finished.append(replace(individual, temperature=None, mean_cost=None))
        return individual

    def _begin_next(self, last: Individual) -> Individual:
        """Given what the last stage came to, gives what the next starts from."""
        plan, progress, best = self._plan, self._progress, self._annealer.best
        end = plan.advance(progress, last.cost if last.feasible else math.inf, best.cost)
        if end is None:
            self._has_cooled = True
            return best if best.fitness == last.fitness else self._finish(best)
        start, position, quenches, rng = best, 0.0, 0, self._search.numpy_rng()
        if plan.stage == Stage.FOUNDER and self.statistics.counts["coolings"]:
            start = self._annealer.place_anew()
        elif plan.stage == Stage.LONG:
            quenches = LATE_QUENCHES if self.statistics.counts["coolings"] else ALL_QUENCHES
        elif plan.stage == Stage.CHILD:
            position, self.awaits_child = rng.uniform(*_REHEATED), True
        elif plan.stage == Stage.POLISH:
            start, position = last, _POLISHED
        elif plan.stage == Stage.PLAIN and self._plain:
            share, seed = max(end - progress, 1e-6), int(rng.integers(2**32))
            self._plain.begin(best.timetable, self._budget, share, seed, self._has_cooled)
        self._cooling.begin(progress, end, position, quenches)
        self._start_afresh()
        return start

    def _begin_long(self, position: float, quenches: int) -> None:
        """The first cooling of a plan that builds on a timetable."""
        end = self._plan.advance(self._progress, math.inf, math.inf)
        assert end is not None
        self._cooling.begin(self._progress, end, position, quenches)
        self._quenching, self.awaits_child = None, False

    def _start_afresh(self) -> None:
        self._annealer.start_afresh()
        self._builds_on, self._has_cooled, self._quenching = False, False, None
        self.statistics.counts["coolings"] += 1

    def _quench(self, member: Individual, share: float) -> None:
        cooling, member = self._cooling, self._quenching or member
        length = cooling.quench_length / _STRETCHES_IN_QUENCH
        if share < 1:
            position = cooling.quench_position(self._progress, share)
            self._quenching = self._annealer.anneal(member, position, length)
            return
        self._finish(self._annealer.finish(member, length))
        self._quenching = None
        cooling.quenches += 1

    def _begin_warming(self, member: Individual) -> Individual:
        """Gives what to warm: the member if it is still being annealed, or else the best."""
        search, cooling, best = self._search, self._cooling, self._annealer.best
        is_annealing = cooling.has_begun and not self._has_cooled
        at_random = search.scales.cost_at_random * self._problem.meeting_count / search.scale
        added = (1 - self._progress) / self._progress if self._has_cooled else 1
        share = _WARMED * max(1, added)
        ceiling = best.cost + share * max(0, search.least_cost + at_random - best.cost)
        position = cooling.position(self._progress) if is_annealing else 1.0
        cooling.warm(self._progress, position, ceiling)
        self._plan.begin(self._progress, Strategy.CHAIN)
        self._start_afresh()
        return member if is_annealing else best

    def _warm(self, member: Individual) -> Individual:
        """What a start lacks is repaired meanwhile, at less cost than placing would."""
        annealer, position = self._annealer, self._cooling.position(self._progress)
        self.statistics.temperature = annealer.curve.at(position)
        member = annealer.anneal(member, position, 1 / _STRETCHES_WHILE_WARMING)
        cost = member.cost if annealer.is_complete(annealer.best) else 0
        if self._cooling.is_warm(self._progress, cost):
            breeds = self._strategy() == Strategy.BREED and annealer.best.feasible
            self._plan.begin(
                self._progress, Strategy.CHAIN_THEN_BREED if breeds else Strategy.CHAIN
            )
            self._begin_long(position, ALL_QUENCHES)
        return member

    def _place(self, member: Individual) -> Individual:
        """If that takes long, the Kempe-chain solver gets one turn."""
        counts, progress = self.statistics.counts, self._progress
        self._cooling.cancel()
        is_stuck = counts["placing_steps"] > _STUCK * self._problem.meeting_count
        if self._plain and is_stuck and not counts["plain_steps"]:
            share, seed = (
                _MOST_FOR_PLACING * (1 - progress),
                self._search.numpy_rng().integers(2**32),
            )
            self._plain.begin(None, self._budget, share, int(seed), builds_on=False)
            self._cooling.begin(progress, progress + share, 1.0)
            return self._delegate(self._plain, member)
        return self._annealer.place(member, progress)

    def _delegate(self, plain: PlainSearch, member: Individual) -> Individual:
        """One stretch of the Kempe-chain solver's. The member is the best that it has found."""
        annealer, statistics, before = self._annealer, self.statistics, plain.steps
        is_placing = not annealer.is_complete(annealer.best)
        status = plain.advance(self._cooling.share(self._progress))
        assert status.best is not None
        statistics.steps += max(1, status.steps - before)
        statistics.counts["plain_steps"] += max(1, status.steps - before)
        statistics.temperature = status.temperature
        is_over = status.progress >= 1 or status.optimal or (is_placing and status.best.feasible)
        if is_over or status.best.cost < (1 - _WORTH_SCORING) * member.cost:
            member = self._search.adopt(status.best.timetable)
            statistics.note(member)
        if not is_over:
            return member
        plain.end()
        if is_placing:
            self._cooling.cancel()
            return member
        return self._begin_next(member)

    def welcomes(self, migrant: Individual) -> bool:
        """A colder timetable costs less whatever its merits."""
        temperature = self.statistics.temperature
        if self._team or self._plan.stage != Stage.LONG or (self._plain and self._plain.is_running):
            return False
        if migrant.temperature is None or temperature is None:
            return temperature is None and self._annealer.is_complete(migrant)
        return abs(math.log(migrant.temperature / temperature)) < math.log(_LIKE_TEMPERATURES)

    def emigrant(self, member: Individual) -> Individual:
        if self._is_for_teams():
            return self._part(member)
        if self._plan.is_undecided(self._progress):
            return replace(member, temperature=member.temperature or self._annealer.curve.at(0))
        if self._has_cooled or self._plan.stage != Stage.LONG:
            return replace(self._annealer.best, temperature=None, mean_cost=None)
        return member

    def is_divisible(self) -> bool:
        cooling = self._cooling
        is_cooling = cooling.has_begun and not cooling.is_warming and not self._has_cooled
        is_long = self._plan.stage == Stage.LONG and not self._builds_on
        is_complete = is_cooling and self._annealer.is_complete(self._annealer.best)
        return self._regional is not None and is_long and is_complete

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
        if self._cooling.is_over(self._progress + self._epoch / 4):
            self._leave_team()
        elif self._team and self._regional:
            self._base = self._team.base(member.timetable)
            self._search.load(member.timetable)
            self._regional.deal(self._team.rank, self._team.size, self._base)

    def snapshot(self) -> dict[str, np.ndarray]:
        annealer, statistics = self._annealer, self.statistics
        figures = annealer.total_steps, self._progress, statistics.temperature, annealer.strictness
        flags = self._has_cooled, self._builds_on, self.awaits_child
        return {
            **annealer.snapshot(),
            **self._team_snapshot(),
            **(self._plain.snapshot() if self._plain else {}),
            **pack_individuals("quenching", [self._quenching] if self._quenching else []),
            "plan": self._plan.snapshot(),
            "schedule": self._cooling.snapshot(),
            "figures": np.array(figures, float),
            "counts": np.array([statistics.least_cost, annealer.infeasible_for, *flags], np.int64),
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        annealer, statistics = self._annealer, self.statistics
        annealer.restore(snapshot)
        self._restore_team(snapshot)
        if self._plain:
            self._plain.restore(snapshot)
        self._quenching = next(iter(unpack_individuals("quenching", snapshot)), None)
        self._plan.restore(snapshot.get("plan"))
        self._cooling.restore(snapshot["schedule"])
        figures = snapshot["figures"].tolist()
        annealer.total_steps, self._progress, temperature, annealer.strictness = figures
        statistics.temperature = None if math.isnan(temperature) else temperature
        statistics.least_cost, annealer.infeasible_for, *flags = snapshot["counts"].tolist()
        # Older snapshots lack the last flag.
        self._has_cooled, self._builds_on, self.awaits_child = map(bool, [*flags, False][:3])
