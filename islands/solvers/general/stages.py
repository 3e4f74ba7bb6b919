"""An island's way through its budget: placing, and then the stages of a `Plan`."""

import math
from dataclasses import replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.individual import Individual, pack_individuals, unpack_individuals
from islands.model.problem import Problem
from islands.solvers.annealing import GIVE_UP
from islands.solvers.general.annealer import STRETCHES, Annealer, steps_in
from islands.solvers.general.breeding import Breeder
from islands.solvers.general.cooling import ALL_QUENCHES, LATE_QUENCHES, Cooling
from islands.solvers.general.plain import PlainSearch, plain_form
from islands.solvers.general.plan import Plan, Stage, Strategy
from islands.solvers.teams.team import Team

_STRETCHES_IN_COOLING, _STRETCHES_IN_QUENCH = 30, 8  # at least
_STRETCHES_WHILE_WARMING = 1000  # in a run; the temperature changes quickly then
# In the budget's steps for each meeting. With fewer, founders, children or a trial are useless.
_WORTH_FOUNDING, _WORTH_BREEDING, _WORTH_DELEGATING = 100_000, 2000, 200
# Positions on the curve from which a child, a bred timetable and a plain one are cooled.
_REHEATED, _BRED, _POLISHED = (0.1, 0.6), 0.35, 0.9
_LONGEST_CHILD = 25_000  # steps a meeting; a longer run has more children instead
_WORTH_SCORING = 0.01  # the share by which its best must be below the member's cost
_OVERRUN = 0.04  # of an epoch; a stretch that ended just short of it would need another
_UNRELATED = 0.5  # the share of the meetings whose times differ
_STUCK = 1000  # steps a meeting, after which the other solver is asked to place them
_MOST_FOR_PLACING = 0.3  # of what is left, for it to do so
# How far a timetable that is built on is warmed: this share of the way to a random one's cost.
# Added time that is several times what has been spent takes it as many times further.
_WARMED = 0.012


