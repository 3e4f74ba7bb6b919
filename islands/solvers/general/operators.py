"""The general solver's operators: a search for feasibility, then annealing."""

import math
from dataclasses import replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.evolve.individual import Individual, pack_individuals, unpack_individuals
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.annealing import Annealing
from islands.solvers.general.cooling import Cooling
from islands.solvers.general.local_search import LocalSearch
from islands.solvers.general.placing import place_further
from islands.solvers.rooms.numbering import numbered

# For planning a timed run. It is assumed, not measured, so that all islands make the same plan.
_STEPS_PER_SECOND = 4_000_000
_LONGEST_STRETCH = 300_000  # steps; brief enough to stop promptly
_STEPS_PER_ITEM = 10  # in a stretch, for each meeting and enrolment: hides the cost of loading it
_STEPS_PER_SCHEDULE = 11  # and for each of these, however short the stretch is meant to be
_STRETCHES, _STRETCHES_AT_WORST = 200, 80  # in a run, at least
_STRETCHES_IN_QUENCH = 8
_STRETCHES_WHILE_WARMING = 1000  # in a run; the temperature changes quickly then
_GIVE_UP = 0.95  # of the budget; what remains goes to the soft cost of the fullest timetable
_LIKE_TEMPERATURES = 1.25
# The least penalty, over the hottest useful temperature: its range, and where it starts.
_STRICTNESS, _FIRST_STRICTNESS = (8.0, 4000.0), 100.0
_STRICTER, _LAXER = 2.0, 0.8  # after a stretch that was seldom feasible, and after any other
_FEASIBLE_SHARE = 0.3
_PATIENCE = 10  # stretches without a feasible timetable, before something else is tried
_FROZEN = 100  # a cost this many times the temperature is never paid
# Shares of the steps. While crossover has had more, the elite are left alone, and then migrants are
# only selected. Quenched timetables are far apart, so crossing them pays least.
_MOST_FOR_ELITE, _MOST_FOR_MIGRANTS = 0.03, 0.15
# How far a timetable that is built on is warmed: this share of the way to a random one's cost.
# Added time that is several times what has been spent takes it as many times further.
_WARMED = 0.012
_MUTATED = 0.02  # of the meetings
_REMEMBERED = 0.006  # of the budget: about how far back a member's mean cost reaches


def _steps_in(budget: Budget) -> float:
    return float(budget.steps or (budget.seconds or 0) * _STEPS_PER_SECOND)


