"""The start of a cooling in which many meetings are left out, and are then slowly pressed back in.

With room to move, the rest can fall all at once into a far better arrangement, which then has a
place for everyone. How loose that takes differs by problem, so every looseness has its turn.
"""

import numpy as np

from islands.solvers.kempe.local_search import Stretch, Workbench
from islands.solvers.kempe.partial_search import wander

_MOST_OUT, _FEWEST_OUT = 0.24, 0.02  # the shares of meetings aimed at, first and last
_LINGERING = 1.5  # above 1, the loosest states have more than their geometric share of the time
_CALIBRATION = 0.15  # of the loosening, in which the pressure may also fall
_RESPONSE, _QUICKEST_RESPONSE = 0.03, 0.2  # for an attempt a meeting, and in one turn
_LONGEST_TURN = 5000  # steps of chains between bouts of wandering
_TURNS = 8  # in a stretch, at least
_STEPS_PER_ATTEMPT = 2
_ATTEMPTS_PER_STEP = 0.4  # of chains; the two then take about equal time
_MEMORY = 0.99  # the share of its gained weight that a meeting keeps after a turn
_PRESSURES = 0.1, 60.0
_CLOSING = 1.1  # the factor by which the pressure then rises in a turn
_FAIR_PRESSURE = 4  # in comparing members, whatever pressure each was under
_FIRST_PRESSURE = 3.0


class Loosener:
    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self.pressure = _FIRST_PRESSURE  # steered so that about the right number wait

    def relax(self) -> None:
        """Be ready for the next cooling."""
        self.pressure = _FIRST_PRESSURE

    def anneal(self, steps: int, temperature: float, share: float) -> Stretch:
        """`share` of the loosening is over. From 1 on, everyone is pressed back in."""
        bench, stretches, levels = self._bench, [], []
        turns = max(_TURNS, steps // _LONGEST_TURN // 2)
        turn = steps / turns / (1 + _ATTEMPTS_PER_STEP * _STEPS_PER_ATTEMPT)
        attempts = max(1, round(turn * _ATTEMPTS_PER_STEP))
        waiting, cost = bench.call_the_waiting(), bench.recount()
        for _ in range(turns):
            tables = bench.board, bench.costs, bench.pool, bench.stream
            waiting, cost, mean_waiting = wander(
                *tables, waiting, attempts, temperature, self.pressure, cost
            )
            stretches.append(bench.anneal(turn, temperature, cost, bound=-1))
            cost = stretches[-1].cost
            levels.append(stretches[-1].mean_cost + _FAIR_PRESSURE * temperature * mean_waiting)
            if share < 1:
                bench.pool.forget(_MEMORY)
            pressure = self.pressure * self._steering(share, mean_waiting, attempts)
            self.pressure = min(max(pressure, _PRESSURES[0]), _PRESSURES[1])
        taken = sum(each.steps + attempts * _STEPS_PER_ATTEMPT for each in stretches)
        return Stretch(taken, cost, float(np.mean(levels)), record=None)

    def _steering(self, share: float, waiting: float, attempts: int) -> float:
        """The factor by which the pressure changes after a turn."""
        if share >= 1:
            return _CLOSING
        meetings = len(self._bench.people)
        tightness = (max(0.0, share - _CALIBRATION) / (1 - _CALIBRATION)) ** _LINGERING
        aim = meetings * _MOST_OUT * (_FEWEST_OUT / _MOST_OUT) ** tightness
        excess = min(max((waiting + 2) / (aim + 2), 0.5), 2.0)
        # Once the meetings have fallen into place nobody waits, and easing off would undo that.
        if share > _CALIBRATION:
            excess = max(1.0, excess)
        return float(excess ** min(_RESPONSE * attempts / meetings, _QUICKEST_RESPONSE))
