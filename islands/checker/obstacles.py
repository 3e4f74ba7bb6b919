"""Accounts for every time and room that an unplaced meeting might have had."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from islands.checker.entries import Hindrance
from islands.model.arrays import Flags


class Obstacles:
    """Tables are [time, room], or [time, 1] for what holds in any room."""

    def __init__(self, candidates: Flags, rooms: int) -> None:
        """`candidates` is [time]: those that the account is to cover."""
        self.left = np.repeat(candidates[:, None], rooms, axis=1)
        self.open = self.left.copy()  # barred by nothing but other meetings
        self.in_the_way = np.zeros(self.left.shape, np.int64)  # meetings
        self.causes: list[tuple[int, str]] = []
        self.rows: dict[str, Flags] = defaultdict(lambda: np.zeros(self.left.shape, bool))

    def rule_out(
        self, barred: Flags, words: str | Callable[[np.ndarray], str], movable: bool = False
    ) -> None:
        """A time counts under the cause that takes its last room. `words` may take those times.

        A cause is `movable` if it is another meeting, which could make way.
        """
        before = self.left.any(axis=1)
        self.left &= ~barred
        if not movable:
            self.open &= ~barred
        if (times := np.flatnonzero(before & ~self.left.any(axis=1))).size:
            self.causes.append((len(times), words if isinstance(words, str) else words(times)))

    def account(self) -> str:
        """As in "3 are booked in room A; 1 is busy for teacher T1"."""
        return "; ".join(f"{n:,} {'is' if n == 1 else 'are'} {why}" for n, why in self.causes)

    def nearest(self) -> tuple[int, int] | None:
        """The open time and room with the fewest meetings in the way."""
        if not self.open.any():
            return None
        best = np.where(self.open, self.in_the_way, np.iinfo(np.int64).max).argmin()
        return divmod(int(best), self.open.shape[1])

    def hindrances(self, possible: Flags, movable: np.ndarray) -> tuple[Hindrance, ...]:
        """A row is to blame as far as little else is in the way where it applies.

        `possible` is where relaxing could help, and `movable` counts the meetings in the way
        that no row holds there.
        """
        obstacles = sum(self.rows.values(), movable)
        found = []
        for row, barred in self.rows.items():
            barred = barred & possible
            if barred.any():
                ease = (barred / np.maximum(obstacles, 1) ** 2).max(axis=1)
                share = (ease.max() + ease.mean()) / 2
                times, alone = int(barred.any(axis=1).sum()), int((ease == 1).sum())
                found.append(Hindrance(row, times, alone, float(share)))
        return tuple(found)
