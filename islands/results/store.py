"""Writing and reading a results folder: `FOLDER/TABLE/RUN_ID.parquet`."""

import os
import stat
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from islands.files import atomic_path
from islands.results.live import live_path
from islands.results.schema import SCHEMAS, VERSION, Assignment, Migration, Progress, Run

Skip = Callable[[Path, str], None]  # told of each file left out, and why

_SMALL_BYTES = 1_000_000
_VERSION_KEY = b"islands.results.version"
# The columns without which a file is somebody else's table.
_ESSENTIAL = {
    "runs": (
        *("run_id", "instance", "instance_hash", "config", "config_hash"),
        *("islands", "seed", "status", "feasible"),
    ),
    "progress": ("run_id", "island", "seconds", "steps"),
    "assignments": ("run_id", "event", "meeting"),
    "migrations": ("run_id", "seconds", "source", "target"),
    "sections": ("run_id", "student", "event"),
}


class _UnreadableError(Exception):
    """The message is the reason."""


def table_path(folder: Path, table: str, run_id: str) -> Path:
    return folder / table / f"{run_id}.parquet"


def settings_file(run_id: str) -> str:
    """Relative to the results folder."""
    return f"settings/{run_id}.toml"


def write_run(
    folder: Path,
    run: Run,
    progress: Iterable[Progress] = (),
    assignments: Iterable[Assignment] = (),
    migrations: Iterable[Migration] = (),
    sections: pa.Table | None = None,
) -> None:
    """Store a run, replacing whatever was stored under its `run_id`.

    The run's row goes last, so whoever sees it finds the other tables complete.
    """
    _write(folder, "progress", run.run_id, progress)
    _write(folder, "assignments", run.run_id, assignments)
    _write(folder, "migrations", run.run_id, migrations)
    if sections is not None:
        rows = sections.add_column(0, "run_id", pa.repeat(run.run_id, len(sections)))
        _write_rows(folder, "sections", run.run_id, rows)
    _write(folder, "runs", run.run_id, [run])


def remove_run(folder: Path, run_id: str) -> None:
    for table in SCHEMAS:
        table_path(folder, table, run_id).unlink(missing_ok=True)
    for path in folder / settings_file(run_id), live_path(folder, run_id):
        path.unlink(missing_ok=True)


def table_files(folder: Path, table: str, prefix: str = "") -> list[Path]:
    """Every entry of a table's folder except hidden ones, which include writes in progress."""
    try:
        names = os.listdir(folder / table)  # noqa: PTH208  (sorting names is much the quicker)
    except (FileNotFoundError, NotADirectoryError):
        return []
    names = [name for name in names if name.startswith(prefix) and not name.startswith(".")]
    return list(map((folder / table).joinpath, sorted(names)))


def read_file(
    path: Path, table: str, skip: Skip, columns: Sequence[str] | None = None
) -> pa.Table | None:
    """One file in today's schema, or None once `skip` has been told what is wrong with it."""
    try:
        return _read(path, table, tuple(columns or SCHEMAS[table].names))
    except _UnreadableError as reason:
        skip(path, str(reason))
    except FileNotFoundError:
        skip(path, "it is missing")
    except PermissionError:
        skip(path, "you have no permission to read it")
    except (pa.ArrowException, OSError, ValueError):
        skip(path, "it is damaged, or is not a Parquet file")
    return None


def read_files(
    paths: Sequence[Path], table: str, skip: Skip, columns: Sequence[str] | None = None
) -> Iterator[pa.Table | None]:
    """`read_file` for each, in order. The files are so small that threads would only slow it."""
    return (read_file(path, table, skip, columns) for path in paths)


def read_table(
    folder: Path, table: str, skip: Skip, columns: Sequence[str] | None = None
) -> pa.Table:
    """The rows of every run in the folder."""
    return read_rows(table_files(folder, table), table, skip, columns)


def read_rows(
    paths: Sequence[Path], table: str, skip: Skip, columns: Sequence[str] | None = None
) -> pa.Table:
    """The rows of those files that can be read."""
    parts = [part for part in read_files(paths, table, skip, columns) if part is not None]
    schema = _schema(table, tuple(columns or SCHEMAS[table].names))
    return pa.concat_tables(parts).combine_chunks() if parts else schema.empty_table()


def _write(folder: Path, table: str, run_id: str, records: Iterable[Any]) -> None:
    rows = [{"run_id": run_id, **vars(record)} for record in records]
    _write_rows(folder, table, run_id, pa.Table.from_pylist(rows, SCHEMAS[table]))


def _write_rows(folder: Path, table: str, run_id: str, rows: pa.Table) -> None:
    path = table_path(folder, table, run_id)
    # A report opens thousands of these files, so their footers are kept small.
    with (
        atomic_path(path) as temporary,
        pq.ParquetWriter(
            temporary,
            rows.schema,
            compression="none" if table == "runs" else "zstd",
            use_dictionary=False,
            write_statistics=False,
            store_schema=False,
            write_page_checksum=True,
        ) as writer,
    ):
        writer.write_table(rows)
        writer.add_key_value_metadata({_VERSION_KEY: str(VERSION)})


def _read(path: Path, table: str, columns: tuple[str, ...]) -> pa.Table:
    # A report reads tens of thousands of tiny files, and ParquetFile's conveniences (buffering
    # ahead on other threads, above all) cost several times what the reading does.
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise _UnreadableError("it is not a file")
    small = status.st_size < _SMALL_BYTES
    with pa.BufferReader(path.read_bytes()) if small else pa.OSFile(str(path)) as source:
        file = pq.ParquetReader()
        file.open(source, pre_buffer=False, page_checksum_verification=True)
        # A table that a user has filtered and saved again has lost the mark, but is still ours.
        version = int((file.metadata.metadata or {}).get(_VERSION_KEY, VERSION))
        if version > VERSION:
            raise _UnreadableError(
                f"it is in version {version} of the results format, and this release reads up to "
                f"version {VERSION}; upgrade timetable-islands"
            )
        leaves = _leaves(table, columns, tuple(parts[0] for parts in file.column_paths))
        rows = file.read_all(leaves, use_threads=False)
    schema = _schema(table, columns)
    if not rows.schema.equals(schema):
        rows = _conform(rows, schema)
    rows.validate(full=True)
    for name in _ESSENTIAL[table]:
        if name in columns and rows[name].null_count:
            raise _UnreadableError(f'its column "{name}" has empty cells')
    return rows


@cache
def _schema(table: str, columns: tuple[str, ...]) -> pa.Schema:
    return pa.schema(map(SCHEMAS[table].field, columns))


@cache
def _leaves(table: str, columns: tuple[str, ...], stored: tuple[str, ...]) -> list[int]:
    """Where a file keeps these columns. `stored` names a map twice: for its keys and values."""
    if missing := [name for name in _ESSENTIAL[table] if name not in stored]:
        raise _UnreadableError(f'it is not a table of {table}: it has no column "{missing[0]}"')
    return [leaf for wanted in columns for leaf, name in enumerate(stored) if name == wanted]


def _conform(rows: pa.Table, schema: pa.Schema) -> pa.Table:
    """Fill in the columns that an older file lacks, and undo another writer's choice of types."""
    arrays = []
    for column in schema:
        if column.name not in rows.column_names:
            arrays.append(pa.nulls(len(rows), column.type))
            continue
        try:
            arrays.append(rows[column.name].cast(column.type))
        except pa.ArrowException:
            raise _UnreadableError(f'its column "{column.name}" is not {column.type}') from None
    return pa.table(arrays, schema)
