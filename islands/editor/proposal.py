"""A change of several meetings, to accept or leave."""

from dataclasses import dataclass

import numpy as np

from islands.checker.changes import Comparison
from islands.checker.score import Score
from islands.model.timetable import Timetable


@dataclass(frozen=True, eq=False)
class Proposal:
    description: str
    comparison: Comparison  # with the timetable that it was made for
    change: int  # in the soft cost

    @property
    def timetable(self) -> Timetable:
        return self.comparison.new

    @property
    def moved(self) -> list[int]:
        """The meetings whose time or room it changes."""
        old, new = self.comparison.old, self.timetable
        return np.flatnonzero((old.slots != new.slots) | (old.rooms != new.rooms)).tolist()

    @property
    def score(self) -> Score:
        return self.comparison.scores[1]
