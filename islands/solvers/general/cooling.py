"""When the general solver is at what temperature. All times are shares of the budget.

There is one long cooling. Now and then a copy of its timetable is *quenched*, cooled the rest of
the way at once, so that a run that is stopped early still has a finished timetable to show.

A timetable that is to be built on is first *warmed*, back along the same curve, only until its cost
has begun to rise. The cooling then starts from there.
"""

import math

import numpy as np

_COOLED = 0.97  # the cooling ends in time for the islands to recombine their results
_QUENCHES = 0.0, 0.03, 0.09, 0.22, 0.44, 0.68  # the shares of the cooling at which they begin
_QUENCH_LENGTHS = 0.003, 0.007, 0.012, 0.02, 0.025, 0.015
_WARMING = 0.06  # of the time left, to go back along the whole curve


class Cooling:
    def __init__(self, curve: list[tuple[float, float]]) -> None:
        """`curve` has (position, temperature), for positions from 0 to 1."""
        self._positions = [position for position, _ in curve]
        self._logarithms = [math.log(temperature) for _, temperature in curve]
        self._start = math.nan
        self._first_position = 0.0
        self.quenches = 0  # that are over
        self._ceiling = math.nan  # while warming, the cost that ends it

    @property
    def has_begun(self) -> bool:
        return not math.isnan(self._start)

    @property
    def is_warming(self) -> bool:
        return not math.isnan(self._ceiling)

    def begin(self, progress: float, position: float = 0.0, quenches: bool = True) -> None:
        self._start, self._first_position, self._ceiling = progress, position, math.nan
        self.quenches = 0 if quenches else len(_QUENCHES)

    def cancel(self) -> None:
        self.begin(math.nan)

    def warm(self, progress: float, position: float, ceiling: float) -> None:
        self.begin(progress, position, quenches=False)
        self._ceiling = ceiling

    def observe(self, progress: float, cost: float) -> None:
        """Hear what the timetable now costs."""
        if self.is_warming and (cost > self._ceiling or not self.position(progress)):
            self.begin(progress, self.position(progress))

    def share(self, progress: float) -> float:
        """How much of the cooling, or of the warming, is over."""
        length = (_WARMING if self.is_warming else _COOLED) * (1 - self._start)
        return min(1.0, max(0.0, progress - self._start) / length) if length else 1.0

    def is_over(self, progress: float) -> bool:
        return not self.is_warming and self.share(progress) >= 1

    def position(self, progress: float) -> float:
        if self.is_warming:
            return max(0.0, self._first_position - self.share(progress))
        return self._first_position + (1 - self._first_position) * self.share(progress)

    def quenched(self, progress: float) -> float | None:
        """How much of the quench that is due is over, or None if none is."""
        if self.quenches == len(_QUENCHES) or self.share(progress) < _QUENCHES[self.quenches]:
            return None
        return (self.share(progress) - _QUENCHES[self.quenches]) / _QUENCH_LENGTHS[self.quenches]

    @property
    def quench_length(self) -> float:
        return _QUENCH_LENGTHS[self.quenches] * _COOLED * (1 - self._start)

    def temperature(self, progress: float, quenched: float = 0.0) -> float:
        position = self.position(progress)
        position += (1 - position) * min(1.0, quenched)
        return math.exp(np.interp(position, self._positions, self._logarithms))

    def snapshot(self) -> np.ndarray:
        return np.array([self._start, self._first_position, self.quenches, self._ceiling])

    def restore(self, snapshot: np.ndarray) -> None:
        """Older snapshots have no ceiling."""
        self._start, self._first_position, quenches, *ceiling = snapshot.tolist()
        self.quenches, self._ceiling = int(quenches), next(iter(ceiling), math.nan)
