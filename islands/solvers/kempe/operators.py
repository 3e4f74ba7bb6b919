"""The default operators: ejection until everything is placed, then annealing."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from islands.budget import Budget
from islands.evolve.individual import Individual
from islands.evolve.operators import Operators
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.search_settings import SearchSettings
from islands.solvers.kempe.cooling import Schedule
from islands.solvers.kempe.local_search import LocalSearch, Outcome
from islands.solvers.kempe.placing import place_waiting
from islands.solvers.kempe.relaxation import Relaxation
from islands.solvers.kempe.temperatures import cooling_curve

# For planning a timed run. It is assumed, not measured, so that all islands make the same plan.
_STEPS_PER_SECOND = 4_000_000
_STEPS_PER_MEMBER = 1_000_000  # a meeting; the population is the cube root of the budget in these
_LARGEST_POPULATION = 16
_STRETCHES = 100  # in a cooling, at least, for each member
_GIVE_UP = 0.95  # of the budget; what remains goes to the soft cost of the fullest timetable
_LIKE_TEMPERATURES = 1.5
_CLOSING = 0.1  # of a cooling, for those left out to get back in after the relaxation
_MUTATED = 0.02  # of the meetings


class AnnealingOperators(Operators):
    def __init__(
        self,
        problem: Problem,
        settings: SearchSettings,
        budget: Budget,
        seed: np.random.SeedSequence,
    ) -> None:
        self.steps = 0
        self.counts: Counter[str] = Counter()
        self._problem, self._generation = problem, settings.generation
        self._search = LocalSearch(problem, settings.kempe_chains, seed)
        self._relaxation = Relaxation(self._search)
        rate = _STEPS_PER_SECOND / self._search.slowness
        self._total_steps = budget.steps or (budget.seconds or 0) * rate
        effort = self._total_steps / max(100, problem.meeting_count)
        members = math.cbrt(effort / _STEPS_PER_MEMBER)
        self.population_size = int(np.clip(members, 1, _LARGEST_POPULATION))
        self._schedule = self._plan(settings, effort)
        self._progress = self._last_birth = 0.0
        # Enough to hide the cost of loading a member, and brief enough to stop promptly.
        self._longest_stretch = max(round(rate / 40), 2 * problem.meeting_count)

    def _plan(self, settings: SearchSettings, effort: float) -> Schedule:
        # Left-out meetings would come back anywhere, and so undo an earlier timetable.
        may_relax = self._problem.previous is None and self._problem.meeting_count > 0
        loosening = settings.loosening if may_relax else 0
        curve = cooling_curve(
            self._problem, self._search.costs.preferences.move_cost, loosening > 0
        )
        start, end = settings.start_temperature, settings.end_temperature
        if start == end == "auto":
            return Schedule(curve, effort, loosening)
        ends = curve[0] if start == "auto" else start, curve[-1] if end == "auto" else end
        return Schedule(np.array(ends), None, loosening)

    def pace(self, progress: float) -> None:
        self._progress = progress

    def child_is_due(self) -> bool:
        if self._progress < self._last_birth + self._generation:
            return False
        self._last_birth = self._progress
        return True

    def welcomes(self, migrant: Individual) -> bool:
        """A colder timetable costs less whatever its merits, and would end a fresh cooling."""
        if migrant.temperature is None or self.temperature is None:
            return True
        return abs(math.log(migrant.temperature / self.temperature)) < math.log(_LIKE_TEMPERATURES)

    def rehearse(self) -> None:
        super().rehearse()
        self._relaxation.anneal(steps=1, temperature=1.0, share=0.0)

    def create(self) -> Individual:
        if self.best is not None:
            return self.best  # the heat will soon make it another
        search, previous = self._search, self._problem.previous
        search.load((previous or Timetable.empty(len(search.people))).slots)
        if previous is not None and self._problem.weights.moved == "auto":
            untouched = search.individual()
            if untouched.feasible:
                self.least_cost = untouched.cost  # any gain would take a move
                self.note(untouched)
        # Outside the budget, so that even the shortest run has a timetable to show.
        self._place(2 * self._longest_stretch)
        return search.individual()

    def cross(self, first: Individual, second: Individual) -> Individual:
        """Some whole days of the first, and the rest of the second wherever it still fits."""
        week, slots = self._problem.week, first.timetable.slots
        chosen = self._random().random(len(week.days)) < 0.5
        inherited = (slots != NOWHERE) & chosen[week.day[slots]]
        self._search.load(np.where(inherited, slots, second.timetable.slots), inherited)
        return self._repaired("crossovers", first)

    def mutate(self, individual: Individual) -> Individual:
        """Take out a few meetings, and put them back anywhere."""
        slots = individual.timetable.slots.copy()
        count = math.ceil(_MUTATED * len(slots))
        slots[self._random().choice(len(slots), count, replace=False)] = NOWHERE
        self._search.load(slots)
        return self._repaired("mutations", individual)

    def _repaired(self, operator: str, parent: Individual) -> Individual:
        self.steps += self._place(self._longest_stretch, hurried=True)
        child = self._search.individual()
        viable = child.unplaced <= parent.unplaced
        self.counts[operator if viable else f"{operator}_failed"] += 1
        return child if viable else parent

    def _random(self) -> np.random.Generator:
        """Drawn from the kernels' generator, so that there is only one to save."""
        random = np.random.default_rng(int(self._search.rng[0]) % 2**64)
        self._search.rng[0] = random.integers(2**63)
        return random

    def improve(self, individual: Individual) -> Individual:
        search = self._search
        self.note(individual)
        assert self.best is not None
        if not self._is_complete(self.best) and self._progress < _GIVE_UP:
            search.load(individual.timetable.slots)
            self.steps += self._place(self._stretch(1.0))
            return search.individual()
        temperature = self.temperature = self._schedule.temperature(self._progress)
        if (individual.temperature or math.inf) * _LIKE_TEMPERATURES < temperature:
            individual = self._starter(individual, self.best)
        stretch = self._anneal(individual, self.best, temperature)
        self.steps += stretch.steps
        self.counts.update(search.take_counts())
        self._schedule.observe(self._progress, temperature, stretch.mean_cost)
        self.counts["coolings"] = self._schedule.coolings
        improved = search.individual(stretch.cost)
        if stretch.incumbent is not None:
            search.load(stretch.incumbent)
            self.note(search.individual())
        return replace(improved, temperature=temperature, mean_cost=stretch.mean_cost)

    def _starter(self, member: Individual, best: Individual) -> Individual:
        """Most coolings start from scratch if they can: a settled timetable may never melt."""
        search = self._search
        if self._schedule.refines:
            return best
        if self._problem.previous is not None or self._progress >= _GIVE_UP:
            return member
        search.load(Timetable.empty(len(search.people)).slots)
        search.unplaced.forget(0)
        if self._schedule.relaxed and self._is_complete(best):
            self._relaxation.reset()
            return search.individual()
        self.steps += self._place(3 * self._longest_stretch, hurried=True)
        fresh = search.individual()
        return fresh if self._is_complete(fresh) else member

    def _anneal(self, member: Individual, best: Individual, temperature: float) -> Outcome:
        search, schedule = self._search, self._schedule
        steps, share = self._stretch(schedule.end - schedule.start), schedule.share(self._progress)
        relaxed = schedule.relaxed
        is_open = share < relaxed
        is_closing = relaxed and not self._is_complete(member) and share < relaxed + _CLOSING
        if self._is_complete(best) and (is_open or is_closing):
            search.load(member.timetable.slots)
            return self._relaxation.anneal(steps, temperature, share / relaxed)
        if self._is_complete(best) and not self._is_complete(member):
            search.load(member.timetable.slots)
            self.steps += self._place(3 * self._longest_stretch, hurried=True)
            member = search.individual()
        if self._is_left_behind(member, best, temperature):
            member = best
        search.load(member.timetable.slots)
        return search.anneal(steps, temperature, search.recount(), best.cost)

    def _is_complete(self, individual: Individual) -> bool:
        """Whether it leaves out only meetings that have nowhere to go."""
        return individual.unplaced == np.count_nonzero(~self._search.placeable)

    def _is_left_behind(self, member: Individual, best: Individual, temperature: float) -> bool:
        """Whether it lacks something that annealing can no longer win back."""
        if member.fitness[:3] > best.fitness[:3]:
            return True
        move_cost = self._search.costs.preferences.move_cost
        moves_are_frozen = self._problem.previous is not None and move_cost > 100 * temperature
        return moves_are_frozen and member.cost - best.cost > move_cost / 2

    def _stretch(self, share: float) -> int:
        steps = self._total_steps * share / _STRETCHES / self.population_size
        return int(np.clip(steps, 1, self._longest_stretch))

    def _place(self, steps: int, hurried: bool = False) -> int:
        """Work on the loaded timetable, and give the steps taken."""
        search = self._search
        taken, fullest = place_waiting(search, steps, hurried)
        self.counts["placing_steps"] += taken
        current = search.in_problem_order(search.state.slots)
        if not np.array_equal(fullest, current):
            search.load(fullest)
            self.note(search.individual())
            search.load(current)
        return taken

    def snapshot(self) -> dict[str, np.ndarray]:
        unplaced = self._search.unplaced
        return {
            "stream": self._search.rng.copy(),
            "weight": unplaced.weight.copy(),
            "clock": unplaced.clock.copy(),
            "schedule": self._schedule.snapshot(),
            "heat": np.array([self._last_birth, self._relaxation.penalty, self.temperature], float),
            "least_cost": np.array([self.least_cost]),
        }

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        self._search.rng[:] = snapshot["stream"]
        self._search.unplaced.weight[:] = snapshot["weight"]
        self._search.unplaced.clock[:] = snapshot["clock"]
        self._schedule.restore(snapshot["schedule"])
        self._last_birth, self._relaxation.penalty, temperature = snapshot["heat"].tolist()
        self.temperature = None if math.isnan(temperature) else temperature
        self.least_cost = int(snapshot["least_cost"][0])
