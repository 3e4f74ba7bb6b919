"""What is wrong with a timetable, and what has changed in it, as the page's scripts read it."""

from collections.abc import Iterable

from islands.checker.blame import blame_heading
from islands.checker.changes import Change, Notice, compare, summarise_changes
from islands.checker.diagnose import Finding
from islands.checker.entries import Breach
from islands.checker.verdict import Verdict
from islands.model.arrays import NOWHERE
from islands.model.timetable import Timetable
from islands.present.display import KINDS, Display
from islands.present.page_data import Data
from islands.present.scope import Scope

NO_CHANGES: Data = {"moved": [], "comparison": None}
NO_FAULTS: Data = {"findings": [], "blame": [], "violations": [], "blocked": []}


def fault_data(verdict: Verdict, scope: Scope) -> Data:
    """A page for some has only the faults of their classes."""
    events = scope.numbers["event"]
    whole = not scope.names
    return {
        "findings": [[found.message, _involved(found)] for found in verdict.findings if whole],
        "blame": [str(blame) for blame in verdict.blame if whole],
        "blameHeading": blame_heading(proved=bool(verdict.findings)),
        "violations": violation_data(verdict.violations, scope),
        "blocked": [
            [int(events[found.event]), found.message]
            for found in verdict.blocked
            if events[found.event] != NOWHERE
        ],
    }


def violation_data(violations: Iterable[Breach], scope: Scope) -> list[tuple[list[int], str]]:
    entries = [(scope.indices("meeting", found.meetings), found.message) for found in violations]
    return [entry for entry in entries if entry[0] or not scope.names]


def _involved(finding: Finding) -> dict[str, tuple[str, ...]]:
    return {kind: getattr(finding, f"{kind}s") for kind in KINDS}


def change_data(display: Display, earlier: Timetable, scope: Scope, public: bool = False) -> Data:
    """Each change is a row: its meeting or student in the page, their name, before and after."""
    problem, index_of = display.problem, display.audience.index_of
    comparison = compare(problem, earlier, display.timetable)

    def index(kind: str, own: int | None) -> int:
        own = index_of.get(own, NOWHERE) if kind == "student" and own is not None else own
        listed = own is not None and own != NOWHERE and scope.listed[kind][own]
        return int(scope.numbers[kind][own]) if listed else NOWHERE

    def is_shown(notice: Notice) -> bool:
        has_left = notice.index == NOWHERE and not scope.names
        return has_left or index(notice.kind, notice.index) != NOWHERE

    notices, changes = [*filter(is_shown, comparison.notices)], comparison.changes
    if scope.names:
        theirs = {id(change) for notice in notices for change in notice.changes}
        changes = [
            change
            for change in changes
            if id(change) in theirs
            or (change.student is None and index("meeting", change.meeting) != NOWHERE)
        ]
    named = [change for change in changes if change.student is None or change.student in index_of]
    numbers = {id(change): number for number, change in enumerate(named)}

    def row(change: Change) -> tuple[str, int, str, str, str]:
        if change.student is not None:
            return "student", index("student", change.student), "", change.before, change.after
        name = change.event + (f" (meeting {change.number})" if change.number > 1 else "")
        return "meeting", index("meeting", change.meeting), name, change.before, change.after

    rows = [*map(row, named)]
    shown = {
        "summary": summarise_changes(changes),
        "rows": rows,
        "costs": None if public else [comparison.cost_before, comparison.cost_after],
        "tell": [
            [
                notice.kind,
                index(notice.kind, notice.index),
                notice.name,
                [numbers[id(change)] for change in notice.changes],
            ]
            for notice in notices
            if not public
        ],
        "unreachable": [] if public or scope.names else comparison.unreachable,
    }
    return {"moved": [own for kind, own, *_ in rows if kind == "meeting"], "comparison": shown}
