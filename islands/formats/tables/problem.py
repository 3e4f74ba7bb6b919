"""A problem from its tables."""

import os
from pathlib import Path

import numpy as np

from islands.counting import counted
from islands.formats.tables import schema
from islands.formats.tables.catalogue import read_catalogue
from islands.formats.tables.findings import Findings
from islands.formats.tables.rules import read_order, read_pins, read_unavailable
from islands.formats.tables.sources import read_problem_tables
from islands.formats.tables.week import Calendar, read_week
from islands.formats.text import Notify
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem


def read_tables(path: Path, notify: Notify | None = None) -> Problem:
    findings = Findings(path, notify)
    tables = read_problem_tables(path, findings)
    catalogue = read_catalogue(
        tables[schema.EVENTS],
        tables[schema.ROOMS],
        tables[schema.ENROLMENTS],
        tables[schema.GROUPS],
    )
    calendar = Calendar(read_week(tables[schema.WEEK]))
    fields = {
        **catalogue.fields,
        **read_unavailable(tables[schema.UNAVAILABLE], catalogue, calendar),
        **read_pins(tables[schema.PINS], catalogue, calendar),
        "order": read_order(tables[schema.ORDER], catalogue.events),
    }
    findings.conclude()
    named = Path(os.path.normpath(path.absolute()))  # "." has a name too; a link keeps its own
    name = named.name if path.is_dir() else named.stem
    problem = Problem.build(name=name, week=calendar.week, **fields)
    findings.notify(_summary(problem, len(tables[schema.UNAVAILABLE])))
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
        "pin": int(np.count_nonzero(problem.pinned_slot != NOWHERE)),
    }
    parts = [
        f"{counted(len(problem.events), 'event')} ({counted(problem.meeting_count, 'meeting')})",
        counted(len(problem.rooms), "room"),
        who,
        counted(problem.enrolment.nnz, "enrolment"),
        *(counted(count, noun) for noun, count in optional.items() if count),
    ]
    week = f"{counted(problem.week.slots, 'period')} over {', '.join(problem.week.days)}"
    return f"Loaded {problem.name}: {', '.join(parts)}; {week}."
