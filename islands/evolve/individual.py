"""A member of a population."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from islands.model.timetable import Timetable


@dataclass(frozen=True, eq=False)
class Part:
    """Marks a migrant as one island's share of a timetable that all islands work on together.

    The migrant's timetable has only the meetings listed here, and its costs are the whole's.
    """

    island: int  # the sender
    base: int  # a checksum of the timetable that the islands started from
    group: int  # islands of one group worked on the same meetings
    meetings: np.ndarray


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
    mean_cost: float | None = None
    part: Part | None = None  # only on a migrant

    @property
    def feasible(self) -> bool:
        return self.hard == 0 and self.unplaced == 0

    @property
    def is_finished(self) -> bool:
        """Whether it is whole, feasible, and not in the middle of a cooling."""
        return self.feasible and self.temperature is None and self.part is None

    @property
    def fitness(self) -> tuple[int, int, int, int]:
        """Lower is better."""
        return self.hard, self.distance, self.unplaced, self.cost

    @property
    def selection_key(self) -> tuple[int, int, int, float]:
        """Lower is better. During annealing it is the mean cost, which is less noisy."""
        return self.fitness if self.mean_cost is None else (0, 0, 0, self.mean_cost)


def pack_individuals(name: str, individuals: Sequence[Individual]) -> dict[str, np.ndarray]:
    """Plain arrays, a row an individual, under keys that start with `name`."""
    costs = [(each.hard, each.unplaced, each.distance, each.cost) for each in individuals]
    heat = [(each.temperature, each.mean_cost) for each in individuals]
    return {
        f"{name}_slots": np.array([each.timetable.slots for each in individuals], np.int32),
        f"{name}_rooms": np.array([each.timetable.rooms for each in individuals], np.int32),
        f"{name}_sections": _stacked([each.timetable.sections for each in individuals]),
        f"{name}_costs": np.array(costs, np.int64),
        f"{name}_heat": np.array(heat, float),  # None becomes NaN
    }


def _stacked(sections: Sequence[np.ndarray]) -> np.ndarray:
    """Row, student and event. Individuals may differ in how many sections they fill."""
    stacked, first = np.empty((sum(map(len, sections)), 3), np.int32), 0
    for row, pairs in enumerate(sections):
        # Column by column is several times faster than row by row.
        for column, values in enumerate((row, *pairs.T)):
            stacked[first : first + len(pairs), column] = values
        first += len(pairs)
    return stacked


def unpack_individuals(name: str, arrays: Mapping[str, np.ndarray]) -> list[Individual]:
    if f"{name}_costs" not in arrays:
        return []
    parts = (arrays[f"{name}_{part}"] for part in ("slots", "rooms", "costs", "heat"))
    sections = arrays.get(f"{name}_sections", np.zeros((0, 3), np.int32))  # absent in version 1
    return [
        Individual(
            Timetable(
                np.array(slots, np.int32),
                np.array(rooms, np.int32),
                sections[sections[:, 0] == row, 1:],
            ),
            *costs.tolist(),
            *(None if math.isnan(value) else value for value in heat.tolist()),
        )
        for row, (slots, rooms, costs, heat) in enumerate(zip(*parts, strict=True))
    ]
