"""An ITC-2019 timetable from the table or workbook that `export` writes, perhaps edited by hand."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells import values
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.names import Names, first_of_each
from islands.formats.tables.cells.schema import SECTIONS, Schema
from islands.formats.tables.cells.table import Table
from islands.formats.tables.layout.sources import read_table
from islands.formats.tables.timetable.meeting_times import WEEK_PATTERNS, clock, clock_time
from islands.formats.tables.timetable.rows import has_sections
from islands.formats.tables.timetable.sections import find_sections
from islands.formats.text.decoding import Notify
from islands.model.arrays import NO_ROOM, NOWHERE, Integers
from islands.model.limits import LIMITS
from islands.model.offerings import Offerings
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_CLASSES = Schema("timetable", ("event", "day", "start", "weeks", "room"), (), LIMITS["meetings"])
_REMEDY = "Correct it, or check that the timetable was made for this problem."

_When = tuple[tuple[int, ...], int, tuple[int, ...]]  # days, minutes after midnight, and weeks


def read_class_table(
    path: Path,
    problem: Problem,
    notify: Notify | None = None,
    sections: str | Path | None = None,
    earlier: bool = False,
) -> Timetable:
    """Of an `earlier` timetable, only what the problem still allows is kept."""
    offerings, findings = problem.offerings, Findings(path, notify)
    assert offerings is not None
    table = read_table(path, _CLASSES, findings)
    if not table.whole:
        findings.conclude()
    table = replace(table, schema=replace(_CLASSES, required=("event",)))  # blank is unplaced
    table = table.select(first_of_each(table, "event"))
    classes = Names("class", problem.events, _REMEDY).refer(table, "event", not earlier)
    rooms = Names("room", problem.rooms, _REMEDY).refer(table, "room", not earlier)
    times = _read_times(table, problem, offerings, classes, earlier)

    timetable = Timetable.empty(len(problem.events))
    for class_, time, room in zip(classes, times, rooms, strict=True):
        if class_ is not None and time is not None:
            timetable.slots[class_] = time
            timetable.rooms[class_] = NO_ROOM if room is None else room
            if earlier and room not in offerings.room_options.choices(class_).tolist():
                timetable.rooms[class_] = NO_ROOM if offerings.roomless[class_] else NOWHERE
    absent = sorted(set(range(len(problem.events))).difference(classes))
    if absent and not findings.mistake:
        if len(absent) == len(problem.events):
            table.mistake(None, f"it has no row for any class of {problem.name}. {_REMEDY}")
        names = listed(problem.events[class_] for class_ in absent)
        table.warn(None, f"with no row, so {'new' if earlier else 'unplaced'}: {names}.")
    pairs = _read_sections(path, sections, problem, findings, earlier)
    findings.conclude()
    return replace(timetable, sections=pairs)


def _read_times(
    table: Table, problem: Problem, offerings: Offerings, classes: list[int | None], earlier: bool
) -> list[int | None]:
    """[record] The one of the class's own times that the row describes."""
    calendar = Calendar(problem.week)

    def days(text: str) -> tuple[int, ...]:
        return tuple(sorted(set(calendar.days(text))))

    def weeks(text: str) -> tuple[int, ...]:
        if pattern := WEEK_PATTERNS.get(text.casefold()):
            return tuple(range(pattern[0], offerings.weeks, pattern[1]))
        return tuple(week - 1 for week in values.number_list("week", text, LIMITS["weeks"]))

    @cache
    def described(index: int) -> _When:
        time = clock_time(offerings, offerings.times, index)
        return time.days, time.start or 0, time.weeks.listed

    parsers = {"day": days, "start": values.clock_time, "weeks": weeks}
    wanted = zip(*(table.values(column, parse) for column, parse in parsers.items()), strict=True)
    times: list[int | None] = []
    for record, (class_, when) in enumerate(zip(classes, wanted, strict=True)):
        blank = [column for column in parsers if not table.text(column)[record]]
        found = []
        if 0 < len(blank) < len(parsers):
            remedy = "Fill it in, or clear day, start and weeks to leave the class unplaced."
            table.mistake(record, f'"{blank[0]}" is empty. {remedy}')
        elif class_ is not None and None not in when:
            choices = offerings.time_options.choices(class_).tolist()
            found = [index for index in choices if described(index) == when]
            name = quoted(problem.events[class_])
            if len(found) > 1:
                message = f"class {name} has several times within the minute of {clock(when[1])}."
                table.mistake(record, f"{message} Use the solution's XML in place of a table.")
            elif not found:
                effect = "is placed afresh" if earlier else "counts as unplaced"
                table.warn(record, f"class {name} has a time that is not in its list, so {effect}.")
        times.append(found[0] if found else None)
    return times


def _read_sections(
    timetable: Path, path: str | Path | None, problem: Problem, findings: Findings, earlier: bool
) -> Integers:
    offerings = problem.offerings
    assert offerings is not None
    if path is None and has_sections(problem):
        path = find_sections(timetable, findings, earlier)
    if path is None:
        return np.zeros((0, 2), np.int32)
    table = read_table(path, SECTIONS, findings)
    students = Names("student", problem.students, _REMEDY).refer(table, "student", not earlier)
    classes = Names("class", problem.events, _REMEDY).refer(table, "event", not earlier)
    known = {pair for pair in zip(students, classes, strict=True) if None not in pair}
    pairs = np.array(sorted(known), np.int32).reshape(-1, 2)
    if earlier and len(pairs):
        courses = offerings.course_of[offerings.config_of[offerings.subpart_of[pairs[:, 1]]]]
        pairs = pairs[offerings.requests[pairs[:, 0], courses] > 0]
    if earlier and (dropped := len(table) - len(pairs)):
        table.warn(None, f"dropped {counted(dropped, 'place')} in classes that no longer apply.")
    return pairs
