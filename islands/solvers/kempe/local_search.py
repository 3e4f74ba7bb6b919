"""The kernels' tables for one problem, with one timetable at a time loaded into them."""

from typing import NamedTuple

import numpy as np

from islands.evolve.individual import Individual
from islands.model.arrays import NOWHERE, Flags, Integers
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.jit.bits import pack
from islands.solvers.kempe.anneal import TALLY, anneal, new_workspace
from islands.solvers.kempe.clashes import BARRED
from islands.solvers.kempe.move_selector import new_move_selector
from islands.solvers.kempe.renumber import renumbered
from islands.solvers.kempe.restrictions import suitable_rooms
from islands.solvers.kempe.room_sets import open_in_sets, tightest_sets
from islands.solvers.kempe.state import load_slots, new_costs, new_state, recount
from islands.solvers.kempe.students import busy_rows, student_bits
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

    def __init__(
        self, problem: Problem, kempe_chains: bool, rng: np.ndarray, most_rooms: int | None = None
    ) -> None:
        """With `most_rooms`, `restrict` must open no more than so many in any slot."""
        problem, self._outer = renumbered(problem)
        self._inner = np.argsort(self._outer)
        meetings, rooms = problem.meeting_count, len(problem.rooms)
        self.kempe_chains, self.rng = kempe_chains, rng
        self.people = problem.people[problem.event_of]
        suitable = suitable_rooms(problem)
        self._room_sets = tightest_sets(suitable)
        self.state = new_state(problem, suitable, self._room_sets, min(rooms, most_rooms or rooms))
        self.costs = new_costs(problem)
        self.move_cost = self.costs.preferences.move_cost
        self._student_bits, _ = student_bits(problem)
        self._background: np.ndarray | int = 0
        is_open = self.state.clashes.table[:, :meetings].T == 0
        self.open_slots = is_open[self._inner]  # [meeting, slot] in the problem's order
        self.placeable = is_open.any(axis=1)
        self.unplaced = new_unplaced(self.state, self.people)
        self._work = new_workspace(self.state, self.people)
        self._selector = new_move_selector(problem, kempe_chains)
        # Pinned meetings are loaded first, so that they win any clash.
        self._sequence = np.argsort(problem.pinned_slot == NOWHERE, kind="stable").astype(np.int32)
        self._steps_per_round = self._round_steps(meetings)

    def _round_steps(self, meetings: int) -> float:
        visits = len(self._selector.pairs) / (len(self._selector.first_pair) - 1)
        tried = visits * 2 * meetings / len(self.state.clashes.table)
        return max(1.0, visits / 2, tried / _MEETINGS_PER_STEP)

    def slowness(self, fast_path: bool = False) -> float:
        """Roughly how many times longer a step takes than on a small benchmark problem."""
        blocks = np.diff(self.costs.students.entries).sum() / max(1, len(self.people))
        return float(max(1.0, blocks / 2)) + (0 if fast_path or self.state.clashes.masked else 16)

    def generator(self) -> np.random.Generator:
        """Seeded from `rng`, so that there is only one random state to save."""
        random = np.random.default_rng(int(self.rng[0]) % 2**64)
        self.rng[0] = random.integers(2**63)
        return random

    def restrict(self, allowed: Flags, open_rooms: Flags, busy: Flags) -> None:
        """Set a background for the timetables loaded from now on.

        It is where each meeting is `allowed` [meeting, slot], the `open_rooms` [slot, room], and
        when students are `busy` [student, slot] with other meetings. All students must be enrolled.
        """
        state, allowed = self.state, allowed[self._outer]
        state.clashes.table[:, : len(allowed)] = np.where(allowed.T, 0, BARRED)
        self.placeable = allowed.any(axis=1)
        self._steps_per_round = self._round_steps(int(self.placeable.sum()))
        state.matching.open[:] = pack(open_rooms)
        state.room_sets.size[:] = open_in_sets(self._room_sets, open_rooms)
        self._background = busy_rows(self.costs.students, self._student_bits, busy)

    def load(self, slots: Integers, first: np.ndarray | None = None) -> None:
        """Place whoever can keep their slot. Those flagged `first` have the prior claim."""
        sequence = self._sequence
        if first is not None:
            sequence = sequence[np.argsort(~first[self._outer[sequence]], kind="stable")]
        load_slots(self.state, slots[self._outer], sequence)

    def in_problem_order(self, by_meeting: Integers) -> Integers:
        return by_meeting[self._inner]

    def in_own_order(self, by_meeting: np.ndarray) -> np.ndarray:
        return by_meeting[self._outer]

    def timetable(self) -> Timetable:
        slots = self.state.slots
        rooms = np.where(slots == NOWHERE, NOWHERE, self.state.matching.room.astype(np.int32))
        return Timetable(self.in_problem_order(slots), self.in_problem_order(rooms))

    def individual(self, cost: int | None = None) -> Individual:
        """The loaded timetable. Its cost is counted unless given."""
        unplaced = self.state.slots == NOWHERE
        return Individual(
            self.timetable(),
            hard=0,
            unplaced=int(unplaced.sum()),
            distance=int(self.people[unplaced].sum()),
            cost=self.recount() if cost is None else cost,
        )

    def recount(self) -> int:
        return recount(self.costs, self.state.slots, self._background)

    def cost_of(self, slots: Integers) -> int:
        """Of a timetable that breaks no rule, without loading it. It leaves `costs` stale."""
        return recount(self.costs, slots[self._outer], self._background)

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
