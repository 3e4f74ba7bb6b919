"""The kernels' tables for one problem, with one timetable at a time loaded into them."""

from typing import NamedTuple

import numpy as np

from islands.evolve.individual import Individual
from islands.model.arrays import NOWHERE, Integers
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.jit.rng import new_rng
from islands.solvers.kempe.anneal import TALLY, anneal, new_workspace
from islands.solvers.kempe.move_selector import new_move_selector
from islands.solvers.kempe.renumber import renumbered
from islands.solvers.kempe.state import load_slots, new_costs, new_state, recount
from islands.solvers.kempe.unplaced import new_unplaced

_MEETINGS_PER_STEP = 20  # each tried against one other slot


class Outcome(NamedTuple):
    """What came of some annealing."""

    steps: int
    cost: int  # at the end
    mean_cost: float  # along the way
    incumbent: Integers | None  # the slots of the cheapest timetable, if it beat the bound


class LocalSearch:
    """Loading starts afresh, so what follows depends only on the slots and on `rng`.

    The tables number the meetings in their own way. Timetables come and go in the problem's order.
    """

    def __init__(self, problem: Problem, kempe_chains: bool, seed: np.random.SeedSequence) -> None:
        problem, self._outer = renumbered(problem)
        self._inner = np.argsort(self._outer)
        meetings = problem.meeting_count
        self.people = problem.people[problem.event_of]
        self.state = new_state(problem)
        self.costs = new_costs(problem)
        self.rng = new_rng(seed)
        self.placeable = (self.state.clashes.table[:, :meetings] == 0).any(axis=0)
        self.unplaced = new_unplaced(self.state, self.people)
        self._work = new_workspace(self.state, self.people)
        self._selector = new_move_selector(problem, kempe_chains)
        # Pinned meetings are loaded first, so that they win any clash.
        self._sequence = np.argsort(problem.pinned_slot == NOWHERE, kind="stable").astype(np.int32)
        visits = len(self._selector.pairs) / (len(self._selector.first_pair) - 1)
        tried = visits * 2 * meetings / problem.week.slots
        self._steps_per_round = max(1.0, visits / 2, tried / _MEETINGS_PER_STEP)
        # Roughly how many times longer a step takes than on a small benchmark problem.
        blocks = np.diff(self.costs.students.entries).sum() / max(1, meetings)
        self.slowness = max(1.0, blocks / 2) + (0 if self.state.clashes.masked else 16)

    def load(self, slots: Integers, first: np.ndarray | None = None) -> None:
        """Place whoever can keep their slot. Those flagged `first` have the prior claim."""
        sequence = self._sequence
        if first is not None:
            sequence = sequence[np.argsort(~first[self._outer[sequence]], kind="stable")]
        load_slots(self.state, slots[self._outer], sequence)

    def in_problem_order(self, by_meeting: Integers) -> Integers:
        return by_meeting[self._inner]

    def individual(self, cost: int | None = None) -> Individual:
        """The loaded timetable. Its cost is counted unless given."""
        slots = self.state.slots
        unplaced = slots == NOWHERE
        rooms = np.where(unplaced, NOWHERE, self.state.matching.room.astype(np.int32))
        return Individual(
            Timetable(self.in_problem_order(slots), self.in_problem_order(rooms)),
            hard=0,
            unplaced=int(unplaced.sum()),
            distance=int(self.people[unplaced].sum()),
            cost=self.recount() if cost is None else cost,
        )

    def recount(self) -> int:
        return recount(self.costs, self.state.slots)

    def list_waiting(self) -> int:
        """List the unplaced meetings that have a slot open to them, and say how many."""
        waiting = np.flatnonzero((self.state.slots == NOWHERE) & self.placeable)
        self.unplaced.waiting[: len(waiting)] = waiting
        self.unplaced.tabu_until.fill(0)
        return len(waiting)

    def anneal(self, steps: float, temperature: float, cost: int, bound: int) -> Outcome:
        """The costs must be up to date, and `cost` their total."""
        rounds = max(1, round(steps / self._steps_per_round))
        tables = self.state, self.costs, self._work, self._selector, self.rng
        cost, incumbent, mean_cost = anneal(*tables, rounds, temperature, cost, bound)
        slots = self.in_problem_order(self._work.incumbent) if incumbent < bound else None
        return Outcome(round(rounds * self._steps_per_round), cost, mean_cost, slots)

    def take_counts(self) -> dict[str, int]:
        """The annealing's outcomes since this was last asked."""
        tally = dict(zip(TALLY, self._work.tally.tolist(), strict=True))
        self._work.tally.fill(0)
        return tally
