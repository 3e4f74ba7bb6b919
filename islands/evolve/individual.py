"""A member of a population."""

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

    @property
    def feasible(self) -> bool:
        return self.hard == 0 and self.unplaced == 0

    @property
    def fitness(self) -> tuple[int, int, int, int]:
        """Lower is better."""
        return self.hard, self.distance, self.unplaced, self.cost


def pack_individuals(name: str, individuals: Sequence[Individual]) -> dict[str, np.ndarray]:
    """Plain arrays, a row an individual, under keys that start with `name`."""
    return {
        f"{name}_slots": np.array([each.timetable.slots for each in individuals], np.int32),
        f"{name}_rooms": np.array([each.timetable.rooms for each in individuals], np.int32),
        f"{name}_costs": np.array(
            [(each.hard, each.unplaced, each.distance, each.cost) for each in individuals], np.int64
        ),
    }


def unpack_individuals(name: str, arrays: Mapping[str, np.ndarray]) -> list[Individual]:
    rows = zip(*(arrays[f"{name}_{part}"] for part in ("slots", "rooms", "costs")), strict=True)
    return [
        Individual(Timetable(np.array(slots, np.int32), np.array(rooms, np.int32)), *costs.tolist())
        for slots, rooms, costs in rows
    ]
