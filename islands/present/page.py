"""The timetable as one HTML page that needs no other file and no network.

The page carries the data and draws one view at a time, so its speed hardly depends on the number
of students.
"""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from islands.checker.changes import summarise_changes
from islands.checker.diagnose import Finding
from islands.checker.verdict import Verdict, judge
from islands.counting import counted
from islands.files import atomic_path
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.display import Display
from islands.present.page_data import timetable_data
from islands.present.wishes import wish_data

_LISTED = "Day", "Time", "Event", "Room", "Teachers", "Weeks"


def write_page(
    problem: Problem, timetable: Timetable, path: Path, findings: Sequence[Finding] | None = None
) -> None:
    display, verdict = Display(problem, timetable), judge(problem, timetable, findings)
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    data = (
        timetable_data(display)
        | _faults(display, verdict)
        | {"wishes": wish_data(display, verdict)}
    )
    page = environment.get_template("page.html").render(
        name=problem.name,
        sizes=_sizes(problem),
        verdict=verdict,
        listing=_listing(display, by_week=bool(data["weeks"]["choices"])),
        data=data,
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
    phrases = [counted(count, noun) for noun, count in sizes.items() if count]
    if problem.offerings is not None and phrases:
        classes = phrases[0].replace("events", "classes").replace("event", "class")
        phrases[:1] = counted(len(problem.offerings.courses), "course"), classes
    return phrases


def _listing(display: Display, by_week: bool) -> str:
    """The rows of the table that a browser without scripts shows. A template would be slower."""
    starts = [(time.days, display.span(time)) if time else () for time in display.times]
    columns = 6 if by_week else 5
    lines = ["<tr><th>" + "<th>".join(_LISTED[:columns])]
    for meeting in sorted(range(len(starts)), key=starts.__getitem__):
        row = display.rows[meeting]
        last = row.period + row.duration - 1 if row.period and row.duration > 1 else None
        when = (row.start, row.end) if row.start else (row.period, last)
        hours = "–".join(map(str, filter(None, when)))
        event = f"{row.event} {row.name}"
        cells = row.day or "Unplaced", hours, event, row.room or "", row.teachers, row.weeks or ""
        lines.append("<tr><td>" + "<td>".join(map(escape, cells[:columns])))
    return "\n".join(lines)


def _faults(display: Display, verdict: Verdict) -> dict[str, Any]:
    index_of, changes = display.audience.index_of, verdict.changes
    return {
        "findings": [[finding.message, _involved(finding)] for finding in verdict.findings],
        "blame": [*map(str, verdict.blame)],
        "violations": [[found.meetings, found.message] for found in verdict.violations],
        "blocked": [[found.event, found.message] for found in verdict.blocked],
        "changes": [[c.meeting, c.before, c.after] for c in changes if c.student is None],
        "resectioned": [
            [index_of[c.student], c.before, c.after] for c in changes if c.student in index_of
        ],
        "changed": None if verdict.problem.previous is None else summarise_changes(changes),
    }


def _involved(finding: Finding) -> dict[str, tuple[str, ...]]:
    return {kind: getattr(finding, f"{kind}s") for kind in ("room", "teacher", "student", "event")}
