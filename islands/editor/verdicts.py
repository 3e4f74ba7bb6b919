"""Whether an edit may be made, in the checker's words."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from islands.checker.entries import Breach
from islands.checker.violations import violations
from islands.errors import IslandsError
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True)
class Reason:
    """A hard rule that would be broken."""

    message: str
    rule: str = ""  # a key of `Score.hard_by_rule`; empty if it is no rule, but a lock, say
    meetings: tuple[int, ...] = ()  # the others in the way
    rows: tuple[str, ...] = ()  # what the problem says that is broken

    @classmethod
    def of(cls, breach: Breach, *moved: int) -> "Reason":
        others = tuple(meeting for meeting in breach.meetings if meeting not in moved)
        return cls(breach.message, breach.rule, others, breach.rows)

    def __str__(self) -> str:
        return self.message


class RefusedError(IslandsError):
    """The edit was not made."""

    def __init__(self, what: str, reasons: Iterable[Reason] = ()) -> None:
        self.reasons = tuple(reasons)
        super().__init__("\n  ".join([what, *map(str, self.reasons)]))


class Tolerated:
    """The hard rules that a timetable breaks already. An edit may leave those, but add none."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.timetable = problem, timetable
        self.breaches = violations(problem, timetable)
        self._messages = {breach.message for breach in self.breaches}
        self._worst: dict[tuple[object, ...], int] = defaultdict(int)
        for breach in self.breaches:
            self._worst[_subject(breach)] = max(self._worst[_subject(breach)], breach.breaches)

    def excuses(self, breach: Breach) -> bool:
        """Whether it is there already, or is a milder form of one that is."""
        is_milder = breach.breaches < self._worst.get(_subject(breach), 0)
        return is_milder or breach.message in self._messages

    def added_by(self, timetable: Timetable) -> list[Breach]:
        return [each for each in violations(self.problem, timetable) if not self.excuses(each)]


def _subject(breach: Breach) -> tuple[object, ...]:
    return breach.rule, breach.kind, tuple(breach.owners), breach.rows
