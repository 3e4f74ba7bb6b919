"""When the general solver is at what temperature. All times are shares of the budget.

Now and then in a long cooling a copy of its timetable is *quenched*, cooled the rest of the way at
once, so that a run that is stopped early still has a finished timetable to show.

A timetable that is to be built on is first *warmed*, back along the same curve, only until its cost
has begun to rise. The cooling then starts from there.

One move can put a hundred students in conflict, so conflicts may fix the timetable's shape while it
is too hot for any other cost to count. A cooling may therefore *discount* them at first, and be
colder by as much: the students then cool as ever, and all other costs are felt from the start.
"""

import math

import numpy as np

from islands.solvers.general.plan import END

_QUENCHES = 0.0, 0.075, 0.15, 0.26, 0.44, 0.68  # the shares of the cooling at which they begin
_QUENCH_LENGTHS = 0.004, 0.025, 0.025, 0.02, 0.025, 0.015
ALL_QUENCHES, LATE_QUENCHES = len(_QUENCHES), 2
_WARMING = 0.06  # of the time left, to go back along the whole curve
_DISCOUNTED = 0.25  # the share of their weight that students' conflicts then have
_FADING = 0.3, 0.6  # the positions on the curve between which the discount fades


def conflicts_share(position: float) -> float:
    """Of their weight, in a cooling that discounts them."""
    return float(_DISCOUNTED ** np.interp(position, _FADING, (1, 0)))


class Curve:
    def __init__(self, points: list[tuple[float, float]]) -> None:
        """(position, temperature), for positions from 0 to 1."""
        self._positions = [position for position, _ in points]
        self._logarithms = [math.log(temperature) for _, temperature in points]

    def at(self, position: float) -> float:
        return math.exp(np.interp(position, self._positions, self._logarithms))


class Cooling:
    def __init__(self) -> None:
        self._start, self.length = math.nan, 0.0
        self._first_position = 0.0
        self.quenches = 0  # that are over, or left out
        self._ceiling = math.nan  # while warming, the cost that ends it

    @property
    def has_begun(self) -> bool:
        return not math.isnan(self._start)

    @property
    def is_warming(self) -> bool:
        return not math.isnan(self._ceiling)

    def begin(self, progress: float, end: float, position: float, quenches: int = 0) -> None:
        """It has only the last so many quenches."""
        self._start, self.length, self._first_position = progress, end - progress, position
        self.quenches, self._ceiling = ALL_QUENCHES - quenches, math.nan

    def postpone(self, progress: float) -> None:
        """It begins only now, and is as long as ever."""
        self._start = progress

    def cancel(self) -> None:
        self.begin(math.nan, math.nan, 0.0)

    def warm(self, progress: float, position: float, ceiling: float) -> None:
        self.begin(progress, progress + _WARMING * (1 - progress), position)
        self._ceiling = ceiling

    def is_warm(self, progress: float, cost: float) -> bool:
        """Given what the timetable that is being warmed now costs."""
        return cost > self._ceiling or not self.position(progress)

    def share(self, progress: float) -> float:
        """How much of the cooling, or of the warming, is over."""
        return min(1.0, max(0.0, progress - self._start) / self.length) if self.length > 0 else 1.0

    def is_over(self, progress: float) -> bool:
        return not self.is_warming and self.share(progress) >= 1

    def position(self, progress: float) -> float:
        if self.is_warming:
            return max(0.0, self._first_position - self.share(progress))
        return self._first_position + (1 - self._first_position) * self.share(progress)

    def quenched(self, progress: float) -> float | None:
        """How much of the quench that is due is over, or None if none is."""
        if self.quenches == ALL_QUENCHES or self.share(progress) < _QUENCHES[self.quenches]:
            return None
        return (self.share(progress) - _QUENCHES[self.quenches]) / _QUENCH_LENGTHS[self.quenches]

    @property
    def quench_length(self) -> float:
        return _QUENCH_LENGTHS[self.quenches] * self.length

    def quench_position(self, progress: float, quenched: float) -> float:
        position = self.position(progress)
        return position + (1 - position) * min(1.0, quenched)

    def snapshot(self) -> np.ndarray:
        return np.array(
            [self._start, self._first_position, self.quenches, self._ceiling, self.length]
        )

    def restore(self, snapshot: np.ndarray) -> None:
        """Older snapshots have no ceiling and no length."""
        self._start, self._first_position, quenches, *later = snapshot.tolist()
        self.quenches = int(quenches)
        self._ceiling, self.length = later or (math.nan, END * (1 - self._start))
