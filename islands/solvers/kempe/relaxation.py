"""The relaxed start of a cooling: meetings may be left out, at a penalty that slowly rises.

With room to move, the rest can fall all at once into a far better arrangement, which then has a
place for everyone. How many must be out for that differs by problem, so the penalty weight
is steered to take their share through a wide range.

The search alternates between Kempe chains and the partial-solution search. One of each is a *turn*.
"""

import numpy as np

from islands.solvers.kempe.local_search import LocalSearch, Outcome
from islands.solvers.kempe.partial_search import search_partial

_MOST_OUT, _FEWEST_OUT = 0.24, 0.02  # the shares of meetings aimed at, first and last
_LINGERING = 1.5  # above 1, the emptiest timetables get more than their geometric share of the time
_CALIBRATION = 0.15  # share of the relaxation in which the penalty weight may also fall
# After a turn, the penalty weight is multiplied by (meetings out / meetings aimed at) to a power.
_RESPONSE = 0.03  # that power, for a turn with as many attempts as meetings
_QUICKEST_RESPONSE = 0.2  # its upper limit
_LONGEST_TURN = 5000  # steps of Kempe chains in a turn
_TURNS = 8  # in one call, at least
_STEPS_PER_ATTEMPT = 2
_ATTEMPTS_PER_STEP = 0.4  # of chains; the two then take about equal time
_MEMORY = 0.99  # the share of its gained weight that a meeting keeps after a turn
_PENALTIES = 0.1, 60.0  # least and greatest, in temperatures
_CLOSING = 1.1  # once the relaxation is over, the penalty weight rises by this factor a turn
COMPARISON_PENALTY = 4  # used in mean costs, so that those of different islands compare
_FIRST_PENALTY = 3.0


class Relaxation:
    def __init__(self, search: LocalSearch) -> None:
        self._search = search
        self.penalty = _FIRST_PENALTY  # steered so that about the right number wait

    def reset(self) -> None:
        """Be ready for the next cooling."""
        self.penalty = _FIRST_PENALTY

    def anneal(self, steps: int, temperature: float, share: float) -> Outcome:
        """`share` of the relaxation is over. From 1 on, the penalty rises until all are in."""
        search, outcomes, mean_costs = self._search, [], []
        turns = max(_TURNS, steps // _LONGEST_TURN // 2)
        turn = steps / turns / (1 + _ATTEMPTS_PER_STEP * _STEPS_PER_ATTEMPT)
        attempts = max(1, round(turn * _ATTEMPTS_PER_STEP))
        waiting, cost = search.list_waiting(), search.recount()
        for _ in range(turns):
            tables = search.state, search.costs, search.unplaced, search.rng
            waiting, cost, mean_waiting = search_partial(
                *tables, waiting, attempts, temperature, self.penalty, cost
            )
            outcomes.append(search.anneal(turn, temperature, cost, bound=-1))
            cost = outcomes[-1].cost
            mean_costs.append(
                outcomes[-1].mean_cost + COMPARISON_PENALTY * temperature * mean_waiting
            )
            if share < 1:
                search.unplaced.forget(_MEMORY)
            penalty = self.penalty * self._steering(share, mean_waiting, attempts)
            self.penalty = min(max(penalty, _PENALTIES[0]), _PENALTIES[1])
        taken = sum(each.steps + attempts * _STEPS_PER_ATTEMPT for each in outcomes)
        return Outcome(taken, cost, float(np.mean(mean_costs)), incumbent=None)

    def _steering(self, share: float, waiting: float, attempts: int) -> float:
        """The factor by which the penalty weight changes after a turn."""
        if share >= 1:
            return _CLOSING
        meetings = len(self._search.people)
        tightness = (max(0.0, share - _CALIBRATION) / (1 - _CALIBRATION)) ** _LINGERING
        aim = meetings * _MOST_OUT * (_FEWEST_OUT / _MOST_OUT) ** tightness
        excess = min(max((waiting + 2) / (aim + 2), 0.5), 2.0)
        # Once the meetings have fallen into place nobody waits, and easing off would undo that.
        if share > _CALIBRATION:
            excess = max(1.0, excess)
        return float(excess ** min(_RESPONSE * attempts / meetings, _QUICKEST_RESPONSE))
