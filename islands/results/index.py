"""Reading a table of every run without opening every run's file.

`FOLDER/.index/TABLE` keeps the rows that were read, with the size and times of the file that each
came from. The files stay the truth: rows are used only while their file is as it was, and an index
that is missing, damaged or of another release is made again.
"""

import hashlib
import json
import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from islands.errors import IslandsError
from islands.files import atomic_path
from islands.results.schema import SCHEMAS, VERSION
from islands.results.store import Skip, read_file

# A file could change again within one tick of its file system's clock, and look the same.
SETTLED_SECONDS = 0.1
_COARSE_TICK_SECONDS = 2.0  # where times are kept in whole seconds
FEWEST_FILES = 20  # fewer are read in less time than an index is written
_FORMAT = 1
_BATCH = 200  # files; a table of one row takes far more memory than its share of a longer one


class Extract(NamedTuple):
    """What is kept of each file. Change `name` whenever `reduce` comes to keep something else."""

    name: str
    columns: Sequence[str] | None = None
    reduce: Callable[[pa.Table], pa.Table] = lambda rows: rows


class IndexedRows(NamedTuple):
    rows: pa.Table
    spans: dict[str, range]  # each file's rows, by its name; the names are in order


def read_indexed(
    folder: Path, table: str, skip: Skip, columns: Sequence[str] | None = None
) -> pa.Table:
    """The rows of every run in the folder, in the order of their files' names."""
    rows = read_by_file(folder, table, skip).rows
    return rows if columns is None else rows.select(list(columns))


def read_by_file(
    folder: Path, table: str, skip: Skip, extract: Extract | None = None
) -> IndexedRows:
    extract = extract or Extract(table)
    columns = extract.columns or SCHEMAS[table].names
    empty = extract.reduce(pa.schema(map(SCHEMAS[table].field, columns)).empty_table())
    stamps = _stamps(folder / table)
    kept, known = _decode(recall(folder, extract.name), empty)

    starts: dict[str, Sequence[int]] = {}
    batches, batch, end, opened = [kept], [], len(kept), 0
    for name, stamp in stamps.items():
        if stamp and name in known and known[name][0] == stamp:
            starts[name] = known[name][1:]
        elif (found := read_file(folder / table / name, table, skip, columns)) is not None:
            batch.append(extract.reduce(found))
            starts[name] = end, len(batch[-1])
            end, opened = end + len(batch[-1]), opened + bool(stamp)
            if len(batch) == _BATCH:
                batches.append(pa.concat_tables(batch).combine_chunks())
                batch = []
    indexed = _in_order(pa.concat_tables([*batches, *batch]), starts)
    if opened >= FEWEST_FILES:
        remember(folder, extract.name, _encode(indexed, stamps))
    return indexed


def remember(folder: Path, name: str, content: bytes) -> None:
    """Keep it in the index, after its own SHA-256, unless the folder cannot be written."""
    with suppress(IslandsError), atomic_path(folder / ".index" / name) as temporary:
        temporary.write_bytes(hashlib.sha256(content).digest() + content)


def recall(folder: Path, name: str) -> bytes | None:
    """None unless it is there and whole."""
    with suppress(OSError):
        stored = (folder / ".index" / name).read_bytes()
        if hashlib.sha256(content := stored[32:]).digest() == stored[:32]:
            return content
    return None


def _stamps(folder: Path) -> dict[str, str | None]:
    """What changes when each file does. None for one that must be read whatever the index says."""
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except (FileNotFoundError, NotADirectoryError):
        return {}
    settled = time.time() - SETTLED_SECONDS
    return {entry.name: _stamp(entry, settled) for entry in entries if entry.name[0] != "."}


def _stamp(entry: os.DirEntry[str], settled: float) -> str | None:
    try:
        status = entry.stat()
    except OSError:
        return None
    tick = 0 if status.st_ctime_ns % 10**9 else _COARSE_TICK_SECONDS
    if status.st_ctime >= settled - tick:
        return None
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _in_order(rows: pa.Table, starts: dict[str, Sequence[int]]) -> IndexedRows:
    """`starts` has each file's first row and number of rows."""
    spans, pieces, end = {}, [[0, 0]], 0
    for name, (start, count) in starts.items():
        spans[name], end = range(end, end + count), end + count
        if sum(pieces[-1]) == start:
            pieces[-1][1] += count
        else:
            pieces.append([start, count])
    ordered = pa.concat_tables([rows.slice(*piece) for piece in pieces])
    return IndexedRows(ordered.combine_chunks(), spans)


def _encode(indexed: IndexedRows, stamps: dict[str, str | None]) -> bytes:
    files = {name: (stamps[name], span.start, len(span)) for name, span in indexed.spans.items()}
    about = {"format": [_FORMAT, VERSION], "files": files}
    rows = indexed.rows.replace_schema_metadata({"index": json.dumps(about)})
    stream, options = pa.BufferOutputStream(), pa.ipc.IpcWriteOptions(compression="zstd")
    with pa.ipc.new_stream(stream, rows.schema, options=options) as writer:
        writer.write_table(rows)
    return stream.getvalue().to_pybytes()


def _decode(content: bytes | None, empty: pa.Table) -> tuple[pa.Table, dict[str, list]]:
    """The rows, and each file's stamp, first row and number of rows."""
    with suppress(OSError, pa.ArrowException, ValueError, KeyError, TypeError):
        rows = pa.ipc.open_stream(content or b"").read_all()
        about = json.loads(rows.schema.metadata[b"index"])
        if about["format"] == [_FORMAT, VERSION] and rows.schema.equals(empty.schema):
            return rows.replace_schema_metadata(), about["files"]
    return empty, {}
