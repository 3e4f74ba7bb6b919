"""The runs in some results folders, each counted once."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from islands.errors import InputError
from islands.results.identity import RunKey
from islands.results.store import Skip, read_table, table_files


class StoredRun(NamedTuple):
    """What a report needs of one run."""

    key: RunKey
    folder: Path
    run_id: str
    settings: str | None
    status: str
    error: str | None
    feasible: bool
    hard: int | None
    unplaced: int | None
    distance: int | None
    soft: int | None
    search_seconds: float | None
    feasible_seconds: float | None
    version: str | None
    cpu: str | None

    @property
    def rank_key(self) -> tuple[float, ...]:
        """Lower is better, and every infeasible run comes after every feasible one."""
        costs = (self.hard, self.distance, self.unplaced, self.soft)
        if self.feasible:
            costs = (0, 0, 0, self.soft)
        return (not self.feasible, *(math.inf if cost is None else cost for cost in costs))


@dataclass
class StoredRuns:
    finished: list[StoredRun] = field(default_factory=list)
    unfinished: list[StoredRun] = field(default_factory=list)  # with no finished run in their place
    repeats: int = 0  # finished runs left out because an earlier one had the same key
    skipped: dict[Path, str] = field(default_factory=dict)  # why each file was not read


_COLUMNS = StoredRun._fields[2:]


def read_runs(folders: Iterable[Path]) -> StoredRuns:
    stored = StoredRuns()
    skip = stored.skipped.__setitem__
    rows = [row for folder in _results_folders(folders) for row in _read_folder(folder, skip)]

    # Of several tries at one seed the first counts: taking the best would flatter the solver.
    finished: dict[RunKey, StoredRun] = {}
    unfinished: dict[RunKey, StoredRun] = {}
    tries = set()
    for _, run in sorted(rows, key=lambda row: (row[0], row[1].run_id)):
        if run.status == "finished":
            finished.setdefault(run.key, run)
            tries.add((run.key, run.run_id))
        else:
            unfinished[run.key] = run
    # A run resumed with another number of islands has another key, but the same identifier.
    resumed = {(run_id, key.seed) for key, run_id in tries}
    stored.finished = list(finished.values())
    stored.unfinished = [
        run
        for key, run in unfinished.items()
        if key not in finished and (run.run_id, key.seed) not in resumed
    ]
    stored.repeats = len(tries) - len(finished)
    return stored


def _read_folder(folder: Path, skip: Skip) -> list[tuple[int, StoredRun]]:
    """(start time, run) for each run."""
    table = read_table(folder, "runs", skip, (*RunKey._fields, *_COLUMNS, "started"))
    rows = table.drop_columns("started").to_pylist()
    found = []
    for row, started in zip(rows, table["started"].cast("int64").to_pylist(), strict=True):
        row["feasible"] = row["feasible"] and row["soft"] is not None
        run = StoredRun(RunKey.of_row(row), folder, *(row[name] for name in _COLUMNS))
        found.append((started or 0, run))
    return found


def _results_folders(given: Iterable[Path]) -> list[Path]:
    folders = {}
    for folder in given:
        if not folder.is_dir():
            problem = "is not a folder" if folder.exists() else "does not exist"
            raise InputError(f"{folder} {problem}. Give the folder that was passed to --out.")
        if folder.name == "runs" and not (folder / "runs").is_dir():
            folder = folder.parent
        if not table_files(folder, "runs"):
            inner = sorted(runs.parent for runs in folder.glob("*/runs"))
            hint = f"Did you mean {inner[0]}?" if inner else "Give the folder passed to --out."
            raise InputError(f"{folder} holds no results: there is nothing in its runs/. {hint}")
        folders[folder.resolve()] = folder
    return list(folders.values())
