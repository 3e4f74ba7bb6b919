"""The timetable as one HTML page that needs no other file and no network.

The page carries the data and draws one view at a time, so its speed hardly depends on the number
of students.
"""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from islands.checker.diagnose import Finding
from islands.checker.verdict import judge
from islands.checker.wording import listed
from islands.counting import counted
from islands.files import atomic_path
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.display import Display, Kind
from islands.present.page_data import attendance_data, merged, placement_data, problem_data
from islands.present.page_reports import NO_CHANGES, NO_FAULTS, change_data, fault_data
from islands.present.page_times import PageTimes
from islands.present.scope import Scope
from islands.present.wishes import wish_data

_LISTED = "Day", "Time", "Event", "Room", "Teachers", "Weeks"


def write_page(
    problem: Problem,
    timetable: Timetable,
    path: Path,
    findings: Sequence[Finding] | None = None,
    *,
    public: bool = False,
    only: Sequence[str] = (),
    kinds: Sequence[Kind] = (),
) -> None:
    """A `public` page has no verdict, wishes or people's unavailable times. See `Scope.of` too."""
    display = Display(problem, timetable)
    scope, times = Scope.of(display, only, kinds), PageTimes(display)
    verdict = judge(problem, timetable, () if public or only else findings)
    earlier = problem.previous
    data = merged(
        problem_data(display, scope, times, public),
        attendance_data(display, scope),
        placement_data(display, scope, times),
        NO_CHANGES if earlier is None else change_data(display, earlier, scope, public),
        NO_FAULTS if public else fault_data(verdict, scope),
        {"wishes": None if public else wish_data(display, verdict, scope)},
    )
    page = render(
        "page.html",
        problem,
        data,
        about=f"For {listed(scope.names)}" if only else sizes(problem),
        score=None if public else verdict.score,
        warnings=() if public or only else verdict.warnings,
        listing=_listing(display, scope, by_week=bool(data["weeks"]["choices"])),
    )
    with atomic_path(path) as temporary:
        temporary.write_bytes(page)


def render(
    template: str, problem: Problem, data: dict[str, Any], *packages: str, **values: Any
) -> bytes:
    """The templates of other `packages` may extend the page's."""
    loader = ChoiceLoader([PackageLoader(package) for package in (*packages, __package__)])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = environment.get_template(template).render(name=problem.name, data=data, **values)
    # A problem is named after its file, and a file's name need not be valid Unicode.
    return page.encode(errors="replace")


def sizes(problem: Problem) -> str:
    counts = {
        problem.event_noun: len(problem.events),
        "meeting": problem.meeting_count if np.any(problem.meetings != 1) else 0,
        "room": len(problem.rooms),
        "teacher": len(problem.teachers),
        "student": int(problem.group_size.sum()),
    }
    return " · ".join(counted(count, noun) for noun, count in counts.items() if count)


def _listing(display: Display, scope: Scope, by_week: bool) -> str:
    """The rows of the table that a browser without scripts shows. A template would be slower."""
    starts = [(time.days, display.span(time)) if time else () for time in display.times]
    columns = 6 if by_week else 5
    lines = ["<tr><th>" + "<th>".join(_LISTED[:columns])]
    for meeting in sorted(np.flatnonzero(scope.kept["meeting"]).tolist(), key=starts.__getitem__):
        row = display.rows[meeting]
        last = row.period + row.duration - 1 if row.period and row.duration > 1 else None
        when = (row.start, row.end) if row.start else (row.period, last)
        hours = "–".join(map(str, filter(None, when)))
        event = f"{row.event} {row.name}"
        cells = row.day or "Unplaced", hours, event, row.room or "", row.teachers, row.weeks or ""
        lines.append("<tr><td>" + "<td>".join(map(escape, cells[:columns])))
    return "\n".join(lines)
