"""What a run found."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from islands.check.blocked import Blocked, explain_unplaced
from islands.check.changes import Change, changes
from islands.check.diagnose import Finding, diagnose
from islands.check.score import Score
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.schema import Run
from islands.results.store import assignments_of
from islands.run.summary import summarise, verdict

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

    @cached_property
    def findings(self) -> list[Finding]:
        """Proofs that the problem has no feasible timetable."""
        return [] if self.feasible else diagnose(self.problem)

    @cached_property
    def blocked(self) -> list[Blocked]:
        """What keeps each unplaced event out."""
        return [] if self.run.soft is None else explain_unplaced(self.problem, self.timetable)

    @cached_property
    def moved(self) -> list[Change]:
        """What differs from the timetable that was re-planned."""
        return [] if self.run.soft is None else changes(self.problem, self.timetable)

    def rows(self) -> list[dict[str, Any]]:
        """The timetable by name: event, meeting, slot, day, period and room."""
        return [vars(row) for row in assignments_of(self.problem, self.timetable)]

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        fields = self.score.as_dict() | {name: getattr(self.run, name) for name in RUN_FIELDS}
        for kind in "timetable", "csv", "page":
            fields[kind] = str(self.files[kind]) if kind in self.files else None
        for name in "findings", "blocked", "moved":
            fields[name] = [str(item) for item in getattr(self, name)]
        return fields

    def __repr__(self) -> str:
        return f"<Result of {verdict(self)}>"

    def __str__(self) -> str:
        return summarise(self)
