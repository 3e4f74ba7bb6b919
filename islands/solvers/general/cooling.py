"""When the general solver is at what temperature. All times are shares of the budget.

There is one long cooling. Now and then a copy of its timetable is *quenched*, cooled the rest of
the way at once, so that a run that is stopped early still has a finished timetable to show.
"""

import math

import numpy as np

_COOLED = 0.97  # the cooling ends in time for the islands to recombine their results
_QUENCHES = 0.0, 0.03, 0.09, 0.22, 0.44, 0.68  # the shares of the cooling at which they begin
_QUENCH_LENGTHS = 0.003, 0.007, 0.012, 0.02, 0.025, 0.015
_REHEATED = 0.5  # of the curve, where a cooling begins that has less time than the last one had


class Cooling:
    def __init__(self, curve: list[tuple[float, float]]) -> None:
        """`curve` has (share of the cooling, temperature), from 0 to 1."""
        self._shares = [share for share, _ in curve]
        self._logarithms = [math.log(temperature) for _, temperature in curve]
        self.start = math.nan  # of the cooling
        self._skipped = 0.0  # of the curve
        self.quenches = 0  # that are over

    def begin(self, progress: float, reheats: bool = False) -> None:
        self.start, self.quenches = progress, len(_QUENCHES) if reheats else 0
        self._skipped = _REHEATED if reheats and progress > 0.5 else 0.0

    def share(self, progress: float) -> float:
        """How much of the cooling is over."""
        length = _COOLED * (1 - self.start)
        return min(1.0, max(0.0, progress - self.start) / length) if length else 1.0

    def quenched(self, progress: float) -> float | None:
        """How much of the quench that is due is over, or None if none is."""
        if self.quenches == len(_QUENCHES) or self.share(progress) < _QUENCHES[self.quenches]:
            return None
        return (self.share(progress) - _QUENCHES[self.quenches]) / _QUENCH_LENGTHS[self.quenches]

    @property
    def quench_length(self) -> float:
        return _QUENCH_LENGTHS[self.quenches] * _COOLED * (1 - self.start)

    def temperature(self, progress: float, quenched: float = 0.0) -> float:
        share = self._skipped + (1 - self._skipped) * self.share(progress)
        share += (1 - share) * min(1.0, quenched)
        return math.exp(np.interp(share, self._shares, self._logarithms))

    def snapshot(self) -> np.ndarray:
        return np.array([self.start, self._skipped, self.quenches])

    def restore(self, snapshot: np.ndarray) -> None:
        self.start, self._skipped, quenches = snapshot.tolist()
        self.quenches = int(quenches)
