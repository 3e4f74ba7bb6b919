"""A table's cells by column, with its mistakes given a place."""

from collections.abc import Callable, Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, TypeVar, overload

from islands.errors import InputError
from islands.formats.tables.cells.findings import Advice, CellError, Findings, quoted
from islands.formats.tables.cells.schema import Schema
from islands.formats.tables.cells.spelling import has_unread_sign
from islands.formats.tables.cells.values import check_cell

Value = TypeVar("Value")

MOST_TRACED = 50_000  # rows of a table whose place a breach can name; more would only take memory


@dataclass(frozen=True)
class Table:
    place: str
    schema: Schema
    findings: Findings
    rows: list[int]  # [record] its row number
    columns: dict[str, list[str]]  # [record] for each column that was found
    whole: bool = True  # if not, that is already reported, and a name missing from it is no news
    headings: Mapping[str, str] = field(default_factory=dict)  # as written, by column
    known: Container[str] = ()  # names that stand as they are, though they look like "#N/A"

    @classmethod
    def empty(cls, place: str, schema: Schema, findings: Findings, whole: bool) -> "Table":
        return cls(place, schema, findings, [], {}, whole)

    def __len__(self) -> int:
        return len(self.rows)

    def text(self, column: str) -> list[str]:
        return self.columns.get(column) or [""] * len(self)

    @overload
    def values(self, column: str) -> list[str | None]: ...
    @overload
    def values(self, column: str, parse: Callable[[str], Value]) -> list[Value | None]: ...
    def values(self, column: str, parse: Callable[[str], Any] = str) -> list[Any]:
        """[record] None where the cell is blank or wrong. Mistakes are reported."""
        cells = self.text(column)
        parsed, wrong = dict.fromkeys(cells), {}
        for cell in parsed:
            try:
                if cell:
                    parsed[cell] = parse(cell if cell in self.known else check_cell(cell))
                elif column in self.schema.required and column in self.columns:
                    raise CellError(f'"{column}" is empty. Fill it in, or delete the row.')
            except CellError as error:
                wrong[cell] = error.message, error.advice
        if wrong:
            for record, cell in enumerate(cells):
                if cell in wrong:
                    self.mistake(record, *wrong[cell], column=column)
        return list(map(parsed.__getitem__, cells))

    def query(self, column: str, doubt_of: Callable[[str], str]) -> None:
        """Gives the doubt, if any, that each filled cell raises."""
        cells = self.text(column)
        doubts = {cell: doubt for cell in set(cells) if cell and (doubt := doubt_of(cell))}
        for record, cell in enumerate(cells) if doubts else ():
            if cell in doubts:
                self.doubt(record, doubts[cell])

    def query_signs(self, column: str, names: Collection[str] = ()) -> None:
        """For a column whose words are matched without their signs, such as "Mon?" or "!Mon"."""
        message = "has a sign or a remark that is not read. Delete it."
        self.query(column, lambda c: f"{quoted(c)} {message}" if has_unread_sign(c, names) else "")

    def select(self, records: Sequence[int]) -> "Table":
        columns = {name: [cells[i] for i in records] for name, cells in self.columns.items()}
        return replace(self, rows=[self.rows[i] for i in records], columns=columns)

    def requiring(self, column: str) -> "Table":
        """With an optional column made a required one."""
        if self.columns and column not in self.columns:
            self.mistake(None, f'the column "{column}" is missing. Add it.', column=column)
        return replace(self, schema=replace(self.schema, required=(*self.schema.required, column)))

    def one_each(self, column: str, split: Callable[[str], list[str]]) -> "Table":
        """With a record for each item of a list in `column`."""
        cells = self.text(column)
        lists = {cell: split(cell) for cell in set(cells)}
        lists = {cell: items for cell, items in lists.items() if items and items != [cell]}
        if not lists:
            return self
        items = [lists.get(cell, [cell]) for cell in cells]
        check_rows(self.place, sum(map(len, items)), self.schema)
        table = self.select([record for record, some in enumerate(items) for _ in some])
        table.columns[column] = list(chain.from_iterable(items))
        return table

    def mistake(
        self, record: int | None, message: str, advice: Advice = str, column: str | None = None
    ) -> None:
        self.findings.mistake(self.place, self._row(record), message, advice, column)

    def skip(self, record: int, reason: str) -> None:
        self.findings.skip_row(self.place, self.rows[record], reason)

    def warn(self, record: int | None, message: str, advice: Advice = str) -> None:
        self.findings.warning(self.place, self._row(record), message, advice)

    def doubt(self, record: int | None, message: str, advice: Advice = str) -> None:
        """A warning that may hide a clash."""
        self.findings.doubt(self.place, self._row(record), message, advice)

    def place_of(self, record: int) -> str:
        return f"{self.place}, row {self.rows[record]}"

    def _row(self, record: int | None) -> int | None:
        return None if record is None else self.rows[record]


def check_rows(place: str, count: int, schema: Schema) -> None:
    if count > schema.most_rows:
        raise InputError(
            f"{place}: there are more rows than the limit of {schema.most_rows:,} for the "
            f"{schema.name} table. Split the problem into smaller ones."
        )