class GeneralOperators(Annealing):
    def __init__(
        self, problem: Problem, config: Config, budget: Budget, seed: np.random.SeedSequence
    ) -> None:
        super().__init__(config)
        self._problem, settings = problem, config.search
        search = self._search = LocalSearch(problem, seed)
        self.statistics.least_cost = search.least_cost
        self._cooling = Cooling(search.scales.curve(settings, search.move_cost, search.scale))
        self._total_steps = _steps_in(budget)
        self._shortest_stretch = _STEPS_PER_SCHEDULE * len(search.state.schedules.profile)
        by_size = _STEPS_PER_ITEM * search.size + self._shortest_stretch
        self._longest_stretch = max(_LONGEST_STRETCH, by_size)
        self._progress = 0.0
        self._strictness, self._infeasible_for = _FIRST_STRICTNESS, 0
        self._has_cooled = False
        self._builds_on = False  # whether the best is waiting to be warmed
        self._quenching: Individual | None = None

    def pace(self, budget: Budget, progress: float) -> None:
        """With another budget it goes on from its temperature, and with more time from a higher."""
        if _steps_in(budget) != self._total_steps and self._cooling.has_begun:
            has_more = _steps_in(budget) * (1 - progress) > self._total_steps * (1 - self._progress)
            self._cooling.begin(progress, self._cooling.position(self._progress), quenches=False)
            self._builds_on, self._quenching = has_more and self._is_complete(self._best), None
        self._total_steps, self._progress = _steps_in(budget), progress

    def welcomes(self, migrant: Individual) -> bool:
        """A colder timetable costs less whatever its merits."""
        temperature = self.statistics.temperature
        if migrant.temperature is None or temperature is None:
            return temperature is None and self._is_complete(migrant)
        return abs(math.log(migrant.temperature / temperature)) < math.log(_LIKE_TEMPERATURES)

    def emigrant(self, member: Individual) -> Individual:
        if self._has_cooled and self.statistics.best is not None:
            return replace(self.statistics.best, temperature=None, mean_cost=None)
        return member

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
        # Outside the budget, so that even the shortest run has a timetable to show.
        search.place(self._longest_stretch)
        return self._after_stretch()

    def adopt(self, timetable: Timetable) -> Individual:
        self._builds_on = True
        return self._search.adopt(numbered(self._problem, timetable))

    def cross(self, first: Individual, second: Individual) -> Individual:
        self.statistics.counts["crossovers"] += 1
        return replace(self._crossed(first, second), temperature=first.temperature)

    def _crossover_is_within(self, share: float) -> bool:
        return self.statistics.counts["crossover_steps"] <= share * self.statistics.steps

    def recombine(self, first: Individual, second: Individual) -> Individual | None:
        has_time = self._has_cooled or self._builds_on
        if not has_time and not self._crossover_is_within(_MOST_FOR_ELITE):
            return None
        fitter, donor = sorted((first, second), key=lambda parent: parent.fitness)
        child = self._crossed(fitter, donor)
        return child if child.fitness < fitter.fitness else fitter

    def cross_migrant(self, member: Individual, migrant: Individual) -> Individual:
        """They had a common ancestor not long ago, so much of what each has gained can be kept."""
        is_affordable = self._crossover_is_within(_MOST_FOR_MIGRANTS)
        if member.mean_cost is None or not is_affordable or not self.difference(member, migrant):
            return migrant
        fitter, donor = sorted((member, migrant), key=lambda parent: parent.selection_key)
        child = self._crossed(fitter, donor)
        self.statistics.note(child)
        self.statistics.counts["crossovers"] += 1
        is_better = child.fitness < min(fitter.fitness, donor.fitness)
        self.statistics.counts["crossovers_improved"] += is_better
        mean_cost = fitter.selection_key[-1] - max(0, fitter.cost - child.cost)
        return replace(child, temperature=member.temperature, mean_cost=mean_cost)

    def _crossed(self, parent: Individual, donor: Individual) -> Individual:
        self._search.load(parent.timetable)
        steps = self._search.recombine(donor.timetable)
        self.statistics.steps += steps
        self.statistics.counts["crossover_steps"] += steps
        return self._search.individual()

    def difference(self, first: Individual, second: Individual) -> int:
        one, other = first.timetable, second.timetable
        meetings = np.count_nonzero((one.slots != other.slots) | (one.rooms != other.rooms))
        return int(meetings) or int(not np.array_equal(one.sections, other.sections))

    def mutate(self, individual: Individual) -> Individual:
        """Leave out a few meetings, which the local search will put back."""
        timetable, rng = individual.timetable, self._search.numpy_rng()
        slots = timetable.slots.copy()
        slots[rng.choice(len(slots), math.ceil(_MUTATED * len(slots)), replace=False)] = NOWHERE
        self._search.load(replace(timetable, slots=slots))
        self.statistics.counts["mutations"] += 1
        return self._search.individual()

    def improve(self, individual: Individual) -> Individual:
        cooling, progress = self._cooling, self._progress
        self.statistics.note(individual)
        if self._builds_on:
            individual = self._begin_warming(individual)
        if cooling.is_warming:
            return self._warm(individual)
        if not self._is_complete(self._best) and progress < _GIVE_UP:
            cooling.cancel()
            return self._place(individual)
        if not cooling.has_begun:
            cooling.begin(progress)
            self._start_afresh()
            individual = self._best
        if (quenched := cooling.quenched(progress)) is not None:
            self._quench(individual, quenched)
            return individual
        if cooling.is_over(progress) and not self._has_cooled:
            self._has_cooled, individual = True, self._best
            self._finish(individual)
        temperature = self.statistics.temperature = cooling.temperature(progress)
        if self._infeasible_for >= _PATIENCE:
            individual, self._infeasible_for = self._best, 0
        return self._anneal(individual, temperature, 1 / _STRETCHES)

    @property
    def _best(self) -> Individual:
        assert self.statistics.best is not None
        return self.statistics.best

    def _begin_warming(self, member: Individual) -> Individual:
        """Gives what to warm: the member if it is still being annealed, or else the best."""
        search, cooling, best = self._search, self._cooling, self._best
        is_annealing = cooling.has_begun and not self._has_cooled
        at_random = search.scales.cost_at_random * self._problem.meeting_count / search.scale
        added = (1 - self._progress) / self._progress if self._has_cooled else 1
        share = _WARMED * max(1, added)
        ceiling = best.cost + share * max(0, search.least_cost + at_random - best.cost)
        position = cooling.position(self._progress) if is_annealing else 1.0
        cooling.warm(self._progress, position, ceiling)
        self._start_afresh()
        return member if is_annealing else best

    def _warm(self, member: Individual) -> Individual:
        """What a start lacks is repaired meanwhile, at less cost than `_place` would."""
        cooling, progress = self._cooling, self._progress
        temperature = self.statistics.temperature = cooling.temperature(progress)
        member = self._anneal(member, temperature, 1 / _STRETCHES_WHILE_WARMING)
        cooling.observe(progress, member.cost if self._is_complete(self._best) else 0)
        return member

    def _place(self, member: Individual) -> Individual:
        """Now and then a copy is placed strictly, in case the problem has no feasible timetable."""
        search, steps = self._search, self._stretch(1 / _STRETCHES)
        search.load(member.timetable)
        self._infeasible_for += 1
        is_strict = member.hard > 0 and self._infeasible_for >= _PATIENCE
        if is_strict:
            steps = search.place_strictly(steps)
        else:
            steps = place_further(search, steps, self.statistics.steps, self._progress)
        self.statistics.steps += steps
        self.statistics.counts["placing_steps"] += steps
        placed = self._after_stretch()
        if is_strict:
            self._infeasible_for = 0
        return member if is_strict and not self._is_complete(placed) else placed

    def _start_afresh(self) -> None:
        self._search.reset_penalties()
        self._builds_on = self._has_cooled = False
        self._quenching, self._infeasible_for = None, 0
        self.statistics.counts["coolings"] += 1

    def _quench(self, member: Individual, share: float) -> None:
        cooling = self._cooling
        temperature = cooling.temperature(self._progress, share)
        length = cooling.quench_length / _STRETCHES_IN_QUENCH
        self._quenching = self._anneal(self._quenching or member, temperature, length)
        if share >= 1:
            self._finish(self._search.incumbent())
            self._quenching = None
            cooling.quenches += 1

    def _finish(self, individual: Individual) -> None:
        if individual.feasible:
            self.statistics.finished.append(individual)

    def _anneal(self, member: Individual, temperature: float, share: float) -> Individual:
        search = self._search
        member = self._with_fewest_changes(member, temperature)
        search.load(member.timetable)
        scale = max(search.scales.hot, temperature, search.move_cost / 4)
        stretch = search.anneal(self._stretch(share), temperature, self._strictness * scale)
        self.statistics.steps += stretch.steps
        self._steer(stretch.feasible_share)
        self.statistics.counts.update(search.take_accepted())
        mean = stretch.mean_cost
        if member.mean_cost is not None:
            remembered = max(stretch.steps, _REMEMBERED * self._total_steps)
            mean += (member.mean_cost - mean) * (1 - stretch.steps / remembered)
        return replace(self._after_stretch(), temperature=temperature, mean_cost=mean)

    def _with_fewest_changes(self, member: Individual, temperature: float) -> Individual:
        """When re-planning, needless changes would stay for good once it is too cold for any."""
        change = self._search.state.change_cost
        excess = (member.cost - self._best.cost) * self._search.scale
        is_frozen = change > _FROZEN * max(temperature, self._search.scales.dearest)
        return self._best if is_frozen and excess > change / 2 else member

    def _steer(self, feasible_share: float) -> None:
        """Passing through infeasible timetables helps, unless the search cannot get back."""
        self._infeasible_for = 0 if feasible_share else self._infeasible_for + 1
        factor = _STRICTER if feasible_share < _FEASIBLE_SHARE else _LAXER
        self._strictness = float(np.clip(self._strictness * factor, *_STRICTNESS))

    def _after_stretch(self) -> Individual:
        """Where the search now stands. The best that it passed is noted."""
        present = self._search.individual()
        if self.statistics.best is None or self._search.may_have_beaten(self.statistics.best):
            self.statistics.note(self._search.incumbent())
        return present

    def _is_complete(self, individual: Individual) -> bool:
        """Whether it lacks only meetings that have nowhere to go."""
        return not individual.hard and individual.unplaced == self._search.unplaceable

    def _stretch(self, share: float) -> int:
        shortest = max(1, min(self._shortest_stretch, self._total_steps / _STRETCHES_AT_WORST))
        return int(np.clip(self._total_steps * share, shortest, self._longest_stretch))

    def snapshot(self) -> dict[str, np.ndarray]:
        figures = self._total_steps, self._progress, self.statistics.temperature, self._strictness
        flags = self._has_cooled, self._builds_on
        counts = self.statistics.least_cost, self._infeasible_for, *flags
        return {
            **self._search.snapshot(),
            **pack_individuals("quenching", [self._quenching] if self._quenching else []),
            "schedule": self._cooling.snapshot(),
            "figures": np.array(figures, float),
            "counts": np.array(counts, np.int64),
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        self._search.restore(snapshot)
        self._quenching = next(iter(unpack_individuals("quenching", snapshot)), None)
        self._cooling.restore(snapshot["schedule"])
        figures = snapshot["figures"].tolist()
        self._total_steps, self._progress, temperature, self._strictness = figures
        self.statistics.temperature = None if math.isnan(temperature) else temperature
        least_cost, self._infeasible_for, has_cooled, builds_on = snapshot["counts"].tolist()
        self.statistics.least_cost = least_cost
        self._has_cooled, self._builds_on = bool(has_cooled), bool(builds_on)
