"""Making a stored run again, to see whether it comes out the same."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from islands.config.settings import Config
from islands.counting import some_of
from islands.errors import InputError, did_you_mean
from islands.experiments.stored_problems import ProblemFinder
from islands.formats.text.decoding import Notify
from islands.results.best_runs import results_folders
from islands.results.identity import RunKey
from islands.results.index import read_indexed
from islands.results.store import read_file, table_path
from islands.run.engine import Engine
from islands.run.inputs import read_inputs
from islands.run.limits import budget_of
from islands.run.output import key_of
from islands.run.result import Result
from islands.run.runner import make_job, run_job
from islands.run.signals import stop_on_signals
from islands.run.worker import Job


@dataclass(frozen=True, kw_only=True)
class Rerun:
    run_id: str
    same: bool
    feasible: bool
    soft: int
    stored_feasible: bool
    stored_soft: int
    differences: list[str]  # in the result
    changes: list[str]  # in the software and the machine

    def __str__(self) -> str:
        if self.same:
            state = "feasible" if self.feasible else "infeasible"
            verdict = f"{self.run_id} came out the same: {state}, at soft cost {self.soft}."
        else:
            verdict = f"{self.run_id} came out differently: {'; '.join(self.differences)}."
        changes = f"\nChanged since then: {'; '.join(self.changes)}." if self.changes else ""
        return verdict + changes


def rerun(
    given: Path,
    run_id: str | None,
    engine: Callable[[], Engine],
    finder: ProblemFinder,
    notify: Notify,
) -> Rerun:
    """Nothing is written. `engine` is called once the run is known to be repeatable."""
    (folder,) = results_folders([given])
    row = _row(folder, run_id)
    job, stored = _job(row, folder, finder), _stored(folder, row)
    notify(f"Making {row['run_id']} again. It searched for {row['search_seconds']:.1f} s.")
    started = engine()
    with stop_on_signals() as stop:
        result = run_job(job, started, stop=stop)
    if stop.is_set():
        raise KeyboardInterrupt
    differences = list(_differences(row, *stored, result))
    before, after = _software(row), _software(vars(result.run))
    return Rerun(
        run_id=row["run_id"],
        same=not differences,
        feasible=result.feasible,
        soft=result.soft,
        stored_feasible=row["feasible"],
        stored_soft=row["soft"],
        differences=differences,
        changes=[
            f"{name} was {was} and is {after.get(name)}"
            for name, was in before.items()
            if after.get(name) != was
        ],
    )


def _software(row: dict[str, Any]) -> dict[str, str]:
    return {"islands": row["version"], **dict(row["versions"] or ()), "the processor": row["cpu"]}


def _row(folder: Path, run_id: str | None) -> dict[str, Any]:
    rows = read_indexed(folder, "runs", lambda *_: None).drop_columns("started")
    known = rows["run_id"].to_pylist()
    if run_id is None and len(known) != 1:
        raise InputError(f"Name one of the runs with --run: {some_of(known, 3)}.")
    if run_id is not None and run_id not in known:
        hint = did_you_mean(run_id, known) or f" It holds {some_of(known, 3)}."
        raise InputError(f'{folder} holds no run called "{run_id}".{hint}')
    (row,) = rows.slice(known.index(run_id) if run_id else 0, 1).to_pylist()
    obstacles = {
        "it was given a time, and only a run with --steps can be repeated": not row["budget_steps"],
        "it has not finished. Resume it first": row["status"] != "finished",
        "it was told to finish early, or its islands changed": row["as_planned"] is False,
        "steps were added to it, so it was not one search of its budget": row["extensions"],
        "it was stopped by a stall, which is measured in seconds": row["stopped_by"] == "stall",
    }
    for reason, applies in obstacles.items():
        if applies:
            raise InputError(f"{row['run_id']} cannot be made again: {reason}.")
    return row


def _job(row: dict[str, Any], folder: Path, finder: ProblemFinder) -> Job:
    key = RunKey.of_row(row)
    try:
        config = Config.model_validate_json(row["settings"] or "")
    except ValidationError:
        raise InputError(
            f"{row['run_id']} has settings that this release does not know. "
            f"Use release {row['version']}."
        ) from None
    earlier = row["previous_path"], row["previous_sections_path"]
    inputs = read_inputs(finder.find(row, folder), *earlier, start=row["start_paths"] or None)
    budget = budget_of(None, key.budget_steps, key.target, key.until_feasible)
    job = make_job(inputs.problem, config, budget, key.islands, key.seed, inputs.starts)
    given = {
        "--from": (key_of(job).previous_hash != key.previous_hash, [row["previous_path"]]),
        "--start": (key_of(job).start_hash != key.start_hash, row["start_paths"]),
    }
    for option, (differs, paths) in given.items():
        if differs:
            files = some_of(list(filter(None, paths or ())))
            fate = f"has changed since ({files})" if files else "was not recorded as a file"
            raise InputError(
                f"{row['run_id']} cannot be made again: what it had as {option} {fate}."
            )
    return job


def _stored(folder: Path, row: dict[str, Any]) -> tuple[list[Any], list[Any]]:
    """Its assignments and sections. A timetable's file may since have been edited."""

    def refuse(path: Path, reason: str) -> None:
        raise InputError(f"There is nothing to compare with. {path} cannot be read: {reason}.")

    def read(table: str) -> list[Any]:
        rows = read_file(table_path(folder, table, row["run_id"]), table, refuse)
        return rows.to_pylist() if rows else []

    return read("assignments"), read("sections") if row["sections"] else []


def _differences(
    row: dict[str, Any], assignments: list[Any], sections: list[Any], result: Result
) -> Iterator[str]:
    if row["feasible"] != result.feasible:
        yield "it is now feasible" if result.feasible else "it is no longer feasible"
    if row["soft"] != result.soft:
        yield f"the soft cost was {row['soft']} and is {result.soft}"
    compared = [
        (assignments, result.rows(), ("event", "meeting", "slot", "room"), "meetings"),
        (sections, result.section_rows(), ("student", "event"), "choices of section"),
    ]
    for before, after, columns, noun in compared:
        was, now = (
            {tuple(each[name] for name in columns) for each in rows} for rows in (before, after)
        )
        if count := max(len(was - now), len(now - was)):
            yield f"{count:,} of its {len(was):,} {noun} changed"
