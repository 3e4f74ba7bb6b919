"""The numbers behind the page's charts."""

import math
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from islands.experiments.report.samples import Sample, Scenario
from islands.experiments.report.stored_runs import StoredRun
from islands.results.store import Skip, read_file, read_files, table_path

Numbers = NDArray[np.float64]

_PROGRESS = ("island", "seconds", "hard", "unplaced", "cost")

# These bound the size of the page, however many runs there are and however long they ran.
_CURVE_POINTS = 60
_RUNS_SHOWN = 150  # island by island; but always at least one of each sample
_ISLANDS_SHOWN = 16
_ISLAND_POINTS = 120
_MIGRATIONS_SHOWN = 400


class _Trace(NamedTuple):
    """A run's progress rows in time order. Infinity stands for no such figure yet."""

    island: Numbers
    seconds: Numbers
    height: Numbers  # what is plotted: the cost, or hard + unplaced if no run was feasible


def chart_data(scenarios: Sequence[Scenario], skip: Skip) -> list[dict[str, Any]]:
    shown = max(1, _RUNS_SHOWN // max(1, sum(len(scenario.samples) for scenario in scenarios)))
    return [_scenario(scenario, skip, shown) for scenario in scenarios]


def _scenario(scenario: Scenario, skip: Skip, shown: int) -> dict[str, Any]:
    costs = sorted(cost for sample in scenario.samples for cost in sample.costs)
    paths = [_path(run, "progress") for sample in scenario.samples for run in sample.runs]
    found = iter(
        [_trace(rows, bool(costs)) for rows in read_files(paths, "progress", skip, _PROGRESS)]
    )
    traces = [list(islice(found, len(sample.runs))) for sample in scenario.samples]
    end = max(trace.seconds.max(initial=0) for sample in traces for trace in sample)
    grid = np.linspace(0, end or 1, _CURVE_POINTS + 1)
    # From the worst result to the best, by quartiles.
    targets = list(
        dict.fromkeys(costs[(len(costs) - 1) * q // 4] for q in range(4, -1, -1) if costs)
    )
    return {
        "instance": scenario.instance,
        "budget": scenario.budget,
        "measure": "Soft cost" if costs else "Hard violations + unplaced meetings",
        "end": float(grid[-1]),
        "targets": targets,
        "samples": [
            _sample(sample, its_traces, grid, targets)
            | {"views": _single_runs(sample, its_traces, shown, skip)}
            for sample, its_traces in zip(scenario.samples, traces, strict=True)
        ],
    }


def _path(run: StoredRun, table: str) -> Path:
    return table_path(run.folder, table, run.run_id)


def _trace(rows: pa.Table | None, by_cost: bool) -> _Trace:
    island, seconds, hard, unplaced, cost = _columns(rows, _PROGRESS)
    violations = hard + unplaced
    height = np.where(violations == 0, cost, np.nan) if by_cost else violations
    order = np.argsort(seconds, kind="stable")
    order = order[np.isfinite(seconds[order])]
    return _Trace(island[order], seconds[order], np.where(np.isnan(height), np.inf, height)[order])


def _columns(rows: pa.Table | None, names: Sequence[str]) -> Numbers:
    """[column, row] with NaN for null. Arrow's other ways to NumPy are slower, and load pandas."""
    if rows is None or len(rows) == 0:
        return np.empty((len(names), 0))
    (batch,) = rows.combine_chunks().to_batches()
    return np.asarray(batch.to_tensor(null_to_nan=True, row_major=False)).T


def _sample(
    sample: Sample, traces: Sequence[_Trace], grid: Numbers, targets: Sequence[int]
) -> dict[str, Any]:
    # A run whose progress could not be read has been named, and has no part in the curves.
    traces = [trace for trace in traces if len(trace.seconds)]
    heights = np.full((max(1, len(traces)), len(grid)), np.inf)
    reached = np.full((len(traces), len(targets)), np.inf)
    for row, trace in enumerate(traces):
        best = np.minimum.accumulate(trace.height)
        heights[row] = np.append(np.inf, best)[np.searchsorted(trace.seconds, grid, "right")]
        firsts = np.searchsorted(-best, np.negative(targets))
        reached[row] = np.append(trace.seconds, np.inf)[firsts]
    heights.sort(axis=0)
    reached.sort(axis=0)
    last = len(heights) - 1
    feasible = [run.feasible_seconds for run in sample.runs if run.feasible]
    return {
        "label": sample.label,
        "runs": len(sample.runs),
        "traced": len(traces),
        "costs": sample.costs,
        "low": _plain(heights[last // 4]),
        "median": _plain((heights[last // 2] + heights[(last + 1) // 2]) / 2),
        "high": _plain(heights[last - last // 4]),
        "feasible": _finite(np.sort(np.array(feasible, float))),
        "reached": [_finite(times) for times in reached.T],
    }


def _single_runs(sample: Sample, traces: Sequence[_Trace], shown: int, skip: Skip) -> list[Any]:
    """Some runs, spread evenly from the best to the worst."""
    last = len(sample.runs) - 1
    places = {last // 2, *(np.linspace(0, last, shown).round().astype(int) if shown > 1 else ())}
    return [
        {
            "seed": str(sample.runs[place].key.seed),  # JavaScript would round a large number
            "soft": sample.runs[place].soft if sample.runs[place].feasible else None,
            "middle": bool(place == last // 2),
            **_single_run(sample.runs[place], traces[place], skip),
        }
        for place in sorted(places)
    ]


def _single_run(run: StoredRun, trace: _Trace, skip: Skip) -> dict[str, Any]:
    islands = np.unique(trace.island)
    curves = []
    for island in islands[:_ISLANDS_SHOWN]:
        rows = _thinned(np.flatnonzero(trace.island == island), _ISLAND_POINTS)
        seconds, height = _plain(trace.seconds[rows]), _plain(trace.height[rows])
        curves.append({"island": int(island), "seconds": seconds, "height": height})
    names = ("seconds", "source", "target", "accepted", "cost")
    migrations = read_file(_path(run, "migrations"), "migrations", skip, names)
    numbers = pa.schema(dict.fromkeys(names, pa.float64()))
    moves = _columns(migrations and migrations.cast(numbers), names).T
    drawn = moves[np.isin(moves[:, 1:3], islands[:_ISLANDS_SHOWN]).all(axis=1)]
    return {
        "islands": len(islands),
        "curves": curves,
        "offered": len(moves),
        "accepted": int(np.nansum(moves[:, 3])),
        "migrations": [_plain(move) for move in _thinned(drawn, _MIGRATIONS_SHOWN)],
    }


def _thinned(rows: Any, most: int) -> Any:
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(int)]


def _plain(values: Numbers) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.round(4).tolist()]


def _finite(values: Numbers) -> list[float | None]:
    return _plain(values[np.isfinite(values)])
