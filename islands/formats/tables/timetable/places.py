"""The time and room that each row of a timetable's table gives: by period, or by the clock."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from islands.counting import counted
from islands.formats.tables.cells import values
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.table import Table
from islands.formats.tables.problem.rooms import means_no_room
from islands.formats.tables.timetable.columns import parse_weeks
from islands.formats.tables.timetable.descriptions import read_leniently
from islands.formats.tables.timetable.meeting_times import Weeks, clock, clock_time, start_name
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.problem import Problem


class Place(NamedTuple):
    """What the problem lacks is NOWHERE. The words are those of `FormerMeeting`."""

    slot: int = NOWHERE
    room: int = NOWHERE
    start: str = ""  # empty if the row gives no time
    weeks: str | None = None
    length: str | None = None


def places_by_period(
    table: Table, problem: Problem, events: Sequence[int | None], names: Names, earlier: bool
) -> list[Place]:
    """[record] `names` are the rooms'."""
    domains, calendar = problem.domains, Calendar(problem.week)
    needs_room = domains.needs_room.tolist()
    may_lack_room = [event is not None and not needs_room[event] for event in events]
    table.columns["room"] = [
        "" if may_lack and means_no_room(room, names) else room
        for room, may_lack in zip(table.text("room"), may_lack_room, strict=True)
    ]
    rooms = names.refer(table, "room", not earlier)
    days = table.values("day", calendar.find_day if earlier else calendar.day)
    numbers = table.values("period", calendar.period)
    cells = zip(table.text("day"), table.text("period"), table.text("room"), strict=True)
    places = []
    for record, (day_cell, period_cell, room_cell) in enumerate(cells):
        event, day, number, room = events[record], days[record], numbers[record], rooms[record]
        if bool(day_cell) != bool(period_cell):
            remedy = "Fill it in, or clear day, period and room to leave the meeting unplaced."
            table.mistake(record, f'"{"period" if day_cell else "day"}" is empty. {remedy}')
        elif room_cell and not day_cell:
            table.warn(record, "a meeting with no day and period counts as unplaced.")
        elif day_cell and not (room_cell or earlier or may_lack_room[record]):
            table.warn(record, "a meeting with no room counts as unplaced.")
        if earlier:
            slot = calendar.slots.get((day, number)) if day is not None and number else None
        else:
            slot = calendar.slot(table, record, day, number)
        if may_lack_room[record] and (not room_cell or (earlier and domains.roomless[event])):
            room = NO_ROOM
        start = f"{day_cell if day is None else problem.week.days[day]} period {number}"
        places.append(Place(_index(slot), _index(room), start if day_cell else ""))
    return places


def places_by_clock(
    table: Table, problem: Problem, events: Sequence[int | None], names: Names, earlier: bool
) -> list[Place]:
    """[record] The one of the class's own times that the row describes, for ITC-2019."""
    offerings, calendar = problem.offerings, Calendar(problem.week)
    assert offerings is not None
    time_of = cache(partial(clock_time, offerings, offerings.times))
    rooms = names.refer(table, "room", not earlier)
    days = table.values("day", lambda text: tuple(calendar.days(text)))
    starts = table.values("start", values.clock_time)
    weeks = table.values("weeks", partial(parse_weeks, term=offerings.weeks))
    ends = read_leniently(table, "end", values.clock_time)

    def place(record: int, event: int | None) -> Place:
        on, start, during, end = days[record], starts[record], weeks[record], ends[record]
        if on is None or start is None or during is None:
            return Place()
        choices = [] if event is None else offerings.time_options.choices(event).tolist()
        found = [
            choice
            for choice, time in zip(choices, map(time_of, choices), strict=True)
            if (time.days, time.start, time.weeks.listed) == (on, start, during)
        ]
        found = [choice for choice in found if time_of(choice).end == end] or found
        name = quoted(table.text("event")[record])
        if len(found) > 1:
            message = f"class {name} has several times within the minute of {clock(start)}."
            table.mistake(record, f'{message} Give its "end", or use the solution\'s XML.')
        elif not found and event is not None:
            effect = "is placed afresh" if earlier else "counts as unplaced"
            table.warn(record, f"class {name} has a time that is not in its list, so {effect}.")
        # Someone who moves a class by hand seldom corrects its end.
        is_usual = found and any(time_of(choice).end == end for choice in choices)
        length = None if is_usual or not end or end <= start else counted(end - start, "minute")
        room = NO_ROOM if rooms[record] is None else _index(rooms[record])
        if earlier and event is not None and room not in offerings.room_options.choices(event):
            room = NO_ROOM if offerings.roomless[event] else NOWHERE
        when = start_name(problem.week, on, start)
        if found:
            return Place(found[0], room, when, length=length)
        return Place(NOWHERE, room, when, Weeks.of(during, offerings.weeks).text, length)

    columns = "day", "start", "weeks"
    for record, cells in enumerate(zip(*map(table.text, columns), strict=True)):
        if any(cells) and not all(cells):
            remedy = "Fill it in, or clear day, start and weeks to leave the class unplaced."
            table.mistake(record, f'"{columns[cells.index("")]}" is empty. {remedy}')
        elif not any(cells) and table.text("room")[record]:
            table.warn(record, "a class with no day, start and weeks counts as unplaced.")
    return [place(record, event) for record, event in enumerate(events)]


def _index(found: int | None) -> int:
    return NOWHERE if found is None else found