class Stages:
    def __init__(
        self, problem: Problem, config: Config, budget: Budget, annealer: Annealer, is_classic: bool
    ) -> None:
        self._problem, self._config = problem, config
        self._annealer, self._search = annealer, annealer.search
        self._statistics = annealer.statistics
        self.breeder = Breeder(problem, self._search, self._statistics)
        is_auto = config.search.start_temperature == config.search.end_temperature == "auto"
        # Whether the settings, or re-planning, call for one plain cooling.
        self._is_prescribed = bool(not is_auto or self._search.move_cost or is_classic)
        plain = plain_form(problem, config)
        self._plain = PlainSearch(problem, plain, config) if plain else None
        self._budget, self.progress = budget, 0.0
        self.plan, self.cooling = Plan(), Cooling()
        self.has_cooled = False
        self.builds_on = False  # whether the best is waiting to be warmed
        self._quenching: Individual | None = None

    @property
    def is_delegating(self) -> bool:
        return self._plain is not None and self._plain.is_running

    @property
    def refines_best(self) -> bool:
        """Whether children follow a long cooling, whose result no other member comes near."""
        return (self.plan.strategy, self.plan.stage) == (Strategy.CHAIN_THEN_BREED, Stage.CHILD)

    def is_one_group(self, first: Individual, second: Individual) -> bool:
        """Whether the two are so unlike that crossing them would take seconds, and give nothing.

        In a nearly plain problem every meeting bears on its students' whole days.
        """
        if self._plain is None or self._annealer.regional:
            return False
        return bool((first.timetable.slots != second.timetable.slots).mean() > _UNRELATED)

    def strategy(self) -> Strategy:
        if self._is_prescribed or not self._problem.meeting_count:
            return Strategy.CHAIN
        effort = self._annealer.total_steps / self._problem.meeting_count
        if self._plain and effort >= _WORTH_DELEGATING:
            return Strategy.DELEGATE
        if not self._config.population.recombine or effort < _WORTH_BREEDING:
            return Strategy.CHAIN
        has_founders = effort >= _WORTH_FOUNDING and not self._annealer.regional
        return Strategy.BREED if has_founders else Strategy.CHAIN_THEN_BREED

    def pace(self, budget: Budget, progress: float) -> bool:
        """Say whether the budget is new.

        It then goes on from its temperature, and with more time from a higher.
        """
        annealer, before, planned = self._annealer, self.progress, self._annealer.total_steps
        annealer.total_steps, self._budget, self.progress = steps_in(budget), budget, progress
        if annealer.total_steps == planned:
            return False
        was_delegating = self.is_delegating
        if self._plain:
            self._plain.end()
        if self.plan.delegate_again(progress):
            self._begin_next(annealer.best)
        elif self.cooling.has_begun:
            has_more = annealer.total_steps * (1 - progress) > planned * (1 - before)
            self.builds_on = has_more and annealer.is_complete(annealer.best)
            self._plan_anew(Strategy.CHAIN)
            self._begin_long(_POLISHED if was_delegating else self.cooling.position(before), 0)
        return True

    def advance(self, individual: Individual, team: Team | None, until: float) -> Individual:
        """One stretch of whatever is due. In a timed run, a team's next exchange is at `until`."""
        annealer, cooling, progress = self._annealer, self.cooling, self.progress
        in_team = team is not None
        if self.builds_on:
            individual = self._begin_warming(individual)
        if cooling.is_warming:
            return self._warm(individual)
        if self._plain and self._plain.is_running:
            return self._delegate(self._plain, individual)
        if not annealer.is_complete(annealer.best) and progress < GIVE_UP:
            return self._place(individual)
        if not cooling.has_begun:
            strategy = self.strategy() if annealer.best.feasible else Strategy.CHAIN
            self.plan.begin(progress, strategy, may_discount=not self._is_prescribed)
            individual = self._begin_next(annealer.best)
        is_new = individual.temperature is None and not self.has_cooled
        if is_new and self.plan.stage == Stage.CHILD:
            cooling.postpone(progress)  # the last child has been recombined in this one's time
        if team and team.rank and cooling.quenched(progress) is not None:
            self._end_quench()  # they all have one timetable, and the first island quenches it
        if (quenched := cooling.quenched(progress)) is not None:
            self._quench(individual, quenched)
            return individual
        share = min(1 / STRETCHES, cooling.length / _STRETCHES_IN_COOLING)
        # A team's cooling ends when its last parts have been joined.
        if cooling.is_over(progress) and not self.has_cooled and not in_team:
            return self._begin_next(self._finish(annealer.finish(individual, share)))
        if in_team and self._budget.steps is None:
            share = min(share, self._steps_until(until))
        member = individual if in_team else annealer.unless_lost(individual)
        position = cooling.position(progress)
        member = annealer.anneal(member, position, share, self.plan.discounts, in_team)
        self._statistics.temperature = member.temperature
        return member

    def _steps_until(self, exchange: float) -> float:
        """As a share of the planned steps. A longer stretch would keep the team waiting."""
        speed = self._statistics.steps / self.progress / self._annealer.total_steps
        return speed * (exchange - self.progress + _OVERRUN * self._config.migration.interval)

    def _finish(self, individual: Individual) -> Individual:
        if individual.feasible:
            self._statistics.finished.append(replace(individual, temperature=None, mean_cost=None))
        return individual

    def _begin_next(self, last: Individual) -> Individual:
        """Given what the last stage came to, gives what the next starts from."""
        plan, progress, best = self.plan, self.progress, self._annealer.best
        has_bred = plan.stage == Stage.CHILD
        end = plan.advance(progress, last.cost if last.feasible else math.inf, best.cost)
        self._release()
        if end is None:
            self.has_cooled = True
            return best if best.fitness == last.fitness else self._finish(best)
        start, position, quenches, rng = best, 0.0, 0, self._search.numpy_rng()
        if plan.stage == Stage.FOUNDER and self._statistics.counts["coolings"]:
            start = self._annealer.place_anew()
        elif plan.stage == Stage.LONG and has_bred:
            position = _BRED
        elif plan.stage == Stage.LONG:
            quenches = LATE_QUENCHES if self._statistics.counts["coolings"] else ALL_QUENCHES
        elif plan.stage == Stage.CHILD:
            position, end = rng.uniform(*_REHEATED), progress + self._await_child(end - progress)
        elif plan.stage == Stage.POLISH:
            start, position = last, _POLISHED
        elif plan.stage == Stage.PLAIN and self._plain:
            share, seed = max(end - progress, 1e-6), int(rng.integers(2**32))
            self._plain.begin(best.timetable, self._budget, share, seed, self.has_cooled)
        self.cooling.begin(progress, end, position, quenches)
        self._start_afresh()
        return start

    def _await_child(self, most: float) -> float:
        """Gives its share of the budget."""
        self._statistics.awaits_child, total = True, self._annealer.total_steps
        share = min(most, _LONGEST_CHILD * self._problem.meeting_count / total)
        if self.refines_best:
            share *= self.breeder.confine(share * total)
            self._annealer.confine_to(self.breeder.neighbourhood)
        return share

    def _plan_anew(self, strategy: Strategy) -> None:
        """A member that is still being annealed keeps its discount."""
        self.plan.begin(self.progress, strategy, self.plan.discounts and not self.has_cooled)
        self._release()

    def _release(self) -> None:
        """From the neighbourhood of the last child."""
        self.breeder.forget_neighbourhood()
        self._annealer.confine_to(None)

    def _begin_long(self, position: float, quenches: int) -> None:
        """The first cooling of a plan that builds on a timetable."""
        end = self.plan.advance(self.progress, math.inf, math.inf)
        assert end is not None
        self.cooling.begin(self.progress, end, position, quenches)
        self._quenching, self._statistics.awaits_child = None, False

    def _start_afresh(self) -> None:
        self._annealer.start_afresh()
        self.builds_on, self.has_cooled, self._quenching = False, False, None
        self._statistics.counts["coolings"] += 1

    def _quench(self, member: Individual, share: float) -> None:
        cooling, member = self.cooling, self._quenching or member
        length = cooling.quench_length / _STRETCHES_IN_QUENCH
        if share < 1:
            position = cooling.quench_position(self.progress, share)
            self._quenching = self._annealer.anneal(member, position, length, self.plan.discounts)
            return
        self._finish(self._annealer.finish(member, length))
        self._end_quench()

    def _end_quench(self) -> None:
        self._quenching = None
        self.cooling.quenches += 1

    def _begin_warming(self, member: Individual) -> Individual:
        """Gives what to warm: the member if it is still being annealed, or else the best."""
        search, cooling, best = self._search, self.cooling, self._annealer.best
        is_annealing = cooling.has_begun and not self.has_cooled
        at_random = search.scales.cost_at_random * self._problem.meeting_count / search.scale
        added = (1 - self.progress) / self.progress if self.has_cooled else 1
        share = _WARMED * max(1, added)
        ceiling = best.cost + share * max(0, search.least_cost + at_random - best.cost)
        position = cooling.position(self.progress) if is_annealing else 1.0
        cooling.warm(self.progress, position, ceiling)
        self._plan_anew(Strategy.CHAIN)
        self._start_afresh()
        return member if is_annealing else best

    def _warm(self, member: Individual) -> Individual:
        """What a start lacks is repaired meanwhile, at less cost than placing would."""
        annealer, position = self._annealer, self.cooling.position(self.progress)
        share = 1 / _STRETCHES_WHILE_WARMING
        member = annealer.anneal(member, position, share, self.plan.discounts)
        self._statistics.temperature = member.temperature
        cost = member.cost if annealer.is_complete(annealer.best) else 0
        if self.cooling.is_warm(self.progress, cost):
            breeds = self.strategy().breeds and annealer.best.feasible
            self._plan_anew(Strategy.CHAIN_THEN_BREED if breeds else Strategy.CHAIN)
            self._begin_long(position, ALL_QUENCHES)
        return member

    def _place(self, member: Individual) -> Individual:
        """If that takes long, the Kempe-chain solver gets one turn."""
        counts, progress = self._statistics.counts, self.progress
        self.cooling.cancel()
        is_stuck = counts["placing_steps"] > _STUCK * self._problem.meeting_count
        if self._plain and is_stuck and not counts["plain_steps"]:
            share = _MOST_FOR_PLACING * (1 - progress)
            seed = self._search.numpy_rng().integers(2**32)
            self._plain.begin(None, self._budget, share, int(seed), builds_on=False)
            self.cooling.begin(progress, progress + share, 1.0)
            return self._delegate(self._plain, member)
        return self._annealer.place(member, progress)

    def _delegate(self, plain: PlainSearch, member: Individual) -> Individual:
        """One stretch of the Kempe-chain solver's. The member is the best that it has found."""
        annealer, statistics, before = self._annealer, self._statistics, plain.steps
        is_placing = not annealer.is_complete(annealer.best)
        status = plain.advance(self.cooling.share(self.progress))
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
            self.cooling.cancel()
            return member
        return self._begin_next(member)

    def snapshot(self) -> dict[str, np.ndarray]:
        annealer, statistics = self._annealer, self._statistics
        figures = annealer.total_steps, self.progress, statistics.temperature, annealer.strictness
        flags = self.has_cooled, self.builds_on
        return {
            **(self._plain.snapshot() if self._plain else {}),
            **pack_individuals("quenching", [self._quenching] if self._quenching else []),
            **self.breeder.snapshot(),
            "plan": self.plan.snapshot(),
            "schedule": self.cooling.snapshot(),
            "figures": np.array(figures, float),
            "counts": np.array([statistics.least_cost, annealer.infeasible_for, *flags], np.int64),
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        annealer, statistics = self._annealer, self._statistics
        if self._plain:
            self._plain.restore(snapshot)
        self._quenching = next(iter(unpack_individuals("quenching", snapshot)), None)
        self.breeder.restore(snapshot)
        annealer.confine_to(self.breeder.neighbourhood)
        self.plan.restore(snapshot.get("plan"))
        self.cooling.restore(snapshot["schedule"])
        figures = snapshot["figures"].tolist()
        annealer.total_steps, self.progress, temperature, annealer.strictness = figures
        statistics.temperature = None if math.isnan(temperature) else temperature
        statistics.least_cost, annealer.infeasible_for, *flags = snapshot["counts"].tolist()
        self.has_cooled, self.builds_on = map(bool, flags[:2])
