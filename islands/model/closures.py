"""When an event, a room or a person can never have a class."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from islands.model.arrays import Flags, bits
from islands.model.calendar import Times
from islands.model.data import ProblemData
from islands.model.extras import Unavailability

CLOSURE_KINDS = ("all", "event", "teacher", "student", "room")


class Closed(NamedTuple):
    """Arrays by closure, in order of owner."""

    owner: np.ndarray  # an index of one kind; 0 for "all"
    times: Times


class Closures:
    """The grid's arrays, its rows that hold in some weeks only, and ITC-2019's closed rooms."""

    def __init__(
        self,
        problem: ProblemData,
        weeks: int,
        rows: Iterable[Unavailability] = (),
        rooms: Closed | None = None,
    ) -> None:
        self._problem, self._every_week = problem, (1 << weeks) - 1
        self._rows = [row for row in rows if row.weight is None]
        self._listed = {} if rooms is None else {"room": _in_order(rooms)}
        self._slots: dict[tuple[object, ...], Flags] = {}

    def of(self, kind: str) -> Closed:
        """Those of one of `CLOSURE_KINDS`. In a grid, each is a run of periods in one day."""
        if kind not in self._listed:
            parts = [self._runs(self._always(kind), self._every_week)]
            for row in (row for row in self._rows if row.kind == kind):
                flags = np.isin(np.arange(self._problem.week.slots), row.slots)
                times = self._runs(flags[None], bits(row.weeks)).times
                owners = np.array(row.members or range(len(self._always(kind))), np.int64)
                runs = np.arange(len(times.start))
                parts.append(Closed(owners.repeat(len(runs)), times.at(np.tile(runs, len(owners)))))
            columns = zip(*(part.times for part in parts), strict=True)
            owner = np.concatenate([part.owner for part in parts])
            self._listed[kind] = _in_order(Closed(owner, Times(*map(np.concatenate, columns))))
        return self._listed[kind]

    def periods(self, kind: str, weeks: int) -> Flags:
        """[one of that kind, slot of the week] Closed to it, or to all, in any week of the mask."""
        rows = [row for row in self._rows if row.kind in (kind, "all") and bits(row.weeks) & weeks]
        if (key := (kind, *map(id, rows))) not in self._slots:
            closed = self._always(kind)
            if rows or self._problem.closed.any():
                closed = closed | self._problem.closed
            for row in rows:
                closed[np.ix_(row.members or range(len(closed)), row.slots)] = True
            self._slots[key] = closed
        return self._slots[key]

    def rows(self, kind: str, owner: int) -> list[Unavailability]:
        """The rows of `unavailable` behind an owner's closures, as far as the reader noted them."""
        return self._by_owner.get((kind, None), []) + self._by_owner.get((kind, owner), [])

    @cached_property
    def _by_owner(self) -> dict[tuple[str, int | None], list[Unavailability]]:
        rows = defaultdict(list)
        for row in *self._problem.origins.unavailable, *self._rows:
            for member in row.members or (None,):
                rows[str(row.kind), member].append(row)
        return dict(rows)

    def _always(self, kind: str) -> Flags:
        problem = self._problem
        return problem.closed[None] if kind == "all" else getattr(problem, f"{kind}_unavailable")

    def _runs(self, closed: Flags, weeks: int) -> Closed:
        week, owners = self._problem.week, np.flatnonzero(closed.any(axis=1))
        closed = closed[owners]
        goes_on = closed[:, :-1] & closed[:, 1:] & ~week.last[:-1] & (np.diff(week.number) == 1)
        owner, first = np.nonzero(closed & ~np.pad(goes_on, ((0, 0), (1, 0))))
        last = np.nonzero(closed & ~np.pad(goes_on, ((0, 0), (0, 1))))[1]
        days, length = np.int64(1) << week.day[first], (last - first + 1).astype(np.int32)
        times = Times(days, np.full(len(first), weeks, np.int64), week.number[first], length)
        return Closed(owners[owner], times)


def _in_order(closed: Closed) -> Closed:
    order = np.argsort(closed.owner, kind="stable")
    return Closed(closed.owner[order], closed.times.at(order))
