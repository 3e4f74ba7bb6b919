"""The columns of the events table that say how long, how often and when an event meets."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import CellError, quoted
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import number_list, refuse_date, split_items, whole_number
from islands.model.arrays import Flags
from islands.model.limits import LIMITS, check_limit
from islands.model.week import Week

Weeks: TypeAlias = list[int | slice]  # each indexes the weeks of term, from 0

_WORDS = {"odd": slice(0, None, 2), "even": slice(1, None, 2), "all": slice(None)}
_WORDS["every"] = _WORDS["weekly"] = _WORDS["all"]
_WEEK_WORD = re.compile(r"\b(weeks?|wks?|w)(?![a-z])\.? *")
_FRACTION = re.compile(r"[0-9]*(\.[0-9]*[1-9]0*|,(5|25|75)0*)")
_length = whole_number("duration", 1, LIMITS["periods"], " It counts periods, not minutes.")


def read_durations(events: Table) -> tuple[list[int | None], list[int]]:
    """[event] How many meetings it has, or None if that is wrong; and [meeting] its length."""
    counts = events.values("meetings", whole_number("meetings", 0, LIMITS["meetings"]))
    lists = [lengths or [1] for lengths in events.values("duration", _lengths)]
    for event, (written, lengths) in enumerate(zip(events.text("meetings"), lists, strict=True)):
        if not written:
            counts[event] = len(lengths)
        elif (count := counts[event]) and len(lengths) not in (1, count):
            events.mistake(
                event,
                f"there are {len(lengths)} durations for {counted(count, 'meeting')}. Give one "
                'for each meeting or one for all, or leave "meetings" blank.',
            )
    check_limit("meetings", sum(filter(None, counts)), events.place)
    durations = [
        lengths[meeting % len(lengths)]
        for count, lengths in zip(counts, lists, strict=True)
        for meeting in range(count or 0)
    ]
    return counts, durations


def _lengths(text: str) -> list[int]:
    refuse_date("duration", text, "2|1")
    if _FRACTION.fullmatch(text):
        raise CellError(
            f"duration {quoted(text)} is not a whole number of periods. Divide the week into "
            'shorter periods; or, for meetings of unlike lengths, write a list such as "2|1".'
        )
    return [_length(item) for item in split_items(text.replace("+", "|")) or [text]]


def check_duration_unit(events: Table, durations: Sequence[int], week: Week) -> None:
    """A column headed "Duration (hours)" is right only if a period takes an hour."""
    heading = events.headings.get("duration", "")
    unit = re.search(r"(?<![a-z])(?:(min)|h(?:ours?|rs?)?(?![a-z]))", heading.casefold())
    if not unit or set(durations) <= {1}:
        return
    steps = {
        later.start - earlier.start
        for earlier, later in pairwise(week.periods)
        if (earlier.day, earlier.number + 1) == (later.day, later.number)
        and earlier.start is not None
        and later.start is not None
    }
    if unit[1] or not all(50 <= step <= 75 for step in steps):
        remedy = 'Give the number of periods, and call the column "duration".'
        events.mistake(None, f"{quoted(heading)} does not count the week's periods. {remedy}")
    elif not steps:
        events.warn(None, f"in {quoted(heading)}, an hour is taken to be one period.")


def read_starts(events: Table, calendar: Calendar) -> Flags:
    """[event, slot]"""
    starts = np.ones((len(events), calendar.week.slots), bool)
    for event, numbers in enumerate(events.values("starts", calendar.some_periods)):
        if numbers:
            starts[event] = np.isin(calendar.week.number, numbers)
    return starts


def read_weeks(events: Table, unavailable: Table) -> tuple[dict[str, Flags], Flags]:
    """The events' fields, and [record, week] for `unavailable`.

    Term ends with the highest week that either table names.
    """
    columns = [table.values("weeks", _weeks) for table in (events, unavailable)]
    named = (week for column in columns for weeks in column for week in weeks or ())
    term = max([2, *(week + 1 for week in named if isinstance(week, int))])
    _warn_of_counts(events, columns[0])
    open_ended = [not weeks or slice in map(type, weeks) for weeks in columns[0]]
    fields = {"weeks": _as_flags(columns[0], term), "open_ended": np.array(open_ended, bool)}
    return fields, _as_flags(columns[1], term)


def _weeks(text: str) -> Weeks:
    refuse_date("weeks", text, "1 to 12")
    if re.fullmatch(r"[0-9]+ *(weeks|wks)\.?", text.casefold()):
        count = re.split("[^0-9]", text)[0]
        raise CellError(f'{quoted(text)} does not say which weeks. Write "1 to {count}", say.')
    weeks: Weeks = []
    for item in split_items(_WEEK_WORD.sub("", text.casefold())) or [text]:
        if item in _WORDS:
            weeks.append(_WORDS[item])
        elif re.fullmatch(r"[^a-z]+( *to *[^a-z]+)?", item):
            weeks += [number - 1 for number in number_list("week", item, LIMITS["weeks"])]
        else:
            raise CellError(
                f'{quoted(text)} is not a list of weeks. Write "1 to 12", "1|3|8-10", "odd" or '
                '"even", or leave it blank for all.'
            )
    return weeks


def _as_flags(column: Sequence[Weeks | None], term: int) -> Flags:
    flags = np.ones((len(column), term), bool)
    for record, weeks in enumerate(column):
        if weeks:
            flags[record] = False
            for week in weeks:
                flags[record, week] = True
    return flags


def _warn_of_counts(events: Table, column: Sequence[Weeks | None]) -> None:
    """Events of "6" and "12" weeks would be taken never to meet in the same week."""
    filled = [weeks for weeks in column if weeks]
    single = [weeks[0] for weeks in filled if len(weeks) == 1 and isinstance(weeks[0], int)]
    if len(single) == len(filled) > 0 and min(single) > 1:
        number = single[0] + 1
        events.doubt(
            column.index(filled[0]),
            f'weeks "{number}" means week {number} alone. For {number} weeks, write '
            f'"1 to {number}".',
        )
