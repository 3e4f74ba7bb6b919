"""The teaching week."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from islands.errors import InputError
from islands.model.arrays import Flags, Integers
from islands.model.limits import check_limit

DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True)
class Period:
    """One teaching period. Two are consecutive only if their numbers are: a gap is a break."""

    day: int  # index into Week.days
    number: int  # from 1
    start: int | None = None  # minutes after midnight
    end: int | None = None


@dataclass(frozen=True)
class Week:
    """Teaching periods in time order. A slot is an index into `periods`."""

    days: tuple[str, ...]
    periods: tuple[Period, ...]

    def __post_init__(self) -> None:
        places = [(period.day, period.number) for period in self.periods]
        if not places or places != sorted(set(places)) or min(self.number) < 1:
            raise InputError("A week needs periods numbered from 1, in order and each listed once.")
        if {day for day, _ in places} != set(range(len(self.days))):
            raise InputError("Each day of a week needs a period, and each period a day.")
        check_limit("days", len(self.days), "The week")
        check_limit("periods", int(self.number.max()), "A day")

    @classmethod
    def of_lengths(cls, *lengths: int) -> "Week":
        """A week from Monday on, with this many periods each day. Past 7, days are as "Mon 2"."""
        check_limit("days", len(lengths), "The week")
        periods = (Period(day, n + 1) for day, length in enumerate(lengths) for n in range(length))
        names = (
            DAY_NAMES[day % 7] + (f" {day // 7 + 1}" if len(lengths) > 7 else "")
            for day in range(len(lengths))
        )
        return cls(tuple(names), tuple(periods))

    @property
    def slots(self) -> int:
        return len(self.periods)

    @cached_property
    def day(self) -> Integers:
        """Each slot's day."""
        return np.array([period.day for period in self.periods], np.int32)

    @cached_property
    def number(self) -> Integers:
        """Each slot's period number."""
        return np.array([period.number for period in self.periods], np.int32)

    @cached_property
    def last(self) -> Flags:
        """Whether each slot ends its day."""
        return np.append(self.day[1:] != self.day[:-1], True)

    def label(self, slot: int) -> str:
        period = self.periods[slot]
        return f"{self.days[period.day]} period {period.number}"


STANDARD_WEEK = Week.of_lengths(9, 9, 9, 9, 9)
