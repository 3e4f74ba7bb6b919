"""Rows of text, from a CSV file or a workbook, before their header is found."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from islands.formats.tables.cells.escaping import clean

Row: TypeAlias = tuple[int, Sequence[str]]  # its number as a spreadsheet shows it, and its cells

HEADER_WITHIN = 30  # rows that are not empty


@dataclass(frozen=True)
class Sheet:
    place: str
    rows: Iterator[Row]  # those that are not empty
    text_of: Callable[[str], str] = clean
    delimiter: str | None = None  # None in a workbook
    hidden_columns: Collection[int] = ()
