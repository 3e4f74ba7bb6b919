"""Looking over a results folder before resuming."""

import shlex
from pathlib import Path
from typing import Any

from islands.config.budget import Budget
from islands.errors import InputError, did_you_mean
from islands.results.checkpoint import engine_in_checkpoint, population_path, unfinished_runs
from islands.results.index import read_indexed
from islands.results.state import RunState
from islands.results.store import Skip, read_file, table_path
from islands.run.result import RUN_FIELDS
from islands.run.status import require_results

_FIGURES = "feasible", "hard", "unplaced", "distance", "soft"


def runs_to_resume(folder: Path, run_id: str | None, extending: bool, skip: Skip) -> list[str]:
    """The unfinished runs, or the one named. Time is added to one run: by default, the latest."""
    unfinished = unfinished_runs(require_results(folder))
    if run_id is None and not extending:
        return unfinished
    rows = {row["run_id"]: row for row in _rows(folder, skip, "run_id", "status", "timetable")}
    usable = {name for name, row in rows.items() if row["status"] == "finished"}.union(unfinished)
    # Oldest first. One with a checkpoint and no row was killed as it began.
    known = [name for name in dict.fromkeys([*rows, *unfinished]) if name in usable]
    if not known:
        raise InputError(f"{folder} holds no checkpoint and no finished run. Solve again.")
    chosen = known[-1] if run_id is None else run_id
    if chosen not in known:
        hint = did_you_mean(chosen, known) or f" The latest is {known[-1]}."
        raise InputError(f'{folder} holds no run called "{chosen}" that can be resumed.{hint}')
    if chosen in unfinished or (extending and population_path(folder, chosen).exists()):
        return [chosen]
    if not extending:
        return []
    timetable = shlex.quote(str(folder / (rows[chosen]["timetable"] or "TIMETABLE")))
    raise InputError(
        f"{chosen} has finished and its population was not kept, so nothing can be added to it. "
        "Sweeps keep none. To build on its timetable: "
        f"islands solve PROBLEM --start {timetable}"
    )


def last_engine(folder: Path, run_id: str) -> str | None:
    """The engine that a run was last on. A checkpoint is written before the row, so is newer."""
    return engine_in_checkpoint(folder, run_id) or _row(folder, run_id, "engine").get("engine")


def lost_addition(folder: Path, run_id: str, state: RunState) -> Budget | None:
    """What the run's row says was added to its budget, and the checkpoint is too old to know."""
    row, budget = _row(folder, run_id, "extensions", "budget_seconds", "budget_steps"), state.budget
    if (row.get("extensions") or 0) <= state.extensions:
        return None
    ended_early = state.stopped_by not in (None, "time", "steps")
    if budget.steps is not None:
        steps = row["budget_steps"] - (state.most_steps if ended_early else budget.steps)
        return Budget(steps=steps) if steps > 0 else None
    seconds = row["budget_seconds"] - (state.search_seconds if ended_early else budget.seconds)
    return Budget(seconds=seconds) if seconds > 0 else None


def _row(folder: Path, run_id: str, *columns: str) -> dict[str, Any]:
    """Empty if it cannot be read."""
    rows = read_file(table_path(folder, "runs", run_id), "runs", lambda *_: None, columns)
    return rows.to_pylist()[0] if rows else {}


def last_finished(folder: Path, skip: Skip, run_id: str | None = None) -> dict[str, Any]:
    """The figures of the finished run that began last, or of the one named."""
    rows = _rows(folder, skip, *_FIGURES, *RUN_FIELDS, "timetable", "sections", "warnings")
    finished = [
        row
        for row in rows
        if row["status"] == "finished" and row["timetable"] and run_id in (None, row["run_id"])
    ]
    if not finished:
        raise InputError(f"{folder} holds no checkpoint and no finished run. Solve again.")
    row = finished[-1]
    paths = {kind: row[kind] and str(folder / row[kind]) for kind in ("timetable", "sections")}
    return row | paths | {"warnings": row["warnings"] or []}


def _rows(folder: Path, skip: Skip, *columns: str) -> list[dict[str, Any]]:
    """In the order in which the runs began."""
    rows = read_indexed(folder, "runs", skip, [*columns, "started"])
    return rows.sort_by("started").drop_columns("started").to_pylist()
