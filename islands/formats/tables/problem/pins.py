"""The order and pins tables, and the numbering of an event's meetings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.names import Names, indices
from islands.formats.tables.cells.table import MOST_TRACED, Table
from islands.formats.tables.cells.values import meeting_number
from islands.formats.tables.problem.catalogue import Catalogue
from islands.model.arrays import NOWHERE, Flags, Integers
from islands.model.problem import Problem

_PLACE = ("day", "period", "room")


def read_order(table: Table, events: Names) -> tuple[Integers, tuple[tuple[int, int, str], ...]]:
    """The distinct pairs, and each pair with its place."""
    table = table.one_each("before", events.split).one_each("after", events.split)
    pairs = np.stack([indices(events.refer(table, column)) for column in ("before", "after")])
    traced = enumerate(pairs.T[:MOST_TRACED].tolist())
    origins = tuple((before, after, table.place_of(record)) for record, (before, after) in traced)
    return np.unique(pairs.T, axis=0), origins


def read_pins(
    table: Table, catalogue: Catalogue, roomless: Flags, calendar: Calendar
) -> tuple[dict[str, Integers], tuple[tuple[int, str], ...]]:
    """[meeting] Its pinned slot and room, and its day or period if only one of them is given;
    then each pinned meeting with its place."""
    table = _merged(_without_repeats(calendar.settle(table, "day", "period")))
    events, rooms = catalogue.events.refer(table, "event"), catalogue.rooms.refer(table, "room")
    days, periods = table.values("day", calendar.day), table.values("period", calendar.period)
    meetings = number_meetings(table, events, catalogue.events.names, catalogue.meetings)
    pins = np.full((4, sum(catalogue.fields["meetings"])), NOWHERE, np.int32)
    for record, (event, meeting) in enumerate(zip(events, meetings, strict=True)):
        day, period, room = days[record], periods[record], rooms[record]
        slot = calendar.slot(table, record, day, period)
        if not any(table.text(column)[record] for column in _PLACE):
            table.mistake(record, "it pins nothing. Give a day, a period or a room.")
        elif period and not table.text("day")[record] and calendar.lacks(period):
            table.mistake(
                record, f"no day has a period {period}. Correct it, or add it to the week."
            )
        if event is not None and room is not None and roomless[event]:
            table.mistake(record, 'this event\'s rooms are "none". Clear the room here or there.')
        if meeting is not None:
            loose = [day, period] if slot is None else [None, None]
            pins[:, meeting] = indices([slot, room, *loose])
    keys = "pinned_slot", "pinned_room", "pinned_day", "pinned_period"
    origins = [(at, table.place_of(record)) for record, at in enumerate(meetings) if at is not None]
    return dict(zip(keys, pins, strict=True)), tuple(origins)


def pinned_meetings(problem: Problem) -> Flags:
    """[meeting] Whether any of its day, period and room is pinned."""
    pins = [problem.pinned_slot, problem.pinned_room]
    if problem.extras is not None:
        pins += [problem.extras.pinned_day, problem.extras.pinned_period]
    return (np.stack(pins) != NOWHERE).any(axis=0)


def _without_repeats(table: Table) -> Table:
    first: dict[tuple[str, ...], int] = {}
    for record, cells in enumerate(zip(*table.columns.values(), strict=True)):
        if first.setdefault(cells, record) != record:
            table.skip(record, "a repeat")
            table.warn(record, "skipped a repeat of an earlier row.")
    return table.select(list(first.values()))


def _merged(table: Table) -> Table:
    """One row may give a numbered meeting's day, say, and another its room."""
    columns = {column: list(table.text(column)) for column in _PLACE}
    first: dict[tuple[str, str], int] = {}
    kept = []
    for record, key in enumerate(zip(table.text("event"), table.text("meeting"), strict=True)):
        earlier = first.setdefault(key, record) if key[1] else record
        pairs = [{cells[earlier], cells[record]} - {""} for cells in columns.values()]
        if earlier == record or max(map(len, pairs)) > 1:
            kept.append(record)
        else:
            for cells in columns.values():
                cells[earlier] = cells[earlier] or cells[record]
    return replace(table, columns=table.columns | columns).select(kept)


def number_meetings(
    table: Table,
    events: Sequence[int | None],
    names: Sequence[str],
    counts: Sequence[int | None],
    must_exist: bool = True,
) -> list[int | None]:
    """[record] The meeting that it stands for. One with no number takes the first that is left."""
    numbers = table.values("meeting", meeting_number)
    written = table.text("meeting")
    first_meeting = np.cumsum([0, *(count or 0 for count in counts)]).tolist()
    taken: dict[tuple[int, int], int] = {}
    lowest_free = [1] * len(counts)
    meetings: list[int | None] = [None] * len(table)
    for record in sorted(range(len(table)), key=lambda record: not written[record]):
        event, number = events[record], numbers[record]
        if event is None or (count := counts[event]) is None or (written[record] and not number):
            continue
        while (event, lowest_free[event]) in taken:
            lowest_free[event] += 1
        number = number or lowest_free[event]
        name = quoted(names[event])
        if (first := taken.setdefault((event, number), record)) != record:
            message = f"meeting {number} of {name} is a duplicate of row {table.rows[first]}."
            table.mistake(record, f"{message} Delete one row, or renumber it.")
        elif number <= count:
            meetings[record] = first_meeting[event] + number - 1
        elif must_exist:
            table.mistake(
                record,
                f"this would be meeting {number} of {name}, which has {counted(count, 'meeting')}. "
                "Correct or delete the row, or give the event more meetings.",
            )
    return meetings
