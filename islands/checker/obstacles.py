"""Accounts for every time and room that an unplaced meeting might have had."""

from collections import defaultdict

import numpy as np

from islands.checker.checks.candidates import Effect
from islands.checker.entries import Hindrance
from islands.model.arrays import Flags


class Obstacles:
    """Tables are [time, room], or [time, 1] for what holds in any room."""

    def __init__(self, candidates: Flags, rooms: int, weighed: bool) -> None:
        """`candidates` is [time]: those that the account is to cover. Rows count if `weighed`."""
        self.weighed, self.left = weighed, np.repeat(candidates[:, None], rooms, axis=1)
        self.open = self.left.copy()  # barred by nothing but other meetings
        self.possible = np.ones(self.left.shape, bool)  # where relaxing some row could help
        self.in_the_way = np.zeros(self.left.shape, np.int64)  # meetings
        self.unexplained = np.zeros(self.left.shape, np.int64)  # those that no row accounts for
        self.causes: list[tuple[int, str]] = []
        shape = self.left.shape
        self.rows: dict[str, Flags] = defaultdict(lambda: np.zeros(shape, bool))

    def add(self, effect: Effect) -> None:
        """A time counts under the cause that takes its last room."""
        others = 0 if effect.in_the_way is None else effect.in_the_way
        self.in_the_way += others
        for barred, words, rows in effect.obstacles():
            before = self.left.any(axis=1)
            self.left &= ~barred
            if (times := np.flatnonzero(before & ~self.left.any(axis=1))).size:
                self.causes.append((len(times), words if isinstance(words, str) else words(times)))
            if effect.in_the_way is None or rows is None:
                self.open &= ~barred
            if rows is None:
                self.possible &= ~barred
            elif self.weighed:
                for row, where in rows():
                    self.rows[row] |= where
                    others = others - where
        self.unexplained += np.maximum(others, 0)

    def account(self) -> str:
        """As in "3 are booked in room A; 1 is busy for teacher T1"."""
        return "; ".join(f"{n:,} {'is' if n == 1 else 'are'} {why}" for n, why in self.causes)

    def nearest(self) -> tuple[int, int] | None:
        """The open time and room with the fewest meetings in the way."""
        if not self.open.any():
            return None
        best = np.where(self.open, self.in_the_way, np.iinfo(np.int64).max).argmin()
        return divmod(int(best), self.open.shape[1])

    def hindrances(self) -> tuple[Hindrance, ...]:
        """A row is to blame as far as little else is in the way where it applies."""
        obstacles = sum(self.rows.values(), self.unexplained)
        found = []
        for row, barred in self.rows.items():
            barred = barred & self.possible
            if barred.any():
                ease = (barred / np.maximum(obstacles, 1) ** 2).max(axis=1)
                share = (ease.max() + ease.mean()) / 2
                times, alone = int(barred.any(axis=1).sum()), int((ease == 1).sum())
                found.append(Hindrance(row, times, alone, float(share)))
        return tuple(found)
