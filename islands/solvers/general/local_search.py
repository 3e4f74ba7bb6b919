"""The kernels' state for one problem, holding one timetable at a time."""

from typing import NamedTuple

import numpy as np

from islands.evolve.individual import Individual
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.general.from_offerings import model_of_offerings
from islands.solvers.general.from_tables.model import model_of_tables
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels import state
from islands.solvers.general.kernels.anneal import anneal
from islands.solvers.general.kernels.crossover import recombine
from islands.solvers.general.kernels.layout import lay_out
from islands.solvers.general.kernels.tidying import prune, settle_rooms
from islands.solvers.general.model import Array, firsts, whole
from islands.solvers.general.scales import cost_scales
from islands.solvers.general.search_state import new_search
from islands.solvers.general.section_tables import enrolled_from, pairs_from
from islands.solvers.jit.rng import new_rng

_MOVE_OVER_SOFT = 1000  # when `weights.moved` is "auto": a move, over the dearest single breach
_CHANGES_PER_MOVE = 8  # a new room, or one student's new section, is a lesser change than a new time
DIALS = {4: 6, 5: 8, 6: 3, 7: 20, 8: 2, 9: 12, 10: 10, 11: 1, 12: 0, 13: 100, 14: 1, 15: 0, 16: 0.1, 17: 30, 18: 4}


class Layout(NamedTuple):
    """A timetable in the kernels' numbers."""

    option: Array
    room: Array
    enrolled: Array


class Stretch(NamedTuple):
    """What came of some annealing."""

    steps: int
    mean_price: float
    feasible_share: float


