"""What is wrong with a timetable, and what has changed in it, as the page's scripts read it."""

from collections.abc import Iterable

from islands.checker.changes import summarise_changes
from islands.checker.diagnose import Finding
from islands.checker.entries import Violation
from islands.checker.verdict import Verdict
from islands.model.arrays import NOWHERE
from islands.present.display import KINDS, Display
from islands.present.page_data import Data
from islands.present.scope import Scope

NO_FAULTS: Data = {"findings": [], "blame": [], "violations": [], "blocked": []}


def fault_data(verdict: Verdict, scope: Scope) -> Data:
    """A page for some has only the faults of their classes."""
    events = scope.numbers["event"]
    whole = not scope.names
    return {
        "findings": [[found.message, _involved(found)] for found in verdict.findings if whole],
        "blame": [str(blame) for blame in verdict.blame if whole],
        "violations": violation_data(verdict.violations, scope),
        "blocked": [
            [int(events[found.event]), found.message]
            for found in verdict.blocked
            if events[found.event] != NOWHERE
        ],
    }


def violation_data(violations: Iterable[Violation], scope: Scope) -> list[tuple[list[int], str]]:
    entries = [(scope.indices("meeting", found.meetings), found.message) for found in violations]
    return [entry for entry in entries if entry[0] or not scope.names]


def _involved(finding: Finding) -> dict[str, tuple[str, ...]]:
    return {kind: getattr(finding, f"{kind}s") for kind in KINDS}


def change_data(display: Display, verdict: Verdict, scope: Scope) -> Data:
    index_of, changes = display.audience.index_of, verdict.changes
    meetings, students = scope.numbers["meeting"], scope.numbers["student"]
    return {
        "changes": [
            [int(meetings[c.meeting]), c.before, c.after]
            for c in changes
            if c.student is None and meetings[c.meeting] != NOWHERE
        ],
        "resectioned": [
            [int(students[index_of[c.student]]), c.before, c.after]
            for c in changes
            if c.student in index_of and scope.listed["student"][index_of[c.student]]
        ],
        "changed": None if verdict.problem.previous is None else summarise_changes(changes),
    }
