"""The kernels' state for one problem, holding one timetable at a time."""

from collections.abc import Callable

import numpy as np

from islands.evolve.individual import Individual
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general import preparing
from islands.solvers.general.from_offerings import model_of_offerings
from islands.solvers.general.from_tables.model import model_of_tables
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels import state
from islands.solvers.general.kernels.anneal import anneal
from islands.solvers.general.kernels.crossover import recombine
from islands.solvers.general.kernels.layout import lay_out
from islands.solvers.general.kernels.tidying import settle_rooms
from islands.solvers.general.model import Array, whole
from islands.solvers.general.numbering import Layout, Numbering
from islands.solvers.general.scales import Scales, breach_costs
from islands.solvers.general.search_state import new_search
from islands.solvers.jit.rng import new_rng

DIALS = {4: 6, 5: 8, 6: 3, 7: 20, 8: 2, 9: 12, 10: 10, 11: 1, 12: 0, 13: 100, 14: 1, 15: 0, 16: 0.1, 17: 30, 18: 4}
TUNE = dict(
    fT=0.15, fg=0.5, fe=0.002, frs=0.5, fsh=(1, 0, 1, 0, 0, 0.3, 0), fd={17: 5},
    sh=(2, 0.7, 2, 2, 0.5, 1, 1), lp=8, g=0.2, e=0.01, rs=10, d={16: 0.3},
)
_SAMPLE_STEPS = 100  # for each class, in making the timetable from which costs' scale is judged
_OUT_OF_REACH = 2.0**40  # a penalty that no gain in soft cost makes up for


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
        self._cost, self._breaches, self._is_new, self.move_cost = 0.0, 0, True, 0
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
        self.place(_SAMPLE_STEPS * len(self._people), ignore_earlier=True)
        placed = np.count_nonzero(self.state.classes.option >= 0)
        return Scales.of(breach_costs(self.state), self._cost / max(1, placed))

    def _reported(self, cost: float) -> int:
        return -(-(round(cost) + self._unavoidable) // self.scale)

    def load(self, timetable: Timetable) -> None:
        """Whatever breaks a rule about pairs or rooms is left out."""
        self._lay_out(self._numbering.layout(timetable))

    def _lay_out(self, layout: Layout) -> None:
        penalties = self.state.penalties
        kept = penalties.every.copy()
        penalties.every.fill(0)
        penalties.overfull.fill(1)
        self._cost, self._breaches = lay_out(self.state, *layout, self._is_new)
        penalties.every[:] = kept
        self._is_new = False

    def _present(self) -> Layout:
        classes, sections = self.state.classes, self.state.sections
        return Layout(classes.option.copy(), whole(classes.room[:-1]), sections.enrolled.copy())

    def individual(self) -> Individual:
        layout, sections = self._present(), self.state.sections
        unplaced = layout.option < 0
        unsectioned = layout.enrolled[sections.request_positions[:, 0]] == len(unplaced)
        return Individual(
            self._numbering.timetable(layout),
            hard=self._breaches + int(unsectioned.sum()),
            unplaced=int(unplaced.sum()),
            distance=int(self._people[unplaced].sum()),
            cost=self._reported(self._cost),
        )

    def may_have_beaten(self, best: Individual) -> bool:
        """Whether the incumbent is worth loading to find out."""
        breaches, left_out, cost = self.state.incumbent.rank.tolist()
        if not best.feasible:
            return breaches <= best.hard
        return not breaches and not left_out and self._reported(cost) < best.cost

    def incumbent(self) -> Individual:
        """Load the best timetable of the latest stretch, with its rooms tidied."""
        self._lay_out(Layout(*(array.copy() for array in self.state.incumbent[1:])))
        if self._problem.source == "tables":
            self._with_rules_kept(settle_rooms)
        return self.individual()

    def _with_rules_kept(self, kernel: "Callable[[state.Search], object]") -> None:
        penalties = self.state.penalties.every
        kept = penalties.copy()
        penalties.fill(_OUT_OF_REACH)
        kernel(self.state)
        penalties[:] = kept
        self._lay_out(self._present())

    def place(self, steps: int, ignore_earlier: bool = False) -> int:
        """Search for a feasible timetable, and give the steps taken.

        Soft costs are ignored, except that a re-planned timetable's moves count for a little.
        """
        soft = 0.0 if ignore_earlier or not self.move_cost else 0.5 / max(self.move_cost, self.scales.hot)
        shares = TUNE["fsh"] if not soft else (0,) * len(c.MOVES)
        return self._run(steps, TUNE["fT"] if not soft else 0.05, soft, 1.0, shares, TUNE["frs"], TUNE["fg"], TUNE["fe"], TUNE["fd"], True)[0]

    def reset_penalties(self) -> None:
        self.state.penalties.every.fill(0)

    def anneal(self, steps: int, temperature: float) -> tuple[int, float]:
        """Give the steps taken and the mean price."""
        least = TUNE["lp"] * max(self.scales.hot, temperature, self.move_cost / 4)
        steps, mean = self._run(steps, temperature, 1.0, least, TUNE["sh"], TUNE["rs"], TUNE["g"], TUNE["e"], TUNE["d"], False)
        return steps, (mean + self._unavoidable) / self.scale

    def _run(self, steps, temperature, soft, least, shares, round_steps, growth, easing, dials, until) -> tuple[int, float]:  # type: ignore
        search = self.state
        for k, v in (DIALS | dials).items():
            search.dials[k] = v
        search.dials[: state.PAID] = soft, temperature, least
        search.shares[:] = shares
        search.shares[c.RESECTION] *= len(search.sections.flexible) > 0
        search.shares[c.REGROUPING] *= len(search.sections.flexible) > 0 < search.sections.conflict_cost
        search.shares[:] /= search.shares.sum() or 1
        np.maximum(search.penalties.every, least, out=search.penalties.every)
        search.incumbent.rank.fill(np.inf)
        search.move.counts[state.STEPS] = 0
        round_steps = float(min(round_steps * max(len(self._people), self.size / 16), steps))
        self.running, mean, self.feasible = anneal(search, steps, round_steps, soft * self._cost, growth, easing)
        taken = int(search.move.counts[state.STEPS])
        self._lay_out(self._present())
        return taken, mean

    def recombine(self, donor: Timetable) -> int:
        """Take what is better from the donor, and give the steps taken."""
        search, layout = self.state, self._numbering.layout(donor)
        search.incumbent.option[:], search.incumbent.room[:] = layout.option, layout.room
        search.move.counts[state.STEPS] = 0
        self._with_rules_kept(recombine)
        return int(search.move.counts[state.STEPS])

    def take_tally(self) -> dict[str, int]:
        """The moves accepted since this was last asked."""
        accepted = self.state.tally[:, c.ACCEPTED].astype(int).tolist()
        self.state.tally.fill(0)
        return dict(zip(c.MOVES, accepted, strict=True))

    def rehearse(self) -> None:
        """Call the kernels that making it did not."""
        self.recombine(self.incumbent().timetable)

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
