"""Stretches of local search, each brief enough for a run to stop promptly."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import SearchSettings
from islands.evolve.individual import Individual
from islands.evolve.statistics import Statistics
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general.cooling import Curve, conflicts_share
from islands.solvers.general.kernels.state import Focus
from islands.solvers.general.local_search import LocalSearch, Stretch
from islands.solvers.general.lowering.focus import focus_on
from islands.solvers.general.phases import FULL_WEEKS, IMPROVING
from islands.solvers.general.placing import place_further
from islands.solvers.general.regional import regional_search
from islands.solvers.general.strictness import FIRST_STRICTNESS, steered

# For planning a timed run. It is assumed, not measured, so that all islands make the same plan.
_STEPS_PER_SECOND = 4_000_000
_LONGEST_STRETCH = 300_000  # steps
_STEPS_PER_ITEM = 10  # in a stretch, for each meeting and enrolment: hides the cost of loading it
_STEPS_PER_SCHEDULE = 11  # and for each of these, however short the stretch is meant to be
STRETCHES, _STRETCHES_AT_WORST = 200, 80  # in a run, at least
_PATIENCE = 10  # stretches without a feasible timetable, before something else is tried
_FROZEN = 100  # a cost this many times the temperature is never paid
_FULL = 0.12  # with fewer shifts than this for each swap, people have hardly a free period
_REMEMBERED = 0.006  # of the budget: about how far back a member's mean cost reaches


def steps_in(budget: Budget) -> float:
    return float(budget.steps or (budget.seconds or 0) * _STEPS_PER_SECOND)


class Annealer:
    """It adds its steps, its counts and any new best timetable to the island's statistics."""

    def __init__(
        self,
        problem: Problem,
        settings: SearchSettings,
        budget: Budget,
        seed: np.random.SeedSequence,
        statistics: Statistics,
    ) -> None:
        self.statistics, self.total_steps = statistics, steps_in(budget)
        search = self.search = LocalSearch(problem, seed)
        self.curve = Curve(search.scales.curve(settings, search.move_cost, search.scale))
        self.regional = regional_search(problem, search, settings)
        self._shortest_stretch = _STEPS_PER_SCHEDULE * len(search.state.schedules.profile)
        by_size = _STEPS_PER_ITEM * search.size + self._shortest_stretch
        self._longest_stretch = max(_LONGEST_STRETCH, by_size)
        self.strictness, self.infeasible_for = FIRST_STRICTNESS, 0
        self._focus: Focus | None = None

    @property
    def best(self) -> Individual:
        assert self.statistics.best is not None
        return self.statistics.best

    @property
    def _has_full_weeks(self) -> bool:
        return self.statistics.counts["shifts"] < _FULL * self.statistics.counts["swaps"]

    @property
    def is_divisible(self) -> bool:
        """Full weeks change only by long chains, which would end at other regions' meetings."""
        if self.regional is None or (self.regional.is_tangled and self._has_full_weeks):
            return False
        return self.is_complete(self.best)

    def is_complete(self, individual: Individual) -> bool:
        """Whether it lacks only meetings that have nowhere to go."""
        return not individual.hard and individual.unplaced == self.search.unplaceable

    def place_first(self) -> Individual:
        """From what is loaded. It is outside the budget, so that every run has a timetable."""
        self.search.place(self._longest_stretch)
        return self._after_stretch()

    def place(self, member: Individual, progress: float) -> Individual:
        """Now and then a copy is placed strictly, in case the problem has no feasible timetable."""
        search, statistics, steps = self.search, self.statistics, self._stretch(1 / STRETCHES)
        search.load(member.timetable)
        self.infeasible_for += 1
        is_strict = member.hard > 0 and self.infeasible_for >= _PATIENCE
        if is_strict:
            steps = search.place_strictly(steps)
        else:
            steps = place_further(search, steps, statistics.steps, progress)
        self._count_placing(steps)
        placed = self._after_stretch()
        if is_strict:
            self.infeasible_for = 0
        return member if is_strict and not self.is_complete(placed) else placed

    def place_anew(self) -> Individual:
        """An unrelated complete timetable; or the best, if one stretch does not find any.

        Heat alone is not enough: meetings that hard rules tie together may never move.
        """
        search, best = self.search, self.best.timetable
        search.load(Timetable.empty(len(best.slots)))
        search.reset_penalties()
        self._count_placing(search.place(self._stretch(1 / STRETCHES)))
        placed = search.individual()
        return placed if self.is_complete(placed) else self.best

    def _count_placing(self, steps: int) -> None:
        self.statistics.steps += steps
        self.statistics.counts["placing_steps"] += steps

    def confine_to(self, meetings: Flags | None) -> None:
        """Until further notice, all other meetings are held still. None stands for no limit."""
        self._focus = None if meetings is None else focus_on(self.search.state, meetings)

    def start_afresh(self) -> None:
        self.search.reset_penalties()
        self.infeasible_for = 0

    def unless_lost(self, member: Individual) -> Individual:
        """The member, or the best if the member has long been infeasible."""
        if self.infeasible_for < _PATIENCE:
            return member
        self.infeasible_for = 0
        return self.best

    def anneal(
        self,
        member: Individual,
        position: float,
        share: float,
        discounts: bool = False,
        in_team: bool = False,
    ) -> Individual:
        """For about this share of the budget, at a place on the curve.

        A discount on students' conflicts lowers the temperature by as much.
        """
        search, temperature = self.search, self.curve.at(position)
        member = self._with_fewest_changes(member, temperature)
        search.load(member.timetable)
        search.take_accepted()  # those made in placing are not counted
        search.improving = FULL_WEEKS if self._has_full_weeks else IMPROVING
        with search.discounted(conflicts_share(position) if discounts else 1) as factor:
            stretch = self._anneal_loaded(self._stretch(share), position, factor, in_team)
        self.statistics.steps += stretch.steps
        self.statistics.counts.update(search.take_accepted())
        self.infeasible_for = 0 if stretch.feasible_share else self.infeasible_for + 1
        mean = stretch.mean_cost
        if member.mean_cost is not None:
            remembered = max(stretch.steps, _REMEMBERED * self.total_steps)
            mean += (member.mean_cost - mean) * (1 - stretch.steps / remembered)
        return replace(self._after_stretch(), temperature=factor * temperature, mean_cost=mean)

    def _anneal_loaded(self, steps: int, position: float, factor: float, in_team: bool) -> Stretch:
        """`factor` is on the curve's temperatures."""
        search, temperature = self.search, self.curve.at(position)
        if self.regional and self._focus is None and (in_team or self.is_divisible):
            return self.regional.sweep(steps, position, factor, in_team)
        scale = max(search.scales.hot, temperature, search.move_cost / 4)
        heat = factor * temperature, factor * self.strictness * scale
        if self._focus is None:
            stretch = search.anneal(steps, *heat)
        else:
            stretch = search.anneal_part(self._focus, search.state.rooms.closed, steps, *heat)
            search.recount()
        self.strictness = steered(self.strictness, stretch.feasible_share)
        return stretch

    def finish(self, member: Individual, share: float) -> Individual:
        """The best timetable of one last, cold stretch."""
        self.anneal(member, 1.0, share)
        return self.search.incumbent()

    def _with_fewest_changes(self, member: Individual, temperature: float) -> Individual:
        """When re-planning, needless changes would stay for good once it is too cold for any."""
        change = self.search.state.change_cost
        excess = (member.cost - self.best.cost) * self.search.scale
        is_frozen = change > _FROZEN * max(temperature, self.search.scales.dearest)
        return self.best if is_frozen and excess > change / 2 else member

    def _after_stretch(self) -> Individual:
        """Where the search now stands. The best that it passed is noted."""
        present, best = self.search.individual(), self.statistics.best
        if best is None or self.search.may_have_beaten(best):
            self.statistics.note(self.search.incumbent())
        self.statistics.note(present)
        return present

    def _stretch(self, share: float) -> int:
        shortest = max(1, min(self._shortest_stretch, self.total_steps / _STRETCHES_AT_WORST))
        return int(np.clip(self.total_steps * share, shortest, self._longest_stretch))

    def snapshot(self) -> dict[str, np.ndarray]:
        return self.search.snapshot() | (self.regional.snapshot() if self.regional else {})

    def restore(self, snapshot: Mapping[str, np.ndarray]) -> None:
        self.search.restore(snapshot)
        if self.regional:
            self.regional.restore(snapshot)
