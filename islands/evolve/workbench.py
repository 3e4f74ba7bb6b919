"""The kernels' tables for one problem, and one timetable at a time laid out on them."""

import math

import numpy as np

from islands.evolve.individual import Individual
from islands.model.arrays import NOWHERE, Integers
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.search.anneal import anneal, new_walk
from islands.search.board import lay_out, new_board, new_costs, recount
from islands.search.randomness import new_stream

_MEETINGS_PER_STEP = 20


class Workbench:
    """Laying out starts afresh, so what follows depends only on the slots and the random stream."""

    def __init__(self, problem: Problem, seed: np.random.SeedSequence) -> None:
        self.board = new_board(problem)
        self.costs = new_costs(problem)
        self.walk = new_walk(self.board)
        self.stream = new_stream(seed)
        meetings, slots = problem.meeting_count, problem.week.slots
        self.people = problem.people[problem.event_of]
        self.placeable = (self.board.clashes.table[:, :meetings] == 0).any(axis=0)
        self.pairs = np.column_stack(np.triu_indices(slots, 1)).astype(np.uint8)
        np.random.default_rng(0).shuffle(self.pairs)
        # Where not all can stay, pins come first.
        self._sequence = np.argsort(problem.pinned_slot == NOWHERE, kind="stable").astype(np.int32)
        self._steps_per_visit = max(1, round(2 * meetings / slots / _MEETINGS_PER_STEP))

    def lay_out(self, slots: Integers) -> None:
        lay_out(self.board, slots, self._sequence)

    def individual(self, cost: int | None = None) -> Individual:
        """What is on the bench. Its cost is counted unless given."""
        slots = self.board.slots.copy()
        unplaced = slots == NOWHERE
        return Individual(
            Timetable(
                slots, np.where(unplaced, NOWHERE, self.board.matching.room.astype(np.int32))
            ),
            hard=0,
            unplaced=int(unplaced.sum()),
            distance=int(self.people[unplaced].sum()),
            cost=recount(self.costs, slots) if cost is None else cost,
        )

    def anneal(
        self, steps: int, fan: int, temperature: float, record: int
    ) -> tuple[int, int, float]:
        cost = recount(self.costs, self.board.slots)
        if not len(self.pairs):
            return cost, record, cost
        visits = max(1, steps // self._steps_per_visit)
        arrays = self.board, self.costs, self.walk, self.stream, self.pairs
        return anneal(*arrays, visits, fan, temperature, cost, record)

    def shuffle(self, steps: int) -> int:
        if len(self.pairs):
            visits = max(1, steps // self._steps_per_visit)
            arrays = self.board, self.costs, self.walk, self.stream, self.pairs
            anneal(*arrays, visits, 4, math.inf, 0, 0)
        return steps
