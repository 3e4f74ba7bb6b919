"""A timetable from its table, which may have been edited by hand or outlived its problem."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.table import Table
from islands.formats.tables.layout.sources import read_table
from islands.formats.tables.problem.pins import number_meetings
from islands.formats.tables.timetable.columns import BY_CLOCK, BY_PERIOD, parse_lock
from islands.formats.tables.timetable.descriptions import (
    differences,
    renamed_events,
    warn_of_differences,
)
from islands.formats.tables.timetable.places import Place, places_by_clock, places_by_period
from islands.formats.tables.timetable.sections import with_sections
from islands.formats.text.decoding import Notify
from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.former import Former, FormerMeeting
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_REMEDY = "Correct it, or check that the timetable was made for this problem."


def read_timetable_table(
    path: Path,
    problem: Problem,
    notify: Notify | None,
    earlier: bool,
    sections: Path | None = None,
) -> Timetable:
    """An `earlier` timetable may name events, rooms and times that have gone.

    `sections` is the path of its sections table, if that is not in the workbook or beside the file.
    """
    findings = Findings(path, notify)
    schema = BY_PERIOD if problem.offerings is None else BY_CLOCK
    table = read_table(path, schema, findings, known={*problem.events}, quiet=False)
    if not table.whole:
        findings.conclude()
    table = replace(table, schema=replace(table.schema, required=("event",)))  # blank is unplaced
    table = Calendar(problem.week).settle(table, "day", "period")
    rows = _Rows(table, problem, earlier)
    timetable = rows.timetable()
    if not findings.mistake:
        timetable = rows.with_former(timetable) if earlier else timetable
        rows.warn_of_absent_meetings()
    timetable = with_sections(timetable, problem, path, sections, findings, earlier, rows.renamed)
    findings.conclude()
    return timetable


class _Rows:
    """The meeting that each record stands for, and its place."""

    def __init__(self, table: Table, problem: Problem, earlier: bool) -> None:
        self._table, self._problem, self._earlier = table, problem, earlier
        titles = dict(zip(problem.titles, problem.events, strict=True))
        names = Names("event", problem.events, _REMEDY, titles=titles)
        self._written = table.text("event")
        self.renamed = renamed_events(table, problem, names) if earlier else {}
        for old, new in self.renamed.items():
            message = f"took {quoted(old)} to be the event now called {quoted(new)}, by its name."
            table.warn(self._written.index(old), message)
        table.columns["event"] = [self.renamed.get(name, name) for name in self._written]
        self._events = events = names.refer(table, "event", not earlier)
        self._rooms = Names("room", problem.rooms, _REMEDY)
        by_period = problem.offerings is None
        read_places = places_by_period if by_period else places_by_clock
        self._places = read_places(table, problem, events, self._rooms, earlier)
        if not by_period:  # a class has one meeting, so a second row is a duplicate
            table.columns["meeting"] = ["1"] * len(table)
        counts = problem.meetings.tolist()
        self._meetings = number_meetings(table, events, problem.events, counts, not earlier)
        if not table.findings.mistake and problem.meeting_count and set(events) <= {None}:
            table.mistake(None, f"it has no row for any event of {problem.name}. {_REMEDY}")
        self._unlike: list[dict[str, Any]] = [{} for _ in events]
        if by_period:
            slots = [place.slot for place in self._places]
            self._unlike = differences(table, problem, events, self._meetings, slots)
            if not earlier and not table.findings.mistake:
                warn_of_differences(table, problem, self._unlike, slots)

    def timetable(self) -> Timetable:
        table, timetable = self._table, Timetable.empty(self._problem.meeting_count)
        locks, wanted = [0] * len(timetable.slots), table.values("locked", parse_lock)
        for meeting, place, lock in zip(self._meetings, self._places, wanted, strict=True):
            if meeting is not None:
                locks[meeting] = lock or 0
                if place.slot != NOWHERE and (self._earlier or place.room != NOWHERE):
                    timetable.slots[meeting], timetable.rooms[meeting] = place.slot, place.room
        held = timetable.with_locks(locks).held.tolist()
        for record, meeting in enumerate(self._meetings):
            if meeting is not None and held[meeting] != locks[meeting]:
                kept = "only its time stays locked" if held[meeting] else "it is not locked"
                lacks = "place" if timetable.slots[meeting] == NOWHERE else "room"
                table.warn(record, f"this meeting has no {lacks} to keep, so {kept}.")
        return timetable.with_locks(held)

    def with_former(self, timetable: Timetable) -> Timetable:
        table, problem, seen = self._table, self._problem, Counter[str]()
        former, losses = [], dict[str, list[str]]()
        for record, (meeting, place) in enumerate(zip(self._meetings, self._places, strict=True)):
            name, event = self._written[record], self._events[record]
            room = table.text("room")[record]
            seen[name] += 1
            is_whole = meeting is not None and NOWHERE not in (place.slot, place.room)
            differs = self._unlike[record] or place.length or name in self.renamed
            if is_whole and not differs and not (room and place.room == NO_ROOM):
                continue
            old = self._former(record, place, seen[name])
            if meeting is None:
                label = name if event is None else f"{name} (meeting {old.number})"
                losses.setdefault("no longer in the problem", []).append(label)
            elif place.start and place.slot == NOWHERE and problem.offerings is None:
                when = f"{table.text('day')[record]} {table.text('period')[record]}"
                losses.setdefault("at a time no longer in the week", []).append(when)
            elif room and place.room == NOWHERE:
                fate = "no longer exists" if self._rooms.find(room) is None else "it may not use"
                losses.setdefault(f"in a room that {fate}", []).append(room)
            if place.start:
                former.append(old)
        for what, names in losses.items():
            message = f"{counted(len(names), 'meeting')} {what}: {listed(dict.fromkeys(names))}."
            table.warn(None, message)
        return replace(timetable, former=Former(meetings=tuple(former), unlisted=self._absent()))

    def _former(self, record: int, place: Place, position: int) -> FormerMeeting:
        table, event, meeting = self._table, self._events[record], self._meetings[record]
        number, people = table.text("meeting")[record], table.text("students")[record]
        name = self._written[record]
        if event is not None and name not in self.renamed:
            name = self._problem.events[event]
        words: dict[str, Any] = {"weeks": place.weeks, "length": place.length}
        return FormerMeeting(
            name=name,
            number=int(number) if number.isdecimal() and len(number) < 9 else position,
            event=NOWHERE if event is None else event,
            meeting=NOWHERE if meeting is None else meeting,
            slot=place.slot,
            start=place.start,
            room=self._problem.rooms[place.room] if place.room >= 0 else table.text("room")[record],
            people=int(people) if people.isdecimal() and len(people) < 9 else None,
            **words | self._unlike[record],
        )

    def _absent(self) -> tuple[int, ...]:
        return tuple(sorted(set(range(self._problem.meeting_count)).difference(self._meetings)))

    def warn_of_absent_meetings(self) -> None:
        if absent := self._absent():
            taken, count = "new" if self._earlier else "unplaced", counted(len(absent), "meeting")
            names = listed(map(self._problem.label, absent))
            self._table.warn(None, f"{count} with no row, so {taken}: {names}.")
