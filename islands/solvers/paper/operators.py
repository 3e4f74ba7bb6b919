"""Jat and Yang's operators, for the same steady-state loop as the default ones."""

from collections.abc import Callable

import numpy as np

from islands.config.settings import PaperSettings
from islands.errors import InputError
from islands.evolve.individual import Individual
from islands.evolve.operators import Operators
from islands.model.arrays import Integers
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.paper import kernels
from islands.solvers.paper.tables import (
    LS2,
    MOST_MEETINGS,
    MOST_PERIODS,
    MOST_ROOMS,
    MOVE_NAMES,
    build_rules,
    empty_state,
)
from islands.solvers.solver import refuse

_UNLIMITED = 2**62


class PaperOperators(Operators):
    """Random start, uniform crossover, one-move mutation, LS1 and LS2."""

    def __init__(
        self, problem: Problem, settings: PaperSettings, seed: np.random.SeedSequence
    ) -> None:
        refuse(problem, "paper's", unsupported(problem))
        super().__init__()
        self._rules = build_rules(problem)
        self._state = empty_state(problem, self._rules, seed)
        s_max = _published_s_max(problem) if settings.s_max == "auto" else settings.s_max
        self._limits = (s_max, _UNLIMITED) if settings.step == "move" else (_UNLIMITED, s_max)
        sample = max(1, round(settings.ls2_sample * problem.week.slots))
        self._sample = sample if settings.ls2 else 0

    def create(self) -> Individual:
        slots = np.zeros_like(self._state.slot)
        return self._run(kernels.vary, slots, slots, kernels.CREATE)

    def adopt(self, timetable: Timetable) -> Individual:
        """Rooms are matched afresh, and a meeting that has no slot gets one at random."""
        slots = np.where(timetable.placed, timetable.slots, self.create().timetable.slots)
        slots = slots.astype(np.int32)
        return self._run(kernels.vary, slots, slots.copy(), kernels.CROSS)

    def cross(self, first: Individual, second: Individual) -> Individual:
        mate = self._slots_of(second)
        return self._run(kernels.vary, self._slots_of(first), mate, kernels.CROSS)

    def mutate(self, individual: Individual) -> Individual:
        slots = self._slots_of(individual)
        return self._run(kernels.vary, slots, slots, kernels.MUTATE)

    def improve(self, individual: Individual) -> Individual:
        improved = self._run(
            kernels.improve, self._slots_of(individual), *self._limits, self._sample
        )
        tally = self._state.tally.tolist()
        self._state.tally.fill(0)
        for name, (tried, kept) in zip(MOVE_NAMES, tally, strict=True):
            self.statistics.counts[f"{name}_tried"] += tried
            self.statistics.counts[f"{name}_accepted"] += kept
        self.statistics.steps += max(1, sum(tried for tried, _ in tally[:LS2]))
        return improved

    def snapshot(self) -> dict[str, np.ndarray]:
        return {"stream": self._state.rng.copy()}

    def restore(self, snapshot: dict[str, np.ndarray]) -> None:
        self._state.rng[:] = snapshot["stream"]

    def _slots_of(self, individual: Individual) -> Integers:
        """A copy for a kernel to write to. Kernels check no bounds, so this does."""
        slots = np.array(individual.timetable.slots, np.int32)
        beyond = slots.view(np.uint32).max(initial=0) >= len(self._state.size)
        if beyond or slots.shape != self._state.slot.shape:
            raise InputError("The paper's operators need a slot of this week for every meeting.")
        return slots

    def _run(
        self, kernel: Callable[..., tuple[int, int]], slots: Integers, *arguments: object
    ) -> Individual:
        rooms = np.empty_like(slots)
        hard, soft = kernel(self._rules, self._state, slots, rooms, *arguments)
        return Individual(Timetable(slots, rooms), hard=hard, unplaced=0, distance=0, cost=soft)


def _published_s_max(problem: Problem) -> int:
    """The figure of the paper's smallest class that is as big as this problem."""
    if problem.meeting_count <= 100:
        return 200
    return 1000 if problem.meeting_count <= 400 and len(problem.students) <= 200 else 2000


def unsupported(problem: Problem) -> list[str]:
    meetings, rooms = problem.meeting_count, len(problem.rooms)
    periods = problem.week.number.max()
    parts = {
        "pins and locks": problem.pins.pinned.any(),
        "re-planning from an earlier timetable (--from)": problem.previous is not None,
        f"{rooms:,} rooms (they take 1 to {MOST_ROOMS})": not 1 <= rooms <= MOST_ROOMS,
        f"{meetings:,} meetings (they take up to {MOST_MEETINGS:,})": meetings > MOST_MEETINGS,
        f"{periods} periods a day (they take up to {MOST_PERIODS})": periods > MOST_PERIODS,
    }
    return [part for part, present in parts.items() if present] + problem.beyond_plain
