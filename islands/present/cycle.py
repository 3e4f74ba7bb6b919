"""Where the days of a problem's week fall in the calendar. They may take several weeks."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import accumulate, pairwise
from typing import NamedTuple

from islands.counting import counted
from islands.errors import InputError
from islands.formats.tables.cells.day_names import in_week_order, weekdays
from islands.formats.tables.cells.days import dates_of
from islands.model.week import DAY_NAMES


class Cycle(NamedTuple):
    weekdays: list[int]  # [day] from Monday
    weeks: list[int]  # [day] which calendar week of the cycle it is in, from 0
    opening: int  # the weekday on which those weeks begin
    dates: tuple[date, ...] = ()  # [day] of a block course, which is not repeated

    @property
    def length(self) -> int:
        return self.weeks[-1] + 1


def find_cycle(days: Sequence[str], given: Sequence[int] | None) -> Cycle:
    """From the weekdays `given`, which are repeated if need be, or else from the days' names."""
    if not given and (dates := dates_of(days)):
        return Cycle([day.weekday() for day in dates], [0] * len(days), 0, tuple(dates))
    if given and len(days) > len(DAY_NAMES) and len(days) % len(given) == 0:
        given = [*given] * (len(days) // len(given))
    if given and len(given) != len(days):
        raise InputError(
            f"--weekdays names {counted(len(given), 'day')}, but the week has {len(days)}: "
            f"{', '.join(days)}. Give a weekday for each, in that order."
        )
    found = list(given or _named_weekdays(days) or ())
    if not found:
        usual = DAY_NAMES[: len(days)] if len(days) <= len(DAY_NAMES) else DAY_NAMES[:5] * len(days)
        raise InputError(
            f"Calendars need to know which weekdays these are: {', '.join(days)}. Give them in "
            f"that order, as in --weekdays {','.join(usual[: len(days)])}."
        )
    if len(set(found)) == len(found):
        return Cycle(found, [0] * len(found), found[0] if in_week_order(found) else 0)
    # A day that is no later in the week than the one before it is in the next week.
    offsets = [(weekday - found[0]) % 7 for weekday in found]
    return Cycle(found, [*accumulate((b <= a for a, b in pairwise(offsets)), initial=0)], found[0])


def _named_weekdays(days: Sequence[str]) -> list[int] | None:
    """As in "Mon", or in a longer week "Mon A" or "Week 2 Monday"."""
    if found := weekdays_of(days):
        return found
    words = [re.findall(r"[^\W\d_]{2,}", day) for day in days]
    common = set.intersection(*map(set, words))  # such as "Week"
    return weekdays_of([" ".join(word for word in own if word not in common) for own in words])


def weekdays_of(names: Sequence[str]) -> list[int] | None:
    """[name] Counted from Monday. Names may recur."""
    distinct = list(dict.fromkeys(names))
    if len(distinct) > len(DAY_NAMES) or not (found := weekdays(distinct)):
        return None
    return [found[distinct.index(name)] for name in names]
