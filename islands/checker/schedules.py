"""The meetings of many people, rooms or events, day by day and in order of time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from islands.checker.arrays import expand, following, lowest_bit, spans, sums
from islands.checker.places import DAY, Places
from islands.model.arrays import NOWHERE, Flags, Index
from islands.model.problem import Problem


class Runs(NamedTuple):
    """Stretches of class with no pause in them. Arrays are by run, in order."""

    cell: np.ndarray
    start: np.ndarray
    end: np.ndarray
    last_start: np.ndarray  # of its last class
    of_entry: np.ndarray  # [entry]


@dataclass(frozen=True, eq=False)
class Schedules:
    """An entry is one of `count` owners at one meeting on one day. They go by owner, then time.

    A cell is an owner's day: a place in a flattened [owner, day] table.
    """

    problem: Problem
    count: int
    owner: np.ndarray  # [entry]
    row: np.ndarray  # [entry] of `table`
    table: Places

    @cached_property
    def places(self) -> Places:
        """[entry]"""
        return self.table.at(self.row)

    @property
    def days(self) -> int:
        return len(self.problem.calendar.days)

    @cached_property
    def first(self) -> np.ndarray:
        """[owner + 1] An owner's entries run from its number here up to the next."""
        return np.searchsorted(self.owner, np.arange(self.count + 1))

    @cached_property
    def cell(self) -> np.ndarray:
        """[entry]"""
        return self.owner * self.days + self.table.day[self.row]

    def where(self, kept: Flags) -> "Schedules":
        return self if kept.all() else replace(self, owner=self.owner[kept], row=self.row[kept])

    def during(self, weeks: int) -> "Schedules":
        meets = self.table.weeks & weeks != 0
        return self if meets.all() else self.where(meets[self.row])

    def gather(self, owners: np.ndarray, into: np.ndarray | None = None) -> "Schedules":
        """New schedules, of which number `into[i]`, or else `i`, has the entries of `owners[i]`."""
        count = len(owners) if into is None else int(into.max(initial=-1)) + 1
        if len(owners) == count == self.count and np.array_equal(owners, np.arange(count)):
            return self
        entries, owner = spans(self.first, owners)
        row = self.row[entries]
        if into is not None and count < len(owners):
            order = np.lexsort((self.table.order[row], into[owner]))
            owner, row = into[owner[order]], row[order]
        return replace(self, count=count, owner=owner, row=row)

    def with_each(self, trials: Places) -> "Schedules":
        """For each owner, a copy of its schedule with each trial added, and then one with none."""
        added, trial = trials.by_day(self.problem)
        copies, known = len(trials.slot) + 1, self.places.order
        entry, owner = spans(self.first, np.arange(self.count).repeat(copies))
        # Where each added row belongs among an owner's entries, by [owner, added row].
        width, owners = int(max(known.max(initial=0), added.order.max())) + 1, np.arange(self.count)
        by_trial = np.argsort(trial, kind="stable")
        wanted = owners[:, None] * width + added.order[by_trial]
        before = np.searchsorted(self.owner * width + known, wanted) - self.first[:-1, None]
        sizes = np.diff(self.first)[:, None]
        at = (self.first[:-1, None] * copies + trial[by_trial] * sizes + before).ravel()
        return Schedules(
            self.problem,
            self.count * copies,
            np.insert(owner, at, (owners[:, None] * copies + trial[by_trial]).ravel()),
            np.insert(entry, at, np.tile(len(known) + by_trial, self.count)),
            self.places.then(added),
        )

    def daily(self, values: Index = 1, cells: np.ndarray | None = None) -> np.ndarray:
        """[owner, day] Values added up, by entry unless their `cells` are given."""
        cells = self.cell if cells is None else cells
        return sums(cells, values, self.count * self.days).reshape(self.count, self.days)

    def weekly(self, values: Index = 1) -> np.ndarray:
        """[owner] The entries' values, added up."""
        return sums(self.owner, values, self.count)

    @cached_property
    def _reach(self) -> np.ndarray:
        """[entry] The latest end so far that day."""
        midnight = self.cell * DAY
        return np.maximum.accumulate(midnight + self.places.end) - midnight

    def blocks(self, gap: Index) -> Runs:
        """Runs that go on across pauses of at most `gap`, which may be by entry."""
        start, cell, reach = self.places.start, self.cell, self._reach
        opens = np.ones(len(cell) + 1, bool)
        opens[1:-1] = (cell[1:] != cell[:-1]) | ((start - gap)[1:] > reach[:-1])
        first, last = np.flatnonzero(opens[:-1]), np.flatnonzero(opens[1:])
        return Runs(cell[first], start[first], reach[last], start[last], np.cumsum(opens[:-1]) - 1)

    @cached_property
    def runs(self) -> Runs:
        return self.blocks(0)

    @cached_property
    def load(self) -> np.ndarray:
        """[owner, day] Periods of class. One with two classes at once counts once."""
        return self.daily(self.runs.end - self.runs.start, self.runs.cell)

    @property
    def days_used(self) -> np.ndarray:
        """[owner]"""
        return self.weekly(np.diff(self.cell, prepend=-1) != 0)

    def filling(
        self, wanted: Callable[[np.ndarray, np.ndarray, np.ndarray], Flags]
    ) -> tuple[np.ndarray, Flags]:
        """Given a test of an owner, a day and a period: how many such periods have a class, by
        [owner, day], and which entries fill any."""
        places, cell = self.places, self.cell
        period, entry = expand(places.start, places.end - places.start)
        chosen = wanted(self.owner[entry], places.day[entry], period)
        period, entry = period[chosen], entry[chosen]
        fresh = (entry == 0) | (cell[entry - 1] != cell[entry]) | (period >= self._reach[entry - 1])
        return self.daily(fresh, cell[entry]), sums(entry, 1, len(cell)) > 0

    def overlaps(self, gap: int = 0) -> np.ndarray:
        """[entry] How many later ones start before it ends, or within `gap`, ignoring weeks."""
        midnight, places = self.cell * DAY, self.places
        starts = midnight + places.start
        ends = midnight + (np.minimum(places.end + gap, DAY) if gap else places.end)
        counts, some = np.zeros(len(ends), np.int64), np.flatnonzero(starts[1:] < ends[:-1])
        counts[some] = np.searchsorted(starts, ends[some]) - some - 1
        return counts

    def near_pairs(self, gap: int = 0) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Batches of such entries that share a week. Two meetings are paired on one day only."""
        for first, second in following(self.overlaps(gap)):
            a, b = self.table.at(self.row[first]), self.table.at(self.row[second])
            kept = (a.weeks & b.weeks != 0) & (lowest_bit(a.days & b.days) == 1 << a.day)
            yield first[kept], second[kept]

    def journeys(self) -> tuple[np.ndarray, np.ndarray]:
        """The entries before and after each change of site, passing over classes at none."""
        site = self.problem.campus.site_of(self.table.room)[self.row]
        stops = np.flatnonzero(site != NOWHERE)
        here, there = stops[:-1], stops[1:]
        changes = (self.cell[here] == self.cell[there]) & (site[here] != site[there])
        return here[changes], there[changes]
