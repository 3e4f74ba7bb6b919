"""A member of a population."""

from dataclasses import dataclass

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
