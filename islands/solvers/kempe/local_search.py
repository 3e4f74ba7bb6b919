"""The kernels' tables for one problem, and one timetable at a time laid out on them."""

from typing import NamedTuple

import numpy as np

from islands.evolve.individual import Individual
from islands.model.arrays import NOWHERE, Integers
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.jit.rng import new_rng
from islands.solvers.kempe.anneal import TALLY, anneal, new_walk
from islands.solvers.kempe.move_selector import new_rota
from islands.solvers.kempe.renumber import renumbered
from islands.solvers.kempe.state import lay_out, new_board, new_costs, recount
from islands.solvers.kempe.unplaced import new_pool

_MEETINGS_PER_STEP = 20  # each tried against one other slot


class Stretch(NamedTuple):
    """What came of some annealing."""

    steps: int
    cost: int  # at the end
    mean_cost: float  # the mean cost
    record: Integers | None  # the slots of the cheapest timetable, if it beat the bound


class Workbench:
    """Laying out starts afresh, so what follows depends only on the slots and the random stream.

    The tables number the meetings in their own way. Timetables come and go in the problem's order.
    """

    def __init__(self, problem: Problem, kempe_chains: bool, seed: np.random.SeedSequence) -> None:
        problem, self._outer = renumbered(problem)
        self._inner = np.argsort(self._outer)
        meetings = problem.meeting_count
        self.people = problem.people[problem.event_of]
        self.board = new_board(problem)
        self.costs = new_costs(problem)
        self.stream = new_rng(seed)
        self.placeable = (self.board.clashes.table[:, :meetings] == 0).any(axis=0)
        self.pool = new_pool(self.board, self.people)
        self._walk = new_walk(self.board, self.people)
        self._rota = new_rota(problem, kempe_chains)
        # Where not all can stay, pins come first.
        self._sequence = np.argsort(problem.pinned_slot == NOWHERE, kind="stable").astype(np.int32)
        visits = len(self._rota.pairs) / (len(self._rota.first_pair) - 1)
        tried = visits * 2 * meetings / problem.week.slots
        self._steps_per_round = max(1.0, visits / 2, tried / _MEETINGS_PER_STEP)
        # Roughly how many times longer a step takes than on a small benchmark problem.
        blocks = np.diff(self.costs.students.entries).sum() / max(1, meetings)
        self.slowness = max(1.0, blocks / 2) + (0 if self.board.clashes.masked else 16)

    def lay_out(self, slots: Integers, first: np.ndarray | None = None) -> None:
        """Place whoever can keep their slot. Those flagged `first` have the prior claim."""
        sequence = self._sequence
        if first is not None:
            sequence = sequence[np.argsort(~first[self._outer[sequence]], kind="stable")]
        lay_out(self.board, slots[self._outer], sequence)

    def in_problem_order(self, by_meeting: Integers) -> Integers:
        return by_meeting[self._inner]

    def individual(self, cost: int | None = None) -> Individual:
        """What is on the bench. Its cost is counted unless given."""
        slots = self.board.slots
        unplaced = slots == NOWHERE
        rooms = np.where(unplaced, NOWHERE, self.board.matching.room.astype(np.int32))
        return Individual(
            Timetable(self.in_problem_order(slots), self.in_problem_order(rooms)),
            hard=0,
            unplaced=int(unplaced.sum()),
            distance=int(self.people[unplaced].sum()),
            cost=self.recount() if cost is None else cost,
        )

    def recount(self) -> int:
        return recount(self.costs, self.board.slots)

    def call_the_waiting(self) -> int:
        """List in the pool those who are unplaced and need not be, and say how many."""
        unplaced = np.flatnonzero((self.board.slots == NOWHERE) & self.placeable)
        self.pool.waiting[: len(unplaced)] = unplaced
        self.pool.tabu_until.fill(0)
        return len(unplaced)

    def anneal(self, steps: float, temperature: float, cost: int, bound: int) -> Stretch:
        """The costs must be up to date, and `cost` their total."""
        rounds = max(1, round(steps / self._steps_per_round))
        tables = self.board, self.costs, self._walk, self._rota, self.stream
        cost, record, level = anneal(*tables, rounds, temperature, cost, bound)
        slots = self.in_problem_order(self._walk.record) if record < bound else None
        return Stretch(round(rounds * self._steps_per_round), cost, level, slots)

    def take_tally(self) -> dict[str, int]:
        """The annealing's outcomes since this was last asked."""
        tally = dict(zip(TALLY, self._walk.tally.tolist(), strict=True))
        self._walk.tally.fill(0)
        return tally
