"""Which cooling comes next. Times are shares of what was left when a timetable was first complete.

Some terms gain much from every step of one slow cooling. Others freeze in a wrong shape however
slowly they cool, and gain from breeding many quick results. A run finds out by a *trial*: a single
cooling, as long as all the founders' together. Unless that beats them by far, breeding settles the
shape, and a slow cooling from part of the way up then settles the rest.

Every other founder discounts students' conflicts (see `cooling`), and later coolings follow the
kind that did better.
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
    CHAIN = 0  # one long cooling, and no children
    BREED = 1  # for a while, and then CHAIN_THEN_BREED
    DELEGATE = 2  # to the Kempe-chain solver, if that beats a trial
    CHAIN_THEN_BREED = 3

    @property
    def breeds(self) -> bool:
        return self in (Strategy.BREED, Strategy.CHAIN_THEN_BREED)


END = 0.96  # a long cooling ends in time for the islands to recombine their results
LAST_CHILD = 0.995  # ends here
# Lengths. The first gives a run that is stopped something to show. A child's is the most it gets.
_FIRST, _FOUNDER, _CHILD = 0.002, 0.0085, 0.015
_TRIAL, _BREEDING_ENDS = (0.053, 0.097), 0.64
_BY_FAR = 0.94  # of the best cost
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
        self.begin(0.0, Strategy.CHAIN)

    def begin(self, progress: float, strategy: Strategy, may_discount: bool = False) -> None:
        self.strategy, self.stage = strategy, Stage.LONG
        self._origin, self._coolings = progress, 0
        self._rival = math.inf  # the cost that the present contender has to beat
        self._may_discount = may_discount
        self._founders: list[float] = []  # their costs; the first, the third and so on discounted

    @property
    def discounts(self) -> bool:
        """Whether the present cooling does. The first founder is too brief to be compared."""
        if self.stage == Stage.FOUNDER:
            return len(self._founders) % 2 == 0
        pairs = zip(self._founders[1::2], self._founders[2::2], strict=False)
        gains = (plain - discounted for plain, discounted in pairs)
        return self._may_discount and sum(filter(math.isfinite, gains)) >= 0

    def delegate_again(self, progress: float) -> bool:
        """With a new budget, if the Kempe-chain solver has won its trial. Says whether it has."""
        has_won = self.strategy == Strategy.DELEGATE and self._coolings > _UNTIL_VERDICT
        if has_won:
            self._origin, self._coolings, self._rival = progress, _UNTIL_VERDICT, math.inf
        return has_won

    def is_undecided(self, progress: float) -> bool:
        """Whether the trial is yet to end. Other islands' results would make it unfair."""
        return self.strategy == Strategy.BREED and self._share(progress) < _TRIAL[1]

    def _share(self, progress: float) -> float:
        return (progress - self._origin) / (1 - self._origin) if self._origin < 1 else 1.0

    def advance(self, progress: float, cost: float, best: float) -> float | None:
        """Go to the next stage, and give the progress at which it ends; or None after the last.

        `cost` is what the stage that has ended came to, and `best` the least of any.
        """
        share = self._share(progress)
        has_won = self.stage == Stage.TRIAL and cost < _BY_FAR * self._rival
        if self.strategy == Strategy.BREED and (has_won or share > _BREEDING_ENDS - _CHILD / 2):
            self.strategy = Strategy.CHAIN_THEN_BREED
        is_verdict = self.strategy == Strategy.DELEGATE and self._coolings == _UNTIL_VERDICT
        if is_verdict and best >= self._rival:
            self.strategy = Strategy.CHAIN
        if self.stage == Stage.FOUNDER:
            self._founders.append(cost)
        last = LAST_CHILD if self.strategy.breeds else END
        is_late = share > last - (_FIRST if self.strategy.breeds else _CHILD / 2)
        if self._coolings and is_late and self.stage != Stage.PLAIN:  # which is always polished
            return None
        self.stage, end = self._next(share)
        if self.stage in (Stage.TRIAL, Stage.PLAIN):
            self._rival = best
        self._coolings += 1
        return self._origin + (1 - self._origin) * min(last, max(end, share + _FIRST))

    def _next(self, share: float) -> tuple[Stage, float]:
        if self.strategy == Strategy.CHAIN:
            return Stage.LONG, END
        if self.strategy == Strategy.DELEGATE:
            return _DELEGATING[min(self._coolings, len(_DELEGATING) - 1)]
        if self.strategy == Strategy.CHAIN_THEN_BREED:
            is_late = self._coolings and share > END - _CHILD
            return (Stage.CHILD, share + _CHILD) if is_late else (Stage.LONG, END)
        if _TRIAL[0] - _FOUNDER / 2 <= share < sum(_TRIAL) / 2:
            return Stage.TRIAL, _TRIAL[1]
        if share < _TRIAL[0]:
            return Stage.FOUNDER, share + (_FOUNDER if self._coolings else _FIRST)
        return Stage.CHILD, share + _CHILD

    def snapshot(self) -> np.ndarray:
        course = self.strategy, self.stage, self._origin, self._coolings, self._rival
        return np.array([*course, self._may_discount, *self._founders])

    def restore(self, snapshot: np.ndarray | None) -> None:
        """Older snapshots never discount. The oldest have no plan, and are of one long cooling."""
        if snapshot is None:
            self.begin(0.0, Strategy.CHAIN)
            self._coolings = 1
            return
        strategy, stage, self._origin, coolings, self._rival, *later = snapshot.tolist()
        self._may_discount, self._founders = any(later[:1]), later[1:]
        self.strategy, self.stage = Strategy(int(strategy)), Stage(int(stage))
        self._coolings = int(coolings)
