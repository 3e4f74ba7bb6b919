"""When a meeting meets: its days, weeks, start and length."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from islands.model.arrays import NOWHERE, Flags, Index, Integers, ones
from islands.model.week import Week

DAY_MINUTES = 24 * 60


class Times(NamedTuple):
    """Each time repeats on some days of some weeks. Bit 0 is the first day, or the first week.

    `start` and `length` are in periods, by number, or else in ITC-2019's slots from midnight.
    """

    days: NDArray[np.int64]
    weeks: NDArray[np.int64]  # at most 60
    start: Integers
    length: Integers

    @classmethod
    def of(cls, rows: Iterable[tuple[int, int, int, int]]) -> "Times":
        """From rows of days, weeks, start and length."""
        days, weeks, start, length = np.array(list(rows), np.int64).reshape(-1, 4).T.copy()
        return cls(days, weeks, start.astype(np.int32), length.astype(np.int32))

    def at(self, index: Index) -> "Times":
        return Times._make(column[index] for column in self)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Calendar:
    """A meeting's time is what its slot gives, with what the meeting brings to it.

    In a grid the slot gives a day and a start, and the meeting its weeks and length. A listed time
    gives all four.
    """

    week: Week  # has the names of the days; its periods count only if `has_periods`
    has_periods: bool  # or else times are on the clock
    day_length: int  # no time that a meeting may have ends later
    weeks: int  # how many the problem tells apart
    term: int  # a mask of those with any class
    # Those whose mean soft cost, rounded up, is the problem's: the weeks with any class. Where all
    # events meet in the same weeks, the first stands for them all.
    scored_weeks: list[int]
    slots: Times  # [slot], as `Timetable.slots` counts them
    meeting_weeks: NDArray[np.int64]  # [meeting] a mask, of which its slot may keep only some
    duration: Integers  # [meeting] added to its slot's length
    other_weeks: frozenset[int] = frozenset()  # the masks of rows that hold in some weeks only
    open_ended: frozenset[int] = frozenset()  # masks that were written as odd or even

    @property
    def days(self) -> tuple[str, ...]:
        return self.week.days

    @property
    def noun(self) -> str:
        """What messages call one of its slots."""
        return "slot" if self.has_periods else "time"

    @property
    def slot_count(self) -> int:
        return len(self.slots.start)

    def times(self, meetings: Index, slots: Index) -> Times:
        """When the meetings would meet in the slots. It means nothing for NOWHERE."""
        days, weeks, start, length = self.slots.at(slots)
        return Times(
            days, weeks & self.meeting_weeks[meetings], start, length + self.duration[meetings]
        )

    @cached_property
    def unlike_weeks(self) -> list[int]:
        """The term, split into masks of weeks that nothing tells apart."""
        patterns = {*np.unique(self.meeting_weeks).tolist(), *np.unique(self.slots.weeks).tolist()}
        patterns |= self.other_weeks
        alike: dict[tuple[int, ...], int] = defaultdict(int)
        for week in ones(self.term):
            alike[tuple(pattern >> week & 1 for pattern in patterns)] |= 1 << week
        return list(alike.values())

    @cached_property
    def slot_at(self) -> Integers:
        """[day, period's number] The slot, or NOWHERE. The last column is past every day's end."""
        slots = np.full((len(self.days), self.day_length + 1), NOWHERE, np.int32)
        if self.has_periods:
            slots[self.week.day, self.week.number] = np.arange(self.week.slots)
        return slots

    @cached_property
    def in_a_row(self) -> Integers:
        """[slot] The longest duration that can start there, and end before any break."""
        if not self.has_periods:
            return np.zeros(self.slot_count, np.int32)
        week, slots = self.week, np.arange(self.slot_count, dtype=np.int32)
        ends = np.flatnonzero(week.last | (np.diff(week.number, append=0) != 1))
        return (ends[np.searchsorted(ends, slots)] - slots + 1).astype(np.int32)

    def fits(self, duration: int) -> Flags:
        """[slot]"""
        return self.in_a_row >= duration

    def filled(self, day: int, start: int, length: int) -> range:
        """The periods that a time fills, as slots. There are none on the clock."""
        slots = self.slot_at[day, start : start + length]
        slots = slots[slots != NOWHERE]
        return range(slots[0], slots[-1] + 1) if slots.size else range(0)

    def minutes(self, day: int, start: int, length: int) -> tuple[int | None, int | None]:
        """When a time starts and ends after midnight, if the problem says."""
        if not self.has_periods:
            opens, closes = (at * DAY_MINUTES // self.day_length for at in (start, start + length))
            return opens, closes
        slots, periods = self.filled(day, start, length), self.week.periods
        return (periods[slots[0]].start, periods[slots[-1]].end) if slots else (None, None)

    def label(self, slot: int) -> str:
        """Such as "Tue period 2", or on the clock "Mon+Wed 09:00–10:00 in odd weeks"."""
        return self.name(*(int(column[slot]) for column in self.slots))

    def name(self, days: int, weeks: int, start: int, length: int) -> str:
        """Any time in words. Periods are named by the first."""
        when = f"period {start}"
        if not self.has_periods:
            hours = (divmod(minute or 0, 60) for minute in self.minutes(0, start, length))
            when = "–".join(f"{hour:02}:{minute:02}" for hour, minute in hours)
        return f"{'+'.join(self.days[day] for day in ones(days))} {when}{self.in_weeks(weeks)}"

    def in_weeks(self, weeks: int) -> str:
        """Such as " in odd weeks" or " in weeks 1–6, 9", from a mask. Empty for the whole term."""
        if weeks & self.term == self.term:
            return ""
        numbers = [week + 1 for week in ones(weeks & self.term)]
        alternate = any(weeks & self.term == mask & self.term for mask in self.open_ended)
        if len(numbers) == 1 and not alternate:
            return f" in week {numbers[0]}"
        for word, parity in ("odd", 1), ("even", 0):
            if numbers == [week + 1 for week in ones(self.term) if (week + 1) % 2 == parity]:
                return f" in {word} weeks"
        groups = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
        runs = ([number for _, number in run] for _, run in groups)
        *others, last = [f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs] or [""]
        return f" in weeks {', '.join(others)}{' and ' * bool(others)}{last}"
