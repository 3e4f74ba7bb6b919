"""The one comparison of two timetables, whose problem may have changed in between."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from islands.checker.comparison.change import Change, summarise_changes
from islands.checker.comparison.meetings import meeting_changes
from islands.checker.comparison.notices import Notice, notices
from islands.checker.comparison.sections import section_changes
from islands.checker.score import Score, score
from islands.checker.wording import abridged, listed
from islands.counting import counted
from islands.model.problem import Problem
from islands.model.timetable import Timetable

__all__ = ["Change", "Comparison", "Notice", "changes", "compare", "summarise_changes"]

MOST_LINES = 40  # of each list in the report


@dataclass(frozen=True, eq=False)
class Comparison:
    """Each part is worked out when it is first asked for. Both costs are by today's rules."""

    problem: Problem
    old: Timetable
    new: Timetable

    @cached_property
    def changes(self) -> list[Change]:
        """Those of meetings, the most disruptive kind first, and then those of sections."""
        both = self.problem, self.old, self.new
        return [*meeting_changes(*both), *section_changes(*both)]

    @property
    def summary(self) -> str:
        return summarise_changes(self.changes)

    @cached_property
    def notices(self) -> list[Notice]:
        """Who must be told, each with their own list."""
        return notices(self.problem, self.old, self.new, self.changes)

    @cached_property
    def scores(self) -> tuple[Score, Score]:
        return score(self.problem, self.old), score(self.problem, self.new)

    @property
    def cost_before(self) -> int:
        return self.scores[0].soft

    @property
    def cost_after(self) -> int:
        return self.scores[1].soft

    @property
    def by_rule(self) -> dict[str, int]:
        """The parts of the cost that changed, and by how much."""
        return cost_change(*self.scores)

    @property
    def unreachable(self) -> list[str]:
        """Cancelled events whose students neither the problem nor the earlier sections name."""
        named = {name for _, name in self.old.former.sections} if self.old.former else set()
        known = named.union(self.problem.events)
        gone = (each for each in self.changes if each.event not in known and each.people != 0)
        return list(dict.fromkeys(each.event for each in gone))

    def _people(self, kind: str) -> int:
        return sum(notice.people for notice in self.notices if notice.kind == kind)

    def lines(self, everything: bool = False, notices: bool = True) -> list[str]:
        """A report in plain text, with the totals last so that they stay on the screen."""

        def shown(heading: str, items: Sequence[object]) -> list[str]:
            kept = abridged(items, len(items) if everything else MOST_LINES, "--all lists them.")
            return [heading, *(f"  {line}" for line in kept), ""] if items else []

        lines = shown("Changes:", self.changes) + shown("Who must be told:", self.notices * notices)
        before, after = self.cost_before, self.cost_after
        lines.append(f"Soft cost {before:,} -> {after:,} ({after - before:+,})")
        lines += [f"{amount:>+9,}  {rule}" for rule, amount in self.by_rule.items()]
        for label, each in zip(
            ("The earlier timetable, by today's rules", "Now"), self.scores, strict=True
        ):
            if not each.feasible:
                lines.append(f"{label}: {each.headline}")
        if self.notices:
            people = {kind: self._people(kind) for kind in ("teacher", "student")}
            told = (counted(count, kind) for kind, count in people.items() if count)
            lines.append(f"To be told: {' and '.join(told)}.")
        if gone := self.unreachable:
            lines.append(f"Tell those who attended {listed(gone)} too; the problem names none.")
        return [*lines, self.summary]

    def as_dict(self) -> dict[str, Any]:
        before, after = self.scores
        return {
            "summary": self.summary,
            "changes": [change.as_dict(self.problem) for change in self.changes],
            "cost": {
                "before": before.soft,
                "after": after.soft,
                "change": after.soft - before.soft,
                "by_rule": self.by_rule,
            },
            "feasible": {"before": before.feasible, "after": after.feasible},
            "tell": [notice.as_dict() for notice in self.notices],
            "teachers_to_tell": self._people("teacher"),
            "students_to_tell": self._people("student"),
            "attendees_unknown": self.unreachable,
        }


def compare(problem: Problem, old: Timetable, new: Timetable) -> Comparison:
    """`old` is best read by `read_previous`, which keeps what the problem has since lost."""
    return Comparison(problem, old, new)


def changes(problem: Problem, timetable: Timetable) -> list[Change]:
    """Since `problem.previous`, if there is one."""
    previous = problem.previous
    return [] if previous is None else compare(problem, previous, timetable).changes


def cost_change(before: Score, after: Score) -> dict[str, int]:
    """By rule, leaving out those that stay the same."""
    was, now = before.soft_by_rule, after.soft_by_rule
    amounts = {rule: now.get(rule, 0) - was.get(rule, 0) for rule in was | now}
    return {rule: amount for rule, amount in amounts.items() if amount}
