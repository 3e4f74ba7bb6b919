"""Rows of text, from a CSV file or a workbook, before their header is found."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from islands.formats.tables.books.grid import Span
from islands.formats.tables.cells.escaping import clean

Row: TypeAlias = tuple[int, Sequence[str]]  # its number as a spreadsheet shows it, and its cells

HEADER_WITHIN = 30  # rows that are not empty


@dataclass(frozen=True)
class Marks:
    """Where a workbook shows other than what is read. It matters only in columns that are used.

    `shown` and `placeholders` grow as the rows are read.
    """

    merged: Collection[Span] = ()
    shown: dict[int, dict[int, str]] = field(default_factory=dict)  # [column][row]
    placeholders: list[tuple[int, int]] = field(default_factory=list)  # a row and a column
    texts: Callable[[], Collection[str]] = frozenset  # those that the whole workbook holds


@dataclass(frozen=True)
class Sheet:
    place: str
    rows: Iterator[Row]  # those that are not empty
    text_of: Callable[[str], str] = clean
    delimiter: str | None = None  # None in a workbook
    hidden_columns: Collection[int] = ()
    marks: Marks = field(default_factory=Marks)
