"""The rows under a header, as a table."""

from collections.abc import Callable, Sequence
from functools import cache

from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.findings import Findings, quoted
from islands.formats.tables.cells.schema import PROBLEM_TABLES
from islands.formats.tables.cells.table import Table, check_rows
from islands.formats.tables.layout.headings import Header, find_columns
from islands.formats.tables.layout.marks import check_marks
from islands.formats.tables.layout.unread import report_unread


def build_table(header: Header, findings: Findings, guess: bool, quiet: bool = False) -> Table:
    """`quiet` is for a table whose further columns are expected. `find_columns` takes `guess`."""
    place, schema = header.sheet.place, header.schema
    findings.tables[place] = schema.name
    if not header.cells:
        if schema in PROBLEM_TABLES:
            findings.doubt(place, None, "it is empty, without even a header.")
        return Table.empty(place, schema, findings, whole=True)
    positions = find_columns(header, findings, guess)
    if not positions:
        return Table.empty(place, schema, findings, whole=False)
    if not quiet:
        report_unread(header, positions, findings)
    names = header.names
    for index in sorted(at for some in positions.values() for at in some):
        if index in header.sheet.hidden_columns:
            message = f"the hidden column {quoted(names[index])} is read like any other."
            findings.doubt(place, None, f"{message} To leave it out, delete it.")
    positions = dict(sorted(positions.items(), key=lambda item: item[1]))
    whole = positions.keys() >= set(schema.required)
    headings = {column: names[some[0]] for column, some in positions.items()}
    table = Table(place, schema, findings, [], {name: [] for name in positions}, whole, headings)
    _fill(table, header, positions)
    check_marks(table, header.sheet.marks, header.row, positions)
    return table


def _fill(table: Table, header: Header, positions: dict[str, list[int]]) -> None:
    sheet, width, most = header.sheet, len(header.cells), table.schema.most_rows
    text_of = cache(sheet.text_of)  # which also keeps one copy of a name for all its rows
    appends = [(table.columns[column].append, some) for column, some in positions.items()]
    single = [(append, some[0]) for append, some in appends if len(some) == 1]
    several = [(append, some) for append, some in appends if len(some) > 1]
    unnamed = [index for index, name in enumerate(header.names) if not name]
    for row, cells in sheet.rows:
        if cells == header.cells:
            table.findings.skip_row(table.place, row, "a repeat of the header")
            table.findings.warning(table.place, row, "skipped a repeat of the header.")
            continue
        if len(cells) < width:
            cells = [*cells, *[""] * (width - len(cells))]
        elif len(cells) > width and (stray := clean("".join(cells[width:]))):
            _report_overflow(table, row, stray, sheet.delimiter)
        if unnamed and any(text_of(cells[index]) for index in unnamed):
            _report_overflow(table, row, "", None)
        table.rows.append(row)
        for append, index in single:
            append(text_of(cells[index]))
        for append, some in several:
            append(_as_list(text_of, [cells[index] for index in some]))
        if len(table.rows) > most:
            check_rows(f"{table.place}, row {row}", len(table.rows), table.schema)


def _as_list(text_of: Callable[[str], str], cells: Sequence[str]) -> str:
    return "\n".join(filter(None, map(text_of, cells)))


def _report_overflow(table: Table, row: int, stray: str, delimiter: str | None) -> None:
    if delimiter is None:
        # Beside a list, such a cell may be its next item.
        report = table.findings.doubt if table.schema.lists else table.findings.warning
        report(table.place, row, "a cell under no heading is not read.")
        return
    # The cells before it may have shifted too, so the row cannot be trusted.
    table.findings.mistake(
        table.place,
        row,
        f"there are more cells than headings, which leaves {quoted(stray)} over. Put double "
        f'quotes round a cell that holds {delimiter!r}, or separate a list with "|".',
    )
