"""What each sweep set out to make, kept in `plans/` so that a report knows what is missing."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from islands.files import write_text
from islands.results.identity import RunKey
from islands.results.store import Skip, table_files


class PlannedRuns(BaseModel):
    """Runs that differ only in their seed."""

    key: RunKey
    seeds: list[int]
    settings: str  # this and the next two as in the runs table
    standard_weights: bool
    version: str


class _Plan(BaseModel):
    format: Literal[1]
    runs: list[PlannedRuns]


def write_plan(folder: Path, runs: list[PlannedRuns]) -> None:
    """Named by its content, so that repeating a sweep or merging folders adds no second copy."""
    named = [each.model_dump() | {"key": each.key._asdict()} for each in runs]
    text = json.dumps({"format": 1, "runs": named}) + "\n"
    write_text(folder / "plans" / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json", text)


def read_plans(folder: Path, skip: Skip) -> Iterator[tuple[Path, PlannedRuns]]:
    for path in table_files(folder, "plans"):
        try:
            plan = _Plan.model_validate_json(path.read_bytes())
        except (OSError, ValidationError):
            skip(path, "it is damaged, or is not a sweep's plan that this release can read")
        else:
            yield from ((path, runs) for runs in plan.runs)
