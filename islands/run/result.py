"""What a run found."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from islands.check.blocked import explain_unplaced
from islands.check.changes import changes, summarise_changes
from islands.check.diagnose import diagnose
from islands.check.score import Score
from islands.check.violations import violations
from islands.check.wording import abridged, counted
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.schema import Run
from islands.results.store import assignments_of

MOST_LINES = 20  # of each list in the summary
# The columns of a run's row that `--json` shows.
RUN_FIELDS = (
    *("run_id", "instance", "config", "seed", "islands", "engine", "status"),
    *("search_seconds", "startup_seconds", "compile_seconds", "feasible_seconds", "moves"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best timetable of a run, as the independent checker scored it. Print it for a summary."""

    problem: Problem
    timetable: Timetable
    score: Score
    run: Run  # its row in the runs table
    files: dict[str, Path] = field(default_factory=dict)  # "timetable", "csv" and "page"

    @property
    def feasible(self) -> bool:
        return self.score.feasible

    @property
    def soft(self) -> int:
        return self.score.soft

    @property
    def status(self) -> str:
        """Either "finished" or "interrupted"."""
        return self.run.status

    def rows(self) -> list[dict[str, Any]]:
        """The timetable by name: event, meeting, slot, day, period and room."""
        return [vars(row) for row in assignments_of(self.problem, self.timetable)]

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        fields = self.score.as_dict() | {name: getattr(self.run, name) for name in RUN_FIELDS}
        for kind in "timetable", "csv", "page":
            fields[kind] = str(self.files[kind]) if kind in self.files else None
        lists = {"findings": self._findings, "blocked": self._blocked, "moved": self._moved}
        return fields | {name: [*map(str, items)] for name, items in lists.items()}

    def __repr__(self) -> str:
        return f"<Result of {self._verdict()}>"

    def __str__(self) -> str:
        return self._summary(with_findings=True)

    def _summary(self, with_findings: bool) -> str:
        run = self.run
        lines = [f"{self._verdict()}."]
        if self.soft:
            lines.append(f"Soft rules broken: {self._breaches()}.")
        found = "" if run.best_seconds is None else f"; best found at {run.best_seconds:.1f} s"
        lines.append(
            f"Searched for {run.search_seconds:.1f} s on {counted(run.islands, 'island')}: "
            f"{counted(run.moves, 'move')}{found}."
        )
        if run.islands_restored or run.islands_lost:
            lines.append(f"Islands restored: {run.islands_restored}; lost: {run.islands_lost}.")
        if with_findings:
            lines += self._listed("No feasible timetable exists:", self._findings)
        if self.score.hard:
            lines += self._listed("Hard rules broken:", violations(self.problem, self.timetable))
        lines += self._listed("Unplaced:", self._blocked)
        if self.problem.previous is not None and self._searched:
            summary = summarise_changes(self._moved)
            lines += self._listed(summary, self._moved) or [summary]
        labels = {"timetable": "Timetable", "csv": "As a table", "page": "To view and print"}
        named = {path: labels[kind] for kind, path in reversed(self.files.items())}
        lines += [f"{named[path]}: {path}" for path in dict.fromkeys(self.files.values())]
        return "\n".join(lines)

    def _verdict(self) -> str:
        score, name = self.score, self.problem.name
        if not self._searched:
            return f"{name}: interrupted before the search began"
        faults = {"unplaced meeting": score.unplaced, "hard violation": score.hard}
        parts = [counted(count, fault) for fault, count in faults.items() if count]
        state = "feasible" if score.feasible else f"not feasible ({', '.join(parts)})"
        early = ", interrupted" if self.status == "interrupted" else ""
        return f"{name}: {state}, soft cost {score.soft:,}{early}"

    def _breaches(self) -> str:
        rules = {
            "last_slot": "in a day's last period",
            "three_in_a_row": "three in a row",
            "single_class": "single class in a day",
            "same_day": "same event twice in a day",
        }
        counts = ((getattr(self.score, rule), words) for rule, words in rules.items())
        return ", ".join(f"{count:,} × {words}" for count, words in counts if count)

    def _listed(self, heading: str, items: list[Any]) -> list[str]:
        lines = abridged(
            items, MOST_LINES, "The page has them all." if "page" in self.files else ""
        )
        return [heading, *(f"  {line}" for line in lines)] if items else []

    @property
    def _searched(self) -> bool:
        return self.run.soft is not None

    @cached_property
    def _findings(self) -> list[Any]:
        return [] if self.feasible else diagnose(self.problem)

    @cached_property
    def _blocked(self) -> list[Any]:
        return explain_unplaced(self.problem, self.timetable) if self._searched else []

    @cached_property
    def _moved(self) -> list[Any]:
        return changes(self.problem, self.timetable) if self._searched else []