class LocalSearch:
    """What it does depends only on the timetable loaded, the penalties and the random state."""

    def __init__(self, problem: Problem, seed: np.random.SeedSequence) -> None:
        self._problem = problem
        term = problem.offerings
        model = model_of_tables(problem) if term is None else model_of_offerings(problem, term)
        self.scale, self._slot_of = model.scale, np.append(NOWHERE, model.times.slot)
        self._people = problem.people[problem.event_of]
        self.state = new_search(model, self._people, new_rng(seed))
        for k, v in DIALS.items():
            self.state.dials[k] = v
        self._prune()
        self.scales = cost_scales(self.state)
        self.move_cost = 0
        if problem.previous is not None:
            self._charge_for_changes(problem.previous)
        self.unavoidable = self._take_out_unavoidable()
        self.cost, self.breaches, self._is_new = 0.0, 0, True

    def _prune(self) -> None:
        search, classes = self.state, self.state.classes
        prune(search)
        for array in search.times.near, search.rooms.occupants, classes.time, classes.room:
            array.fill(0)
        classes.option.fill(-1)
        counts = classes.options[:, 1] - classes.options[:, 0]
        self._owner = np.repeat(np.arange(len(counts)), counts)
        first = firsts(self._owner, len(counts))
        kept = np.arange(len(self._owner)) + (classes.options[:, 0] - first[:-1])[self._owner]
        rooms = np.diff(search.rooms.first_listed)[classes.room_list]
        self.placeable = counts > 0
        classes = classes._replace(
            options=whole(np.column_stack([first[:-1], first[1:]])),
            option_time=classes.option_time[kept],
            option_cost=classes.option_cost[kept],
            movable=whole(np.flatnonzero(counts * rooms > 1)),
        )
        self.state = search._replace(classes=classes)
        self._option_slot = np.append(self._slot_of[classes.option_time], NOWHERE)
        self._option_key = self._owner * 2**32 + self._option_slot[:-1]

    def _charge_for_changes(self, previous: Timetable) -> None:
        moved, classes = self._problem.weights.moved, self.state.classes
        if moved == "auto":
            self.move_cost = _MOVE_OVER_SOFT * _CHANGES_PER_MOVE * int(self.scales.dearest)
        else:
            self.move_cost = moved * self.scale
        earlier = previous.slots[self._owner]
        elsewhere = (earlier != NOWHERE) & (earlier != self._option_slot[:-1])
        classes.option_cost[elsewhere] += self.move_cost
        housed = previous.rooms >= 0
        classes.usual_room[housed] = previous.rooms[housed] + c.FIRST_ROOM
        given, _ = enrolled_from(self._problem, self.state.sections, previous.sections)
        self.state.sections.earlier[:] = np.where(given == len(housed), -1, given)
        self.state = self.state._replace(change_cost=-(-self.move_cost // _CHANGES_PER_MOVE))

    def _take_out_unavoidable(self) -> int:
        """Make each class's cheapest time and room free, so that budgets cut moves short sooner."""
        classes, rooms = self.state.classes, self.state.rooms
        least = np.full(len(classes.option), c.HARD)
        np.minimum.at(least, self._owner, classes.option_cost)
        classes.option_cost[:] -= least[self._owner]
        cheapest = rooms.cost.min(axis=1, where=rooms.cost >= 0, initial=c.HARD, keepdims=True)
        np.subtract(rooms.cost, cheapest, out=rooms.cost, where=rooms.cost >= 0)
        return int((least + cheapest[classes.room_list, 0])[self.placeable].sum())

    def layout_of(self, timetable: Timetable) -> Layout:
        keys = np.arange(len(timetable.slots)) * 2**32 + timetable.slots
        option = np.searchsorted(self._option_key, keys)
        option[np.append(self._option_key, -2)[option] != keys] = -1
        room = np.select(
            [(timetable.rooms == NO_ROOM) | (option < 0), timetable.rooms == NOWHERE],
            [c.NO_ROOM, c.ANY_ROOM],
            timetable.rooms + c.FIRST_ROOM,
        )
        _, enrolled = enrolled_from(self._problem, self.state.sections, timetable.sections)
        return Layout(whole(option), whole(room), enrolled)

    def present(self) -> Layout:
        classes = self.state.classes
        return Layout(classes.option.copy(), whole(classes.room[:-1]), self.state.sections.enrolled.copy())

    def incumbent(self) -> Layout:
        return Layout(*(array.copy() for array in self.state.incumbent[1:]))

    def load(self, layout: Layout) -> None:
        """Whatever breaks a rule about pairs or rooms is left out. The cost is counted afresh."""
        penalties = self.state.penalties
        kept = penalties.every.copy()
        penalties.every.fill(0)
        penalties.overfull.fill(1)
        self.cost, self.breaches = lay_out(self.state, *layout, self._is_new)
        penalties.every[:] = kept
        self._is_new = False

    def individual(self) -> Individual:
        """The timetable last loaded."""
        classes, sections = self.state.classes, self.state.sections
        unplaced, room = classes.option < 0, classes.room[:-1]
        rooms = np.select([unplaced, room == c.NO_ROOM], [NOWHERE, NO_ROOM], room - c.FIRST_ROOM)
        timetable = Timetable(
            self._option_slot[classes.option].astype(np.int32),
            rooms.astype(np.int32),
            pairs_from(self._problem, sections, sections.enrolled),
        )
        unsectioned = sections.enrolled[sections.request_positions[:, 0]] == len(unplaced)
        return Individual(
            timetable,
            hard=self.breaches + int(unsectioned.sum()),
            unplaced=int(unplaced.sum()),
            distance=int(self._people[unplaced].sum()),
            cost=-(-(round(self.cost) + self.unavoidable) // self.scale),
        )

    @property
    def is_complete(self) -> bool:
        """Whether the timetable last loaded lacks only classes that have nowhere to go."""
        return not self.breaches and not np.any(self.placeable & (self.state.classes.option < 0))

    def anneal(
        self,
        steps: int,
        temperature: float,
        *,
        soft: bool,
        least_penalty: float,
        round_steps: float,
        growth: float,
        easing: float,
    ) -> Stretch:
        """Afterwards the best timetable passed is the incumbent, and the cost needs a `load`."""
        search = self.state
        search.dials[state.SOFT], search.dials[state.TEMPERATURE] = soft, temperature
        search.dials[state.LEAST_PENALTY] = least_penalty
        np.maximum(search.penalties.every, least_penalty, out=search.penalties.every)
        search.incumbent.rank.fill(np.inf)
        search.move.counts[state.STEPS] = 0
        cost = self.cost if soft else 0.0
        self.cost, mean, feasible = anneal(search, steps, float(round_steps), cost, growth, easing)
        return Stretch(int(search.move.counts[state.STEPS]), mean, feasible)

    def recombine(self, donor: Layout) -> tuple[int, int]:
        """Take what is better from the donor. Give the steps, and the groups of classes taken."""
        search = self.state
        search.incumbent.option[:], search.incumbent.room[:] = donor.option, donor.room
        search.move.counts[state.STEPS] = 0
        taken = recombine(search)
        return int(search.move.counts[state.STEPS]), taken

    def settle_rooms(self) -> None:
        """For the timetable last loaded. No rule is traded for it, however low its penalty."""
        penalties = self.state.penalties.every
        kept = penalties.copy()
        penalties.fill(2.0**40)
        settle_rooms(self.state)
        penalties[:] = kept
        self.load(self.present())
