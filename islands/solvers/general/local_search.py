"""The kernels' state for one problem, holding one timetable at a time."""

from typing import NamedTuple

import numpy as np

from islands.evolve.individual import Individual
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general import preparing
from islands.solvers.general.from_offerings import model_of_offerings
from islands.solvers.general.from_tables.model import model_of_tables
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels import entry, state
from islands.solvers.general.kernels.state import Layout
from islands.solvers.general.model import Array, whole
from islands.solvers.general.numbering import Numbering
from islands.solvers.general.scales import Scales, breach_costs
from islands.solvers.general.search_state import new_search
from islands.solvers.jit.rng import new_rng


class Regime(NamedTuple):
    """How the annealing divides its work, and treats penalties."""

    shares: tuple[float, ...]  # of the work, in the order of `codes.MOVES`
    round_steps: float  # for each class, between two surveys of what is wrong
    growth: float  # see `state.GROWTH`
    easing: float


PLACING = Regime((1, 0, 1, 0, 0, 0.3, 0, 0), round_steps=0.5, growth=0.5, easing=0.002)
IMPROVING = Regime((1.2, 0.6, 3, 2.2, 0.6, 1.3, 2, 0.8), round_steps=10, growth=0.2, easing=0.01)
_PLACING_TEMPERATURE = 0.15  # of the least penalty
_STRICT = 100  # when placing strictly, a broken rule weighs this many times more than it did
_HOPELESS = 1000  # least penalties
_STRICT_DROPS = 10
_ENROLMENTS_PER_CLASS = 16  # so many lengthen a round as much as one class does
_SAMPLE_STEPS = 100  # for each class, in making the timetable from which costs' scale is judged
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
        self._problem, term = problem, problem.offerings
        model = model_of_tables(problem) if term is None else model_of_offerings(problem, term)
        self.scale, self._people = model.scale, problem.people[problem.event_of]
        # Every island judges the scale of the costs alike, from a seed of no run's.
        rng = new_rng(np.random.SeedSequence(0))
        self.state = preparing.pruned(new_search(model, self._people, rng))
        self._numbering = Numbering(problem, self.state, model.times.slot)
        self._placeable = np.diff(self.state.classes.options)[:, 0] > 0
        self.unplaceable = int(np.count_nonzero(~self._placeable))
        self.size = problem.meeting_count + len(self.state.sections.enrolled)
        self._unavoidable = preparing.take_out_unavoidable(self.state)
        self._cost, self._breaches, self.move_cost = 0.0, 0, 0
        self._shown: Timetable | None = None  # the present timetable, if it has been handed out
        self._perform(entry.RECOUNT_SETS)
        self.scales = self._judge_scales()
        if problem.previous is not None:
            self.move_cost = self.scales.move_cost(problem.weights.moved, model.scale)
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
        placed = int(np.count_nonzero(self.state.classes.option >= 0))
        return Scales.of(breach_costs(self.state), self._cost / max(1, placed))

    def _reported(self, cost: float) -> int:
        return -(-(round(cost) + self._unavoidable) // self.scale)

    def load(self, timetable: Timetable) -> None:
        """Whatever breaks a rule about pairs or rooms is left out."""
        if timetable is not self._shown:
            self._lay_out(self._numbering.layout(timetable))

    def _lay_out(self, layout: Layout) -> None:
        penalties = self.state.penalties
        kept = penalties.every.copy()
        penalties.every.fill(0)
        penalties.overfull.fill(1)
        self._give(layout)
        cost, breaches, _ = self._perform(entry.LAY_OUT)
        penalties.every[:] = kept
        self._cost, self._breaches, self._shown = cost, int(breaches), None

    def _give(self, layout: Layout) -> None:
        for target, source in zip(self.state.given, layout, strict=True):
            target[:] = source

    def _perform(self, task: int) -> tuple[float, float, float]:
        return entry.perform(self.state, task, 0, 0.0)

    def _present(self) -> Layout:
        classes, sections = self.state.classes, self.state.sections
        return Layout(classes.option.copy(), whole(classes.room[:-1]), sections.enrolled.copy())

    def individual(self) -> Individual:
        layout, sections = self._present(), self.state.sections
        unplaced = layout.option < 0
        unsectioned = layout.enrolled[sections.request_positions[:, 0]] == len(unplaced)
        self._shown = self._numbering.timetable(layout)
        return Individual(
            self._shown,
            hard=self._breaches + int(unsectioned.sum()),
            unplaced=int(unplaced.sum()),
            distance=int(self._people[unplaced].sum()),
            cost=self._reported(self._cost),
        )

    def may_have_beaten(self, best: Individual) -> bool:
        """Whether the incumbent is worth loading to find out."""
        breaches, left_out, cost = self.state.incumbent_rank.tolist()
        if not best.feasible:
            return breaches <= best.hard
        return not breaches and not left_out and self._reported(cost) < best.cost

    def incumbent(self) -> Individual:
        """Load the best timetable of the latest stretch, with its rooms tidied."""
        self._lay_out(self.state.incumbent)
        if self._problem.source == "tables":
            self._with_rules_kept(entry.SETTLE_ROOMS)
        return self.individual()

    def _with_rules_kept(self, task: int) -> None:
        penalties = self.state.penalties.every
        kept = penalties.copy()
        penalties.fill(_OUT_OF_REACH)
        self._perform(task)
        penalties[:] = kept
        self._lay_out(self._present())

    def place(self, steps: int, drops: int = 0) -> int:
        """Search for a feasible timetable, and give the steps taken.

        Soft costs are ignored, except that a re-planned timetable's moves count for a little.
        """
        soft, temperature = 0.0, _PLACING_TEMPERATURE
        if self.move_cost:
            soft, temperature = 0.5 / max(self.move_cost, self.scales.hot), temperature / 3
        self.state.dials[: state.GROWTH] = soft, temperature, 1.0, drops
        taken = self._run(steps, PLACING).steps
        # A breach that outlasts this much can only be mended by first making it worse.
        rules = self.state.penalties.every[len(self._people) :]
        rules[rules > _HOPELESS] = 0
        return taken

    def place_strictly(self, steps: int) -> int:
        """As `place`, but leaving classes out rather than break a rule. Penalties learn nothing."""
        penalties = self.state.penalties
        kept = penalties.every.copy()
        penalties.every[len(penalties.unplaced) :] = _STRICT * kept.max(initial=1)
        taken = self.place(steps, _STRICT_DROPS)
        penalties.every[:] = kept
        return taken

    def reset_penalties(self) -> None:
        self.state.penalties.every.fill(0)

    def anneal(self, steps: int, temperature: float, least_penalty: float) -> Stretch:
        self.state.dials[: state.GROWTH] = 1.0, temperature, least_penalty, 0
        return self._run(steps, IMPROVING)

    def _run(self, steps: int, regime: Regime) -> Stretch:
        search, sections = self.state, self.state.sections
        search.shares[:] = regime.shares
        search.shares[c.RESECTION] *= len(sections.flexible) > 0
        search.shares[c.REGROUPING :] *= len(sections.flexible) > 0 and sections.conflict_cost > 0
        every = search.penalties.every
        np.maximum(every, search.dials[state.LEAST_PENALTY], out=every)
        search.incumbent_rank.fill(np.inf)
        search.move.counts[state.STEPS] = 0
        size = max(len(self._people), self.size / _ENROLMENTS_PER_CLASS)
        search.shares[:] *= min(regime.round_steps * size, steps) / search.shares.sum()
        search.dials[state.GROWTH], search.dials[state.EASING] = regime.growth, regime.easing
        task = entry.PLACE if regime is PLACING else entry.ANNEAL
        running, mean, feasible = entry.perform(search, task, steps, self._cost)
        taken = int(search.move.counts[state.STEPS])
        self._lay_out(self._present())  # sums of penalties are not exact, so the cost is recounted
        mean = (mean + self._unavoidable) / self.scale
        return Stretch(taken, mean, feasible, running - self._cost)

    def recombine(self, donor: Timetable) -> int:
        """Take what is better from the donor, and give the steps taken."""
        search = self.state
        self._give(self._numbering.layout(donor))
        search.move.counts[state.STEPS] = 0
        self._with_rules_kept(entry.RECOMBINE)
        return int(search.move.counts[state.STEPS])

    def take_tally(self) -> dict[str, int]:
        """The moves accepted since this was last asked."""
        accepted = self.state.tally.tolist()
        self.state.tally.fill(0)
        return dict(zip(c.MOVES, accepted, strict=True))

    def numpy_rng(self) -> np.random.Generator:
        """Drawn from the kernels' random state, so that there is only one to save."""
        rng = np.random.default_rng(int(self.state.rng[0]) % 2**64)
        self.state.rng[0] = rng.integers(2**63)
        return rng

    def snapshot(self) -> dict[str, Array]:
        return {"stream": self.state.rng.copy(), "penalties": self.state.penalties.every.copy()}

    def restore(self, snapshot: dict[str, Array]) -> None:
        self.state.rng[:] = snapshot["stream"]
        self.state.penalties.every[:] = snapshot["penalties"]
