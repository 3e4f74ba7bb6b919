"""One time in the words of a timetable's table, for a command's options and its JSON."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from islands.errors import InputError
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import CellError
from islands.formats.tables.cells.values import clock_time as parse_clock
from islands.formats.tables.timetable.columns import parse_weeks
from islands.formats.tables.timetable.meeting_times import clock, clock_time
from islands.model.arrays import bits
from islands.model.problem import Problem

Value = TypeVar("Value")


def time_cells(problem: Problem, slot: int) -> dict[str, str | int | None]:
    """A day and a period; or for ITC-2019 the days, start, weeks and end."""
    week, offerings = problem.week, problem.offerings
    if offerings is None:
        return {"day": week.days[week.periods[slot].day], "period": week.periods[slot].number}
    time = clock_time(offerings, offerings.times, slot)
    days = ", ".join(week.days[day] for day in time.days)
    return {
        "day": days,
        "start": clock(time.start),
        "weeks": time.weeks.text,
        "end": clock(time.end),
    }


def days_called(problem: Problem, text: str) -> list[int]:
    return _parsed("--day", Calendar(problem.week).days, text)


def times_called(
    problem: Problem,
    meeting: int,
    day: str | None,
    period: int | str | None,
    start: str | None,
    weeks: str | None,
) -> np.ndarray:
    """The slots on offer to a meeting that match whatever is given.

    In a grid, several days mean any of them, and a period that the week lacks is an error.
    """
    slots, offerings = problem.domains.offered(meeting), problem.offerings
    times = problem.calendar.slots.at(slots)
    days = None if day is None else bits(days_called(problem, day))
    chosen = np.ones(len(slots), bool)
    if offerings is None:
        if weeks is not None:
            raise InputError(f"--weeks: in {problem.name} they are an event's own, in its table.")
        if start is not None and period is not None:
            raise InputError("Give either --period or --start, not both.")
        if days is not None:
            chosen &= times.days & days != 0
        if start is not None:
            minutes = _parsed("--start", parse_clock, start)
            chosen &= [problem.week.periods[slot].start == minutes for slot in slots]
        if period is not None:
            chosen &= times.start == _parsed("--period", Calendar(problem.week).period, str(period))
        if not chosen.any():
            asked = f"at {start}" if start is not None else f"{period}"
            raise InputError(
                f"{day or problem.name} has no period {asked}. `islands options` lists them."
            )
        return slots[chosen]
    if period is not None:
        raise InputError(f"--period: {problem.name} has no periods. Give --start, such as 09:30.")
    if start is not None:
        starts = [clock_time(offerings, offerings.times, slot).start for slot in slots]
        chosen &= np.array(starts) == _parsed("--start", parse_clock, start)
    if weeks is not None:
        parse = partial(parse_weeks, term=offerings.weeks)
        chosen &= times.weeks == bits(_parsed("--weeks", parse, weeks))
    if days is not None:  # "Mon" is Monday alone where that is on offer, and otherwise among others
        exact = chosen & (times.days == days)
        chosen = exact if exact.any() or start is not None else chosen & (times.days & days == days)
    return slots[chosen]


def _parsed(option: str, parse: Callable[[str], Value], text: str) -> Value:
    try:
        return parse(text.strip())
    except CellError as error:
        raise InputError(f"{option}: {error.message}{error.advice()}") from None
