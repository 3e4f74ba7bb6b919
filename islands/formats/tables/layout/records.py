"""The rows under a header, as a table."""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import chain, islice, pairwise
from operator import itemgetter

from islands.formats.tables.books.sheet import Row
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.findings import Findings, quoted
from islands.formats.tables.cells.schema import PROBLEM_TABLES, stem
from islands.formats.tables.cells.table import Table, check_rows
from islands.formats.tables.layout.contents import Evidence, Source
from islands.formats.tables.layout.delimited import UnreadableError
from islands.formats.tables.layout.header import Header, heading_stems, is_headings
from islands.formats.tables.layout.headings import find_columns
from islands.formats.tables.layout.marks import check_marks
from islands.formats.tables.layout.unread import report_unread

# A batch of rows with nothing irregular in it is read a column at a time. A larger one would set
# off the garbage collector, which then walks the long columns again and again.
_BATCH = 100
_COMMENT = re.compile(r"#(?! *[0-9]+$)[\s#]|#$|//")  # "#R2" and "# 12" may be names


def build_table(
    header: Header,
    findings: Findings,
    guess: bool,
    quiet: bool = False,
    evidence: Evidence | None = None,
    known: Container[str] = (),
) -> Table:
    """`quiet` is for a table whose further columns are expected.

    `find_columns` takes `guess` and `evidence`, and the table takes `known`.
    """
    place, schema, names = header.sheet.place, header.schema, header.names
    findings.tables[place] = schema.name
    if not header.cells:
        if schema in PROBLEM_TABLES:
            findings.doubt(place, None, "it is empty, without even a header.")
        return Table.empty(place, schema, findings, whole=True)
    earlier_mistakes = len(findings.mistake)
    sources = find_columns(header, findings, guess, evidence)
    if not sources:
        return Table.empty(place, schema, findings, whole=False)
    if not quiet:
        report_unread(header, sources, findings)
    positions = {column: source.at for column, source in sources.items()}
    for index in sorted(chain(*positions.values())):
        if index in header.sheet.hidden_columns:
            message = f"the hidden column {quoted(names[index])} is read like any other."
            findings.doubt(place, None, f"{message} To leave it out, delete it.")
    whole = len(findings.mistake) == earlier_mistakes  # or names may be missing with a column
    headings = {column: names[some[0]] for column, some in positions.items()}
    columns: dict[str, list[str]] = {name: [] for name in sorted(sources, key=sources.__getitem__)}
    table = Table(place, schema, findings, [], columns, whole, headings, known)
    _Filling(table, header).fill(sources)
    check_marks(table, header.sheet.marks, header.row, positions)
    return table


class _Texts(dict[str, str]):
    """Each cell's text. It keeps one copy of a name for all its rows."""

    def __init__(self, header: Header) -> None:
        self._text_of = header.sheet.text_of
        self._stems = heading_stems(header.schema)
        self.suspects = set(filter(None, header.names))  # at the start of a row that is no record

    def __missing__(self, cell: str) -> str:
        text = self[cell] = self._text_of(cell)
        if text.startswith(("#", "//")) or (
            text[-1:].isalpha() and text.lower().replace(" ", "").removesuffix("s") in self._stems
        ):
            self.suspects.add(text)
        return text


