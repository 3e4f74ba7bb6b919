"""Who suffers each part of the soft cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, overload

import numpy as np

from islands.checker.checks.check import Found
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.rules.problem import checks_of
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class WishGroup(NamedTuple):
    """Unmet wishes under one rule, with owners of one kind."""

    rule: str
    kind: str
    found: Found


@dataclass(frozen=True, eq=False, repr=False)
class Wishes(Sequence[Breach]):
    """The dearest first. The arrays are by wish, in that order."""

    problem: Problem
    groups: Sequence[WishGroup]
    group: np.ndarray
    position: np.ndarray  # within its group
    owner: np.ndarray
    cost: np.ndarray

    @classmethod
    def of(cls, problem: Problem, groups: Sequence[WishGroup]) -> "Wishes":
        sizes, none = [len(group.found.cost) for group in groups], np.zeros(0, np.int64)
        cost = np.concatenate([none, *(group.found.cost for group in groups)])
        everything = cls(
            problem,
            groups,
            np.repeat(np.arange(len(groups)), sizes),
            np.concatenate([none, *map(np.arange, sizes)]),
            np.concatenate([none, *(group.found.owner for group in groups)]),
            cost,
        )
        return everything._only(np.argsort(-cost, kind="stable")[: np.count_nonzero(cost > 0)])

    def of_rule(self, rule: str) -> "Wishes":
        return self._in_groups([group.rule == rule for group in self.groups])

    def of_kind(self, kind: str) -> "Wishes":
        return self._in_groups([group.kind == kind for group in self.groups])

    def of_owner(self, kind: str, owner: int) -> "Wishes":
        return self._only(self.owner == owner).of_kind(kind)

    def cost_by_owner(self, kind: str) -> np.ndarray:
        """[teacher, student, room or event]"""
        own = self.of_kind(kind)
        return np.bincount(own.owner, own.cost, len(getattr(self.problem, f"{kind}s")))

    def __len__(self) -> int:
        return len(self.cost)

    @overload
    def __getitem__(self, index: int) -> Breach: ...
    @overload
    def __getitem__(self, index: slice) -> "Wishes": ...
    def __getitem__(self, index: int | slice) -> "Breach | Wishes":
        if isinstance(index, slice):
            return self._only(index)
        group, position = self.groups[self.group[index]], int(self.position[index])
        cost = round(float(self.cost[index]), 2)
        return replace(
            group.found.describe(position), cost=int(cost) if cost.is_integer() else cost
        )

    def _in_groups(self, chosen: list[bool]) -> "Wishes":
        return self._only(np.array(chosen, bool)[self.group])

    def _only(self, chosen: np.ndarray | slice) -> "Wishes":
        arrays = "group", "position", "owner", "cost"
        return replace(self, **{name: getattr(self, name)[chosen] for name in arrays})


def unmet_wishes(problem: Problem, timetable: Timetable) -> Wishes:
    """Their costs add up to the soft cost, before it is rounded."""
    placement = Placement(problem, timetable)
    checks = [check for check in checks_of(problem, False) if check.subjects.column("weight").any()]
    return Wishes.of(problem, [WishGroup(c.name, c.kind, c.find(placement)) for c in checks])
