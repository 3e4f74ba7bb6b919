"""A timetable from its table, which may have been edited by hand or outlived its problem."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import Findings, listed
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.schema import TIMETABLE
from islands.formats.tables.cells.table import Table
from islands.formats.tables.layout.sources import read_table
from islands.formats.tables.problem.pins import number_meetings, pinned_meetings
from islands.formats.tables.problem.rooms import means_no_room
from islands.formats.tables.timetable.sections import read_sections
from islands.formats.text.decoding import Notify
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def read_timetable_table(
    path: Path,
    problem: Problem,
    notify: Notify | None,
    earlier: bool,
    sections: str | Path | None = None,
) -> Timetable:
    """An `earlier` timetable may name events, rooms and slots that have gone.

    `sections` is the path of its sections table, if that is not in the workbook or beside the file.
    """
    findings = Findings(path, notify)
    table = read_table(path, TIMETABLE, findings)
    if not table.whole:
        findings.conclude()
    table = replace(table, schema=replace(TIMETABLE, required=("event",)))  # blank is unplaced
    titles = dict(zip(problem.titles, problem.events, strict=True))
    remedy = "Correct it, or check that the timetable was made for this problem."
    events = Names("event", problem.events, remedy, titles=titles).refer(
        table, "event", not earlier
    )
    room_names = Names("room", problem.rooms, remedy)
    roomless = [
        problem.extras is not None and event is not None and bool(problem.extras.roomless[event])
        for event in events
    ]
    table.columns["room"] = [
        "" if needs_none and (earlier or means_no_room(room, room_names)) else room
        for room, needs_none in zip(table.text("room"), roomless, strict=True)
    ]
    rooms = room_names.refer(table, "room", not earlier)
    rooms = [
        NO_ROOM if room is None and needs_none else room
        for room, needs_none in zip(rooms, roomless, strict=True)
    ]
    slots = _read_slots(table, Calendar(problem.week), roomless, earlier)
    counts = problem.meetings.tolist()
    meetings = number_meetings(table, events, problem.events, counts, not earlier)
    if not findings.mistake and problem.meeting_count and set(events) <= {None}:
        table.mistake(None, f"it has no row for any event of {problem.name}. {remedy}")

    timetable = Timetable.empty(problem.meeting_count)
    for meeting, slot, room in zip(meetings, slots, rooms, strict=True):
        if meeting is not None and slot is not None and (earlier or room is not None):
            timetable.slots[meeting] = slot
            timetable.rooms[meeting] = NOWHERE if room is None else room
    if not findings.mistake:
        _warn_of_absent_meetings(table, problem, meetings, earlier)
        if earlier:
            _warn_of_losses(table, meetings, slots, rooms)
    pairs = read_sections(path, sections, problem, findings, earlier)
    findings.conclude()
    return replace(timetable, sections=pairs)


def _read_slots(
    table: Table, calendar: Calendar, roomless: list[bool], earlier: bool
) -> list[int | None]:
    days = table.values("day", calendar.find_day if earlier else calendar.day)
    numbers = table.values("period", calendar.period)
    cells = zip(table.text("day"), table.text("period"), table.text("room"), strict=True)
    for record, (day, period, room) in enumerate(cells):
        if bool(day) != bool(period):
            empty = "period" if day else "day"
            remedy = "Fill it in, or clear day, period and room to leave the meeting unplaced."
            table.mistake(record, f'"{empty}" is empty. {remedy}')
        elif bool(day) != bool(room) and not earlier and not (day and roomless[record]):
            lacks = "room" if day else "day and period"
            table.warn(record, f"a meeting with no {lacks} counts as unplaced.")
    places = zip(days, numbers, strict=True)
    if earlier:
        return [
            calendar.slots.get((day, n)) if day is not None and n else None for day, n in places
        ]
    return [calendar.slot(table, record, *place) for record, place in enumerate(places)]


def _warn_of_absent_meetings(
    table: Table, problem: Problem, meetings: list[int | None], earlier: bool
) -> None:
    if absent := sorted(set(range(problem.meeting_count)).difference(meetings)):
        taken = "new" if earlier else "unplaced"
        names = listed(map(problem.label, absent))
        table.warn(None, f"{counted(len(absent), 'meeting')} with no row, so {taken}: {names}.")


def _warn_of_losses(
    table: Table, meetings: list[int | None], slots: list[int | None], rooms: list[int | None]
) -> None:
    losses: dict[str, list[str]] = {}
    cells = zip(*map(table.text, ("event", "day", "period", "room")), strict=True)
    for record, (event, day, period, room) in enumerate(cells):
        if meetings[record] is None:
            losses.setdefault("no longer in the problem", []).append(event)
        elif day and slots[record] is None:
            losses.setdefault("at a time no longer in the week", []).append(f"{day} {period}")
        elif room and rooms[record] is None:
            losses.setdefault("in a room that no longer exists", []).append(room)
    for what, names in losses.items():
        table.warn(
            None, f"{counted(len(names), 'meeting')} {what}: {listed(dict.fromkeys(names))}."
        )


def match_pins(problem: Problem, timetable: Timetable) -> Timetable:
    """Renumber an event's meetings so that one already at a pin's time is the one pinned.

    Those of the same length are interchangeable. Otherwise a pin that is kept would count as
    broken, and in re-planning would move two meetings.
    """
    if problem.extras is not None:
        return _match_loose_pins(problem, problem.extras, timetable)
    slots, rooms = timetable.slots.copy(), timetable.rooms.copy()
    pinned = problem.pinned_slot
    for meeting in np.flatnonzero(pinned != NOWHERE).tolist():
        event = problem.event_of[meeting]
        siblings = np.arange(*problem.first_meeting[event : event + 2])
        there = siblings[(slots[siblings] == pinned[meeting]) & (slots != pinned)[siblings]]
        if slots[meeting] != pinned[meeting] and len(there):
            pair = [meeting, there[0]]
            slots[pair], rooms[pair] = slots[pair[::-1]], rooms[pair[::-1]]
    return replace(timetable, slots=slots, rooms=rooms)


def _match_loose_pins(problem: Problem, extras: Extras, timetable: Timetable) -> Timetable:
    """A meeting may fit several pins with blanks, so this is an assignment problem."""
    pinned = pinned_meetings(problem)
    source = np.arange(problem.meeting_count)  # [meeting] whose time and room it takes
    alike = {(problem.event_of[at], extras.duration[at]) for at in np.flatnonzero(pinned)}
    for event, length in alike:
        siblings = np.arange(*problem.first_meeting[event : event + 2])
        siblings = siblings[extras.duration[siblings] == length]
        pins = siblings[pinned[siblings]]
        if len(siblings) > 1:
            from scipy.optimize import linear_sum_assignment  # slow to import

            costs = _misfits(problem, extras, timetable, pins[:, None], siblings)
            chosen = siblings[linear_sum_assignment(costs)[1]]
            source[pins] = chosen
            source[np.setdiff1d(chosen, pins)] = np.setdiff1d(pins, chosen)
    return replace(timetable, slots=timetable.slots[source], rooms=timetable.rooms[source])


def _misfits(
    problem: Problem, extras: Extras, timetable: Timetable, pins: np.ndarray, meetings: np.ndarray
) -> np.ndarray:
    """[pin, meeting] Fewest broken pins first, then fewest wrong times, then least renumbering."""

    def differ(wanted: np.ndarray, found: np.ndarray) -> np.ndarray:
        return (wanted[pins] != NOWHERE) & (wanted[pins] != found)

    slots, week, step = timetable.slots[meetings], problem.week, len(pins) + 1
    time = differ(problem.pinned_slot, slots) | differ(extras.pinned_day, week.day[slots])
    time |= differ(extras.pinned_period, week.number[slots]) | (slots == NOWHERE)
    broken = (time | differ(problem.pinned_room, timetable.rooms[meetings])) & (slots != NOWHERE)
    return (broken * step + time) * step + (pins != meetings)
