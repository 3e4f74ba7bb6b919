"""Everything there is to say about a timetable."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from islands.checker.blame import Blame, blame_heading, weigh
from islands.checker.blocked import Blocked, explain_unplaced
from islands.checker.changes import Change, changes, summarise_changes
from islands.checker.coverage import Checked, warnings_of
from islands.checker.diagnose import Finding, diagnose
from islands.checker.entries import Breach
from islands.checker.score import Score, score
from islands.checker.violations import violations
from islands.checker.wishes import Wishes, unmet_wishes
from islands.checker.wording import names_of, section
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES, describe
from islands.model.timetable import Timetable

if TYPE_CHECKING:
    import pyarrow as pa

MOST_WISHES = 1_000  # in JSON


class Part(NamedTuple):
    """A part of the soft cost."""

    key: str
    text: str
    breaches: int
    weight: int | None  # None unless the cost is the breaches times one weight
    cost: int


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` finds in a timetable. Print it for a report."""

    problem: Problem
    timetable: Timetable
    score: Score
    findings: Sequence[Finding]
    violations: list[Breach]
    blocked: list[Blocked]
    changes: list[Change]

    @property
    def feasible(self) -> bool:
        return self.score.feasible

    @property
    def soft(self) -> int:
        return self.score.soft

    @property
    def warnings(self) -> tuple[str, ...]:
        """What may hide a clash."""
        return warnings_of(self.problem, self.timetable)

    @cached_property
    def checked(self) -> Checked:
        return Checked.of(self.problem, self.timetable)

    @cached_property
    def wishes(self) -> Wishes:
        return unmet_wishes(self.problem, self.timetable)

    @cached_property
    def blame(self) -> list[Blame]:
        return weigh(self.problem, self.violations, self.blocked)

    @property
    def parts(self) -> list[Part]:
        """One for each rule that can apply."""
        parts = []
        for key, cost in self.score.soft_by_rule.items():
            if key != "same_day" or self.problem.meetings.max(initial=0) > 1:
                breaches, weights = self.score.unweighted[key], _weights(self.problem, key)
                weight = (
                    min(weights) if len(weights) == 1 and cost == breaches * min(weights) else None
                )
                parts.append(Part(key, describe(key), breaches, weight, cost))
        return parts

    @property
    def sections(self) -> dict[str, Sequence[object]]:
        """The lists that are not empty, by heading."""
        lists: dict[str, Sequence[object]] = {
            "Why no timetable can be complete": self.findings,
            "Broken rules": self.violations,
            "Unplaced": self.blocked,
            blame_heading(proved=bool(self.findings)): self.blame,
            "Changes": self.changes,
        }
        return {heading: items for heading, items in lists.items() if items}

    def lines(self, everything: bool = False) -> list[str]:
        """A report in plain text, with the totals last so that they stay on the screen."""
        lines = []
        # The configured wishes are the same few for thousands of students, and seldom wanted.
        if (everything or self.problem.states_wishes) and self.wishes:
            lines += [*section("Unmet wishes, dearest first", self.wishes, everything), ""]
        for heading, items in self.sections.items():
            lines += [*section(heading, items, everything), ""]
        lines.append(f"Soft cost {self.score.soft:,}")
        for part in self.parts:
            at = "" if part.weight is None else f" at a weight of {part.weight:,}"
            times = "" if part.weight == 1 or not part.breaches else f" ({part.breaches:,}{at})"
            lines.append(f"{part.cost:>9,}  {part.text}{times}")
        if self.problem.previous is not None:
            lines.append(summarise_changes(self.changes))
        lines += self.checked.lines(everything)
        lines += section("Warnings that may hide a clash", self.warnings, everything)
        return [*lines, self.score.headline]

    def as_dict(self, everything: bool = False) -> dict[str, Any]:
        """What `--json` prints."""
        wishes = self.wishes if everything else self.wishes[:MOST_WISHES]
        return {
            **self.score.as_dict(),
            "findings": [asdict(finding) for finding in self.findings],
            "violations": [*map(self._breach, self.violations)],
            "blocked": [self._entry(found, "event", "hindrances") for found in self.blocked],
            "blame": [*map(self._entry, self.blame)],
            "changes": [found.as_dict(self.problem) for found in self.changes],
            "wishes": [*map(self._breach, wishes)],
            "unmet_wishes": len(self.wishes),
            "warnings": list(self.warnings),
            **self.checked.as_dict(),
        }

    def to_arrow(self) -> "pa.Table":
        """Every breach, one to a row: the hard ones, and then the unmet wishes, dearest first."""
        import pyarrow as pa  # slow to import

        text, number = pa.string(), pa.int64()
        columns = {
            "rule": text,
            "hard": pa.bool_(),
            "kind": text,
            "name": text,
            "names": pa.list_(text),
            "meetings": pa.list_(pa.struct({"event": text, "meeting": number})),
            "breaches": number,
            "cost": pa.float64(),
            "rows": pa.list_(text),
            "message": text,
        }
        rows = [*map(self._breach, (*self.violations, *self.wishes))]
        return pa.Table.from_pylist(rows, pa.schema(columns))

    def _entry(self, found: Breach | Blocked | Blame, *omitted: str) -> dict[str, Any]:
        problem, meetings = self.problem, []
        for meeting in found.meetings:
            event = problem.event_of[meeting]
            number = meeting - int(problem.first_meeting[event]) + 1
            meetings.append({"event": problem.events[event], "meeting": number})
        fields = {key: value for key, value in vars(found).items() if key not in omitted}
        return fields | {"meetings": meetings}

    def _breach(self, found: Breach) -> dict[str, Any]:
        names = names_of(self.problem, found.kind)
        return self._entry(found, "owners") | {"names": [names[each] for each in found.owners]}

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def __repr__(self) -> str:
        return f"<Verdict on {self.problem.name}: {self.score.headline} Soft cost {self.soft:,}.>"


def judge(
    problem: Problem, timetable: Timetable, findings: Sequence[Finding] | None = None
) -> Verdict:
    """`findings` saves diagnosing the problem again; a feasible timetable rules out any."""
    total = score(problem, timetable)
    if findings is None:
        findings = [] if total.feasible else diagnose(problem)
    return Verdict(
        problem,
        timetable,
        total,
        findings,
        violations(problem, timetable) if total.hard else [],
        explain_unplaced(problem, timetable),
        changes(problem, timetable),
    )


def _weights(problem: Problem, key: str) -> set[int]:
    """The different weights that a part of the cost is charged at."""
    rules = (*problem.rules, *problem.built_in_rules)
    return {
        rule.factor if ALL_RULES[rule.type].is_distribution else rule.weight
        for rule in rules
        if rule.weight is not None and ALL_RULES[rule.type].part == key
    }
