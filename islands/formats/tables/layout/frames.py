"""Tables in memory and Parquet files, as the rows of text that a CSV file would hold.

pandas and Polars are known by their methods, and never imported.
"""

import datetime
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from enum import Enum
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from islands.errors import InputError
from islands.formats.tables.books.sheet import Row, Sheet
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.schema import Schema
from islands.formats.tables.cells.table import check_rows
from islands.formats.tables.layout.delimited import UnreadableError
from islands.formats.text.decoding import MAX_TEXT_BYTES, check_size, open_binary

Records: TypeAlias = tuple[Sequence[Any], Iterable[Sequence[Any]]]  # headings, and rows of values

_BATCH = 20_000  # rows of an Arrow table that are Python objects at once
_EXACT = 2**53  # a larger float has lost digits
_UNNAMED_INDEX = "__index_level_0__"  # what pandas calls it in Arrow and Parquet


def frame_sheet(frame: Any, schema: Schema) -> Sheet:
    """From a pandas, Polars or Arrow table, a list of dictionaries or a dictionary of lists."""
    headings, records = _records(frame, schema)
    return Sheet(schema.name, _rows(schema.name, headings or schema.required, records))


def parquet_sheet(path: Path, schema: Schema) -> Sheet:
    import pyarrow as pa
    import pyarrow.parquet as pq  # slow to import

    with open_binary(path, MAX_TEXT_BYTES) as file:
        try:
            parquet = pq.ParquetFile(file)
            about = parquet.metadata
            check_rows(path.name, about.num_rows, schema)
            groups = map(about.row_group, range(about.num_row_groups))
            unpacked = sum(group.total_byte_size for group in groups)
            check_size(f"{path}, once unpacked,", unpacked, 5 * MAX_TEXT_BYTES)
            table = parquet.read(use_threads=False)
        except (pa.ArrowException, OSError):
            raise InputError(
                f"{path} cannot be read as Parquet: it is damaged, or in another format. "
                "Write it again."
            ) from None
    return Sheet(path.name, _rows(path.name, *_arrow_records(table)))


def _records(frame: Any, schema: Schema) -> Records:
    if hasattr(frame, "collect_schema") and not hasattr(frame, "iter_rows"):  # a lazy Polars frame
        frame = frame.collect()
    if hasattr(frame, "shape") and frame.shape:
        check_rows(schema.name, frame.shape[0], schema)
    if hasattr(frame, "iter_rows"):
        return frame.columns, frame.iter_rows()
    if hasattr(frame, "itertuples"):
        return _pandas_records(frame)
    if hasattr(frame, "__arrow_c_stream__") and not hasattr(frame, "dtype"):
        import pyarrow as pa

        return _arrow_records(pa.RecordBatchReader.from_stream(frame).read_all())
    if isinstance(frame, Mapping) and all(map(_is_list, frame.values())):
        columns = [list(column) for column in frame.values()]
        if len(set(map(len, columns))) > 1:
            raise InputError(f"{schema.name}: its columns differ in length. Fill them with None.")
        return list(frame), zip(*columns, strict=True)
    rows: list[Any] = list(frame) if _is_list(frame) else [None]
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError(
            f"{schema.name}: this {type(frame).__name__} is no table. Give a pandas, Polars or "
            "Arrow table, or a list of dictionaries; for files, use islands.read_problem."
        )
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    return headings, (list(map(row.get, headings)) for row in rows)


def _pandas_records(frame: Any) -> Records:
    """An index is a column too, unless it only numbers the rows or repeats a column."""
    headings = list(frame.columns)
    columns = [frame.iloc[:, at] for at in range(len(headings))]
    for level, name in reversed(list(enumerate(frame.index.names))):
        values = frame.index.get_level_values(level)
        if name not in headings and (name is not None or values.dtype.kind not in "iu"):
            headings.insert(0, "index" if name is None else name)
            columns.insert(0, values)
    return headings, zip(*(column.tolist() for column in columns), strict=True)


def _arrow_records(table: Any) -> Records:
    if _UNNAMED_INDEX in table.column_names and "int" in str(table[_UNNAMED_INDEX].type):
        table = table.drop_columns([_UNNAMED_INDEX])
    batches = ([c.to_pylist() for c in batch.columns] for batch in table.to_batches(_BATCH))
    return table.column_names, (row for columns in batches for row in zip(*columns, strict=True))


def _rows(place: str, headings: Sequence[Any], records: Iterable[Sequence[Any]]) -> Iterator[Row]:
    """Numbered as in a file, with the header as row 1."""
    yield (
        1,
        [
            _text(heading).replace("|", " ") if _is_list(heading) else str(heading)
            for heading in headings
        ],
    )
    for row, values in enumerate(records, 2):
        try:
            cells = [value if type(value) is str else _text(value) for value in values]
        except UnicodeDecodeError:
            raise UnreadableError(place, row, "a cell holds bytes, not text. Decode it.") from None
        if clean("".join(cells)):
            yield row, cells


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _text(value: Any) -> str:
    if isinstance(value, np.datetime64 | np.timedelta64):  # in nanoseconds, `item` gives an integer
        value = value.astype(f"{value.dtype.kind}8[us]")
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and not value.shape):
        value = value.item()
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    match value:
        case Enum():
            return _text(value.value)
        case float() | Decimal() if math.isnan(value):
            return ""
        case float() | Decimal() if math.fabs(value) < _EXACT and value == int(value):
            return str(int(value))  # a column of whole numbers with a blank in it is made of floats
        case float() if math.isfinite(value) and abs(value) >= _EXACT:
            return f"{value:E}"
        case datetime.datetime() if value.year <= 1970:  # the date that a bare time is given
            return _text(value.time())
        case datetime.datetime():
            return f"{value.date()} {_text(value.time())}".removesuffix(" 00:00")
        case datetime.time():
            return value.replace(tzinfo=None).isoformat().removesuffix(":00")
        case datetime.timedelta() if value.total_seconds() >= 0 and not value.total_seconds() % 60:
            return "{}:{:02}".format(*divmod(int(value.total_seconds()) // 60, 60))
        case bytes():
            return value.decode()
        case _ if _is_list(value):
            items = list(filter(None, map(_text, value)))
            return "|".join(sorted(items) if isinstance(value, Set) else items)
    return str(value)
