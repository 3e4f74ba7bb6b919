"""What is going on in a results folder. To answer at once, it imports none of the search."""

import logging
import shlex
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from islands.errors import InputError
from islands.locks import is_held
from islands.results.live import Entry, read_entries, run_lock
from islands.run.status_records import RunReport, SweepReport
from islands.run.status_text import describe

if TYPE_CHECKING:
    import pyarrow as pa

_STORED = (
    *("run_id", "instance", "config", "seed", "engine", "started", "status", "stopped_by", "error"),
    *("feasible", "hard", "unplaced", "soft", "best_seconds", "search_seconds", "islands"),
    *("budget_seconds", "budget_steps"),
)


@dataclass(frozen=True, repr=False)
class Status:
    """A results folder's runs and sweeps, oldest first. Print it to see them."""

    runs: list[RunReport]
    sweeps: list[SweepReport]

    @property
    def is_live(self) -> bool:
        return "running" in {each.status for kind in (self.runs, self.sweeps) for each in kind}

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {"runs": [*map(vars, self.runs)], "sweeps": [*map(vars, self.sweeps)]}

    def to_arrow(self) -> "pa.Table":
        """A row for each run."""
        import pyarrow as pa

        from islands.results.schema import schema_of

        return pa.Table.from_pylist([*map(vars, self.runs)], schema_of(RunReport))

    def describe(self, everything: bool = False) -> str:
        return describe(self.runs, self.sweeps, everything)

    def __repr__(self) -> str:
        return self.describe()


def status(folder: str | PathLike[str]) -> Status:
    """Each run and sweep of a results folder, live ones as of a second or two ago."""
    folder = require_results(Path(folder))
    # A run writes its last row before its live file goes, so in this order none is missed.
    entries = read_entries(folder)
    runs = {run.run_id: run for run in _stored_runs(folder)}
    ages = _checkpoint_ages(folder)
    alive = {entry.name for entry in entries if entry.is_alive}
    for run_id in {run.run_id for run in runs.values() if run.status == "running"} - alive:
        if not is_held(run_lock(folder, run_id)):  # it may have just begun
            runs[run_id].status = "killed"
    for entry in entries:
        stored = runs.get(entry.name)
        was_cut_off = entry.name in ages or (stored is not None and stored.status == "killed")
        if entry.kind == "run" and (entry.is_alive or was_cut_off):
            runs[entry.name] = _of_entry(RunReport, entry)
    for run_id in ages.keys() & runs.keys():
        run = runs[run_id]
        run.checkpoint_age_seconds = ages[run_id]
        if run.status not in ("running", "finished"):
            run.resume = shlex.join(["islands", "resume", str(folder), "--run", run_id])
    sweeps = [_sweep(entry) for entry in entries if entry.kind == "sweep"]
    return Status(sorted(runs.values(), key=_beginning), sorted(sweeps, key=_beginning))


def require_results(folder: Path) -> Path:
    """An empty folder will do: its first run may still be starting its engine."""
    is_empty = folder.is_dir() and not any(folder.iterdir())
    if not is_empty and not any((folder / part).is_dir() for part in ("runs", "checkpoints")):
        raise InputError(f"{folder} is not a results folder. Name the one that was given as --out.")
    return folder


def _beginning(report: RunReport | SweepReport) -> float:
    return report.started or 0.0


def _stored_runs(folder: Path) -> list[RunReport]:
    from islands.results.index import read_indexed

    def skip(path: Path, reason: str) -> None:
        logging.getLogger("islands").warning(f"{path} is skipped: {reason}.")

    rows = read_indexed(folder, "runs", skip, _STORED)
    columns = {name: rows[name].to_pylist() for name in _STORED if name != "started"}
    # Far quicker than making dates.
    microseconds = [at for part in rows["started"].chunks for at in part.view("int64").to_pylist()]
    columns["started"] = [(each or 0) / 1e6 for each in microseconds]
    runs = [
        RunReport(**dict(zip(columns, row, strict=True)))
        for row in zip(*columns.values(), strict=True)
    ]
    for run in runs:
        if run.status == "finished":
            run.remaining_seconds = 0.0
        elif run.budget_seconds is not None:
            run.remaining_seconds = max(0.0, run.budget_seconds - (run.search_seconds or 0))
    return runs


def _checkpoint_ages(folder: Path) -> dict[str, float]:
    ages: dict[str, float] = {}
    for path in sorted(folder.glob("checkpoints/*/[0-9]*.checkpoint")):
        with suppress(OSError):  # a newer one has just taken its place
            ages[path.parent.name] = max(0.0, time.time() - path.stat().st_mtime)
    return ages


def _sweep(entry: Entry) -> SweepReport:
    sweep: SweepReport = _of_entry(SweepReport, entry, sweep_id=entry.name)
    if sweep.status == "killed":
        sweep.running = 0
    if sweep.status == "running" or (sweep.status == "finished" and not sweep.failed):
        sweep.resume = None
    return sweep


def _of_entry(report: Any, entry: Entry, **more: Any) -> Any:
    """A later release may say more than this one knows."""
    facts: Mapping[str, Any] = entry.facts | more
    known = {each.name: facts[each.name] for each in fields(report) if each.name in facts}
    is_killed = facts["status"] == "running" and not entry.is_alive
    return report(**known | ({"status": "killed"} if is_killed else {}))
