"""The timetables that results folders hold, best first."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from islands.errors import InputError
from islands.results.index import read_indexed
from islands.results.schema import SCHEMAS
from islands.results.store import Skip

_COLUMNS = [name for name in SCHEMAS["runs"].names if name not in ("counts", "started")]


class RankedRun(NamedTuple):
    row: dict[str, Any]  # of the runs table
    timetable: Path
    sections: Path | None
    folder: Path


def ranked_runs(
    folders: Iterable[Path], instance_hash: str | None = None, skip: Skip = lambda *_: None
) -> list[RankedRun]:
    """Every run that has a timetable, finished or not, by the figures that it recorded."""
    found: dict[str, RankedRun] = {}
    for folder in results_folders(folders):
        for row in read_indexed(folder, "runs", skip, _COLUMNS).to_pylist():
            if row["timetable"] and instance_hash in (None, row["instance_hash"]):
                sections = folder / row["sections"] if row["sections"] else None
                run = RankedRun(row, folder / row["timetable"], sections, folder)
                found.setdefault(row["run_id"], run)
    return sorted(found.values(), key=_rank)


def results_folders(given: Iterable[Path]) -> list[Path]:
    """Each once. Anything else is refused."""
    folders = {}
    for folder in given:
        if not folder.is_dir():
            problem = "is not a folder" if folder.exists() else "does not exist"
            raise InputError(f"{folder} {problem}. Give the folder that was passed to --out.")
        if folder.name == "runs" and not (folder / "runs").is_dir():
            folder = folder.parent
        if not any(folder.glob("runs/[!.]*")):
            inner = sorted(runs.parent for runs in folder.glob("*/runs"))
            hint = f"Did you mean {inner[0]}?" if inner else "Give the folder passed to --out."
            raise InputError(f"{folder} holds no results: there is nothing in its runs/. {hint}")
        folders[folder.resolve()] = folder
    return list(folders.values())


def _rank(run: RankedRun) -> tuple[Any, ...]:
    costs = (run.row[name] for name in ("hard", "distance", "unplaced", "soft"))
    known = [math.inf if cost is None else cost for cost in costs]
    return not run.row["feasible"], *known, run.row["seed"], run.row["run_id"]
