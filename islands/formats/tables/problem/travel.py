"""The rooms' buildings, and the travel table."""

from itertools import pairwise
from typing import Any

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.lookalikes import check_names
from islands.formats.tables.cells.names import indices, read_words
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import format_time, time_unit, whole_number
from islands.formats.tables.problem.meetings import steps_of
from islands.formats.tables.problem.week import SHORTEST_BREAK
from islands.model.limits import LIMITS
from islands.model.week import Week

_NOT_MINUTES = " It counts periods, not minutes: write 0 for a walk that fits between two classes."
_LONGEST_JOURNEY = 4 * 60  # minutes, within a day that has classes at both ends


def read_buildings(
    rooms: Table, travel: Table, calendar: Calendar
) -> tuple[dict[str, Any], tuple[tuple[int, int, str], ...]]:
    """Fields of the problem's extras, and each journey with its place."""
    written = [name or None for name in rooms.text("building")]
    remedy = "Correct it, or put it in the building column of the rooms table."
    buildings = read_words("building", filter(None, written), remedy, rooms.whole)
    if len(travel):
        rooms.values("building")
        check_names(buildings, rooms, "building")
    periods = travel.values("periods", whole_number("periods", 0, LIMITS["periods"], _NOT_MINUTES))
    ends = zip(buildings.refer(travel, "from"), buildings.refer(travel, "to"), strict=True)
    matrix = np.zeros((len(buildings), len(buildings)), np.int32)
    records: dict[frozenset[int], int] = {}
    for record, (here, there) in enumerate(ends):
        if here is None or there is None or periods[record] is None:
            continue
        first = records.setdefault(frozenset((here, there)), record)
        if here == there and periods[record]:
            travel.mistake(record, "travel is between two different buildings. Delete the row.")
        elif periods[first] != periods[record]:
            travel.mistake(
                record,
                f"row {travel.rows[first]} gives another time for the same journey, and a row "
                "holds in both directions. Keep one.",
                column="periods",
            )
        matrix[here, there] = matrix[there, here] = periods[record] or 0
    if calendar.known and matrix.any():
        _doubt_minutes(travel, periods, calendar.week)
        _doubt_pauses(travel, periods, calendar.week)
    building = indices([buildings.find(name) if name else None for name in written])
    origins = tuple((min(ends), max(ends), travel.place_of(at)) for ends, at in records.items())
    return {"buildings": buildings.names, "building": building, "travel": matrix}, origins


def _doubt_minutes(travel: Table, periods: list[int | None], week: Week) -> None:
    day, step = int(np.ptp(week.number)) + 1, min(steps_of(week), default=60)
    if time_unit(heading := travel.headings["periods"]) == "min":
        travel.mistake(None, f"{quoted(heading)} is not what travel takes.{_NOT_MINUTES}")
        return
    for record, count in enumerate(periods):
        if count and count > max(day, 2):
            message = f"travel of {count} periods is longer than a day, which has {day}."
            travel.doubt(record, message + _NOT_MINUTES)
        elif count and count % 5 == 0 and count * step > _LONGEST_JOURNEY:
            travel.doubt(record, f"travel of {count} periods takes much of a day.{_NOT_MINUTES}")


def _doubt_pauses(travel: Table, periods: list[int | None], week: Week) -> None:
    """Travel counts the numbers that a pause skips, whatever the clock says."""
    step = min(steps_of(week), default=0)
    for earlier, later in pairwise(week.periods) if step else ():
        if earlier.day != later.day or earlier.start is None or later.start is None:
            continue
        end = earlier.end or earlier.start + step
        length = min(step, end - earlier.start)
        counts, lasts = later.number - earlier.number - 1, (later.start - end) // max(length, 1)
        if counts and not lasts and later.start - end >= SHORTEST_BREAK:
            continue  # a short break counts as a period
        for record, count in enumerate(periods):
            if count and min(counts, lasts) < count <= max(counts, lasts):
                travel.doubt(
                    record,
                    f"for travel, the pause from {format_time(end)} to {format_time(later.start)} "
                    f"counts as {counted(counts, 'period')}, though it is as long as {lasts}. "
                    f"In the week table, number the periods so that {lasts} are skipped there.",
                )
