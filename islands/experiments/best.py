"""The best feasible timetable of each instance in some results folders."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import pyarrow as pa

from islands.checker.score import score
from islands.counting import counted
from islands.errors import InputError
from islands.experiments.file_names import free_name
from islands.experiments.report.identity import Objective, ProblemKey, objective, problem_key
from islands.experiments.report.labels import instance_labels, natural_order
from islands.experiments.report.stored_runs import soft_weights
from islands.experiments.report.table import Table
from islands.experiments.report.text import as_plain
from islands.experiments.report.traces import Traces
from islands.experiments.stored_problems import ProblemFinder
from islands.files import atomic_path
from islands.formats.timetable import read_timetable
from islands.model.problem import Problem
from islands.model.weights import Weights
from islands.results.best_runs import RankedRun, ranked_runs
from islands.results.identity import RunKey


@dataclass(frozen=True, kw_only=True)
class BestTimetable:
    instance: str
    run_id: str
    soft: int
    timetable: Path
    sections: Path | None
    config: str
    seed: int
    settings: Path | None  # a file that --config takes
    weights: str | None  # of `soft`, unless they are the problem's own
    checked: bool  # False if the problem was not found, so that `soft` is only the run's word
    runs: int  # that it was chosen from


class Best(list[BestTimetable]):
    """One for each instance that has a feasible timetable."""

    def __init__(self) -> None:
        self.infeasible: list[str] = []  # the other instances
        self.notes: list[str] = []

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        best = [
            {key: str(value) if isinstance(value, Path) else value for key, value in items}
            for items in (vars(each).items() for each in self)
        ]
        return {"best": best, "infeasible": self.infeasible, "notes": self.notes}

    def to_arrow(self) -> pa.Table:
        rows = self.as_dict()["best"]
        return pa.table({f.name: [row[f.name] for row in rows] for f in fields(BestTimetable)})

    def __str__(self) -> str:
        headings = (
            "Instance",
            "Soft cost",
            "Best of",
            "Configuration",
            "Seed",
            "Checked",
            "Timetable",
        )
        rows = [
            [
                *(each.instance, str(each.soft), str(each.runs), each.config, str(each.seed)),
                *("yes" if each.checked else "no", str(each.timetable)),
            ]
            for each in self
        ]
        notes = [f"Sections of {each.instance}: {each.sections}" for each in self if each.sections]
        table = Table("best", "The best feasible timetables", headings, rows, (0, 3, 5, 6), notes)
        return as_plain([table]).rstrip() if self else "No run has a feasible timetable."


def find_best(folders: Iterable[Path], finder: ProblemFinder, out: Path | None = None) -> Best:
    """With `out`, the files are copied there, and the result names the copies."""
    best = Best()

    def skip(path: Path, reason: str) -> None:
        best.notes.append(f"Skipped {path}: {reason}.")

    ranked, traces = ranked_runs(folders, skip=skip), Traces(skip)
    keys = [RunKey.of_row(run.row) for run in ranked]
    rivals: defaultdict[ProblemKey, defaultdict[Objective, list[RankedRun]]]
    rivals = defaultdict(lambda: defaultdict(list))
    for key, run in zip(keys, ranked, strict=True):
        own = objective(key, run.row["settings"], run.row["standard_weights"])
        rivals[problem_key(key)][own].append(run)
    labels, taken = instance_labels(keys), set[str]()
    for problem in sorted(rivals, key=lambda problem: natural_order(labels[problem])):
        label, found = labels[problem], list[BestTimetable]()
        # Costs under other weights cannot be ranked with those under the problem's own.
        for own, runs in sorted(rivals[problem].items()):
            if own.weights and any(each.weights is None for each in found):
                best.notes.append(
                    f"Left out: {counted(len(runs), 'run')} of {label} with {own.weights}."
                )
            elif one := _best_of(label, own, runs, finder, traces, best.notes):
                found.append(one if out is None else _copied(one, out, taken))
        best += found
        if not found:
            best.infeasible.append(label)
            best.notes.append(f"There is no feasible timetable of {label}.")
    best.notes = list(dict.fromkeys(best.notes))
    return best


def _best_of(
    label: str,
    own: Objective,
    runs: Sequence[RankedRun],
    finder: ProblemFinder,
    traces: Traces,
    notes: list[str],
) -> BestTimetable | None:
    feasible = [run for run in runs if run.row["feasible"]]
    if not feasible:
        return None
    if own.moves:

        def with_moves(run: RankedRun) -> float:
            cost = traces.lowest_cost(run.folder, run.row["run_id"])
            return math.inf if cost is None else cost

        feasible.sort(key=with_moves)
        notes.append(f"The runs of {label} are ranked by soft cost plus moves, with {own.moves}.")
    if own.weights:
        notes.append(f"A soft cost of {label} is under other weights than its own: {own.weights}.")
    problem = _problem(feasible, finder, notes)
    for run in feasible:
        try:
            soft = _checked_cost(run, problem)
        except InputError as error:
            notes.append(f"Passed over {run.row['run_id']}: {error}")
            continue
        row = run.row
        return BestTimetable(
            instance=label,
            run_id=row["run_id"],
            soft=soft,
            timetable=run.timetable,
            sections=run.sections,
            config=row["config"],
            seed=row["seed"],
            settings=run.folder / row["settings_file"] if row["settings_file"] else None,
            weights=own.weights or None,
            checked=problem is not None,
            runs=len(runs),
        )
    return None


def _problem(runs: Sequence[RankedRun], finder: ProblemFinder, notes: list[str]) -> Problem | None:
    """Under the runs' weights. Any of them may know where it is."""
    errors = []
    for run in {run.row["problem_path"]: run for run in reversed(runs)}.values():
        try:
            problem = finder.find(run.row, run.folder)
        except InputError as error:
            errors.append(error)
            continue
        notes += [f"Warning: {warning}" for warning in problem.warnings]
        weights = {key.partition(".")[2]: w for key, w in soft_weights(run.row["settings"]).items()}
        return replace(problem, weights=Weights(**weights))
    notes.append(f"Not checked again. {errors[0]}")
    return None


def _checked_cost(run: RankedRun, problem: Problem | None) -> int:
    """A run that is still going may have a better timetable than its row says."""
    for path in filter(None, [run.timetable, run.sections]):
        if not path.is_file():
            raise InputError(f"{path} is missing.")
    if problem is None:
        return run.row["soft"]
    scored = score(problem, read_timetable(run.timetable, problem))
    if not scored.feasible or scored.soft > run.row["soft"]:
        now = f"costs {scored.soft}" if scored.feasible else "is not feasible"
        raise InputError(f"{run.timetable} {now}, where its run recorded {run.row['soft']}.")
    return scored.soft


def _copied(best: BestTimetable, out: Path, taken: set[str]) -> BestTimetable:
    """Never under the bare name of the instance, which may be its problem's."""
    name = free_name(f"{best.instance}-best", taken)

    def copy(path: Path, suffix: str) -> Path:
        with atomic_path(out / f"{name}{suffix}") as temporary:
            temporary.write_bytes(path.read_bytes())
        return out / f"{name}{suffix}"

    table = best.timetable.with_suffix(".csv")
    if table != best.timetable and table.is_file():
        copy(table, ".csv")
    return replace(
        best,
        timetable=copy(best.timetable, best.timetable.suffix),
        sections=best.sections and copy(best.sections, ".sections.csv"),
        settings=copy(best.settings, ".toml")
        if best.settings and best.settings.is_file()
        else None,
    )
