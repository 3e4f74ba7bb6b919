"""What every kind of workbook is read into."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol


class GridRow(NamedTuple):
    number: int  # from 1
    texts: list[str]  # what each cell shows
    hidden: bool = False
    struck: bool = False  # some of its text is struck through
    scientific: Sequence[str] = ()  # the texts of its cells that are formatted like 3.00E+02


@dataclass(frozen=True)
class Grid:
    rows: Iterator[GridRow]
    merged: Collection[tuple[int, int, int]]  # a column from 0, and its first and last row
    hidden_columns: Collection[int]


class Book(Protocol):
    hidden: dict[str, bool]  # for each sheet of cells, by title

    def grid(self, title: str) -> Grid: ...
