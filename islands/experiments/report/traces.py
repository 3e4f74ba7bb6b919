"""The progress and migrations of stored runs, as arrays."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from islands.results.index import Extract, read_by_file
from islands.results.store import Skip, read_file, table_path

Numbers = NDArray[np.float64]
Clock = Literal["seconds", "steps"]

_PROGRESS = "island", "seconds", "steps", "hard", "unplaced", "cost"
_MIGRATIONS = "seconds", "source", "target", "accepted"


class Trace(NamedTuple):
    """Rows of one run's progress, in no order."""

    island: Numbers
    seconds: Numbers
    steps: Numbers  # of that island
    violations: Numbers  # hard + unplaced; infinite before the island has a timetable
    cost: Numbers  # infinite unless it is feasible


class Migrations(NamedTuple):
    seconds: Numbers
    source: Numbers
    target: Numbers
    accepted: Numbers


class Traces:
    """Reads a folder's progress when it is first asked for. What cannot be read is empty."""

    def __init__(self, skip: Skip) -> None:
        self._skip = skip
        self._folders: dict[Path, tuple[Trace, dict[str, range]]] = {}

    def improvements(self, folder: Path, run_id: str) -> Trace:
        """The rows at which the run's best got better, by either clock."""
        if folder not in self._folders:
            extract = Extract("improvements", _PROGRESS, _improvements)
            rows, spans = read_by_file(folder, "progress", self._skip, extract)
            self._folders[folder] = _trace(rows), spans
        every, spans = self._folders[folder]
        span = spans.get(f"{run_id}.parquet")
        if span is None:
            return self.whole(folder, run_id)  # which says what is wrong with it
        return Trace(*(column[span.start : span.stop] for column in every))

    def lowest_cost(self, folder: Path, run_id: str) -> int | None:
        lowest = self.improvements(folder, run_id).cost.min(initial=np.inf)
        return int(lowest) if np.isfinite(lowest) else None

    def whole(self, folder: Path, run_id: str) -> Trace:
        return _trace(self._read(folder, "progress", run_id, _PROGRESS))

    def migrations(self, folder: Path, run_id: str) -> Migrations:
        rows = self._read(folder, "migrations", run_id, _MIGRATIONS)
        numbers = pa.schema(dict.fromkeys(_MIGRATIONS, pa.float64()))
        return Migrations(*_columns(rows and rows.cast(numbers), len(_MIGRATIONS)))

    def _read(self, folder: Path, table: str, run_id: str, names: Sequence[str]) -> pa.Table | None:
        return read_file(table_path(folder, table, run_id), table, self._skip, names)


def _trace(rows: pa.Table | None) -> Trace:
    island, seconds, steps, hard, unplaced, cost = _columns(rows, len(_PROGRESS))
    violations = np.where(np.isnan(hard + unplaced), np.inf, hard + unplaced)
    cost = np.where((violations == 0) & ~np.isnan(cost), cost, np.inf)
    return Trace(island, seconds, steps, violations, cost)


def _improvements(rows: pa.Table) -> pa.Table:
    trace, kept = _trace(rows), np.zeros(len(rows), bool)
    for clock in trace.seconds, trace.steps:
        order = np.argsort(clock, kind="stable")
        for heights in trace.violations[order], trace.cost[order]:
            before = np.minimum.accumulate(np.append(np.inf, heights))[:-1]
            kept[order[heights < before]] = True
    # Arrow's own way from NumPy would load pandas.
    bits = pa.py_buffer(np.packbits(kept, bitorder="little"))
    return rows.filter(pa.Array.from_buffers(pa.bool_(), len(rows), [None, bits]))


def _columns(rows: pa.Table | None, count: int) -> Numbers:
    """[column, row] with NaN for null. Arrow's other ways to NumPy are slower, and load pandas."""
    if rows is None or len(rows) == 0:
        return np.empty((count, 0))
    (batch,) = rows.combine_chunks().to_batches()
    return np.asarray(batch.to_tensor(null_to_nan=True, row_major=False)).T
