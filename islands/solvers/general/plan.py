"""Which cooling comes next. Times are shares of what was left when a timetable was first complete.

Some terms gain from every step of one slow cooling. Others freeze in a wrong shape however slowly
they cool, and gain from breeding many quick results. A run finds out by *trials*: a single cooling,
as long as all that came before it, has to beat the population's best.
"""

import math
from enum import IntEnum

import numpy as np


class Stage(IntEnum):
    LONG = 0  # the slow cooling, which islands work on together
    FOUNDER = 1  # a quick one, whose result joins the population
    TRIAL = 2
    CHILD = 3  # of two members; it is reheated part of the way
    PLAIN = 4  # by the Kempe-chain solver; see `plain`
    POLISH = 5  # of what that found, under every rule


class Strategy(IntEnum):
    CHAIN = 0  # one long cooling
    BREED = 1  # until a trial is won
    DELEGATE = 2  # to the Kempe-chain solver, if that beats a trial
    CHAIN_THEN_BREED = 3


END = 0.97  # the last cooling ends in time for the islands to recombine their results
_FIRST, _QUICK = 0.002, 0.012  # lengths; the first gives a run that is stopped something to show
_TRIALS = (0.05, 0.1), (0.25, 0.4)
_LAST_CHILDREN = 0.92  # from here, after a long cooling
_DELEGATING = (
    (Stage.TRIAL, 0.035),
    (Stage.PLAIN, 0.07),
    (Stage.POLISH, 0.08),
    (Stage.PLAIN, 0.95),
    (Stage.POLISH, END),
)
_UNTIL_VERDICT = 3  # of those stages


class Plan:
    def __init__(self) -> None:
        self.strategy, self.stage = Strategy.CHAIN, Stage.LONG
        self._origin, self._coolings = 0.0, 0
        self._rival = math.inf  # the cost that the present contender has to beat

    def begin(self, progress: float, strategy: Strategy) -> None:
        self.strategy, self.stage = strategy, Stage.LONG
        self._origin, self._coolings, self._rival = progress, 0, math.inf

    def delegate_again(self, progress: float) -> bool:
        """With a new budget, if the Kempe-chain solver has won its trial. Says whether it has."""
        has_won = self.strategy == Strategy.DELEGATE and self._coolings > _UNTIL_VERDICT
        if has_won:
            self._origin, self._coolings, self._rival = progress, _UNTIL_VERDICT, math.inf
        return has_won

    @property
    def breeds(self) -> bool:
        return self.strategy in (Strategy.BREED, Strategy.CHAIN_THEN_BREED)

    def is_undecided(self, progress: float) -> bool:
        """Whether the first trial is yet to end. Other islands' results would make it unfair."""
        return self.strategy == Strategy.BREED and self._share(progress) < _TRIALS[0][1]

    def _share(self, progress: float) -> float:
        return (progress - self._origin) / (1 - self._origin) if self._origin < 1 else 1.0

    def advance(self, progress: float, cost: float, best: float) -> float | None:
        """Go to the next stage, and give the progress at which it ends; or None after the last.

        `cost` is what the stage that has ended came to, and `best` the least of any.
        """
        share = self._share(progress)
        if self.strategy == Strategy.BREED and self.stage == Stage.TRIAL and cost < self._rival:
            self.strategy = Strategy.CHAIN_THEN_BREED
        is_verdict = self.strategy == Strategy.DELEGATE and self._coolings == _UNTIL_VERDICT
        if is_verdict and best >= self._rival:
            self.strategy = Strategy.CHAIN
        if self._coolings and share > END - _QUICK / 2:
            return None
        self.stage, end = self._next(share)
        if self.stage in (Stage.TRIAL, Stage.PLAIN):
            self._rival = best
        self._coolings += 1
        return self._origin + (1 - self._origin) * min(END, max(end, share + _FIRST))

    def _next(self, share: float) -> tuple[Stage, float]:
        if self.strategy == Strategy.CHAIN:
            return Stage.LONG, END
        if self.strategy == Strategy.DELEGATE:
            return _DELEGATING[min(self._coolings, len(_DELEGATING) - 1)]
        if self.strategy == Strategy.CHAIN_THEN_BREED:
            is_late = share > _LAST_CHILDREN - _QUICK
            return (Stage.CHILD, share + _QUICK) if is_late else (Stage.LONG, _LAST_CHILDREN)
        for begin, end in _TRIALS:
            if begin - _QUICK / 2 <= share < (begin + end) / 2:
                return Stage.TRIAL, end
        if share < _TRIALS[0][0]:
            return Stage.FOUNDER, share + (_QUICK if self._coolings else _FIRST)
        return Stage.CHILD, share + _QUICK

    def snapshot(self) -> np.ndarray:
        return np.array([self.strategy, self.stage, self._origin, self._coolings, self._rival])

    def restore(self, snapshot: np.ndarray | None) -> None:
        """Older snapshots have no plan, and are of one long cooling."""
        if snapshot is None:
            self.strategy, self.stage, self._coolings = Strategy.CHAIN, Stage.LONG, 1
            return
        strategy, stage, self._origin, coolings, self._rival = snapshot.tolist()
        self.strategy, self.stage = Strategy(int(strategy)), Stage(int(stage))
        self._coolings = int(coolings)
