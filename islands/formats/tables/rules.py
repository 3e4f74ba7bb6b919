"""The tables that restrict when events meet: unavailable, order and pins."""

from collections.abc import Sequence

import numpy as np

from islands.counting import counted
from islands.errors import did_you_mean
from islands.formats.tables.catalogue import Catalogue, indices
from islands.formats.tables.findings import CellError, quoted
from islands.formats.tables.names import Names
from islands.formats.tables.schema import stem
from islands.formats.tables.table import Table
from islands.formats.tables.values import meeting_number, period_number, period_numbers
from islands.formats.tables.week import Calendar
from islands.model.arrays import NOWHERE, Flags, Integers

_KINDS = {kind: kind for kind in ("event", "teacher", "student", "room", "all")} | {
    "group": "student",
    "everyone": "all",
}


def read_unavailable(table: Table, catalogue: Catalogue, calendar: Calendar) -> dict[str, Flags]:
    table = table.one_each("day", calendar.week.days)
    kinds = table.values("kind", _kind)
    slots = _unavailable_slots(table, calendar)
    fields: dict[str, Flags] = {"closed": np.zeros(calendar.week.slots, bool)}
    for record, (kind, name) in enumerate(zip(kinds, table.text("name"), strict=True)):
        if kind == "all":
            fields["closed"][slots[record]] = True
            if name and stem(name) not in ("all", "everyone", ""):
                table.warn(record, f'kind "all" closes it to everyone, not only {quoted(name)}.')
        elif kind and not name:
            table.mistake(record, f'"name" is empty. Name the {kind}, or make the kind "all".')
    for names in catalogue.events, catalogue.teachers, catalogue.students, catalogue.rooms:
        part = table.select([record for record, kind in enumerate(kinds) if kind == names.kind])
        part = part.one_each("name", names.index)
        matrix = np.zeros((len(names), calendar.week.slots), bool)
        chosen = zip(names.refer(part, "name"), _unavailable_slots(part, calendar), strict=True)
        for index, some in chosen:
            if index is not None:
                matrix[index, some] = True
        fields[f"{names.kind}_unavailable"] = matrix
    return fields


def _kind(text: str) -> str:
    if kind := _KINDS.get(stem(text)):
        return kind
    advice = did_you_mean(text[:100], _KINDS.values())
    raise CellError(
        f"{quoted(text)} is not a kind.{advice or ' Write event, teacher, student, room or all.'}"
    )


def _unavailable_slots(table: Table, calendar: Calendar) -> list[list[int]]:
    """[record]"""
    days, periods = table.values("day", calendar.day), table.values("period", period_numbers)
    week = calendar.week
    whole_days = [np.flatnonzero(week.day == day).tolist() for day in range(len(week.days))]
    slots = []
    for record, (day, numbers) in enumerate(zip(days, periods, strict=True)):
        found = (calendar.slot(table, record, day, number) for number in numbers or ())
        some = [slot for slot in found if slot is not None]
        slots.append(whole_days[day] if day is not None and numbers is None else some)
    return slots


def read_order(table: Table, events: Names) -> Integers:
    table = table.one_each("before", events.index).one_each("after", events.index)
    pairs = np.stack([indices(events.refer(table, column)) for column in ("before", "after")])
    return np.unique(pairs.T, axis=0)


def read_pins(table: Table, catalogue: Catalogue, calendar: Calendar) -> dict[str, Integers]:
    table = _without_repeats(table)
    events, rooms = catalogue.events.refer(table, "event"), catalogue.rooms.refer(table, "room")
    days, periods = table.values("day", calendar.day), table.values("period", period_number)
    meetings = number_meetings(table, events, catalogue.events.names, catalogue.meetings)
    pinned_slot, pinned_room = np.full((2, sum(catalogue.fields["meetings"])), NOWHERE, np.int32)
    for record, meeting in enumerate(meetings):
        slot, room = calendar.slot(table, record, days[record], periods[record]), rooms[record]
        if meeting is not None and slot is not None:
            pinned_slot[meeting], pinned_room[meeting] = slot, NOWHERE if room is None else room
    return {"pinned_slot": pinned_slot, "pinned_room": pinned_room}


def _without_repeats(table: Table) -> Table:
    first: dict[tuple[str, ...], int] = {}
    for record, cells in enumerate(zip(*table.columns.values(), strict=True)):
        if first.setdefault(cells, record) != record:
            table.warn(record, "skipped a repeat of an earlier row.")
    return table.select(list(first.values()))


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
