"""What makes two runs the same run."""

from __future__ import annotations

import hashlib
import json
import re
import secrets
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config

if TYPE_CHECKING:  # they bring SciPy, which a report need not wait for
    from islands.model.problem import Problem
    from islands.model.timetable import Timetable

# The first release hashed every setting. These are its keys, with its defaults.
_FIRST_SETTINGS: dict[str, dict[str, Any]] = {
    "search": {
        "operators": "anneal",
        "kempe_chains": True,
        "loosening": 0.2,
        "start_temperature": "auto",
        "end_temperature": "auto",
        "generation": 0.02,
    },
    "population": {"size": "auto", "tournament": 2, "crossover": 0.0, "mutation": 0.0},
    "migration": {"topology": "ring", "interval": 0.02, "migrants": 1, "replacement": "worse"},
    "weights": {
        "last_slot": 1,
        "three_in_a_row": 1,
        "single_class": 1,
        "same_day": 1,
        "moved": "auto",
    },
    "paper": {"s_max": "auto", "step": "move", "ls2": True, "ls2_sample": 0.2},
}
_UNHASHED = "name", "checkpoint"  # how often a run is saved does not change what it finds


class RunKey(NamedTuple):
    """Everything that decides a run's outcome. Runs with equal keys are repeats of one another."""

    instance: str
    instance_hash: str
    previous_hash: str | None
    config: str
    config_hash: str
    budget_seconds: float | None
    budget_steps: int | None
    islands: int
    seed: int
    until_feasible: bool = False
    target: int | None = None
    stall_seconds: float | None = None
    start_hash: str | None = None

    @classmethod
    def of_row(cls, row: Mapping[str, Any]) -> RunKey:
        key = cls._make(row[name] for name in cls._fields)
        return key._replace(until_feasible=bool(key.until_feasible))


def run_key(
    problem: Problem,
    config: Config,
    budget: Budget,
    islands: int,
    seed: int,
    starts: Sequence[Timetable] = (),
) -> RunKey:
    start_hashes = "".join(sorted(set(map(timetable_hash, starts))))
    return RunKey(
        instance=problem.name,
        instance_hash=problem.fingerprint,
        previous_hash=None if problem.previous is None else timetable_hash(problem.previous),
        config=config.name,
        config_hash=config_hash(config.for_problem(problem)),
        islands=islands,
        seed=seed,
        start_hash=hashlib.sha256(start_hashes.encode()).hexdigest() if starts else None,
        **budget_fields(budget),
    )


def budget_fields(budget: Budget) -> dict[str, Any]:
    """Its part of a run's key."""
    return {
        "budget_seconds": None if budget.seconds is None else float(budget.seconds),
        "budget_steps": budget.steps,
        "until_feasible": budget.until_feasible,
        "target": budget.target,
        "stall_seconds": None if budget.stall_seconds is None else float(budget.stall_seconds),
    }


def timetable_hash(timetable: Timetable) -> str:
    """Locks count only where there are any: stored runs were keyed without them."""
    parts = timetable.slots, timetable.rooms, timetable.sections.ravel()
    digest = hashlib.sha256(np.concatenate(parts).astype("<i4").tobytes())
    if timetable.held.any():
        digest.update(b"locks" + timetable.held.astype(np.uint8).tobytes())
    return digest.hexdigest()


def config_hash(config: Config) -> str:
    """Depends only on the settings that are not at their defaults, so an upgrade keeps it."""
    hashed = {table: dict(settings) for table, settings in _FIRST_SETTINGS.items()}
    changed = config.model_dump(mode="json", exclude=set(_UNHASHED), exclude_defaults=True)
    for table, settings in changed.items():
        for key, value in settings.items():
            # Asking for a default that has since been replaced is not the same as not asking.
            was_default = _FIRST_SETTINGS.get(table, {}).get(key) == value
            hashed.setdefault(table, {})[key] = [value] if was_default else value
    return hash_settings(hashed)


def hash_settings(tables: Mapping[str, Any]) -> str:
    settings = {name: table for name, table in tables.items() if name not in _UNHASHED}
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()


def dotted(tables: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested settings under keys such as "population.size"."""
    flat: dict[str, Any] = {}
    for key, value in tables.items():
        nested = isinstance(value, dict)
        flat |= dotted(value, f"{prefix}{key}.") if nested else {prefix + key: value}
    return flat


def new_run_id(key: RunKey) -> str:
    """A name for one run's files: readable, safe on any file system, and never given twice."""
    return run_id_prefix(key) + secrets.token_hex(4)


def run_id_prefix(key: RunKey) -> str:
    words = (
        re.sub(r"[^A-Za-z0-9]+", "-", name)[:40].strip("-") for name in (key.instance, key.config)
    )
    # Never a leading dot or underscore, which Parquet readers take for a hidden file.
    return "-".join([*filter(None, words), f"seed{key.seed}-"])
