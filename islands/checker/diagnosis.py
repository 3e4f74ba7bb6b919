"""Everything there is to say about a problem that has no timetable yet."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from islands.checker.coverage import Checked, warnings_of
from islands.checker.diagnose import Finding, diagnose
from islands.checker.wording import section
from islands.model.problem import Problem

if TYPE_CHECKING:
    import pyarrow as pa


@dataclass(frozen=True, repr=False)
class Diagnosis:
    """What `check` finds without a timetable. Print it for a report."""

    problem: Problem

    @cached_property
    def findings(self) -> list[Finding]:
        """Proofs that no timetable is feasible. To find none proves nothing."""
        return diagnose(self.problem)

    @property
    def impossible(self) -> bool:
        return bool(self.findings)

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.problem)

    @cached_property
    def checked(self) -> Checked:
        return Checked.of(self.problem)

    def conclusion(self, everything: bool = False) -> list[str]:
        if self.findings:
            return section(f"{self.problem.name} cannot be timetabled", self.findings, everything)
        return [f"Counting finds nothing that makes {self.problem.name} impossible."]

    def grounds(self, everything: bool = False) -> list[str]:
        """What was checked, and what may have been missed."""
        heading = "Warnings that may hide a clash"
        return self.checked.lines(everything) + section(heading, self.warnings, everything)

    def as_dict(self, everything: bool = False) -> dict[str, Any]:
        """What `--json` prints, which is never shortened."""
        return {
            "impossible": self.impossible,
            "findings": [*map(asdict, self.findings)],
            "warnings": list(self.warnings),
            **self.checked.as_dict(),
        }

    def to_arrow(self) -> "pa.Table":
        """The findings, one to a row."""
        import pyarrow as pa  # slow to import

        lists = "events", "rooms", "students", "teachers", "rows"
        columns = {"kind": pa.string(), "message": pa.string()} | dict.fromkeys(
            lists, pa.list_(pa.string())
        )
        return pa.Table.from_pylist([*map(asdict, self.findings)], pa.schema(columns))

    def __str__(self) -> str:
        return "\n".join(self.grounds() + self.conclusion())

    def __repr__(self) -> str:
        return f"<Diagnosis: {self.conclusion()[0].rstrip(':.')}>"
