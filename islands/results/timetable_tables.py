"""A timetable as rows of the `assignments` and `sections` tables."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

import pyarrow as pa

from islands.model.offerings import Offerings
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.schema import Assignment


def assignments_of(problem: Problem, timetable: Timetable) -> list[Assignment]:
    first_meeting, rows = problem.first_meeting.tolist(), []
    columns = problem.event_of, timetable.placed, timetable.slots, timetable.rooms
    meetings = zip(*(column.tolist() for column in columns), strict=True)
    for meeting, (event, placed, slot, room) in enumerate(meetings):
        cells: dict[str, Any] = {"slot": slot if placed else None, "day": None, "period": None}
        if placed and problem.offerings is not None:
            cells |= _competition_time(problem.offerings, slot)
        elif placed:
            period = problem.week.periods[slot]
            cells |= {"day": problem.week.days[period.day], "period": period.number}
        if problem.extras is not None:
            cells["length"] = int(problem.extras.duration[meeting])
            cells["weeks"] = _digits(problem.extras.weeks[event].tolist())
        rows.append(
            Assignment(
                event=problem.events[event],
                meeting=meeting - first_meeting[event] + 1,
                room=problem.rooms[room] if placed and room >= 0 else None,
                **cells,
            )
        )
    return rows


def used_columns(problem: Problem) -> list[str]:
    """Of `assignments`. A problem of one-period meetings leaves the last few empty."""
    names = [column.name for column in fields(Assignment)]
    return names if problem.beyond_plain else names[: names.index("days")]


def sections_of(problem: Problem, timetable: Timetable) -> pa.Table | None:
    """By column, since there may be hundreds of thousands. None if there are no sections."""
    if not len(timetable.sections):
        return None
    students, events = timetable.sections.T
    return pa.table(
        {
            "student": pa.array(problem.students, pa.string()).take(students),
            "event": pa.array(problem.events, pa.string()).take(events),
        }
    )


def _competition_time(offerings: Offerings, time: int) -> dict[str, Any]:
    days, weeks, start, length = (int(column[time]) for column in offerings.times)
    return {
        "days": _digits(days >> day & 1 for day in range(offerings.days)),
        "weeks": _digits(weeks >> week & 1 for week in range(offerings.weeks)),
        "start": start,
        "length": length,
    }


def _digits(flags: Iterable[int]) -> str:
    return "".join("01"[flag] for flag in flags)
