"""The tables that say what there is: events, rooms, students and teachers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from islands.counting import counted
from islands.errors import did_you_mean
from islands.formats.tables.findings import CellError, listed, quoted
from islands.formats.tables.names import Names, first_of_each, identifier, in_natural_order, loosely
from islands.formats.tables.table import Table
from islands.formats.tables.values import decimal, split_list, whole_number
from islands.model.arrays import NOWHERE, Integers, Relation, relation
from islands.model.limits import LIMITS, check_limit

_PLACEHOLDERS = {"tba", "tbc", "tbd", "staff", "none", "n/a", "na", "null", "nan", "-", "–", "?"}


@dataclass(frozen=True)
class Catalogue:
    events: Names
    rooms: Names
    students: Names
    teachers: Names
    meetings: list[int | None]  # [event] None if the cell is wrong
    fields: dict[str, Any]  # of the problem


def read_catalogue(events: Table, rooms: Table, enrolments: Table, groups: Table) -> Catalogue:
    for table in events, rooms:
        if table.whole and not len(table):
            table.mistake(None, f"it lists no {table.schema.name}. Add a row for each.")
    events.values("duration", _one_period)
    # Cells are checked in every row, before those with no identifier of their own are dropped.
    event_rows, room_rows = first_of_each(events, "event"), first_of_each(rooms, "room")
    capacity = rooms.values("capacity", whole_number("capacity", 0, LIMITS["seats"]))
    sizes = events.values("size", whole_number("size", 0, LIMITS["seats"]))
    counts = events.values("meetings", whole_number("meetings", 0, LIMITS["meetings"]))
    written = events.text("meetings")
    meetings = [counts[row] if written[row] else 1 for row in event_rows]
    events, rooms = events.select(event_rows), rooms.select(room_rows)

    titles = [title or "" for title in events.values("name")]
    event_names = _defined(events, "event", dict(zip(titles, events.text("event"), strict=True)))
    room_names = _defined(rooms, "room", {})
    teachers, teaching = _read_teachers(events)
    students, enrolment = _read_enrolments(enrolments, event_names)
    group_size = _read_groups(groups, students)
    check_limit("meetings", sum(filter(None, meetings)), events.place)
    check_limit("people", int(group_size.sum(dtype=np.int64)), groups.place)
    people = enrolment.T @ group_size
    size = indices([sizes[row] for row in event_rows])
    if enrolments.whole:
        _warn_of_idle_events(events, meetings, people, size)
    fields = {
        "events": event_names.names,
        "titles": tuple(titles),
        "rooms": room_names.names,
        "students": students.names,
        "teachers": teachers.names,
        "meetings": [count or 0 for count in meetings],
        "seats": np.where(size == NOWHERE, people, size),
        "capacity": indices([capacity[row] for row in room_rows]),
        "group_size": group_size,
        "enrolment": enrolment,
        "teaching": teaching,
        **_read_features(events, rooms),
    }
    return Catalogue(event_names, room_names, students, teachers, meetings, fields)


def indices(values: Sequence[int | None]) -> Integers:
    return np.array([NOWHERE if value is None else value for value in values], np.int32)


def _defined(table: Table, column: str, titles: dict[str, str]) -> Names:
    remedy = f"Correct it, or add it to the {table.schema.name} table."
    return Names(column, table.text(column), remedy, table.whole and len(table) > 0, titles)


def _one_period(text: str) -> None:
    if decimal(text) != 1:
        raise CellError(
            f"duration is {quoted(text)}, but events last exactly one period. Make the periods "
            'longer, or use "meetings" for an event that takes several (they need not be '
            "consecutive); then set duration to 1 or delete the column."
        )


def _lists(table: Table, column: str) -> list[list[str]]:
    return [items or [] for items in table.values(column, split_list)]


def _read_teachers(events: Table) -> tuple[Names, Relation]:
    lists = _lists(events, "teachers")
    remedy = "Correct it, or give them an event in the teachers column of the events table."
    whole = events.whole and len(events) > 0
    teachers = Names("teacher", in_natural_order(chain(*lists)), remedy, whole)
    check_limit("teachers", len(teachers), events.place)
    teachers.warn_of_twins(events)
    pairs = [(teachers.index[name], event) for event, some in enumerate(lists) for name in some]
    for teacher, event in pairs:
        name = teachers.names[teacher]
        one = f"{quoted(name)} counts as one teacher"
        if name.casefold() in _PLACEHOLDERS:
            events.warn(event, f"{one}, whose events never overlap. Leave it blank for nobody.")
        elif "," in name and any(part.strip() in teachers.index for part in name.split(",")):
            events.warn(event, f'{one}. Separate several with ";" or "|".')
    rows, columns = np.reshape(pairs, (-1, 2)).T
    return teachers, relation(rows, columns, (len(teachers), len(events)))


def _read_enrolments(table: Table, events: Names) -> tuple[Names, Relation]:
    table = table.one_each("event", events.index)
    written = table.values("student", identifier)
    names = set(filter(None, written))
    check_limit("students", len(names), table.place)
    remedy = "Correct it, or enrol them in the enrolments table."
    students = Names("student", in_natural_order(names), remedy, table.whole)
    students.warn_of_twins(table)
    student = indices([students.index.get(name or "") for name in written])
    event = indices(events.refer(table, "event"))
    known = (student != NOWHERE) & (event != NOWHERE)
    enrolment = relation(student[known], event[known], (len(students), len(events)))
    if repeats := int(known.sum()) - enrolment.nnz:
        table.warn(None, f"found {counted(repeats, 'repeated enrolment')}; each counts once.")
    return students, enrolment


def _read_groups(table: Table, students: Names) -> Integers:
    group_size = np.ones(len(students), np.int32)
    sizes = table.values("size", whole_number("size", 1, LIMITS["people"]))
    first: dict[int, int] = {}
    for record, student in enumerate(students.refer(table, "student")):
        if student is None:
            continue
        group_size[student] = sizes[record] or 1
        if first.setdefault(student, record) != record:
            table.mistake(
                record,
                f"student {quoted(students.names[student])} is a duplicate of row "
                f"{table.rows[first[student]]}. Delete one row.",
            )
    return group_size


def _read_features(events: Table, rooms: Table) -> dict[str, Any]:
    """Features are words rather than identifiers, so Projector is projector."""
    offered, needed = _lists(rooms, "features"), _lists(events, "features")
    spelling: dict[str, str] = {}
    for name in dict.fromkeys(chain(*offered, *needed)):
        spelling.setdefault(loosely(name), name)
    check_limit("features", len(spelling), rooms.place)
    features = Names("feature", in_natural_order(spelling.values()), "")
    offers, needs = (np.zeros((len(lists), len(features)), bool) for lists in (offered, needed))
    for matrix, lists in (offers, offered), (needs, needed):
        for record, names in enumerate(lists):
            matrix[record, [features.index[spelling[loosely(name)]] for name in names]] = True
    on_offer = offers.any(axis=0)
    choices = [features.names[feature] for feature in np.flatnonzero(on_offer)]
    for event, feature in np.argwhere(needs & ~on_offer).tolist() if len(rooms) else ():
        name = features.names[feature]
        advice = partial(_feature_advice, name, choices)
        events.warn(event, f"no room has the feature {quoted(name)}.", advice)
    return {"features": features.names, "offers": offers, "needs": needs}


def _feature_advice(name: str, offered: list[str]) -> str:
    if "," in name or any("," in other and loosely(name) in loosely(other) for other in offered):
        return ' Separate features with ";" or "|", not with commas.'
    return did_you_mean(name[:100], offered)


def _warn_of_idle_events(
    events: Table, meetings: list[int | None], people: Integers, size: Integers
) -> None:
    never = np.array([count == 0 for count in meetings], bool)
    for chosen, message in (
        (never, "zero meetings, so left out of the timetable"),
        ((people == 0) & ~never, "no students, but given a time and a room all the same"),
        ((size != NOWHERE) & (size < people), "a size below the number enrolled; the size is used"),
    ):
        if records := np.flatnonzero(chosen).tolist():
            names = listed(map(events.text("event").__getitem__, records), 10)
            events.warn(records[0], f"{counted(len(records), 'event')} with {message}: {names}.")
