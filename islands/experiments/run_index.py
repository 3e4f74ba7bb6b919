"""The runs that a results folder holds, by what makes two runs the same."""

from collections import defaultdict
from pathlib import Path
from typing import TypeAlias

import pyarrow as pa

from islands.formats.text.decoding import Notify
from islands.results.identity import RunKey, run_id_prefix
from islands.results.store import read_files, table_files

Row: TypeAlias = pa.Table  # one row of `runs`


class RunIndex:
    """Threads may share one, as long as each works on a key that it has claimed."""

    def __init__(self, folder: Path, notify: Notify) -> None:
        self._folder = folder
        self._notify = notify
        self._settled: set[Path] = set()  # files that will not change: finished, or unreadable
        self.finished: dict[RunKey, Row] = {}
        self.unfinished: defaultdict[RunKey, dict[str, Row]] = defaultdict(dict)  # by run_id
        self._read(table_files(folder, "runs"))

    def refresh(self, key: RunKey) -> None:
        """Catch up with whatever any process has stored for this key."""
        self.unfinished.pop(key, None)
        self._read(table_files(self._folder, "runs", run_id_prefix(key)), key)

    def row(self, key: RunKey) -> Row | None:
        unfinished = self.unfinished.get(key, {}).values()
        return self.finished.get(key, next(iter(unfinished), None))

    def _read(self, paths: list[Path], only: RunKey | None = None) -> None:
        paths = [path for path in paths if path not in self._settled]
        for path, rows in zip(paths, read_files(paths, "runs", self._skip), strict=True):
            if rows is None:
                continue
            facts = rows.select([*RunKey._fields, "run_id", "status"]).to_pylist()
            for index, fact in enumerate(facts):
                key = RunKey.of_row(fact)
                if fact["status"] == "finished":
                    self.finished.setdefault(key, rows.slice(index, 1))
                # A row that was copied into some other file is not ours to resume or replace.
                elif only in (None, key) and path.stem == fact["run_id"]:
                    self.unfinished[key][fact["run_id"]] = rows.slice(index, 1)
            if all(fact["status"] == "finished" for fact in facts):
                self._settled.add(path)

    def _skip(self, path: Path, reason: str) -> None:
        if path.exists():  # or another sweep has just replaced a failed run
            self._settled.add(path)
            self._notify(f"Warning: skipped {path}: {reason}.")
