"""The runs in some results folders, each counted once."""

import json
import math
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa

from islands.errors import InputError
from islands.model.weights import Weights
from islands.results.identity import RunKey, dotted
from islands.results.store import Skip, read_rows, table_files

# `moved` is no part of the soft cost.
USUAL_WEIGHTS = dotted(Weights().model_dump(exclude={"moved"}), "weights.")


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
    standard_weights: bool  # those that its problem has by default, as published costs do

    @property
    def flat_settings(self) -> dict[str, Any]:
        return _flat_settings(self.settings)

    @property
    def unusual_weights(self) -> tuple[str, ...]:
        return _unusual_weights(self.settings)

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
_BATCH = 200  # files
_THREADS = 2  # Arrow releases the interpreter's lock for only part of its work on so small a file


def read_runs(folders: Iterable[Path]) -> StoredRuns:
    stored = StoredRuns()
    skip = stored.skipped.__setitem__
    rows = [row for folder in _results_folders(folders) for row in _read_folder(folder, skip)]
    stored.skipped = dict(sorted(stored.skipped.items()))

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
    paths, columns = table_files(folder, "runs"), (*RunKey._fields, *_COLUMNS, "started")
    batches = [paths[start : start + _BATCH] for start in range(0, len(paths), _BATCH)]
    with ThreadPoolExecutor(_THREADS) as executor:
        parts = executor.map(lambda batch: read_rows(batch, "runs", skip, columns), batches)
        table = pa.concat_tables(parts)
    rows = table.drop_columns("started").to_pylist()
    found = []
    for row, started in zip(rows, table["started"].cast("int64").to_pylist(), strict=True):
        row["feasible"] = row["feasible"] and row["soft"] is not None
        if row["standard_weights"] is None:  # stored when every problem had the same defaults
            row["standard_weights"] = not _unusual_weights(row["settings"])
        run = StoredRun(RunKey.of_row(row), folder, *(row[name] for name in _COLUMNS))
        found.append((started or 0, run))
    return found


@cache
def _flat_settings(text: str | None) -> dict[str, Any]:
    try:
        return dotted(json.loads(text or "{}"))
    except (ValueError, AttributeError):
        return {}  # the hash still keeps such a run apart from unlike ones


@cache
def _unusual_weights(text: str | None) -> tuple[str, ...]:
    settings = USUAL_WEIGHTS | _flat_settings(text)
    return tuple(
        f"{key}={settings[key]}" for key in USUAL_WEIGHTS if settings[key] != USUAL_WEIGHTS[key]
    )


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
