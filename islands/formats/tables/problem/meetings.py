"""The columns of the events table that say how long, how often and when an event meets."""

import re
from functools import partial
from itertools import pairwise

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import CellError, quoted
from islands.formats.tables.cells.slots import read_slots
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import refuse_date, split_items, time_unit, whole_number
from islands.model.arrays import Flags
from islands.model.limits import LIMITS, check_limit
from islands.model.week import Week

_FRACTION = re.compile(r"[0-9]*(\.[0-9]*[1-9]0*|,(5|25|75)0*)")
_AMOUNT = r"([0-9]{1,4}(?:[.,][0-9]{1,2})?)"
_TIME = re.compile(
    rf"([0-9]{{1,2}}) ?[:h] ?([0-5][0-9])(?::00| ?m(?:in)?)?"
    rf"|{_AMOUNT} ?(m|mins?|minutes?|h|hrs?|hours?)\.?"
)
_NOT_MINUTES = " It counts periods, not minutes."
_LONGEST_MEANT = 24  # periods, where no day has as many; more is surely a number of minutes
_length = whole_number("duration", 1, LIMITS["periods"], _NOT_MINUTES)


def read_durations(events: Table, calendar: Calendar) -> tuple[list[int | None], list[int]]:
    """[event] How many meetings it has, or None if that is wrong; and [meeting] its length."""
    counts = events.values("meetings", whole_number("meetings", 0, LIMITS["meetings"]))
    parse = partial(_lengths, calendar, _unit_of_heading(events, calendar))
    lists = [lengths or [1] for lengths in events.values("duration", parse)]
    for event, (written, lengths) in enumerate(zip(events.text("meetings"), lists, strict=True)):
        if not written:
            counts[event] = len(lengths)
        elif (count := counts[event]) and len(lengths) not in (1, count):
            events.mistake(
                event,
                f"there are {len(lengths)} durations for {counted(count, 'meeting')}. Give one "
                'for each meeting or one for all, or leave "meetings" blank.',
                column="duration",
            )
    events.query("duration", _dangling_plus)
    check_limit("meetings", sum(filter(None, counts)), events.place)
    durations = [
        lengths[meeting % len(lengths)]
        for count, lengths in zip(counts, lists, strict=True)
        for meeting in range(count or 0)
    ]
    return counts, durations


def read_starts(events: Table, calendar: Calendar) -> Flags:
    """[event, slot]"""
    starts = np.ones((len(events), calendar.week.slots), bool)
    for event, slots in enumerate(read_slots(events, "starts", calendar)):
        if slots:
            starts[event] = False
            starts[event, slots] = True
    return starts


def steps_of(week: Week) -> set[int]:
    """The minutes from one period's start to the next's; failing that, the periods' lengths."""
    timed = [(p.day, p.number, p.start, p.end) for p in week.periods if p.start is not None]
    steps = {b[2] - a[2] for a, b in pairwise(timed) if (a[0], a[1] + 1) == b[:2]}
    return steps or {end - start for _, _, start, end in timed if end is not None}


def _unit_of_heading(events: Table, calendar: Calendar) -> str:
    """What a bare number counts, "min" or "h"; empty for periods."""
    heading, cells = events.headings.get("duration", ""), set(events.text("duration")) - {""}
    unit, steps = time_unit(heading), steps_of(calendar.week)
    if not unit or not cells or not calendar.known:
        return ""
    if unit == "h" and all(50 <= step <= 75 for step in steps):
        if not steps and cells != {"1"}:
            events.warn(None, f"in {quoted(heading)}, an hour is taken to be one period.")
        return ""
    if len(steps) == 1 and not (cells == {"1"} and 60 % min(steps)):
        return unit
    remedy = 'Give the number of periods, and call the column "duration".'
    report = events.doubt if cells == {"1"} else events.mistake
    report(None, f"{quoted(heading)} does not count the week's periods. {remedy}")
    return "" if cells == {"1"} else "?"


def _lengths(calendar: Calendar, unit: str, text: str) -> list[int]:
    refuse_date("duration", text, "2|1")
    if unit == "?":  # the heading is reported
        return [1] * len(split_items(text))
    if not (unit or _TIME.fullmatch(text.casefold())) and _FRACTION.fullmatch(text):
        raise CellError(
            f"duration {quoted(text)} is not a whole number of periods. Divide the week into "
            'shorter periods; or, for meetings of unlike lengths, write a list such as "2|1".'
        )
    one = _TIME.fullmatch(text.casefold()) or _FRACTION.fullmatch(text)
    lengths = []
    for item in [text] if one else split_items(text.replace("+", "|")) or [text]:
        time = _TIME.fullmatch(item.casefold()) or (unit and _TIME.fullmatch(item + unit))
        lengths.append(_in_periods(item, time, calendar) if time else _length(item))
    if calendar.known and max(lengths) > max(calendar.numbers[-1], _LONGEST_MEANT):
        raise CellError(f"duration is {text}, which is longer than any day.{_NOT_MINUTES}")
    return lengths


def _in_periods(text: str, time: re.Match[str], calendar: Calendar) -> int:
    """A length of time, if the periods are alike. It may leave out the last changeover."""
    if time[1]:
        minutes = 60.0 * int(time[1]) + int(time[2])
    else:
        minutes = float(time[3].replace(",", ".")) * (60 if time[4].startswith("h") else 1)
    week, steps = calendar.week, steps_of(calendar.week)
    if not calendar.known:
        return 1
    if len(steps) != 1:
        raise CellError(
            f"duration {quoted(text)} is a length of time, but the column counts periods. Write "
            "how many periods it takes, or give the week's periods evenly spaced times."
        )
    step = min(steps)
    spare = {step - (p.end - p.start) for p in week.periods if p.end and p.start is not None}
    for total in (minutes + extra for extra in (0, *sorted(spare))):
        if total > 0 and total % step == 0:
            return int(total // step)
    raise CellError(
        f"duration {quoted(text)} is not a whole number of the week's periods, which start every "
        f"{step} minutes. Round it, or divide the week into shorter periods."
    )


def _dangling_plus(text: str) -> str:
    dangles = text.startswith("+") or text.endswith("+")
    return f'the "+" of duration {quoted(text)} is not read. Delete it.' if dangles else ""
