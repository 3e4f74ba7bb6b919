"""The timetable as one HTML page that needs no other file and no network.

The page carries the data and draws one view at a time, so its speed hardly depends on the number
of students.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from scipy.sparse import csr_array

from islands.check import soft
from islands.check.attendance import held
from islands.check.changes import summarise_changes
from islands.check.diagnose import Finding
from islands.check.verdict import Verdict, judge
from islands.counting import counted
from islands.files import atomic_path
from islands.formats.meeting_times import clock
from islands.formats.timetable_rows import as_lists, rows
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.privacy import named_students


def write_page(
    problem: Problem, timetable: Timetable, path: Path, findings: Sequence[Finding] | None = None
) -> None:
    verdict = judge(problem, timetable, findings)
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    placed = zip(timetable.slots.tolist(), rows(problem, timetable), strict=True)
    page = environment.get_template("page.html").render(
        name=problem.name,
        sizes=_sizes(problem),
        verdict=verdict,
        rows=[row for _, row in sorted(placed, key=lambda pair: pair[0])],
        data=_plan(problem, timetable) | _judgement(verdict, timetable),
    )
    with atomic_path(path) as temporary:
        # A problem is named after its file, and a file's name need not be valid Unicode.
        temporary.write_text(page, encoding="utf-8", errors="replace")


def _sizes(problem: Problem) -> list[str]:
    sizes = {
        "event": len(problem.events),
        "meeting": problem.meeting_count if np.any(problem.meetings != 1) else 0,
        "room": len(problem.rooms),
        "teacher": len(problem.teachers),
        "student": int(problem.group_size.sum()),
    }
    return [counted(count, noun) for noun, count in sizes.items() if count]


def _plan(problem: Problem, timetable: Timetable) -> dict[str, Any]:
    """Columns, not records: names of fields would be most of the page."""
    week, students = problem.week, named_students(problem)
    return {
        "name": problem.name,
        "numbered": problem.source == "tim",
        "features": problem.features,
        "closed": np.flatnonzero(problem.closed).tolist(),
        "day": {"id": week.days},
        "slot": {
            "day": week.day.tolist(),
            "period": week.number.tolist(),
            "start": [clock(period.start) for period in week.periods],
            "end": [clock(period.end) for period in week.periods],
        },
        "meeting": {
            "event": problem.event_of.tolist(),
            "slot": np.where(timetable.placed, timetable.slots, NOWHERE).tolist(),
            "room": np.where(timetable.placed, timetable.rooms, NOWHERE).tolist(),
            "pinned": np.flatnonzero(problem.pinned_slot != NOWHERE).tolist(),
        },
        "event": {
            "id": problem.events,
            "title": problem.titles,
            "people": problem.people.tolist(),
            "seats": problem.seats.tolist(),
            "features": _flagged(problem.needs),
            "unavailable": _flagged(problem.event_unavailable),
        },
        "room": {
            "id": problem.rooms,
            "capacity": problem.capacity.tolist(),
            "features": _flagged(problem.offers),
            "unavailable": _flagged(problem.room_unavailable),
        },
        "teacher": {
            "id": problem.teachers,
            "events": as_lists(problem.teaching),
            "unavailable": _flagged(problem.teacher_unavailable),
        },
        "student": {
            "id": [problem.students[student] for student in students.tolist()],
            "size": problem.group_size[students].tolist(),
            "events": as_lists(problem.enrolment[students]),
            "unavailable": _flagged(problem.student_unavailable[students]),
        },
    }


def _judgement(verdict: Verdict, timetable: Timetable) -> dict[str, Any]:
    problem = verdict.problem
    repeats = soft.repeats(problem, timetable)
    load = problem.enrolment @ held(problem, timetable)
    breaches = soft.student_breaches(problem.week, load)._asdict()
    breaches["same_day"] = problem.enrolment @ repeats
    students = named_students(problem)
    return {
        "soft": verdict.score.soft,
        "rules": [
            {
                "key": rule,
                "text": text,
                "breaches": count,
                "weight": weight,
                "people": int(problem.group_size[breaches[rule] > 0].sum()),
                "byStudent": breaches[rule][students].tolist(),
            }
            for rule, text, count, weight in verdict.soft_rules
        ],
        "repeats": repeats.tolist(),
        "findings": [[finding.message, _involved(finding)] for finding in verdict.findings],
        "violations": [[found.meetings, found.message] for found in verdict.violations],
        "blocked": [[found.event, found.message] for found in verdict.blocked],
        "changes": [[found.meeting, found.before, found.after] for found in verdict.changes],
        "changed": None if problem.previous is None else summarise_changes(verdict.changes),
    }


def _involved(finding: Finding) -> dict[str, tuple[str, ...]]:
    return {kind: getattr(finding, f"{kind}s") for kind in ("room", "teacher", "student", "event")}


def _flagged(table: Flags) -> dict[int, list[int]]:
    """The columns set in each row that has any."""
    used = np.flatnonzero(table.any(axis=1))
    return dict(zip(used.tolist(), as_lists(csr_array(table[used])), strict=True))
