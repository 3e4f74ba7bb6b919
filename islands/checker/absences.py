"""Who or what is unavailable at a time, and which row says so."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from islands.checker.arrays import expand
from islands.checker.placement import Placement
from islands.checker.places import Places, overlap
from islands.checker.rows import closure_row
from islands.checker.wording import listed, named, names_of
from islands.model.arrays import Flags, bits
from islands.model.calendar import Times
from islands.model.closures import CLOSURE_KINDS
from islands.model.extras import Unavailability


class Absences:
    """The closures that bear on one meeting, at some times and in some rooms."""

    def __init__(
        self, placement: Placement, meeting: int, slots: np.ndarray, rooms: np.ndarray
    ) -> None:
        self.problem = problem = placement.problem
        self.rooms, self.times = rooms, Places.of(problem, meeting, slots, -1)
        self.barred: dict[str, tuple[np.ndarray, Flags]] = {}  # owners, and [owner, time]
        for kind in CLOSURE_KINDS:
            closed = problem.closures.of(kind)
            if closed.owner.size:
                owners = placement.involved(kind, problem.event_of[meeting], rooms)
                first, last = (
                    np.searchsorted(closed.owner, owners, end) for end in ("left", "right")
                )
                closures, owner = expand(first, last - first)
                hit = overlap(Places.during(closed.times.at(closures[:, None])), self.times)
                barred = np.zeros((len(owners), len(slots)), bool)
                closure, time = hit.nonzero()
                barred[owner[closure], time] = True
                self.barred[kind] = owners, barred

    def who(self, times: np.ndarray | slice = slice(None)) -> dict[str, list[int]]:
        """Those who rule out any of the times. Rooms count only where all of them are closed."""
        found = defaultdict(list)
        for kind, (owners, barred) in self.barred.items():
            if kind != "room" or barred[:, times].all(axis=0).any():
                found[kind] = sorted(owners[barred[:, times].any(axis=1)].tolist())
        return found

    def words(self, times: np.ndarray | slice = slice(None)) -> str:
        """As in "teacher T1 and room A"."""
        who = self.who(times)
        causes = ["everyone"] * len(who["all"]) + ["the event"] * len(who["event"])
        for kind in "teacher", "student", "room":
            if who[kind]:
                causes.append(named(kind, names_of(self.problem, kind), who[kind]))
        return listed(causes)

    @cached_property
    def rows(self) -> dict[str, Flags]:
        """Each row, with the [time, room] or [time, 1] that it rules out."""
        found: dict[str, Flags] = {}
        for kind, (owners, barred) in self.barred.items():
            known: dict[int, tuple[str, Flags]] = {}
            for index in np.flatnonzero(barred.any(axis=1)).tolist():
                owner = int(owners[index])
                where = self.rooms == owner if kind == "room" else True
                for name, times in self._rows_of(kind, owner, barred[index], known):
                    found[name] = found.get(name, False) | (times[:, None] & where)
        return found

    def _rows_of(
        self, kind: str, owner: int, barred: Flags, known: dict[int, tuple[str, Flags]]
    ) -> Iterator[tuple[str, Flags]]:
        """A reader notes only so many rows, and none for a benchmark file."""
        for row in self.problem.closures.rows(kind, owner):
            if id(row) not in known:
                name = closure_row(self.problem, kind, row.members, row.place)
                known[id(row)] = name, self._barred_by(row)
            if (times := known[id(row)][1]).any():
                yield known[id(row)]
                barred = barred & ~times
        if barred.any():
            yield closure_row(self.problem, kind, (owner,), ""), barred

    def _barred_by(self, row: Unavailability) -> Flags:
        calendar, slots = self.problem.calendar, np.array(row.slots, int)[:, None]
        days, weeks, start, _ = calendar.slots.at(slots)
        periods = Times(days, weeks & (bits(row.weeks) or -1), start, np.ones_like(start))
        return np.any(overlap(Places.during(periods), self.times), axis=0)
