"""Rows of text as a table: its header found, its cells cleaned, its mistakes given a place."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain, islice
from typing import Any, TypeAlias, TypeVar, overload

from islands.counting import counted
from islands.errors import InputError, did_you_mean
from islands.formats.cells import clean
from islands.formats.tables.findings import Advice, CellError, Findings, listed, quoted
from islands.formats.tables.schema import MAX_COLUMNS, Schema, fold, stem
from islands.formats.tables.values import check_cell

Row: TypeAlias = tuple[int, Sequence[str]]  # its number as a spreadsheet shows it, and its cells
Value = TypeVar("Value")

HEADER_WITHIN = 30  # rows that are not empty
_TOTALS = {"total", "totals", "grandtotal", "totale", "totaal", "gesamt", "summe"}


@dataclass(frozen=True)
class Sheet:
    place: str
    rows: Iterator[Row]  # those that are not empty
    text_of: Callable[[str], str] = clean
    delimiter: str | None = None  # None in a workbook


@dataclass(frozen=True)
class Table:
    place: str
    schema: Schema
    findings: Findings
    rows: list[int]  # [record] its row number
    columns: dict[str, list[str]]  # [record] for each column that was found
    whole: bool = True  # if not, that is already reported, and a name missing from it is no news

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
                    parsed[cell] = parse(check_cell(cell))
                elif column in self.schema.required and column in self.columns:
                    raise CellError(f'"{column}" is empty. Fill it in, or delete the row.')
            except CellError as error:
                wrong[cell] = error.message, error.advice
        if wrong:
            for record, cell in enumerate(cells):
                if cell in wrong:
                    self.mistake(record, *wrong[cell])
        return [parsed[cell] for cell in cells]

    def select(self, records: Sequence[int]) -> "Table":
        columns = {name: [cells[i] for i in records] for name, cells in self.columns.items()}
        return replace(self, rows=[self.rows[i] for i in records], columns=columns)

    def requiring(self, column: str) -> "Table":
        """With an optional column made a required one."""
        if self.columns and column not in self.columns:
            self.mistake(None, f'the column "{column}" is missing. Add it.')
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

    def mistake(self, record: int | None, message: str, advice: Advice = str) -> None:
        self.findings.mistake(self.place, self._row(record), message, advice)

    def warn(self, record: int | None, message: str, advice: Advice = str) -> None:
        self.findings.warning(self.place, self._row(record), message, advice)

    def doubt(self, record: int | None, message: str, advice: Advice = str) -> None:
        """A warning that may hide a clash."""
        self.findings.doubt(self.place, self._row(record), message, advice)

    def place_of(self, record: int) -> str:
        return f"{self.place}, row {self.rows[record]}"

    def _row(self, record: int | None) -> int | None:
        return None if record is None else self.rows[record]


def likeness(cells: Sequence[str], schema: Schema) -> tuple[int, int, int]:
    """How much a row looks like the header. A title such as "Events" loses to "event"."""
    cells = cells[:MAX_COLUMNS]
    stems, folded = set(map(stem, cells)), set(map(fold, cells))
    return (
        sum(stem(column) in stems for column in schema.columns),
        sum(stem(column) in stems for column in schema.required),
        sum(fold(column) in folded for column in schema.columns),
    )


def build_table(sheet: Sheet, schema: Schema, findings: Findings, quiet: bool = False) -> Table:
    """`quiet` is for a table whose further columns are expected."""
    top = list(islice(sheet.rows, HEADER_WITHIN))
    if not top:
        if not quiet:
            findings.warning(sheet.place, None, "it is empty, without even a header.")
        return Table.empty(sheet.place, schema, findings, whole=True)
    at = max(range(len(top)), key=lambda index: likeness(top[index][1], schema))
    row, header = top[at][0], [clean(cell) for cell in top[at][1]]
    positions = _find_columns(sheet.place, row, header, schema, findings)
    if not positions:
        return Table.empty(sheet.place, schema, findings, whole=False)
    unread = [name for index, name in enumerate(header) if name and index not in positions.values()]
    if at and not quiet:
        title = quoted(" ".join(filter(None, map(clean, top[0][1]))))
        message = f"skipped {counted(at, 'row')} above the header as a title: {title}."
        findings.warning(sheet.place, top[0][0], message)
    missing = [column for column in schema.columns if column not in positions]
    for name in () if quiet else unread:
        advice = partial(did_you_mean, name, missing)
        findings.warning(sheet.place, None, f"the column {quoted(name)} is not read.", advice)
    whole = positions.keys() >= set(schema.required)
    table = Table(sheet.place, schema, findings, [], {name: [] for name in positions}, whole)
    _fill(table, replace(sheet, rows=chain(top[at + 1 :], sheet.rows)), top[at][1], positions)
    return _without_total(table, min(positions, key=positions.__getitem__))


def _without_total(table: Table, first_column: str) -> Table:
    """A sum under the capacities would otherwise be the largest room of all."""
    if not len(table) or fold(table.text(first_column)[-1]) not in _TOTALS:
        return table
    table.warn(len(table) - 1, "took the last row for a total, and skipped it.")
    return table.select(range(len(table) - 1))


def _find_columns(
    place: str, row: int, header: list[str], schema: Schema, findings: Findings
) -> dict[str, int]:
    if any(header[MAX_COLUMNS:]):
        raise InputError(
            f"{place}, row {row}: there are more columns than the limit of {MAX_COLUMNS:,}. "
            "Delete those that are not needed."
        )
    positions = {}
    for column in schema.columns:
        heading = schema.named.get(column, column)
        found = [index for index, name in enumerate(header) if fold(name) == fold(heading)]
        found = found or [index for index, name in enumerate(header) if stem(name) == stem(heading)]
        if found:
            positions[column] = found[0]
        if len(found) > 1:
            findings.mistake(
                place,
                row,
                f"the columns {listed(header[index] for index in found)} each stand for "
                f'"{column}". Keep one, and rename or delete the rest.',
            )
    others = [name for index, name in enumerate(header) if name and index not in positions.values()]
    for column in schema.required:
        if column not in positions:
            remedy = "Add it" if positions else "Add a header row that names it"
            if others:
                remedy += f", or rename one of {listed(others)}"
            findings.mistake(place, row, f'the column "{column}" is missing. {remedy}.')
    return positions


def _fill(table: Table, sheet: Sheet, header: Sequence[str], positions: dict[str, int]) -> None:
    text_of = cache(sheet.text_of)  # which also keeps one copy of a name for all its rows
    targets = [(table.columns[column].append, index) for column, index in positions.items()]
    width, most = len(header), table.schema.most_rows
    unnamed = [index for index, name in enumerate(header) if not clean(name)]
    for row, cells in sheet.rows:
        if cells == header:
            table.findings.warning(table.place, row, "skipped a repeat of the header.")
            continue
        if len(cells) < width:
            cells = [*cells, *[""] * (width - len(cells))]
        elif len(cells) > width and (stray := clean("".join(cells[width:]))):
            _report_overflow(table, row, stray, sheet.delimiter)
        if unnamed and any(text_of(cells[index]) for index in unnamed):
            _report_overflow(table, row, "", None)
        table.rows.append(row)
        for append, index in targets:
            append(text_of(cells[index]))
        if len(table.rows) > most:
            check_rows(f"{table.place}, row {row}", len(table.rows), table.schema)


def _report_overflow(table: Table, row: int, stray: str, delimiter: str | None) -> None:
    if delimiter is None:
        table.findings.warning(table.place, row, "a cell under no heading is not read.")
        return
    # The cells before it may have shifted too, so the row cannot be trusted.
    table.findings.mistake(
        table.place,
        row,
        f"there are more cells than headings, which leaves {quoted(stray)} over. Put double "
        f'quotes round a cell that holds {delimiter!r}, or separate a list with "|".',
    )


def check_rows(place: str, count: int, schema: Schema) -> None:
    if count > schema.most_rows:
        raise InputError(
            f"{place}: there are more rows than the limit of {schema.most_rows:,} for the "
            f"{schema.name} table. Split the problem into smaller ones."
        )
