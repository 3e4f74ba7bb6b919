"""Taking a timetable through the schedule's coolings, a short stretch at a time."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config, SearchSettings
from islands.evolve.individual import Individual
from islands.evolve.statistics import Statistics
from islands.model.arrays import Integers
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.jit.rng import new_rng
from islands.solvers.kempe.cooling import SHORTEST_TEST, Mobility, Schedule, temperature_at
from islands.solvers.kempe.local_search import LocalSearch
from islands.solvers.kempe.placing import place_waiting
from islands.solvers.kempe.regional import RegionalSearch, first_partition, is_large
from islands.solvers.kempe.relaxation import Relaxation
from islands.solvers.kempe.temperatures import cooling_curve

LIKE_TEMPERATURES = 1.5  # two temperatures are alike if they differ by less than this factor

# For planning a timed run. It is assumed, not measured, so that all islands make the same plan.
_STEPS_PER_SECOND = 4_000_000
_MEASURED_FROM = 0.03  # of the budget
_SLOWEST = 0.05  # of the assumed speed
_STRETCHES = 100  # in a cooling, at least, for each member
_SWEEPS, _FEWEST_SWEEPS = 100, 4  # over the regions, in a cooling
_WORTH_LOADING = 15_000  # steps in a visit to a region, which hide the cost of loading it
_CLOSING = 0.1  # of a cooling, for those left out to get back in after the relaxation
# A test counts the meetings that have changed day, as a share of those that would between unrelated
# timetables. The first starts from a careless timetable, which is easier to leave.
_TRAPPED_AT_FIRST, _TRAPPED_LATER = 0.9, 0.55
_FREE = 0.78  # counted in people, since it is the large meetings that stick


class Annealer:
    """It adds its steps, its counts and any new best timetable to the island's statistics."""

    def __init__(
        self,
        problem: Problem,
        config: Config,
        budget: Budget,
        seed: np.random.SeedSequence,
        statistics: Statistics,
        may_breed: bool,
    ) -> None:
        self._problem, self._settings, self._statistics = problem, config.search, statistics
        self._epoch = config.migration.interval
        self._members = 1 if config.population.size == "auto" else config.population.size
        self.search = LocalSearch(problem, config.search.kempe_chains, new_rng(seed))
        self.relaxation = Relaxation(self.search)
        partition = first_partition(problem, self.search)
        self._rate = _STEPS_PER_SECOND / self.search.slowness(fast_path=partition is not None)
        # Enough to hide the cost of loading a member, and brief enough to stop promptly.
        whole_rate = _STEPS_PER_SECOND / self.search.slowness()
        self.longest_stretch = max(round(whole_rate / 40), 2 * problem.meeting_count)
        self._longest_visit = self._rate / 80

        # Left-out meetings would come back anywhere, and so undo an earlier timetable.
        may_relax = problem.previous is None and problem.meeting_count > 0
        self._loosening = config.search.loosening if may_relax else 0
        is_default = self._loosening == SearchSettings().loosening
        is_auto = config.search.start_temperature == config.search.end_temperature == "auto"
        self.schedule = Schedule(
            self._effort_in(budget) if is_auto else None,
            self._loosening,
            adaptive=is_default and not config.search.fixed_loosening,
            epoch=self._epoch,
            is_large=is_large(problem),
            may_breed=may_breed and problem.previous is None,
        )
        self.plan(budget)
        self._curve = self._curve_for(problem)
        self.regional: RegionalSearch | None = None
        if partition is not None:
            self.regional = RegionalSearch(problem, self.search, partition, self._curve_for)
        self._origin = np.zeros(0, np.int32)  # the slots from which the present test began
        self._origin_steps = 0  # the steps taken until then

    def plan(self, budget: Budget) -> None:
        self._total_steps, self._is_timed = self._steps_in(budget), budget.steps is None
        self._fewest_steps = _SLOWEST * self._total_steps
        self.effort = self._effort_in(budget)
        self.schedule.plan(self.effort)

    def _steps_in(self, budget: Budget) -> float:
        return budget.steps or (budget.seconds or 0) * self._rate

    def _effort_in(self, budget: Budget) -> float:
        """Steps a meeting."""
        return self._steps_in(budget) / max(100, self._problem.meeting_count)

    def _curve_for(self, problem: Problem) -> np.ndarray:
        curve = cooling_curve(problem, self.search.move_cost, self._loosening > 0)
        start, end = self._settings.start_temperature, self._settings.end_temperature
        if start == end == "auto":
            return curve
        ends = curve[0] if start == "auto" else start, curve[-1] if end == "auto" else end
        return np.array(ends)

    def begin_cooling(self, member: Individual, progress: float) -> None:
        """`member` is what the last one ended with."""
        # On a slow or shared machine, a timed test may have been too short to show anything.
        effort = (self._statistics.steps - self._origin_steps) / max(
            100, self._problem.meeting_count
        )
        if self.schedule.is_test and len(self._origin) and effort >= SHORTEST_TEST * 0.9:
            self.schedule.mobility = self._mobility(self._origin, member.timetable.slots)
        self._origin = self._origin[:0]
        assert self._statistics.best is not None
        if not self.schedule.polishes:
            self.schedule.adapt_reheating(has_lost=member.fitness > self._statistics.best.fitness)
        self.schedule.begin(progress, self.search.generator().random())
        if self.regional:
            self.regional.begin_cooling()

    def _mobility(self, before: Integers, after: Integers) -> Mobility:
        problem, is_open = self._problem, self.search.open_slots
        day, people = problem.week.day, problem.people[problem.event_of]
        open_days = sum(is_open[:, day == each].any(axis=1) for each in np.unique(day))
        changed, by_chance = day[before] != day[after], 1 - 1 / np.maximum(open_days, 1)
        is_first = self.schedule.coolings == 1
        if changed.sum() < (_TRAPPED_AT_FIRST if is_first else _TRAPPED_LATER) * by_chance.sum():
            return Mobility.TRAPPED
        if is_large(problem) or (not is_first and people @ changed >= _FREE * (people @ by_chance)):
            return Mobility.FREE
        return Mobility.UNDECIDED

    def resume(self, member: Individual, progress: float) -> Individual:
        """The timetable to go on with: the member, unless it has been overtaken."""
        schedule, best = self.schedule, self._statistics.best
        assert best is not None
        if self._is_timed and progress > _MEASURED_FROM:
            # Stretches follow the real speed. An island that started late only seems slow.
            self._total_steps = max(self._statistics.steps / progress, self._fewest_steps)
        temperature = temperature_at(self._curve, schedule.fallen(progress))
        if (member.temperature or math.inf) * LIKE_TEMPERATURES < temperature:
            member = self._starter(member, best)
        elif schedule.polishes and not schedule.breeds:
            member = min(member, best, key=lambda each: each.fitness)
        if schedule.is_test and not len(self._origin):
            self._origin, self._origin_steps = member.timetable.slots, self._statistics.steps
        if self._relaxation_share(member, progress) is not None:
            return member
        if self.is_complete(best) and not self.is_complete(member):
            self.search.load(member.timetable.slots)
            self._statistics.steps += self.place(3 * self.longest_stretch, hurried=True)
            member = self.search.individual()
        return best if self._is_left_behind(member, best, temperature) else member

    def _starter(self, member: Individual, best: Individual) -> Individual:
        """A relaxed cooling starts from scratch. Regions are emptied as they are visited."""
        schedule = self.schedule
        if schedule.follows_relaxed and schedule.mobility != Mobility.TRAPPED:
            return member  # it costs more than the best only because it is yet to be refined
        if schedule.refines or self.regional or not self.is_complete(best):
            return best
        if not schedule.relaxed:
            return member
        self.search.load(Timetable.empty(self._problem.meeting_count).slots)
        self.search.unplaced.forget(0)
        self.relaxation.reset()
        return self.search.individual()

    def _relaxation_share(self, member: Individual, progress: float) -> float | None:
        """How much of the relaxation is over, or None if no meeting may be left out now."""
        relaxed, share, best = (
            self.schedule.relaxed,
            self.schedule.share(progress),
            self._statistics.best,
        )
        if not relaxed or best is None or not self.is_complete(best):
            return None
        is_closing = not self.is_complete(member) and share < relaxed + _CLOSING
        return share / relaxed if share < relaxed or is_closing else None

    def anneal(self, member: Individual, progress: float, in_team: bool) -> Individual:
        """One stretch, on the whole timetable or on the next region of its share."""
        statistics, search, schedule = self._statistics, self.search, self.schedule
        assert statistics.best is not None
        fallen, relaxation_share = (
            schedule.fallen(progress),
            self._relaxation_share(member, progress),
        )
        temperature = temperature_at(self._curve, fallen)
        if self.regional:
            assert self.regional.share is not None
            length = self._visit_steps(len(self.regional.share.regions), in_team)
            improved, taken, counts = self.regional.visit(member, length, fallen, relaxation_share)
        else:
            search.load(member.timetable.slots)
            steps = self.stretch(schedule.end - schedule.start)
            if relaxation_share is None:
                outcome = search.anneal(steps, temperature, search.recount(), statistics.best.cost)
            else:
                outcome = self.relaxation.anneal(steps, temperature, relaxation_share)
            improved = replace(search.individual(outcome.cost), mean_cost=outcome.mean_cost)
            taken, counts = outcome.steps, search.take_counts()
            if outcome.incumbent is not None:
                search.load(outcome.incumbent)
                statistics.note(search.individual())
        statistics.steps += taken
        statistics.counts.update(counts)
        return replace(improved, temperature=temperature)

    def is_complete(self, individual: Individual) -> bool:
        """Whether it leaves out only meetings that have nowhere to go."""
        return individual.unplaced == np.count_nonzero(~self.search.placeable)

    def _is_left_behind(self, member: Individual, best: Individual, temperature: float) -> bool:
        """Whether it lacks something that annealing can no longer win back."""
        if member.fitness[:3] > best.fitness[:3]:
            return True
        move_cost = self.search.move_cost
        moves_are_frozen = self._problem.previous is not None and move_cost > 100 * temperature
        return moves_are_frozen and member.cost - best.cost > move_cost / 2

    def stretch(self, share: float) -> int:
        """The steps in one stretch of something that lasts this share of the budget."""
        steps = self._total_steps * share / _STRETCHES / self._members
        return int(np.clip(steps, 1, self.longest_stretch))

    def _visit_steps(self, regions: int, in_team: bool) -> float:
        share = self.schedule.end - self.schedule.start
        each = self._total_steps * share / self._members / regions
        least = min(_WORTH_LOADING, each / _FEWEST_SWEEPS)
        # In a team, each region must have its turn before the next exchange.
        in_epoch = self._total_steps * self._epoch / (regions if in_team else 1)
        return max(1.0, min(max(each / _SWEEPS, least), self._longest_visit, in_epoch))

    def place(self, steps: int, hurried: bool = False) -> int:
        """Work on completing the loaded timetable, and give the steps taken."""
        search = self.search
        taken, fullest = place_waiting(search, steps, hurried)
        self._statistics.counts["placing_steps"] += taken
        current = search.in_problem_order(search.state.slots)
        if not np.array_equal(fullest, current):
            search.load(fullest)
            self._statistics.note(search.individual())
            search.load(current)
        return taken

    def snapshot(self) -> dict[str, np.ndarray]:
        return (self.regional.snapshot() if self.regional else {}) | {
            "stream": self.search.rng.copy(),
            "weight": self.search.unplaced.weight.copy(),
            "clock": self.search.unplaced.clock.copy(),
            "schedule": self.schedule.snapshot(),
            "origin": self._origin,
            "origin_steps": np.array([self._origin_steps]),
        }

    def restore(self, snapshot: Mapping[str, np.ndarray]) -> None:
        self.search.rng[:] = snapshot["stream"]
        self.search.unplaced.weight[:] = snapshot["weight"]
        self.search.unplaced.clock[:] = snapshot["clock"]
        self.schedule.restore(snapshot["schedule"])
        self._origin = snapshot.get("origin", np.zeros(0, np.int32))  # absent in version 1
        self._origin_steps = int(snapshot.get("origin_steps", np.zeros(1))[0])
        if self.regional:
            self.regional.restore(snapshot)
