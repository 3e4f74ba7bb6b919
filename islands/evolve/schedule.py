"""How the budget is divided into coolings.

Short ones come first, each twice the last: they end a run whose optimum is easy, give an early
answer in a long one, and insure against a single unlucky cooling. One long cooling has the rest,
and starts again if it freezes with time to spare.
"""

import math

import numpy as np

_FIRST_COOLING = 1000  # steps a meeting
_GROWTH = 2
_SHORT_SHARE = 0.15  # of the budget, at most, for all the short coolings
_FROZEN = 2.5  # a cooling has frozen once the temperature falls by this factor with no gain
_WORTH_RESTARTING = 0.1  # of the cooling


class Schedule:
    """All times are shares of the budget."""

    def __init__(self, curve: np.ndarray, steps_per_meeting: float | None) -> None:
        """Without `steps_per_meeting`, there is one cooling and no more."""
        self._logarithms = np.log(curve)
        self._repeats = steps_per_meeting is not None
        self._first_length = _FIRST_COOLING / steps_per_meeting if steps_per_meeting else 1.0
        self.start = self.end = 0.0  # of the present cooling
        self.coolings = 0
        self._lowest = self._gained_at = math.inf  # its lowest mean cost, and the temperature then

    def temperature(self, progress: float) -> float:
        """Begins the next cooling, if one is due."""
        if self.end < 1 and progress >= self.end:
            short = self._first_length * _GROWTH**self.coolings
            is_short = short * _GROWTH / (_GROWTH - 1) <= _SHORT_SHARE
            self.start, self.end = progress, min(1.0, progress + short) if is_short else 1.0
            self.coolings += 1
            self._lowest = self._gained_at = math.inf
        share = self.share(progress)
        places = len(self._logarithms) - 1
        below = min(int(share * places), places - 1)
        warmer, colder = self._logarithms[below : below + 2]
        return math.exp(warmer + (colder - warmer) * (share * places - below))

    def share(self, progress: float) -> float:
        """How much of the present cooling is over."""
        return min(1.0, max(0.0, progress - self.start) / max(self.end - self.start, 1e-12))

    def observe(self, progress: float, temperature: float, level: float) -> None:
        """Hear a member's mean cost over its latest stretch."""
        if level < self._lowest - temperature / 10:
            self._lowest, self._gained_at = level, temperature
        frozen = temperature * _FROZEN < self._gained_at
        spare = self.end - progress > _WORTH_RESTARTING * (self.end - self.start)
        if self._repeats and frozen and spare and self.end == 1:
            self.start = progress
            self.coolings += 1
            self._lowest = self._gained_at = math.inf

    def snapshot(self) -> np.ndarray:
        return np.array([self.start, self.end, self.coolings, self._lowest, self._gained_at])

    def restore(self, snapshot: np.ndarray) -> None:
        self.start, self.end, coolings, self._lowest, self._gained_at = snapshot.tolist()
        self.coolings = int(coolings)
