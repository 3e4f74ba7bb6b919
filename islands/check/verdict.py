"""Everything there is to say about a timetable."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from islands.check.blocked import Blocked, explain_unplaced
from islands.check.changes import Change, changes, summarise_changes
from islands.check.diagnose import Finding, diagnose
from islands.check.score import Score, score
from islands.check.violations import Violation, violations
from islands.check.wording import abridged
from islands.model.problem import Problem
from islands.model.timetable import Timetable

SOFT_RULES = {
    "last_slot": "A class in the day's last period",
    "three_in_a_row": "More than two classes in a row",
    "single_class": "A day with only one class",
    "same_day": "An event that meets again the same day",
}
MOST_LINES = 40


@dataclass(frozen=True)
class Verdict:
    problem: Problem
    score: Score
    findings: Sequence[Finding]
    violations: list[Violation]
    blocked: list[Blocked]
    changes: list[Change]

    @property
    def soft_rules(self) -> list[tuple[str, str, int, int]]:
        """The key, description, breaches and weight of each rule that can apply."""
        problem = self.problem
        return [
            (rule, text, getattr(self.score, rule), getattr(problem.weights, rule))
            for rule, text in SOFT_RULES.items()
            if rule != "same_day" or problem.meetings.max(initial=0) > 1
        ]

    @property
    def sections(self) -> dict[str, Sequence[object]]:
        """The lists that are not empty, by heading."""
        lists: dict[str, Sequence[object]] = {
            "Why no timetable can be complete": self.findings,
            "Broken rules": self.violations,
            "Unplaced": self.blocked,
            "Changes": self.changes,
        }
        return {heading: items for heading, items in lists.items() if items}

    def lines(self, everything: bool = False) -> list[str]:
        """A report in plain text, with the totals last so that they stay on the screen."""
        lines = []
        for heading, items in self.sections.items():
            lines += [*section(heading, items, everything), ""]
        lines.append(f"Soft cost {self.score.soft:,}")
        for _, text, breaches, weight in self.soft_rules:
            times = "" if weight == 1 else f" ({breaches:,} at a weight of {weight:,})"
            lines.append(f"{breaches * weight:>9,}  {text}{times}")
        if self.problem.previous is not None:
            lines.append(summarise_changes(self.changes))
        return [*lines, self.score.headline]

    def as_dict(self) -> dict[str, Any]:
        problem = self.problem

        def name(meeting: int) -> dict[str, str | int]:
            event = problem.event_of[meeting]
            number = meeting - int(problem.first_meeting[event]) + 1
            return {"event": problem.events[event], "meeting": number}

        return {
            **self.score.as_dict(),
            "findings": [asdict(finding) for finding in self.findings],
            "violations": [
                asdict(found) | {"meetings": [*map(name, found.meetings)]}
                for found in self.violations
            ],
            "blocked": [
                {"meetings": [*map(name, found.meetings)], "message": found.message}
                for found in self.blocked
            ],
            "changes": [asdict(change) | name(change.meeting) for change in self.changes],
        }


def judge(
    problem: Problem, timetable: Timetable, findings: Sequence[Finding] | None = None
) -> Verdict:
    """`findings` saves diagnosing the problem again; a feasible timetable rules out any."""
    total = score(problem, timetable)
    if findings is None:
        findings = [] if total.feasible else diagnose(problem)
    return Verdict(
        problem,
        total,
        findings,
        violations(problem, timetable) if total.hard else [],
        explain_unplaced(problem, timetable),
        changes(problem, timetable),
    )


def section(heading: str, items: Sequence[object], everything: bool) -> list[str]:
    shown = abridged(items, len(items) if everything else MOST_LINES, "--all lists them.")
    return [f"{heading}:", *(f"  {line}" for line in shown)]
