"""The runs that some results folders hold, and those that their sweeps have yet to make."""

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from islands.experiments.plans import read_plans
from islands.experiments.report.traces import Traces
from islands.experiments.run_index import keys_of
from islands.model.weights import Weights
from islands.results.best_runs import results_folders
from islands.results.identity import RunKey, dotted
from islands.results.index import read_indexed
from islands.results.store import Skip

Settings = dict[str, Any]  # under keys such as "population.size"

# `moved` is no part of the soft cost.
USUAL_WEIGHTS = dotted(Weights().model_dump(exclude={"moved"}), "weights.")
NOT_BEGUN = "not begun"
CUT_SHORT = "cut short"  # finished, but without its stated budget


@dataclass(slots=True)
class StoredRun:
    """What a report needs of one run. From `run_id` on, these are columns of its row."""

    key: RunKey
    folder: Path
    started: int  # microseconds
    cost: int | None  # if it is feasible: the soft cost, plus that of moves when re-planning
    run_id: str
    settings: str | None
    status: str
    version: str | None
    standard_weights: bool  # those that its problem has by default, as published costs do
    error: str | None = None
    feasible: bool = False
    hard: int | None = None
    unplaced: int | None = None
    distance: int | None = None
    soft: int | None = None
    search_seconds: float | None = None
    feasible_seconds: float | None = None
    moves: int | None = None
    as_planned: bool | None = None
    problem_path: str | None = None
    settings_file: str | None = None
    cpu: str | None = None
    platform: str | None = None
    cores: int | None = None
    versions: str = ""

    @property
    def rank_key(self) -> float:
        """Lower is better. Infeasible runs tie, since nearly feasible is no result."""
        return math.inf if self.cost is None else self.cost


@dataclass
class StoredRuns:
    folders: list[Path]
    traces: Traces
    skipped: dict[Path, str]  # why each file was not read
    finished: list[StoredRun] = field(default_factory=list)  # earliest first, with any repeats
    # With no finished run in their place. Those that have not begun have their plan as `run_id`.
    unfinished: list[StoredRun] = field(default_factory=list)
    planned: set[RunKey] = field(default_factory=set)  # by `content_of`, with seed 0


def read_runs(given: Iterable[Path]) -> StoredRuns:
    skipped: dict[Path, str] = {}
    skip = skipped.__setitem__
    stored = StoredRuns(results_folders(given), Traces(skip), skipped)
    runs = [run for folder in stored.folders for run in _read_folder(folder, skip)]
    finished: dict[tuple[str, RunKey], StoredRun] = {}  # a copy of a run is that run
    unfinished: dict[RunKey, StoredRun] = {}
    for run in sorted(runs, key=lambda run: (run.started, run.run_id)):
        if run.status != "finished":
            unfinished[content_of(run.key)] = run
        elif _measure(run, stored.traces):
            finished.setdefault((run.run_id, run.key), run)
    stored.finished = list(finished.values())

    made = {content_of(key) for _, key in finished}
    # An earlier release gave a run that was resumed on other islands another key.
    resumed = {(run_id, key.seed) for run_id, key in finished}
    unfinished = {
        content: run
        for content, run in unfinished.items()
        if content not in made and (run.run_id, content.seed) not in resumed
    }
    for run in _not_begun(stored, made):
        unfinished.setdefault(content_of(run.key), run)
    stored.unfinished = list(unfinished.values())
    return stored


def content_of(key: RunKey) -> RunKey:
    """Without the names, unless an unreadable problem has nothing else."""
    return key._replace(instance="" if key.instance_hash else key.instance, config="")


@cache
def flat_settings(text: str | None) -> Settings:
    try:
        return dotted(json.loads(text or "{}"))
    except (ValueError, AttributeError):
        return {}  # the hash still keeps such a run apart from unlike ones


def soft_weights(text: str | None) -> Settings:
    return {key: flat_settings(text).get(key, usual) for key, usual in USUAL_WEIGHTS.items()}


def is_standard(settings: str | None, stored: bool | None) -> bool:
    """Nothing was stored while every problem had the same default weights."""
    return soft_weights(settings) == USUAL_WEIGHTS if stored is None else stored


def counts_moves(key: RunKey, settings: str | None) -> bool:
    return key.previous_hash is not None and flat_settings(settings).get("weights.moved") != 0


def _read_folder(folder: Path, skip: Skip) -> Iterator[StoredRun]:
    table = read_indexed(folder, "runs", skip)
    keys = keys_of(table)
    times = table["started"].cast("int64").to_pylist()
    rows = zip(*(table[name].to_pylist() for name in StoredRun.__slots__[4:-1]), strict=True)
    for key, started, row, versions in zip(keys, times, rows, _versions(table), strict=True):
        run = StoredRun(key, folder, started or 0, None, *row)
        run.versions = versions
        run.feasible = run.feasible and run.soft is not None
        run.standard_weights = is_standard(run.settings, run.standard_weights)
        if run.status == "finished" and run.as_planned is False:
            run.status = CUT_SHORT
        yield run


def _versions(table: pa.Table) -> list[str]:
    """Joined by Arrow, which turns maps into Python's objects very slowly."""
    pair = pa.struct({"key": pa.string(), "value": pa.string()})
    lists = table["versions"].combine_chunks().cast(pa.list_(pair))
    words = pc.binary_join_element_wise(*lists.values.flatten(), " ")
    joined = pc.binary_join(pa.ListArray.from_arrays(lists.offsets, words), ", ")
    return [text or "" for text in joined.to_pylist()]


def _measure(run: StoredRun, traces: Traces) -> bool:
    """Gives it its cost. False if that is lost with its progress, which has then been named."""
    if run.feasible:
        with_moves = counts_moves(run.key, run.settings)
        run.cost = traces.lowest_cost(run.folder, run.run_id) if with_moves else run.soft
    return run.cost is not None or not run.feasible


def _not_begun(stored: StoredRuns, made: set[RunKey]) -> Iterator[StoredRun]:
    for folder in stored.folders:
        for path, plan in read_plans(folder, stored.skipped.__setitem__):
            content = content_of(plan.key)
            stored.planned.add(content._replace(seed=0))
            row = path.name, plan.settings, NOT_BEGUN, plan.version, plan.standard_weights
            for seed in plan.seeds:
                if content._replace(seed=seed) not in made:
                    yield StoredRun(plan.key._replace(seed=seed), folder, 2**63, None, *row)
