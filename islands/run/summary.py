"""A result in words."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from islands.check.changes import summarise_changes
from islands.check.score import Score
from islands.check.violations import violations
from islands.check.wording import abridged
from islands.counting import counted

if TYPE_CHECKING:
    from islands.run.result import Result

MOST_LINES = 20  # of each list
_RULES = {
    "last_slot": "class in a day's last period",
    "three_in_a_row": "three in a row",
    "single_class": "single class in a day",
    "same_day": "event twice in a day",
}
_FILES = {"timetable": "Timetable", "csv": "As a table", "page": "To view and print"}


def verdict(result: "Result") -> str:
    score, name = result.score, result.problem.name
    if result.run.soft is None:
        return f"{name}: interrupted before the search began"
    faults = {"unplaced meeting": score.unplaced, "hard violation": score.hard}
    parts = [counted(count, fault) for fault, count in faults.items() if count]
    state = "feasible" if score.feasible else f"not feasible ({', '.join(parts)})"
    early = ", interrupted" if result.status == "interrupted" else ""
    return f"{name}: {state}, soft cost {score.soft:,}{early}"


def summarise(result: "Result", with_findings: bool = True) -> str:
    run, lines = result.run, [f"{verdict(result)}."]
    if run.soft is None:
        return lines[0]
    if result.soft:
        lines.append(f"Soft rules broken: {_breaches(result.score)}.")
    lines.append(
        f"Searched for {run.search_seconds:.1f} s on {counted(run.islands, 'island')}: "
        f"{counted(run.moves, 'step')}; best found at {run.best_seconds:.1f} s."
    )
    if run.islands_restored or run.islands_lost:
        lines.append(f"Islands restored: {run.islands_restored}; lost: {run.islands_lost}.")
    remedy = "The page has them all." if "page" in result.files else ""
    if with_findings:
        lines += _listed("No feasible timetable exists:", result.findings, remedy)
    if result.score.hard:
        lines += _listed("Hard rules broken:", violations(result.problem, result.timetable))
    lines += _listed("Unplaced:", result.blocked, remedy)
    if result.problem.previous is not None:
        heading = summarise_changes(result.moved)
        lines += _listed(heading, result.moved, remedy) or [heading]
    for kind, path in result.files.items():
        if kind != "csv" or path != result.files["timetable"]:
            lines.append(f"{_FILES[kind]}: {path}")
    return "\n".join(lines)


def _breaches(score: Score) -> str:
    counts = ((getattr(score, rule), words) for rule, words in _RULES.items())
    return ", ".join(f"{count:,} × {words}" for count, words in counts if count)


def _listed(heading: str, items: Sequence[object], remedy: str = "") -> list[str]:
    lines = [f"  {line}" for line in abridged(items, MOST_LINES, remedy)]
    return [heading, *lines] if items else []
