"""Unmet wishes as arrays. There may be millions, so each is put into words only when it is read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, overload

import numpy as np

from islands.checker.entries import Wish
from islands.model.problem import Problem


class WishGroup(NamedTuple):
    """Wishes under one rule, with owners of one kind. The arrays are by wish."""

    rule: str
    kind: str
    owner: np.ndarray
    breaches: np.ndarray
    cost: np.ndarray
    describe: Callable[[int], tuple[tuple[int, ...], str]]  # a wish's meetings and message


@dataclass(frozen=True, eq=False, repr=False)
class Wishes(Sequence[Wish]):
    """The dearest first. The arrays are by wish, in that order."""

    problem: Problem
    groups: Sequence[WishGroup]
    group: np.ndarray
    position: np.ndarray  # within its group
    owner: np.ndarray
    cost: np.ndarray

    @classmethod
    def of(cls, problem: Problem, groups: Sequence[WishGroup]) -> "Wishes":
        sizes, none = [len(group.cost) for group in groups], np.zeros(0, np.int64)
        cost = np.concatenate([none, *(group.cost for group in groups)])
        everything = cls(
            problem,
            groups,
            np.repeat(np.arange(len(groups)), sizes),
            np.concatenate([none, *map(np.arange, sizes)]),
            np.concatenate([none, *(group.owner for group in groups)]),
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
    def __getitem__(self, index: int) -> Wish: ...
    @overload
    def __getitem__(self, index: slice) -> "Wishes": ...
    def __getitem__(self, index: int | slice) -> "Wish | Wishes":
        if isinstance(index, slice):
            return self._only(index)
        group, position = self.groups[self.group[index]], int(self.position[index])
        owner, cost = int(self.owner[index]), round(float(self.cost[index]), 2)
        meetings, message = group.describe(position)
        return Wish(
            rule=group.rule,
            kind=group.kind,
            owner=owner,
            name=getattr(self.problem, f"{group.kind}s")[owner],
            breaches=int(group.breaches[position]),
            cost=int(cost) if cost.is_integer() else cost,
            meetings=meetings,
            message=message,
        )

    def _in_groups(self, chosen: list[bool]) -> "Wishes":
        return self._only(np.array(chosen, bool)[self.group])

    def _only(self, chosen: np.ndarray | slice) -> "Wishes":
        arrays = "group", "position", "owner", "cost"
        return replace(self, **{name: getattr(self, name)[chosen] for name in arrays})
