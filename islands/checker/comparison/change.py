"""One difference between two timetables, and a sentence that counts them all."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Literal

from islands.counting import counted
from islands.model.problem import Problem

Kind = Literal[
    "cancelled", "unplaced", "time", "room", "length", "weeks", "teachers", "renamed", "new",
    "section",
]  # fmt: skip
PHRASES: dict[Kind, str] = {  # the most disruptive first
    "cancelled": "cancelled",
    "unplaced": "no longer placed",
    "time": "moved to another time",
    "room": "changed room only",
    "length": "changed length",
    "weeks": "changed weeks",
    "teachers": "changed teachers",
    "renamed": "renamed",
    "new": "newly placed",
    "section": "changed section",
}
ADDED = "not in the earlier timetable"  # the `before` of a new meeting that was not just unplaced


@dataclass(frozen=True)
class Change:
    kind: Kind
    meeting: int  # NOWHERE if the problem no longer has it
    before: str
    after: str
    message: str
    student: int | None = None  # who changed section; `meeting` is then the first of one section
    event: str = ""  # its identifier
    number: int = 1  # of the meeting, within its event
    people: int | None = None  # students who attend, or who changed section; None if unknown
    former_teachers: tuple[str, ...] = ()  # where they are not those that it has now

    def __str__(self) -> str:
        return self.message

    def as_dict(self, problem: Problem) -> dict[str, Any]:
        fields = {"kind": self.kind, "event": self.event, "meeting": self.number}
        fields |= {key: getattr(self, key) for key in ("before", "after", "message", "people")}
        who = {} if self.student is None else {"student": problem.students[self.student]}
        return fields | who


def summarise_changes(found: list[Change]) -> str:
    """A group counts as its people."""
    phrases = Counter(
        "added" if change.before == ADDED else PHRASES[change.kind]
        for change in found
        if change.student is None
    )
    parts = [f"{counted(count, 'meeting')} {phrase}" for phrase, count in phrases.items()]
    if people := {change.student: change.people for change in found if change.student is not None}:
        count = sum(size or 0 for size in people.values())
        parts.append(f"{counted(count, 'student')} {PHRASES['section']}")
    return f"{'; '.join(parts)}." if parts else "Nothing moved."
