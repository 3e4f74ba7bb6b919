"""A problem as tables that read back as the same problem."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np

from islands.errors import InputError
from islands.files import atomic_path
from islands.formats.cells import escape, workbook_cell
from islands.formats.tables.sources import is_workbook
from islands.formats.tables.values import format_time, split_list
from islands.model.arrays import NOWHERE, Flags, row
from islands.model.problem import Problem

Cells: TypeAlias = Sequence[str | int]


def write_tables(problem: Problem, path: str | Path) -> None:
    """Write a folder of CSV files, or a workbook if `path` ends in .xlsx.

    Empty tables are written too: they show their columns, and replace those of another problem.
    Students and teachers with no event have no place in the tables, and are left out.
    """
    path = Path(path)
    for name in problem.teachers + problem.features:
        if split_list(name) != [name]:
            raise InputError(f'{path}: "{name}" cannot be an item of a list. Rename it.')
    tables = {
        "events": _events(problem),
        "rooms": _rooms(problem),
        "enrolments": _enrolments(problem),
        "week": _week(problem),
        "groups": _groups(problem),
        "unavailable": _unavailable(problem),
        "order": _order(problem),
        "pins": _pins(problem),
    }
    if is_workbook(path):
        _write_workbook(path, {name: list(rows) for name, rows in tables.items()})
    else:
        for name, rows in tables.items():
            _write_csv(path / f"{name}.csv", rows)


def _write_csv(path: Path, rows: Iterable[Cells]) -> None:
    lines = [[escape(cell) if isinstance(cell, str) else cell for cell in cells] for cells in rows]
    # Excel needs a byte-order mark to see UTF-8, and scripts are better off without one.
    plain = all(str(cell).isascii() for cells in lines for cell in cells)
    encoding = "ascii" if plain else "utf-8-sig"
    with atomic_path(path) as temporary, temporary.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(lines)


def _write_workbook(path: Path, tables: dict[str, list[Cells]]) -> None:
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Font

    from islands.formats.tables.xlsx import MAX_SHEET_ROWS

    if max(map(len, tables.values())) > MAX_SHEET_ROWS:
        raise InputError(f"{path}: a sheet holds {MAX_SHEET_ROWS:,} rows. Write a folder instead.")
    with atomic_path(path) as temporary, temporary.open("wb") as file:
        book = Workbook(write_only=True)
        for name, rows in tables.items():
            sheet = book.create_sheet(name)
            sheet.freeze_panes = "A2"
            for letter, column in zip("ABCDEF", zip(*rows[:200], strict=True), strict=False):
                longest = max(len(str(cell)) for cell in column)
                sheet.column_dimensions[letter].width = min(max(longest + 3, 12), 60)
            header = [workbook_cell(sheet, heading) for heading in rows[0]]
            for cell in header:
                cell.font = Font(bold=True)
            sheet.append(header)
            for cells in rows[1:]:
                sheet.append([workbook_cell(sheet, None if cell == "" else cell) for cell in cells])
        book.save(file)


def _joined(names: Sequence[str], chosen: Iterable[int]) -> str:
    # Not ";", which a spreadsheet in much of Europe would take for the end of the cell.
    return "|".join(names[index] for index in chosen)


def _events(problem: Problem) -> Iterator[Cells]:
    yield "event", "name", "meetings", "teachers", "features", "size"
    teachers = problem.teaching.T.tocsr()
    for event, name in enumerate(problem.events):
        seats = int(problem.seats[event])
        yield (
            name,
            problem.titles[event],
            int(problem.meetings[event]),
            _joined(problem.teachers, row(teachers, event)),
            _joined(problem.features, np.flatnonzero(problem.needs[event])),
            "" if seats == problem.people[event] else seats,
        )


def _rooms(problem: Problem) -> Iterator[Cells]:
    yield "room", "capacity", "features"
    for name, seats, offers in zip(problem.rooms, problem.capacity, problem.offers, strict=True):
        yield name, int(seats), _joined(problem.features, np.flatnonzero(offers))


def _enrolments(problem: Problem) -> Iterator[Cells]:
    yield "student", "event"
    for student, name in enumerate(problem.students):
        for event in row(problem.enrolment, student).tolist():
            yield name, problem.events[event]


def _week(problem: Problem) -> Iterator[Cells]:
    yield "day", "period", "start", "end"
    for period in problem.week.periods:
        times = ("" if time is None else format_time(time) for time in (period.start, period.end))
        yield problem.week.days[period.day], period.number, *times


def _groups(problem: Problem) -> Iterator[Cells]:
    yield "student", "size"
    enrolled = np.diff(problem.enrolment.indptr) > 0
    for student in np.flatnonzero((problem.group_size > 1) & enrolled):
        yield problem.students[student], int(problem.group_size[student])


def _unavailable(problem: Problem) -> Iterator[Cells]:
    yield "kind", "name", "day", "period"
    teaching, enrolled = (
        np.diff(m.indptr)[:, None] > 0 for m in (problem.teaching, problem.enrolment)
    )
    for kind, names, matrix in (
        ("all", ("",), problem.closed[None]),
        ("event", problem.events, problem.event_unavailable),
        ("teacher", problem.teachers, problem.teacher_unavailable & teaching),
        ("student", problem.students, problem.student_unavailable & enrolled),
        ("room", problem.rooms, problem.room_unavailable),
    ):
        for index in np.flatnonzero(matrix.any(axis=1)):
            for day, period in _times(problem, matrix[index]):
                yield kind, names[index], day, period


def _times(problem: Problem, chosen: Flags) -> Iterator[tuple[str, int | str]]:
    week = problem.week
    for day, name in enumerate(week.days):
        that_day = week.day == day
        numbers = [""] if chosen[that_day].all() else week.number[chosen & that_day].tolist()
        for number in numbers:
            yield name, number


def _order(problem: Problem) -> Iterator[Cells]:
    yield "before", "after"
    for before, after in problem.order.tolist():
        yield problem.events[before], problem.events[after]


def _pins(problem: Problem) -> Iterator[Cells]:
    yield "event", "meeting", "day", "period", "room"
    for meeting in np.flatnonzero(problem.pinned_slot != NOWHERE):
        event, room = problem.event_of[meeting], problem.pinned_room[meeting]
        period = problem.week.periods[problem.pinned_slot[meeting]]
        yield (
            problem.events[event],
            int(meeting - problem.first_meeting[event]) + 1,
            problem.week.days[period.day],
            period.number,
            "" if room == NOWHERE else problem.rooms[room],
        )
