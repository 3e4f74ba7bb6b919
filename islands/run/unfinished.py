"""Looking over a results folder before resuming."""

from pathlib import Path
from typing import Any

from islands.errors import InputError
from islands.results.checkpoint import unfinished_runs
from islands.results.store import Skip, read_file, read_table, table_path
from islands.run.result import RUN_FIELDS


def unfinished_in(folder: Path) -> list[str]:
    if not (folder / "runs").is_dir() and not (folder / "checkpoints").is_dir():
        raise InputError(f"{folder} is not a results folder. Name the one that was given as --out.")
    return unfinished_runs(folder)


def last_engine(folder: Path, run_id: str) -> str | None:
    """The engine that a run was last on, if its row can be read."""
    rows = read_file(table_path(folder, "runs", run_id), "runs", lambda *_: None, ["engine"])
    return rows["engine"][0].as_py() if rows else None


def last_finished(folder: Path, skip: Skip) -> dict[str, Any]:
    """The figures of the finished run that began last."""
    names = ["feasible", "hard", "unplaced", "distance", "soft", *RUN_FIELDS, "timetable"]
    rows = read_table(folder, "runs", skip, [*names, "started"]).to_pylist()
    finished = [row for row in rows if row["status"] == "finished" and row["timetable"]]
    if not finished:
        raise InputError(f"{folder} holds no checkpoint and no finished run. Solve again.")
    row = max(finished, key=lambda row: row["started"])
    return {name: row[name] for name in names} | {"timetable": str(folder / row["timetable"])}
