"""The kernels' state for one problem, holding one timetable at a time."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from islands.evolve.individual import Individual
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels import entry
from islands.solvers.general.kernels.state import Focus, Layout, Search
from islands.solvers.general.lowering import preparing
from islands.solvers.general.lowering.arrays import Array, as_int, lengths_of
from islands.solvers.general.lowering.build import new_search
from islands.solvers.general.lowering.numbering import Numbering
from islands.solvers.general.lowering.scales import Scales, breach_costs
from islands.solvers.general.phases import DEEP_PLACING, FULL_WEEKS, IMPROVING, PLACING, Phase
from islands.solvers.jit.rng import new_rng

_PLACING_TEMPERATURE = 0.15  # of the least penalty
# Hard rules about people's time are easiest to keep by leaving meetings out, which leads nowhere.
# So where there are any, that soon costs far more than a breach, and placing is a little hotter.
_UNPLACED_GROWTH, _PLACING_TEMPERATURE_WITH_SCHEDULES = 20, 0.25
_DEEP_TEMPERATURE, _DEEP_UNPLACED_GROWTH = 0.3, 10
_STRICT = 100  # when placing strictly, a broken rule weighs this many times more than it did
_HOPELESS = 1000  # least penalties
_ENROLMENTS_PER_MEETING = 16  # so many lengthen a round as much as one meeting does
_SAMPLE_STEPS = 100  # for each meeting, in making the timetable from which costs' scale is judged
_COOLEST_REGION = 0.02  # of the whole's temperatures; an empty day can cost more than a full one
_PAIRS_IN_CACHE = 32_768  # a large term has millions, which are rescaled faster in blocks
_OUT_OF_REACH = 2.0**40  # a penalty that no gain in soft cost makes up for


class Stretch(NamedTuple):
    """What came of some annealing."""

    steps: int
    mean_cost: float  # penalties included
    feasible_share: float  # of the time
    drift: float  # by which the cost as followed move by move differed from a recount


class LocalSearch:
    """What it does depends only on the timetable loaded, the penalties and the random state."""

    def __init__(self, problem: Problem, seed: np.random.SeedSequence) -> None:
        self._problem, self._people = problem, problem.people[problem.event_of]
        self.scale = len(problem.scored_weeks)
        # Every island judges the scale of the costs alike, from a seed of no run's.
        rng = new_rng(np.random.SeedSequence(0))
        search, slot_of_time = new_search(problem, rng)
        self.state = preparing.pruned(search)
        self._numbering = Numbering(problem, self.state, slot_of_time)
        self.unplaceable = int(np.count_nonzero(lengths_of(self.state.meetings.options) == 0))
        self.size = problem.meeting_count + len(self.state.sections.enrolled)
        self._unavoidable = preparing.take_out_unavoidable(self.state)
        self._without_students = self.state.pairs.cost["too_close"].copy()
        self.move_cost, self.improving = 0, IMPROVING
        self._shown: Timetable | None = None  # the present timetable, if it has been handed out
        self._perform(entry.COUNT_EMPTY)
        self.scales = self._judge_scales()
        self._sample = self._present()
        if problem.previous is not None:
            self.move_cost = self.scales.move_cost(problem.weights.moved, self.scale)
            self.state = preparing.charged_for_changes(
                problem, self.state, self._numbering, self.move_cost
            )
            self._unavoidable += preparing.take_out_unavoidable(self.state)
        self.least_cost = self._reported(0)
        rng[:] = new_rng(seed)
        self.state.penalties.every.fill(0)

    def _judge_scales(self) -> Scales:
        self.load(Timetable.empty(self._problem.meeting_count))
        self.place(_SAMPLE_STEPS * len(self._people))
        placed = int(np.count_nonzero(self.state.meetings.option >= 0))
        return Scales.of(breach_costs(self.state), self._cost / max(1, placed))

    def scales_of(self, regions: Sequence[Flags]) -> list[Scales]:
        """Each is by meeting. A region costs what the timetable would save without it."""
        sample, scales, breaches = self._sample, [], breach_costs(self.state)
        self._lay_out(sample)
        whole = self._cost
        for meetings in regions:
            self._lay_out(sample._replace(option=np.where(meetings, -1, sample.option)))
            placed = max(1, int(np.count_nonzero(sample.option[meetings] >= 0)))
            least = _COOLEST_REGION * self.scales.cost_at_random
            scales.append(Scales.of(breaches, max(least, (whole - self._cost) / placed)))
        return scales

    def _reported(self, cost: float) -> int:
        return -(-(round(cost) + self._unavoidable) // self.scale)

    def load(self, timetable: Timetable) -> None:
        """Whatever breaks a rule about pairs or rooms is left out."""
        if timetable is not self._shown:
            self._lay_out(self._numbering.layout(timetable))

    def adopt(self, timetable: Timetable) -> Individual:
        """Load a timetable from elsewhere. If the checker finds it feasible, so will this."""
        self.load(timetable)
        if self.state.outcome.breaches:
            self.spare_joint_starts(True)
        return self.individual()

    def spare_joint_starts(self, spares: bool) -> None:
        """Until this is set, a required MaxBlock is kept under both of its readings."""
        if self.state.parameters.spares_joint_starts != spares:
            self.state.parameters.spares_joint_starts = spares
            present = self._present()
            self._lay_out(present._replace(option=np.full_like(present.option, -1)))
            self._lay_out(present)

    def _lay_out(self, layout: Layout) -> None:
        penalties = self.state.penalties
        kept = penalties.every.copy()
        penalties.every.fill(0)
        penalties.overfull.fill(1)
        self._give(layout)
        self._perform(entry.LAY_OUT)
        penalties.every[:] = kept
        self._shown = None

    def _give(self, layout: Layout) -> None:
        for target, source in zip(self.state.given, layout, strict=True):
            target[:] = source

    def _perform(self, task: int) -> None:
        entry.perform(self.state, task)

    @property
    def _cost(self) -> float:
        return float(self.state.outcome.soft_cost)

    @property
    def cost(self) -> float:
        """The soft cost as followed move by move, in the problem's own units."""
        return (self._cost + self._unavoidable) / self.scale

    @property
    def is_complete(self) -> bool:
        """Whether the timetable last counted lacks only meetings that have nowhere to go."""
        left_out = np.count_nonzero(self.state.meetings.option < 0)
        return not self.state.outcome.breaches and left_out == self.unplaceable

    def _present(self) -> Layout:
        meetings, sections = self.state.meetings, self.state.sections
        return Layout(meetings.option.copy(), as_int(meetings.room[:-1]), sections.enrolled.copy())

    def individual(self) -> Individual:
        layout, sections = self._present(), self.state.sections
        unplaced = layout.option < 0
        unsectioned = layout.enrolled[sections.request_positions["first"]] == len(unplaced)
        self._shown = self._numbering.timetable(layout)
        return Individual(
            self._shown,
            hard=int(self.state.outcome.breaches) + int(unsectioned.sum()),
            unplaced=int(unplaced.sum()),
            distance=int(self._people[unplaced].sum()),
            cost=self._reported(self._cost),
        )

    def may_have_beaten(self, best: Individual) -> bool:
        """Whether the incumbent is worth loading to find out."""
        rank = self.state.incumbent_rank
        if not best.feasible:
            return rank.breaches <= best.hard
        is_feasible = not rank.breaches and not rank.left_out
        return is_feasible and self._reported(rank.soft_cost) < best.cost

    def incumbent(self) -> Individual:
        """Load the best timetable of the latest stretch. After parts, that is the present one."""
        is_kept = self.state.incumbent_rank.breaches < np.inf
        if is_kept and not all(map(np.array_equal, self.state.incumbent, self._present())):
            self._lay_out(self.state.incumbent)
        return self.individual()

    def place(self, steps: int, is_strict: bool = False) -> int:
        """Search for a feasible timetable, and give the steps taken.

        Soft costs are ignored, except that a re-planned timetable's moves count for a little.
        """
        parameters, has_schedules = self.state.parameters, len(self.state.focus.hard_schedules)
        soft = 0.0
        temperature = _PLACING_TEMPERATURE_WITH_SCHEDULES if has_schedules else _PLACING_TEMPERATURE
        if self.move_cost:
            soft, temperature = 0.5 / max(self.move_cost, self.scales.hot), _PLACING_TEMPERATURE / 3
        parameters.soft_factor, parameters.temperature = soft, temperature
        parameters.least_penalty = 1.0
        haste = _UNPLACED_GROWTH if has_schedules and not is_strict else 1
        taken = self._run(steps, PLACING, haste * PLACING.growth).steps
        # A breach that outlasts this much can only be repaired by first making it worse.
        rules = self.state.penalties.every[len(self._people) :]
        rules[rules > _HOPELESS] = 0
        return taken

    def place_evenly(self, steps: int, temperature: float) -> int:
        """As `place`, but every breach costs 1 throughout.

        Some days can be repaired only through worse ones, which a growing penalty shuts off.
        """
        parameters, penalties = self.state.parameters, self.state.penalties
        parameters.soft_factor, parameters.temperature = 0.0, temperature
        parameters.least_penalty = 1.0
        penalties.every[len(penalties.unplaced) :] = 0
        return self._run(steps, PLACING._replace(growth=0), _UNPLACED_GROWTH * PLACING.growth).steps

    def place_deeply(self, steps: int) -> int:
        """As `place`, but by long chains of ejections, for weeks that have no free periods."""
        parameters = self.state.parameters
        parameters.soft_factor, parameters.temperature = 0.0, _DEEP_TEMPERATURE
        parameters.least_penalty = 1.0
        return self._run(steps, DEEP_PLACING, _DEEP_UNPLACED_GROWTH * DEEP_PLACING.growth).steps

    def place_strictly(self, steps: int) -> int:
        """As `place`, but leaving meetings out rather than break a rule. Penalties are kept."""
        self._perform(entry.SHED)
        penalties = self.state.penalties
        kept = penalties.every.copy()
        penalties.every[len(penalties.unplaced) :] = _STRICT * kept.max(initial=1)
        taken = self.place(steps, is_strict=True)
        penalties.every[:] = kept
        return taken

    def reset_penalties(self) -> None:
        self.state.penalties.every.fill(0)

    @contextmanager
    def discounted(self, share: float) -> Iterator[float]:
        """Meanwhile a student's conflict costs about this share of its weight. Gives the exact one.

        Costs are whole numbers, so a weight of 1 has no discount.
        """
        whole = self.state.sections.conflict_cost
        reduced = max(1, round(share * whole))
        if reduced >= whole:
            yield 1.0
            return
        self._set_conflict_cost(reduced)
        yield reduced / whole
        self._set_conflict_cost(whole)

    def _set_conflict_cost(self, cost: int) -> None:
        state, before = self.state, self.state.sections.conflict_cost
        for first in range(0, len(state.pairs.cost), _PAIRS_IN_CACHE):
            block = slice(first, first + _PAIRS_IN_CACHE)
            too_close = state.pairs.cost["too_close"][block]
            too_close += (too_close - self._without_students[block]) // before * (cost - before)
        self.state = state._replace(sections=state.sections._replace(conflict_cost=cost))
        state.incumbent_rank.breaches = np.inf  # it was ranked by other costs
        self.recount()

    def anneal(self, steps: int, temperature: float, least_penalty: float) -> Stretch:
        parameters = self.state.parameters
        parameters.soft_factor, parameters.temperature = 1.0, temperature
        parameters.least_penalty = least_penalty
        return self._run(steps, self.improving, IMPROVING.growth)

    def anneal_part(
        self, focus: Focus, closed: Array, steps: int, temperature: float, least_penalty: float
    ) -> Stretch:
        """With only the rooms that are not `closed`. Call `recount` after the last part.

        If it ends infeasible, it goes back to the best that it passed.
        """
        state, parameters = self.state, self.state.parameters
        parameters.soft_factor, parameters.temperature = 1.0, temperature
        parameters.least_penalty = least_penalty
        narrowed = state._replace(focus=focus, rooms=state.rooms._replace(closed=closed))
        stretch = self._search(narrowed, steps, self.improving, IMPROVING.growth)
        if not state.outcome.ends_feasible:
            layout = self._present()
            places = focus.meetings, focus.meetings, focus.positions
            for present, best, own in zip(layout, state.incumbent, places, strict=True):
                present[own] = best[own]
            self._lay_out(layout)
        state.incumbent_rank.breaches = np.inf  # it is of this part only
        return stretch

    def recount(self) -> float:
        """Sums of penalties are not exact. Gives by how much the cost had drifted."""
        followed = self._cost
        self._lay_out(self._present())
        return followed - self._cost

    def _run(self, steps: int, phase: Phase, unplaced_growth: float) -> Stretch:
        stretch = self._search(self.state, steps, phase, unplaced_growth)
        return stretch._replace(drift=self.recount())

    def _search(self, search: Search, steps: int, phase: Phase, unplaced_growth: float) -> Stretch:
        parameters, outcome, focus = search.parameters, search.outcome, search.focus
        shares, has_choices = dict(phase.shares), len(search.focus.flexible) > 0
        if not has_choices:
            shares["resections"] = 0
        elif search.sections.conflict_cost:
            shares |= phase.sectioning
        search.shares[:] = [shares.get(move, 0) for move in c.MOVES]
        items = len(focus.meetings) + len(focus.positions)
        size = max(len(focus.meetings), items / _ENROLMENTS_PER_MEETING)
        search.shares[:] *= min(phase.round_steps * size, steps) / search.shares.sum()
        every = search.penalties.every
        every[focus.penalties] = np.maximum(every[focus.penalties], parameters.least_penalty)
        search.incumbent_rank.breaches = np.inf
        search.move.counts.steps = 0
        parameters.steps, parameters.growth, parameters.easing = steps, phase.growth, phase.easing
        parameters.unplaced_growth, parameters.is_deep = unplaced_growth, phase is DEEP_PLACING
        entry.perform(search, entry.ANNEAL if phase in (IMPROVING, FULL_WEEKS) else entry.PLACE)
        parameters.is_deep = False
        mean = (float(outcome.mean_cost) + self._unavoidable) / self.scale
        return Stretch(int(search.move.counts.steps), mean, float(outcome.feasible_share), 0.0)

    def recombine(self, donor: Timetable) -> int:
        """Take what is better from the donor, and give the steps taken."""
        search = self.state
        theirs = self._numbering.layout(donor)
        self._give(theirs)
        search.move.counts.steps = 0
        kept = search.penalties.every.copy()
        search.penalties.every.fill(_OUT_OF_REACH)
        self._perform(entry.RECOMBINE)
        search.penalties.every[:] = kept
        self._lay_out(self._present())
        self._try_sections(theirs.enrolled)
        return int(search.move.counts.steps)

    def _try_sections(self, enrolled: Array) -> None:
        """Courses are tied together by their students, so all may pay where no one does."""
        own, outcome = self._present(), self.state.outcome
        if not np.array_equal(own.enrolled, enrolled):
            before = outcome.breaches, outcome.soft_cost
            self._lay_out(own._replace(enrolled=enrolled))
            if (outcome.breaches, outcome.soft_cost) >= before:
                self._lay_out(own)

    def take_accepted(self) -> dict[str, int]:
        """The moves accepted since this was last asked."""
        accepted = self.state.accepted.tolist()
        self.state.accepted.fill(0)
        return dict(zip(c.MOVES, accepted, strict=True))

    def numpy_rng(self) -> np.random.Generator:
        """Drawn from the kernels' random state, so that there is only one to save."""
        rng = np.random.default_rng(int(self.state.rng[0]) % 2**64)
        self.state.rng[0] = rng.integers(2**63)
        return rng

    def snapshot(self) -> dict[str, Array]:
        return {
            "stream": self.state.rng.copy(),
            "penalties": self.state.penalties.every.copy(),
            "spares_joint_starts": np.array([self.state.parameters.spares_joint_starts]),
        }

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        self.spare_joint_starts(bool(np.any(snapshot.get("spares_joint_starts", False))))
        self.state.rng[:] = snapshot["stream"]
        self.state.penalties.every[:] = snapshot["penalties"]
