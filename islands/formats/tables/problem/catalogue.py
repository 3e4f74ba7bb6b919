"""The tables that say what there is: events, rooms, students and teachers."""

from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import listed, quoted
from islands.formats.tables.cells.lookalikes import check_names, warn_of_teaching_students
from islands.formats.tables.cells.names import (
    Names,
    first_of_each,
    identifier,
    indices,
    read_words,
)
from islands.formats.tables.cells.spelling import in_natural_order, loosely, slip_for
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import check_cell, split_list, whole_number
from islands.formats.tables.problem.meetings import read_durations
from islands.formats.tables.problem.students import Students, read_students
from islands.model.arrays import NOWHERE, Flags, Relation, relation
from islands.model.limits import LIMITS, check_limit


@dataclass(frozen=True)
class Catalogue:
    event_table: Table  # with exactly one record for each event
    room_table: Table
    events: Names
    rooms: Names
    teachers: Names
    students: Students
    meetings: list[int | None]  # [event] None if the cell is wrong
    fields: dict[str, Any]  # of the problem
    extras: dict[str, Any]  # fields of its extras


def read_catalogue(
    events: Table, rooms: Table, enrolments: Table, groups: Table, calendar: Calendar
) -> Catalogue:
    if events.whole and not len(events):
        events.mistake(None, "it lists no events. Add a row for each.")
    # Cells are checked in every row, before those with no identifier of their own are dropped.
    event_rows, room_rows = first_of_each(events, "event"), first_of_each(rooms, "room")
    capacity = rooms.values("capacity", whole_number("capacity", 0, LIMITS["seats"]))
    sizes = events.values("size", whole_number("size", 0, LIMITS["seats"]))
    events, rooms = events.select(event_rows), rooms.select(room_rows)
    meetings, durations = read_durations(events, calendar)

    titles = [title or "" for title in events.values("name")]
    event_names = _defined(events, "event", _other_names(events))
    room_names = _defined(rooms, "room", {})
    teachers, teaching = _read_teachers(events)
    meets = np.array([count != 0 for count in meetings], bool)
    students = read_students(enrolments, groups, events, event_names, meets)
    warn_of_teaching_students(teachers, students.names, events)
    people = students.enrolment.T @ students.group_size
    size = indices([sizes[row] for row in event_rows])
    if enrolments.whole:
        unattended = (people == 0) & ~students.choosable
        too_small = (size != NOWHERE) & (size < people)
        _warn_of_idle_events(events, meets, unattended, too_small)
    features, offers, needs, reserved_for = _read_features(events, rooms)
    fields = {
        "events": event_names.names,
        "titles": tuple(titles),
        "rooms": room_names.names,
        "students": students.names.names[: len(students.group_size)],
        "teachers": teachers.names,
        "meetings": [count or 0 for count in meetings],
        "seats": np.where(size == NOWHERE, people, size),
        "capacity": indices([capacity[row] for row in room_rows]),
        "group_size": students.group_size,
        "enrolment": students.enrolment,
        "teaching": teaching,
        "features": features,
        "offers": offers,
        "needs": needs,
    }
    extras = {
        "duration": durations,
        "reserved_for": reserved_for,
        "courses": students.courses,
        "section_of": students.section_of,
        "section_size": np.where(students.section_of == NOWHERE, NOWHERE, size),
        "requests": students.requests,
        "parents": students.parents,
    }
    names = event_names, room_names, teachers
    return Catalogue(events, rooms, *names, students, meetings, fields, extras)


def _defined(table: Table, column: str, titles: dict[str, str]) -> Names:
    remedy = f"Correct it, or add it to the {table.schema.name} table."
    names = Names(column, table.text(column), remedy, table.whole and len(table) > 0, titles)
    check_names(names, table, column)
    return names


def _other_names(events: Table) -> dict[str, str]:
    """For suggestions: the identifier for each title, and the sections for each course."""
    sections: dict[str, list[str]] = {}
    for event, course in zip(events.text("event"), events.text("section_of"), strict=True):
        sections.setdefault(course, []).append(event)
    titles = dict(zip(events.text("name"), events.text("event"), strict=True))
    return titles | {course: "|".join(some) for course, some in sections.items() if course}


def _identifiers(cell: str) -> list[str]:
    return [identifier(check_cell(item)) for item in split_list(cell)]


def _read_teachers(events: Table) -> tuple[Names, Relation]:
    lists = [items or [] for items in events.values("teachers", _identifiers)]
    remedy = "Correct it, or give them an event in the teachers column of the events table."
    whole = events.whole and len(events) > 0
    teachers = Names("teacher", in_natural_order(chain(*lists)), remedy, whole)
    check_limit("teachers", len(teachers), events.place)
    check_names(teachers, events, "teachers")
    pairs = [(teachers.index[name], event) for event, some in enumerate(lists) for name in some]
    rows, columns = np.reshape(pairs, (-1, 2)).T
    return teachers, relation(rows, columns, (len(teachers), len(events)))


def _read_features(events: Table, rooms: Table) -> tuple[tuple[str, ...], Flags, Flags, Flags]:
    """Their names, then those that each room offers, each event needs and each room is kept for."""
    columns = (rooms, "features"), (events, "features"), (rooms, "reserved_for")
    lists = [
        [items or [] for items in table.values(column, split_list)] for table, column in columns
    ]
    features = read_words("feature", chain.from_iterable(chain(*lists)))
    check_limit("features", len(features), rooms.place)
    check_names(features, rooms, "features")
    offers, needs, reserved = (np.zeros((len(some), len(features)), bool) for some in lists)
    for matrix, some in zip((offers, needs, reserved), lists, strict=True):
        for record, names in enumerate(some):
            matrix[record, indices([features.find(name) for name in names])] = True
    on_offer = offers.any(axis=0)
    choices = [features.names[feature] for feature in np.flatnonzero(on_offer)]
    for event, feature in np.argwhere(needs & ~on_offer).tolist() if len(rooms) else ():
        name = features.names[feature]
        advice = partial(_feature_advice, name, choices)
        events.warn(event, f"no room has the feature {quoted(name)}.", advice)
    for room, feature in np.argwhere(reserved & ~offers).tolist():
        name = features.names[feature]
        advice = partial(_feature_advice, name, [other for other in choices if other != name])
        message = f"the room is reserved for {quoted(name)}, which is not among its features,"
        rooms.warn(room, f"{message} so events that need it cannot meet there.", advice)
    return features.names, offers, needs, reserved


def _feature_advice(name: str, offered: list[str]) -> str:
    if "," in name or any("," in other and loosely(name) in loosely(other) for other in offered):
        return ' Separate features with ";" or "|", not with commas.'
    return slip_for(name, offered)


def _warn_of_idle_events(events: Table, meets: Flags, unattended: Flags, too_small: Flags) -> None:
    for chosen, message in (
        (~meets, "zero meetings, so left out of the timetable"),
        (unattended & meets, "no students, but timetabled all the same"),
        (too_small, "a size below the number enrolled; the size is used"),
    ):
        if records := np.flatnonzero(chosen).tolist():
            names = listed(map(events.text("event").__getitem__, records), 10)
            events.warn(records[0], f"{counted(len(records), 'event')} with {message}: {names}.")
