"""A problem from its tables."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells import schema
from islands.formats.tables.cells.findings import Findings
from islands.formats.tables.layout.sources import read_problem_tables
from islands.formats.tables.problem.catalogue import read_catalogue
from islands.formats.tables.problem.links import read_companions, read_tags
from islands.formats.tables.problem.meetings import read_starts
from islands.formats.tables.problem.pins import pinned_meetings, read_order, read_pins
from islands.formats.tables.problem.rooms import read_room_lists
from islands.formats.tables.problem.rules import read_rules
from islands.formats.tables.problem.travel import read_buildings
from islands.formats.tables.problem.unavailable import read_unavailable
from islands.formats.tables.problem.week import read_calendar
from islands.formats.tables.problem.weeks import read_weeks
from islands.formats.text.decoding import Notify
from islands.model.arrays import NOWHERE
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.model.reading import Origins


def read_tables(
    path: Path, notify: Notify | None = None, columns: Mapping[str, str] | None = None
) -> Problem:
    """`columns` maps "table.column" to the heading that the column has in the user's file."""
    named = Path(os.path.normpath(path.absolute()))  # "." has a name too; a link keeps its own
    name = named.name if path.is_dir() else named.stem
    return _read(path, name, Findings(path, notify), columns)


def from_tables(
    events: Any = None,
    rooms: Any = None,
    enrolments: Any = None,
    *,
    week: Any = None,
    groups: Any = None,
    unavailable: Any = None,
    order: Any = None,
    pins: Any = None,
    travel: Any = None,
    rules: Any = None,
    name: str = "problem",
    columns: Mapping[str, str] | None = None,
    notify: Notify | None = None,
) -> Problem:
    """A problem from tables in memory, read and checked as files are.

    Each is a pandas, Polars or Arrow table, a list of dictionaries or a dictionary of lists. The
    first three are required. `columns` and `notify` are as for `read_problem`. One `InputError`
    lists every mistake, and counts the header as row 1.
    """
    frames = {"events": events, "rooms": rooms, "enrolments": enrolments, "week": week}
    frames |= {"groups": groups, "unavailable": unavailable, "order": order, "pins": pins}
    frames |= {"travel": travel, "rules": rules}
    return _read(frames, name, Findings(name, notify), columns)


def _read(
    source: Path | Mapping[str, Any],
    name: str,
    findings: Findings,
    columns: Mapping[str, str] | None,
) -> Problem:
    tables = read_problem_tables(source, findings, columns or {})
    calendar = read_calendar(tables[schema.WEEK])
    catalogue = read_catalogue(
        tables[schema.EVENTS],
        tables[schema.ROOMS],
        tables[schema.ENROLMENTS],
        tables[schema.GROUPS],
        calendar,
    )
    away = tables[schema.UNAVAILABLE]
    event_weeks, away_weeks = read_weeks(catalogue.event_table, away)
    never, never_rows, unavailable = read_unavailable(away, away_weeks, catalogue, calendar)
    room_lists = read_room_lists(catalogue)
    pins, pin_rows = read_pins(tables[schema.PINS], catalogue, room_lists["roomless"], calendar)
    tags, tagged = read_tags(catalogue.event_table, tables[schema.RULES])
    rules = read_rules(tables[schema.RULES], catalogue, tags, calendar)
    buildings, travel_rows = read_buildings(catalogue.room_table, tables[schema.TRAVEL], calendar)
    extra_fields = {
        **catalogue.extras,
        **room_lists,
        **buildings,
        "starts": read_starts(catalogue.event_table, calendar),
        "weeks": event_weeks.weeks,
        "open_ended": event_weeks.open_ended,
        "pinned_day": pins["pinned_day"],
        "pinned_period": pins["pinned_period"],
        "unavailable": unavailable,
        "rules": rules,
        "tags": tags.names,
        "tagged": tagged,
        "goes_with": read_companions(
            catalogue.event_table, catalogue.events, catalogue.students.section_of
        ),
        "has_rules_table": bool(rules),
    }
    order, order_rows = read_order(tables[schema.ORDER], catalogue.events)
    warnings = findings.conclude()

    problem = Problem.build(
        name=name,
        week=calendar.week,
        order=order,
        pinned_slot=pins["pinned_slot"],
        warnings=warnings,
        skipped=findings.skipped,
        origins=Origins(
            unavailable=never_rows, pins=pin_rows, order=order_rows, travel=travel_rows
        ),
        **catalogue.fields,
        **never,
    )
    extras = Extras.build(problem, **extra_fields)
    room_only = (pins["pinned_room"] != NOWHERE) & (pins["pinned_slot"] == NOWHERE)
    needed = extras.in_use or room_only.any()
    problem = replace(problem, pinned_room=pins["pinned_room"], extras=extras if needed else None)
    findings.notify(_summary(problem, len(away)))
    return problem


def _summary(problem: Problem, unavailable_rows: int) -> str:
    students, people = len(problem.students), int(problem.group_size.sum())
    who = counted(students, "student")
    if people > students:
        groups = int(np.count_nonzero(problem.group_size > 1))
        who = f"{counted(people, 'student')} ({counted(groups, 'group')}"
        who += f", {counted(students - groups, 'individual')})" if students > groups else ")"
    optional = {
        "teacher": len(problem.teachers),
        "feature": len(problem.features),
        "unavailable row": unavailable_rows,
        "order rule": len(problem.order),
        "pin": int(np.count_nonzero(pinned_meetings(problem))),
    }
    if extras := problem.extras:
        optional |= {
            "long meeting": int(np.count_nonzero(extras.duration > 1)),
            "section": int(np.count_nonzero(extras.section_of != NOWHERE)),
            "parent group": len(extras.parents),
            "travel time": int(np.count_nonzero(extras.travel)) // 2,
            "rule": len(extras.rules),
        }
    parts = [
        f"{counted(len(problem.events), 'event')} ({counted(problem.meeting_count, 'meeting')})",
        counted(len(problem.rooms), "room"),
        who,
        counted(problem.enrolment.nnz + (extras.requests.nnz if extras else 0), "enrolment"),
        *(counted(count, noun) for noun, count in optional.items() if count),
    ]
    days = problem.week.days
    over = f"{len(days)} days from {days[0]} to {days[-1]}" if days[7:] else ", ".join(days)
    week = f"{counted(problem.week.slots, 'period')} over {over}"
    return f"Loaded {problem.name}: {', '.join(parts)}; {week}."
