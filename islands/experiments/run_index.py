"""The runs that a results folder holds, by what makes two runs the same."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from islands.formats.text.decoding import Notify
from islands.results.identity import RunKey, run_id_prefix
from islands.results.index import read_by_file
from islands.results.store import read_file, table_files


class Row(NamedTuple):
    """A table of its own for each row would take a hundred times the memory."""

    table: pa.Table
    number: int


def keys_of(runs: pa.Table) -> list[RunKey]:
    """As `RunKey.of_row` for each row, in a fraction of the time."""
    columns = {name: runs[name].to_pylist() for name in RunKey._fields}
    columns["until_feasible"] = list(map(bool, columns["until_feasible"]))
    return list(map(RunKey._make, zip(*columns.values(), strict=True)))


class RunIndex:
    """Threads may share one, as long as each works on a key that it has claimed."""

    def __init__(self, folder: Path, notify: Notify) -> None:
        self._folder = folder
        self._notify = notify
        self._settled: set[str] = set()  # files that will not change: finished, or unreadable
        self.finished: dict[RunKey, Row] = {}
        self.unfinished: defaultdict[RunKey, dict[str, Row]] = defaultdict(dict)  # by run_id
        self._first, spans = read_by_file(folder, "runs", self._skip)
        self._take_in(self._first, spans)

    def refresh(self, key: RunKey) -> None:
        """Catch up with whatever any process has stored for this key."""
        self.unfinished.pop(key, None)
        for path in table_files(self._folder, "runs", run_id_prefix(key)):
            if path.name not in self._settled and (rows := read_file(path, "runs", self._skip)):
                self._take_in(rows, {path.name: range(len(rows))}, key)

    def row(self, key: RunKey) -> Row | None:
        return self.finished.get(key) or next(iter(self.unfinished.get(key, {}).values()), None)

    def rows(self, keys: Iterable[RunKey]) -> pa.Table:
        """Of the keys that have one, in their order."""
        rows = list(filter(None, map(self.row, keys)))
        tables = {id(table): table for table in (self._first, *(row.table for row in rows))}
        starts = dict(zip(tables, accumulate(map(len, tables.values()), initial=0), strict=False))
        places = pa.array([starts[id(row.table)] + row.number for row in rows], pa.int64())
        return pa.concat_tables(tables.values()).take(places)

    def _take_in(self, rows: pa.Table, spans: dict[str, range], only: RunKey | None = None) -> None:
        facts = rows.select(["run_id", "status", "as_planned"]).to_pylist()
        keys = keys_of(rows)
        for name, span in spans.items():
            for number in span:
                fact, key = facts[number], keys[number]
                if fact["as_planned"] is False:  # no stand-in for its key, and not ours to remove
                    continue
                if fact["status"] == "finished":
                    self.finished.setdefault(key, Row(rows, number))
                # A row that was copied into some other file is not ours to resume or replace.
                elif only in (None, key) and name == f"{fact['run_id']}.parquet":
                    self.unfinished[key][fact["run_id"]] = Row(rows, number)
            if all(facts[number]["status"] == "finished" for number in span):
                self._settled.add(name)

    def _skip(self, path: Path, reason: str) -> None:
        if path.exists():  # or another sweep has just replaced a failed run
            self._settled.add(path.name)
            self._notify(f"Warning: skipped {path}: {reason}.")
