"""The second table of a timetable, which says who was put in which section."""

from pathlib import Path

import numpy as np

from islands.counting import counted
from islands.formats.tables.cells.findings import Findings, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.schema import SECTIONS
from islands.formats.tables.layout.sources import has_sheet, is_workbook, read_table
from islands.formats.tables.timetable.rows import sections_path
from islands.model.arrays import NOWHERE, Integers, row
from islands.model.problem import Problem

_REMEDY = "Correct it, or check that the sections were made for this problem."


def find_sections(timetable: Path, findings: Findings, earlier: bool) -> Path | None:
    """The file that holds a timetable's sections: its own workbook, or one beside it."""
    if is_workbook(timetable) and has_sheet(timetable, SECTIONS):
        return timetable
    if (beside := sections_path(timetable)).exists():
        return beside
    effect = "sections are chosen afresh" if earlier else "nobody is in a section"
    message = f"there is no {beside.name} beside it, so {effect}. Name one with --sections."
    findings.warning(timetable.name, None, message)
    return None


def read_sections(
    timetable: Path, path: str | Path | None, problem: Problem, findings: Findings, earlier: bool
) -> Integers:
    """The pairs of `Timetable.sections`. An `earlier` table may hold some that no longer apply."""
    extras, pairs = problem.extras, set[tuple[int, int]]()
    if path is None and extras is not None and extras.requests.nnz:
        path = find_sections(timetable, findings, earlier)
    if path is None:
        return np.zeros((0, 2), np.int32)

    parents = extras.parents if extras else ()
    members = [*((at,) for at in range(len(problem.students))), *(p.members for p in parents)]
    students = Names("student", (*problem.students, *(p.name for p in parents)), _REMEDY)
    events = Names("event", problem.events, _REMEDY)
    table = read_table(path, SECTIONS, findings)
    table = table.one_each("event", events.split).one_each("student", students.split)
    named = students.refer(table, "student", not earlier), events.refer(table, "event", not earlier)
    dropped = 0
    for record, (name, event) in enumerate(zip(*named, strict=True)):
        if name is None or event is None:
            dropped += 1
        elif extras is None or extras.section_of[event] == NOWHERE:
            dropped += 1
            if not earlier:
                table.mistake(record, f"{quoted(events.names[event])} is no section. {_REMEDY}")
        else:
            for student in members[name]:
                if event in row(problem.enrolment, student):
                    continue
                # A section that its student did not ask for is kept, for the checker to report.
                if earlier and extras.section_of[event] not in row(extras.requests, student):
                    dropped += 1
                else:
                    pairs.add((student, event))
    if earlier and dropped:
        table.warn(None, f"dropped {counted(dropped, 'place')} in sections that no longer apply.")
    return np.array(sorted(pairs), np.int32).reshape(-1, 2)
