"""What a run found."""

from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Any

import pyarrow as pa

from islands.checker.blame import NO_PROOF, Blame, blame_heading, weigh
from islands.checker.blocked import Blocked, explain_unplaced
from islands.checker.changes import Change, changes, summarise_changes
from islands.checker.coverage import Checked, warnings_of
from islands.checker.diagnose import Finding
from islands.checker.entries import Breach
from islands.checker.score import Score
from islands.checker.violations import violations
from islands.checker.wishes import Wishes, unmet_wishes
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.schema import SCHEMAS, Run
from islands.results.timetable_tables import assignments_of, sections_of, used_columns
from islands.run import summary

# The columns of a run's row that `--json` shows.
RUN_FIELDS = (
    *("run_id", "instance", "config", "seed", "islands", "engine", "status"),
    *("search_seconds", "startup_seconds", "compile_seconds", "feasible_seconds", "moves"),
    *("stopped_by", "best_seconds"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best timetable of a run, as the independent checker scored it. Print it for a summary."""

    problem: Problem
    timetable: Timetable
    score: Score
    run: Run  # its row in the runs table
    files: dict[str, Path] = field(default_factory=dict)  # "timetable", "csv", "sections", "page"
    searched: Problem | None = None  # the problem with what was locked held in place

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

    @property
    def stopped_by(self) -> str | None:
        """What ended a finished run, such as "time" or "target"."""
        return self.run.stopped_by

    @property
    def warnings(self) -> list[str]:
        """What was doubtful in the input, and may hide a clash from the verdict."""
        return list(warnings_of(self.problem))

    @cached_property
    def checked(self) -> Checked:
        """How many people and rules the verdict rests on, and what was not read."""
        return Checked.of(self.problem, self.timetable)

    @cached_property
    def findings(self) -> list[Finding]:
        """Proofs that the problem has no feasible timetable."""
        return self._proof.findings

    @cached_property
    def _proof(self) -> summary.Proof:
        return (
            summary.Proof("", []) if self.feasible else summary.proof(self.problem, self.searched)
        )

    @cached_property
    def blocked(self) -> list[Blocked]:
        """What keeps each unplaced event out."""
        return [] if self.run.soft is None else explain_unplaced(self.problem, self.timetable)

    @cached_property
    def violations(self) -> list[Breach]:
        """Each breach of a hard rule."""
        return violations(self.problem, self.timetable) if self.score.hard else []

    @cached_property
    def blame(self) -> list[Blame]:
        """The few rows to relax first, if the timetable is not feasible."""
        return weigh(self.problem, self.violations, self.blocked)

    @cached_property
    def wishes(self) -> Wishes:
        """Who suffers each part of the soft cost, dearest first."""
        return unmet_wishes(self.problem, self.timetable)

    @cached_property
    def moved(self) -> list[Change]:
        """What differs from the timetable that was re-planned."""
        return [] if self.run.soft is None else changes(self.problem, self.timetable)

    def rows(self) -> list[dict[str, Any]]:
        """The timetable by name: event, meeting, slot, day, period and room.

        Beyond one-period meetings, also days, start, length and weeks.
        """
        rows, columns = assignments_of(self.problem, self.timetable), used_columns(self.problem)
        return [{column: getattr(row, column) for column in columns} for row in rows]

    def to_arrow(self) -> pa.Table:
        """`rows()` as a table, which pandas, Polars and DuckDB all take."""
        columns = map(SCHEMAS["assignments"].field, used_columns(self.problem))
        return pa.Table.from_pylist(self.rows(), pa.schema(columns))

    def section_rows(self) -> list[dict[str, str]]:
        """The sections that were chosen, by name: student and event."""
        rows = sections_of(self.problem, self.timetable)
        return [] if rows is None else rows.to_pylist()

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        fields = self.score.as_dict() | {name: getattr(self.run, name) for name in RUN_FIELDS}
        for kind in summary.FILES:
            fields[kind] = str(self.files[kind]) if kind in self.files else None
        for name in "warnings", "findings", "blocked", "blame", "moved":
            fields[name] = [str(item) for item in getattr(self, name)]
        return fields | self.checked.as_dict()

    def describe(self, with_findings: bool = True) -> str:
        lines = [f"{summary.verdict(self.run, self.score)}."]
        if self.run.soft is None:
            return "\n".join(lines + summary.warning_lines(self.warnings))
        if not self.feasible and not self.findings:
            lines.append(NO_PROOF)
        lines += self.checked.lines() + summary.warning_lines(self.warnings)
        remedy = "The page has them all." if "page" in self.files else ""
        lines += summary.cost_lines(self.score)
        # The configured wishes are the same few for every student, and the parts say it all.
        if self.feasible and self.problem.states_wishes:
            lines += summary.list_lines(
                "Worst unmet wishes:", self.wishes, remedy, summary.MOST_WISHES
            )
        lines += summary.search_lines(self.run)
        if with_findings:
            lines += summary.list_lines(*self._proof, remedy)
        lines += summary.list_lines("Hard rules broken:", self.violations, remedy)
        lines += summary.list_lines("Unplaced:", self.blocked, remedy)
        stuck = blame_heading(proved=bool(self.findings), searched=True)
        lines += summary.list_lines(f"{stuck}:", self.blame)
        if self.problem.previous is not None:
            heading = summarise_changes(self.moved)
            lines += summary.list_lines(heading, self.moved, remedy) or [heading]
        return "\n".join(lines + summary.file_lines(self.files))

    def __repr__(self) -> str:
        return f"<Result of {summary.verdict(self.run, self.score)}>"

    def _repr_html_(self) -> str:
        """For notebooks."""
        verdict, _, rest = map(escape, self.describe().partition("\n"))
        return f'<b>{verdict}</b><pre style="white-space: pre-wrap">{rest}</pre>'

    def __str__(self) -> str:
        return self.describe()
