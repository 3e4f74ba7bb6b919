"""Which row is a table's header, with a sample of the rows under it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import chain, islice

from islands.formats.tables.books.sheet import HEADER_WITHIN, Row, Sheet
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.schema import EVENTS, MAX_COLUMNS, Schema, fold, stem
from islands.formats.tables.layout.marks import whole_header
from islands.formats.tables.layout.usual_headings import vocabulary

_NUMBERED = re.compile(r"(.*?)[\W_]*[0-9]{1,3}\W*")
_FILLERS = frozenset(("", "-", "–", "NULL", "N/A", "n/a", "NA", "None", "nan"))
_SAMPLE_ROWS = 2_000
_SAMPLE_CELLS = 1_000_000


@dataclass(frozen=True)
class Header:
    schema: Schema
    above: list[Row]  # a title
    row: int
    cells: Sequence[str]  # as written; empty if the sheet is
    sheet: Sheet  # with the rows below
    sample: Sequence[Row] = ()  # the first of those, by which a column's contents are judged
    _contents: dict[int, list[str]] = field(default_factory=dict, init=False)

    @cached_property
    def names(self) -> list[str]:
        return [clean(cell) for cell in self.cells]

    @property
    def foreign(self) -> bool:
        """Whether it was written for another system: it lacks our name for a main column."""
        names = self.names[:MAX_COLUMNS]
        main = self.schema.required + self.schema.expected
        return bool(names) and not all(called(names, column) for column in main)

    def contents(self, at: int) -> list[str]:
        """[row of the sample] The texts in one column."""
        if at not in self._contents:
            text_of = self.sheet.text_of
            self._contents[at] = [text_of(c[at]) if at < len(c) else "" for _, c in self.sample]
        return self._contents[at]

    def is_empty(self, at: int) -> bool:
        """Whether a column is blank or all filler, in a table that has rows."""
        return bool(self.sample) and _FILLERS.issuperset(self.contents(at))


def find_header(sheet: Sheet, schema: Schema) -> Header:
    top = list(islice(sheet.rows, HEADER_WITHIN))
    if not top:
        return Header(schema, [], 0, [], sheet)
    at = max(range(len(top)), key=lambda index: likeness(top[index][1], schema))
    # A header with records under it is no title, though a fuller one follows.
    at = next((index for index in range(at - 1) if _heads_records(top, index, schema)), at)
    cells, last = whole_header(top[at], sheet.marks, schema)
    below = chain([row for row in top[at + 1 :] if row[0] > last], sheet.rows)
    # A teacher may be missing from any row of the events.
    most = schema.most_rows if schema == EVENTS else _SAMPLE_ROWS
    sample = list(islice(below, min(most, _SAMPLE_CELLS // len(cells))))
    sheet = replace(sheet, rows=chain(sample, below))
    records = [row for row in sample if row[1] != cells]
    return Header(schema, top[:at], top[at][0], cells, sheet, records)


def likeness(cells: Sequence[str], schema: Schema) -> tuple[int, int, int]:
    """How much a row looks like the header. A title such as "Events" loses to "event"."""
    cells = cells[:MAX_COLUMNS]
    stems, folded = {*map(stem, cells), *map(unnumbered, cells)} - {""}, set(map(fold, cells))
    known = sum(
        stem(re.split(r"[|+]", schema.named.get(column) or column)[0]) in stems
        or not stems.isdisjoint(vocabulary(schema.name, column))
        for column in schema.columns
    )
    exact = sum(fold(column) in folded for column in schema.columns)
    return known, exact, sum(map(bool, cells)) if known else 0


def is_headings(cells: Sequence[str], schema: Schema) -> bool:
    """Whether a row names most of what the table needs, and holds no figure."""
    filled = list(filter(None, map(clean, cells[:MAX_COLUMNS])))
    known = likeness(filled, schema)[0]
    return known >= max(2, len(schema.required)) and not any(map(str.isdigit, filled))


@cache
def heading_stems(schema: Schema) -> frozenset[str]:
    """Those of every heading that is recognised."""
    usual = (vocabulary(schema.name, column) for column in schema.columns)
    return frozenset(chain(map(stem, schema.columns), *usual))


def called(names: Sequence[str], column: str, plural_only: bool = False) -> list[int]:
    """The headings that are the column's own name, or failing that a form of it."""
    for key in fold, stem:
        found = [index for index, name in enumerate(names) if key(name) == key(column) != ""]
        if plural_only:
            found = [index for index in found if fold(names[index]).startswith(column)]
        if found:
            return found
    return []


def unnumbered(name: str) -> str:
    """The stem of a heading such as "Course 2"; empty if it ends in no number."""
    numbered = _NUMBERED.fullmatch(name[:200])
    return stem(numbered[1]) if numbered else ""


def _heads_records(top: list[Row], index: int, schema: Schema) -> bool:
    below = top[index + 1][1]
    is_record = sum(map(bool, below)) > 1 and not is_headings(below, schema)
    return is_record and is_headings(top[index][1], schema)
