"""How the budget is divided into coolings.

Short ones come first, each twice the last. They are relaxed, and so look for the best cluster of
timetables; they also end a run whose optimum is easy, and give a long run an early answer. One long
cooling then refines the best that they found. If it freezes with time to spare, another starts.
"""

import math

import numpy as np

_FIRST_COOLING = 1000  # steps a meeting, at least
_SHORT_SHARE, _MOST_SHORT_SHARE = 0.15, 0.85  # of the budget, for all the short coolings
_LAST_SHORT_END = 0.9  # of the budget; it binds when placing took long
_RELAXED = 0.75  # of a cooling that is relaxed at all
_RELAXED_FALL = 0.6  # the share of the curve that is descended meanwhile
_FROZEN = 2.5  # a cooling has frozen once the temperature falls by this factor with no gain
_WORTH_RESTARTING = 0.1  # of the cooling


class Schedule:
    """All times are shares of the budget."""

    def __init__(
        self, curve: np.ndarray, steps_per_meeting: float | None, loosening: float = 0.0
    ) -> None:
        """Without `steps_per_meeting`, there is one cooling and no more.

        `loosening` is the share of the budget in which meetings are left out.
        """
        self._logarithms = np.log(curve)
        self._repeats = steps_per_meeting is not None
        self._loosening = loosening
        short_share = min(max(_SHORT_SHARE, loosening / _RELAXED), _MOST_SHORT_SHARE)
        self._shorts = int(math.log2(1 + short_share * (steps_per_meeting or 0) / _FIRST_COOLING))
        self._first_length = short_share / max(1, 2**self._shorts - 1)
        self.start = self.end = 0.0  # of the present cooling
        self.coolings = 0
        self.refines = False  # whether it is the long one, which takes up the best timetable so far
        self._lowest = self._gained_at = math.inf  # its lowest mean cost, and the temperature then

    @property
    def relaxed(self) -> float:
        """The share of the present cooling in which meetings are left out."""
        if not self._repeats:
            return self._loosening
        return 0.0 if self.refines else min(_RELAXED, self._loosening / _SHORT_SHARE)

    def temperature(self, progress: float) -> float:
        """Begins the next cooling, if one is due."""
        if self.end < 1 and progress >= self.end:
            end = progress + self._first_length * 2**self.coolings
            is_short = self.coolings < self._shorts and end < _LAST_SHORT_END
            self._begin(progress, end if is_short else 1.0, self._repeats and not is_short)
        fallen = self.share(progress)
        if self._repeats and self.relaxed > _RELAXED_FALL:
            fallen = float(np.interp(fallen, (0, self.relaxed, 1), (0, _RELAXED_FALL, 1)))
        places = len(self._logarithms) - 1
        below = min(int(fallen * places), places - 1)
        warmer, colder = self._logarithms[below : below + 2]
        return math.exp(warmer + (colder - warmer) * (fallen * places - below))

    def share(self, progress: float) -> float:
        """How much of the present cooling is over."""
        return min(1.0, max(0.0, progress - self.start) / max(self.end - self.start, 1e-12))

    def observe(self, progress: float, temperature: float, mean_cost: float) -> None:
        """Hear a member's mean cost over its latest stretch."""
        if self.share(progress) < self.relaxed:
            return  # a partial timetable's cost is no measure for a whole one's
        if mean_cost < self._lowest - temperature / 10:
            self._lowest, self._gained_at = mean_cost, temperature
        frozen = temperature * _FROZEN < self._gained_at
        spare = self.end - progress > _WORTH_RESTARTING * (self.end - self.start)
        if self._repeats and frozen and spare and self.end == 1:
            self._begin(progress, 1.0, refines=False)

    def _begin(self, start: float, end: float, refines: bool) -> None:
        self.start, self.end, self.refines = start, end, refines
        self.coolings += 1
        self._lowest = self._gained_at = math.inf

    def snapshot(self) -> np.ndarray:
        cooling = self.start, self.end, self.coolings, self._lowest, self._gained_at
        return np.array([*cooling, self.refines])

    def restore(self, snapshot: np.ndarray) -> None:
        self.start, self.end, coolings, self._lowest, self._gained_at, *rest = snapshot.tolist()
        self.coolings = int(coolings)
        # The first release did not store it.
        self.refines = bool(rest[0]) if rest else self._repeats and self.end == 1
