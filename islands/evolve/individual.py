"""A member of a population."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from islands.model.timetable import Timetable


@dataclass(frozen=True)
class Individual:
    """A timetable and its costs, as the search counts them. Its arrays are never written to."""

    timetable: Timetable
    hard: int  # hard violations; only the paper's operators allow any
    unplaced: int
    distance: int  # people summed over unplaced meetings
    cost: int  # soft cost, plus the cost of moves when re-planning
    # While it is being annealed: at what temperature, and its mean cost of late, which includes
    # a charge for any meetings left out.
    temperature: float | None = None
    level: float | None = None

    @property
    def feasible(self) -> bool:
        return self.hard == 0 and self.unplaced == 0

    @property
    def fitness(self) -> tuple[int, int, int, int]:
        """Lower is better."""
        return self.hard, self.distance, self.unplaced, self.cost

    @property
    def promise(self) -> tuple[int, int, int, float]:
        """What selection goes by: while it is annealed, its level, which has less luck in it."""
        return self.fitness if self.level is None else (0, 0, 0, self.level)


def pack_individuals(name: str, individuals: Sequence[Individual]) -> dict[str, np.ndarray]:
    """Plain arrays, a row an individual, under keys that start with `name`."""
    costs = [(each.hard, each.unplaced, each.distance, each.cost) for each in individuals]
    heat = [(each.temperature, each.level) for each in individuals]
    return {
        f"{name}_slots": np.array([each.timetable.slots for each in individuals], np.int32),
        f"{name}_rooms": np.array([each.timetable.rooms for each in individuals], np.int32),
        f"{name}_costs": np.array(costs, np.int64),
        f"{name}_heat": np.array(heat, float),  # None becomes NaN
    }


def unpack_individuals(name: str, arrays: Mapping[str, np.ndarray]) -> list[Individual]:
    parts = (arrays[f"{name}_{part}"] for part in ("slots", "rooms", "costs", "heat"))
    return [
        Individual(
            Timetable(np.array(slots, np.int32), np.array(rooms, np.int32)),
            *costs.tolist(),
            *(None if math.isnan(value) else value for value in heat.tolist()),
        )
        for slots, rooms, costs, heat in zip(*parts, strict=True)
    ]
