"""The hot start of a cooling, in which a few meetings at a time are left out."""

import numpy as np

from islands.evolve.workbench import Stretch, Workbench
from islands.search.wandering import wander

_LEFT_OUT = 0.0125  # the share of meetings aimed at
_LONGEST_TURN = 5000  # steps of chains between bouts of wandering
_TURNS = 8  # in a stretch, at least
_STEPS_PER_ATTEMPT = 2
_ATTEMPTS_PER_STEP = 0.4  # of chains; the two then take about equal time
_MEMORY = 0.99  # the share of its gained weight that a meeting keeps after a turn
_PRESSURES = 1.0, 60.0
_EASING, _CLOSING = 1.02, 1.1  # factors by which the pressure changes in a turn
_FAIR_PRESSURE = 4  # in comparing members, whatever pressure each was under
_FIRST_PRESSURE = 5.0


class Loosener:
    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self.pressure = _FIRST_PRESSURE  # steered so that about the right number wait

    def relax(self) -> None:
        """Be ready for the next cooling."""
        self.pressure = _FIRST_PRESSURE

    def anneal(self, steps: int, temperature: float, looseness: float) -> Stretch:
        """Looseness runs from 1 down to 0, at which everyone is pressed back in."""
        bench, stretches, levels = self._bench, [], []
        turns = max(_TURNS, steps // _LONGEST_TURN // 2)
        turn = steps / turns / (1 + _ATTEMPTS_PER_STEP * _STEPS_PER_ATTEMPT)
        attempts = max(1, round(turn * _ATTEMPTS_PER_STEP))
        aim = looseness * _LEFT_OUT * len(bench.people)
        waiting, cost = bench.call_the_waiting(), bench.recount()
        for _ in range(turns):
            tables = bench.board, bench.costs, bench.pool, bench.stream
            waiting, cost, mean_waiting = wander(
                *tables, waiting, attempts, temperature, self.pressure, cost
            )
            stretches.append(bench.anneal(turn, temperature, cost, bound=-1))
            cost = stretches[-1].cost
            levels.append(stretches[-1].level + _FAIR_PRESSURE * temperature * mean_waiting)
            if aim:
                bench.pool.forget(_MEMORY)
            factor = _CLOSING if not aim else _EASING if mean_waiting > aim else 1 / _EASING
            self.pressure = min(max(self.pressure * factor, _PRESSURES[0]), _PRESSURES[1])
        taken = sum(each.steps + attempts * _STEPS_PER_ATTEMPT for each in stretches)
        return Stretch(taken, cost, float(np.mean(levels)), record=None)
