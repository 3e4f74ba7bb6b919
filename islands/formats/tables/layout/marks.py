"""Merges, number formats and placeholders in a workbook, judged once the headings are known."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

from islands.formats.tables.books.grid import Span
from islands.formats.tables.books.sheet import Marks, Row
from islands.formats.tables.cells.findings import Findings, quoted
from islands.formats.tables.cells.schema import MAX_COLUMNS, Schema, fold, stem
from islands.formats.tables.cells.table import Table
from islands.formats.tables.layout.usual_headings import vocabulary

_PEOPLE = {"capacity", "size"}  # a word beside these, such as "seats", changes nothing
_AMOUNTS = _PEOPLE | {"meetings", "meeting", "duration", "periods", "value", "weight"}
_RETYPE = "If it is a name, format the column as text and type it again."
_UNUSED = {("events", "name")}  # only shown


def whole_header(row: Row, marks: Marks, schema: Schema) -> tuple[list[str], int]:
    """A header's cells and its last row. The heading of a list stands over all that it spans."""
    number, cells = row[0], list(row[1])
    spans = [s for s in marks.merged if s.first_row <= number <= s.last_row]
    spans = [span for span in spans if span.first_column < len(cells) and cells[span.first_column]]
    for span in spans:
        heading = cells[span.first_column]
        lists = {column for column in schema.lists if stem(heading) in _words(schema, column)}
        # "Course" or "Student" over two columns is more likely a code and a name.
        is_several = fold(heading).endswith("s") or len(_across(span)) > 2
        if lists - {"student", "event"} or (lists and is_several):
            for nth, column in enumerate(_across(span)[1:], 2):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = f"{heading} {nth}"
    # Only headings of ours: a note in the margin may run down beside the records.
    known = {word for column in schema.columns for word in _words(schema, column)}
    ends = [span.last_row for span in spans if stem(cells[span.first_column]) in known]
    return cells, max(ends, default=number)


def spread_across(
    rows: Iterable[Row], marks: Marks, wanted: Callable[[str], bool]
) -> Iterator[Row]:
    """With each `wanted` text that is merged across columns in all of them, as a tick must be."""
    waiting = sorted((s for s in marks.merged if s.last_column > s.first_column), reverse=True)
    open_spans: list[Span] = []
    for number, cells in rows:
        while waiting and waiting[-1].first_row <= number:
            open_spans.append(waiting.pop())
        open_spans = [span for span in open_spans if span.last_row >= number]
        for span in open_spans:
            if span.first_column < len(cells) and wanted(text := cells[span.first_column]):
                columns = _across(span)
                cells = [*cells[: columns.start], *[text] * len(columns), *cells[columns.stop :]]
        yield number, cells


def check_marks(
    table: Table, marks: Marks, header_row: int, positions: Mapping[str, Sequence[int]]
) -> None:
    """Call when the table is filled. `positions` gives where in the sheet each column was."""
    used = {
        at: column
        for column, some in positions.items()
        for at in some
        if (table.schema.name, column) not in _UNUSED
    }
    _check_placeholders(marks, used, table.place, table.findings)
    for span in marks.merged:
        if span.last_column > span.first_column:
            _check_merge(table, span, used, header_row)
    for at in used.keys() & marks.shown.keys():
        _check_formats(table, used[at], at, marks, alone=len(positions[used[at]]) == 1)


def check_grid(
    marks: Marks, place: str, findings: Findings, header_row: int, key: int, ticked: Collection[int]
) -> None:
    """Likewise for a grid of ticks, whose names are in its header and in the column `key`."""
    _check_placeholders(marks, {key, *ticked}, place, findings)
    names = [(key, row) for row in marks.shown.get(key, ()) if row > header_row]
    names += [(at, header_row) for at in ticked if header_row in marks.shown.get(at, ())]
    for at, row in names[:1]:
        message = f"the cell {_letter(at)}{row} shows {quoted(marks.shown[at][row])}, but"
        findings.doubt(place, row, f"{message} is read without its format. {_RETYPE}")


def _check_placeholders(
    marks: Marks, used: Collection[int], place: str, findings: Findings
) -> None:
    for row, at in marks.placeholders:
        if at in used:
            findings.doubt(
                place,
                row,
                f"the formula in column {_letter(at)} seems never to have been "
                "calculated, and is read as 0 or as blank. Recalculate the workbook in a "
                "spreadsheet and save it.",
            )


def _words(schema: Schema, column: str) -> set[str]:
    return {stem(column), *vocabulary(schema.name, column)}


def _letter(at: int) -> str:
    from openpyxl.utils.cell import get_column_letter  # slow to import, and CSV files need none

    return str(get_column_letter(at + 1))


def _across(span: Span) -> range:
    return range(span.first_column, min(span.last_column + 1, MAX_COLUMNS))


def _record(table: Table, row: int) -> int | None:
    record = bisect_left(table.rows, row)
    return record if table.rows[record : record + 1] == [row] else None


def _check_merge(table: Table, span: Span, used: Mapping[int, str], header_row: int) -> None:
    record, own = _record(table, span.first_row), used.get(span.first_column)
    covered = [used[at] for at in _across(span)[1:] if used.get(at, own) != own]
    first, last = _letter(span.first_column), _letter(span.last_column)
    if span.first_row <= header_row <= span.last_row:
        if own and own == used.get(span.last_column) and "\n" in "".join(table.columns[own]):
            message = f"is merged across columns {first} to {last}, which are read as one list."
            table.warn(None, f"the heading {quoted(table.headings[own])} {message}")
    elif record is not None and covered and (own is None or table.columns[own][record]):
        table.doubt(
            record,
            f"a cell is merged across columns {first} to {last}, but counts only in {first}, not "
            f"under {quoted(table.headings.get(covered[0], covered[0]))}. Unmerge it, and fill in "
            "each cell.",
        )


def _check_formats(table: Table, column: str, at: int, marks: Marks, alone: bool) -> None:
    """What is shown is read only if it is a name elsewhere: other files may use the bare number."""
    cells, doubted = table.columns[column], []
    for row, shown in marks.shown[at].items():
        if (record := _record(table, row)) is None:
            continue
        if column in _AMOUNTS:
            has_unit = any(map(str.isalpha, shown)) and column not in _PEOPLE
            differs = has_unit or "%" in shown or (not shown and cells[record] != "0")
        elif alone and shown in marks.texts() and shown != cells[record]:
            cells[record], differs = shown, False
        else:
            differs = not any(_same_number(shown, item) for item in cells[record].split("\n"))
        if differs:
            doubted.append((record, shown))
    if doubted:
        first, shown = doubted[0]
        message = (
            f"the cell {_letter(at)}{table.rows[first]} shows "
            f"{quoted(shown) if shown else 'nothing'}, but holds {quoted(cells[first])}, which is "
            f"what is read. {_RETYPE}"
        )
        for record, _ in doubted:
            table.doubt(record, message)


def _same_number(shown: str, text: str) -> bool:
    """As 7.00 and 7 are. 101,102 and 101102 are not: the first may be a list."""
    try:
        return float(shown.replace(",", ".")) == float(text)
    except ValueError:
        return False
