"""The parts of a result's summary, as lines of text."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from islands.checker.diagnose import Finding, diagnose
from islands.checker.score import Score
from islands.checker.wording import abridged
from islands.counting import counted
from islands.model.problem import Problem
from islands.model.rule_types import describe

if TYPE_CHECKING:  # PyArrow is slow to import, and a proof is shown before the engine starts
    from islands.results.schema import Run

MOST_LINES = 20  # of each list
MOST_WISHES = 5
FILES = {
    "timetable": "Timetable",
    "csv": "As a table",
    "sections": "Students' sections",
    "page": "To view and print",
}
_ENDINGS = {
    "optimal": "no timetable is better",
    "target": "it reached its target of {target:,}",
    "until_feasible": "it was asked only for a feasible timetable",
    "stall": "it found nothing better for {stall_seconds:,g} s",
    "stop": "it was told to stop",
    "on_progress": "on_progress asked for that",
}


class Proof(NamedTuple):
    heading: str
    findings: list[Finding]


def proof(problem: Problem, held: Problem | None) -> Proof:
    """That the problem is impossible, or else that it is with its locked meetings held in place."""
    if (findings := diagnose(problem)) or held is None or held is problem:
        return Proof("No feasible timetable exists:", findings)
    return Proof("No feasible timetable keeps the locks, which count as pins:", diagnose(held))


def verdict(run: "Run", score: Score) -> str:
    if run.soft is None:
        return f"{run.instance}: interrupted before the search began"
    faults = {"unplaced meeting": score.unplaced, "hard violation": score.hard}
    parts = [counted(count, fault) for fault, count in faults.items() if count]
    state = "feasible" if score.feasible else f"not feasible ({', '.join(parts)})"
    early = ", interrupted" if run.status == "interrupted" else ""
    return f"{run.instance}: {state}, soft cost {score.soft:,}{early}"


def warning_lines(warnings: Sequence[str]) -> list[str]:
    heading = "Warning: the verdict holds for the data as it was read, and these may hide a clash:"
    return list_lines(heading, warnings, "--json has them all.")


def cost_lines(score: Score) -> list[str]:
    """The parts of the soft cost, dearest first."""
    parts = sorted(score.soft_by_rule.items(), key=lambda part: -part[1])
    width = len(f"{score.soft:,}")
    lines = [f"  {cost:>{width},}  {describe(rule)}" for rule, cost in parts if cost]
    return ["Soft cost by part:", *lines] if lines else []


def search_lines(run: "Run") -> list[str]:
    lines = [
        f"Searched for {run.search_seconds:.1f} s on {counted(run.islands, 'island')}: "
        f"{counted(run.moves, 'step')}; best found at {run.best_seconds:.1f} s."
    ]
    if reason := _ENDINGS.get(run.stopped_by or ""):
        lines.append(f"It ended early: {reason.format_map(vars(run))}.")
    if run.islands_restored or run.islands_lost:
        lines.append(f"Islands restored: {run.islands_restored}; lost: {run.islands_lost}.")
    return lines


def file_lines(files: Mapping[str, Path]) -> list[str]:
    return [
        f"{FILES[kind]}: {path}"
        for kind, path in files.items()
        if kind != "csv" or path != files["timetable"]
    ]


def list_lines(
    heading: str, items: Sequence[object], remedy: str = "", most: int = MOST_LINES
) -> list[str]:
    lines = [f"  {line}" for line in abridged(items, most, remedy)]
    return [heading, *lines] if items else []
