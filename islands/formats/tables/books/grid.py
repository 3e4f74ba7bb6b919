"""What every kind of workbook is read into."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol


class Span(NamedTuple):
    """Merged cells. Rows count from 1 and columns from 0."""

    first_row: int
    last_row: int
    first_column: int
    last_column: int


@dataclass(slots=True)
class GridRow:
    number: int  # from 1
    texts: list[str]  # what each cell holds
    hidden: bool = False
    struck: bool = False  # some of its text is struck through
    scientific: list[str] = field(default_factory=list)  # texts formatted like 3.00E+02
    shown: dict[int, str] = field(default_factory=dict)  # by column, where its format changes it
    # Columns with a formula whose result, 0 or nothing, may be a program's placeholder.
    placeholders: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Grid:
    rows: Iterator[GridRow]
    merged: Collection[Span]
    hidden_columns: Collection[int]


class Book(Protocol):
    hidden: dict[str, bool]  # for each sheet of cells, by title

    def grid(self, title: str) -> Grid: ...
