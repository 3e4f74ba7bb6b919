"""The second table of a timetable, which says who was put in which section."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.findings import Findings, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.schema import SECTIONS
from islands.formats.tables.cells.table import Table
from islands.formats.tables.layout.sources import has_sheet, is_workbook, read_table
from islands.formats.tables.timetable.rows import has_sections, sections_path
from islands.model.arrays import NOWHERE, Flags, Integers, Relation
from islands.model.former import Former
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_REMEDY = "Correct it, or check that the sections were made for this problem."


def with_sections(
    timetable: Timetable,
    problem: Problem,
    path: Path,
    named: Path | None,
    findings: Findings,
    earlier: bool,
    renamed: Mapping[str, str],
) -> Timetable:
    """From the file `named`, or the workbook at `path`, or the file beside it.

    An `earlier` table may hold some that no longer apply, and events that were `renamed`.
    """
    # The problem's last course with sections may have gone since an earlier timetable.
    if named is None and (earlier or has_sections(problem)):
        if is_workbook(path) and has_sheet(path, SECTIONS):
            named = path
        elif sections_path(path).exists():
            named = sections_path(path)
    effect = "sections are chosen afresh" if earlier else "nobody is in a section"
    if named is not None:
        table = read_table(named, SECTIONS, findings, known={*problem.students}, quiet=False)
        if renamed:
            table.columns["event"] = [renamed.get(name, name) for name in table.text("event")]
        if not len(table) and table.whole and has_sections(problem):
            table.warn(None, f"it has no rows, so {effect}.")
        return _read(table, timetable, problem, earlier)
    if not has_sections(problem):
        return timetable
    beside = sections_path(path).name
    message = f"there is no {beside} beside it, so {effect}. Name one with --sections."
    findings.warning(path.name, None, message)
    return replace(timetable, missing_sections=beside)


def _read(table: Table, timetable: Timetable, problem: Problem, earlier: bool) -> Timetable:
    parents = problem.parents
    members = [*((at,) for at in range(len(problem.students))), *(p.members for p in parents)]
    students = Names("student", (*problem.students, *(p.name for p in parents)), _REMEDY)
    events = Names("event", problem.events, _REMEDY)
    table = table.one_each("event", events.split).one_each("student", students.split)
    named = students.refer(table, "student", not earlier), events.refer(table, "event", not earlier)
    is_section = (problem.courses.course != NOWHERE).tolist()
    found, lost, strangers = set[tuple[int, int]](), set[tuple[int, str]](), 0
    for record, (name, event) in enumerate(zip(*named, strict=True)):
        if name is None:
            strangers += 1
        elif event is not None and is_section[event]:
            found.update((student, event) for student in members[name])
        elif earlier:
            lost.update((student, table.text("event")[record]) for student in members[name])
        elif event is not None:
            table.mistake(record, f"{quoted(events.names[event])} is no section. {_REMEDY}")
    pairs = np.array(sorted(found), np.int32).reshape(-1, 2)
    pairs = pairs[~_holds(problem.enrolment, pairs[:, 0], pairs[:, 1])]
    if not earlier:  # a section that its student did not ask for is for the checker to report
        return replace(timetable, sections=pairs)
    timetable = keep_requested(replace(timetable, sections=pairs), problem, lost)
    if dropped := strangers + len(lost) + len(pairs) - len(timetable.sections):
        table.warn(None, f"dropped {counted(dropped, 'place')} in sections that no longer apply.")
    return timetable


def keep_requested(timetable: Timetable, problem: Problem, lost: set[tuple[int, str]]) -> Timetable:
    """An earlier timetable with only those sections whose course the student still asks for.

    The rest go to its `former`, with the students who were in a section that is `lost`.
    """
    pairs, courses = timetable.sections, problem.courses
    wanted = _holds(courses.requests, pairs[:, 0], courses.course[pairs[:, 1]])
    dropped = {(student, problem.events[event]) for student, event in pairs[~wanted].tolist()}
    former = replace(timetable.former or Former(), sections=tuple(sorted(lost | dropped)))
    return replace(timetable, sections=pairs[wanted], former=former)


def _holds(related: Relation, rows: Integers, columns: Integers) -> Flags:
    return related[rows, columns] > 0 if len(rows) else np.zeros(0, bool)