class _Filling:
    def __init__(self, table: Table, header: Header) -> None:
        self._table, self._header, self._texts = table, header, _Texts(header)
        self._width = len(header.cells)
        self._unnamed = [at for at, name in enumerate(header.names) if not name]
        self._lead = next(at for at, name in enumerate(header.names) if name)
        self._longer = 0  # rows with empty cells to spare
        self._shifted: list[int] = []  # those in which a list may have been cut at a delimiter

    def fill(self, sources: dict[str, Source]) -> None:
        table, text_of = self._table, self._texts.__getitem__
        while batch := list(islice(self._header.sheet.rows, _BATCH)):
            rows = [cells for _, cells in batch]
            if not self._are_regular(rows):
                batch = list(self._records(batch))
                rows = [cells for _, cells in batch]
            table.rows.extend(map(itemgetter(0), batch))
            for column, source in sources.items():
                parts = [map(text_of, map(itemgetter(at), rows)) for at in source.at]
                joined = (source.joiner.join(filter(None, c)) for c in zip(*parts, strict=True))
                table.columns[column].extend(joined if parts[1:] else parts[0])
            if len(table) > (most := table.schema.most_rows):
                check_rows(f"{table.place}, row {table.rows[most]}", len(table), table.schema)
        self._report_shifted()

    def _are_regular(self, rows: list[Sequence[str]]) -> bool:
        if set(map(len, rows)) != {self._width}:
            return False
        leads = set(map(self._texts.__getitem__, map(itemgetter(self._lead), rows)))
        stray = any(any(map(itemgetter(at), rows)) for at in self._unnamed)
        return not stray and leads.isdisjoint(self._texts.suspects)

    def _records(self, batch: list[Row]) -> Iterator[Row]:
        width, texts = self._width, self._texts
        for row, cells in batch:
            if len(cells) < width:
                cells = [*cells, *[""] * (width - len(cells))]
            lead = texts[cells[self._lead]]
            if lead in texts.suspects and (reason := self._why_no_record(row, cells, lead)):
                self._table.findings.skip_row(self._table.place, row, reason)
                self._table.findings.warning(self._table.place, row, f"skipped {reason}.")
                continue
            if len(cells) > width:
                self._check_spare_cells(row, cells)
            if any(texts[cells[at]] for at in self._unnamed):
                self._report_stray(row)
            yield row, cells

    def _why_no_record(self, row: int, cells: Sequence[str], lead: str) -> str:
        header, table = self._header, self._table
        written, first = (list(map(stem, filter(None, some))) for some in (cells, header.cells))
        if cells == header.cells or (first[1:] and written == first):
            return "a repeat of the header"
        if _COMMENT.match(lead) and lead not in table.known:
            return "a comment"
        if is_headings(cells, table.schema):
            remedy = f"Put all the rows under the header in row {header.row}."
            if len({*first, *map(stem, table.schema.columns)}.intersection(written)) > 1:
                message = f"this is a second header, and differs from the first. {remedy}"
                raise UnreadableError(table.place, row, message)
            message = f"this looks like a second header, but is read as a row. {remedy}"
            table.findings.doubt(table.place, row, message)
        return ""

    def _check_spare_cells(self, row: int, cells: Sequence[str]) -> None:
        table, delimiter = self._table, self._header.sheet.delimiter
        if not (stray := clean("".join(cells[self._width :]))):
            self._longer += 1
            if delimiter and any(map(all, pairwise(cells[1 : self._width]))):
                self._shifted.append(row)
        elif delimiter:  # the cells before it may have shifted too, so the row cannot be trusted
            message = f"there are more cells than headings, which leaves {quoted(stray)} over."
            table.findings.mistake(table.place, row, f"{message} {_quoting(delimiter)}")
        else:
            self._report_stray(row)

    def _report_stray(self, row: int) -> None:
        table, findings = self._table, self._table.findings
        # Beside a list, such a cell may be its next item.
        report = findings.doubt if table.schema.lists else findings.warning
        report(table.place, row, "a cell under no heading is not read.")
        findings.skip("column", table.place, reason="no heading")

    def _report_shifted(self) -> None:
        """Some programs end every row with a delimiter. But a weight gained so weakens a rule."""
        table, findings = self._table, self._table.findings
        habit = self._longer == len(table) > 2 and not any(table.text("weight"))
        message = "there are more cells than headings, so some may be under the wrong one."
        remedy = _quoting(self._header.sheet.delimiter or "")
        for row in self._shifted[:1] if habit else self._shifted:
            (findings.warning if habit else findings.doubt)(table.place, row, f"{message} {remedy}")


def _quoting(delimiter: str) -> str:
    return f'Put double quotes round a cell that holds {delimiter!r}, or separate a list with "|".'
