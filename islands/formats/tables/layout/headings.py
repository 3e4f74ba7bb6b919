"""Which row is a table's header, and which of its headings stands for which column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice

from islands.errors import InputError, did_you_mean
from islands.formats.tables.books.sheet import HEADER_WITHIN, Row, Sheet
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.schema import MAX_COLUMNS, Schema, fold, stem
from islands.formats.tables.layout.marks import whole_header
from islands.formats.tables.layout.usual_headings import vocabulary

_NUMBERED = re.compile(r"(.*?)[\W_]*[0-9]{1,3}\W*")
# Only the plural is our name for these: exports often have last term's "Room", or a "Start" date.
_RESTRICTIONS = ("rooms", "starts", "weeks")
# Other names for these are always taken: to miss them would hide a clash, or changes no rule.
_ALWAYS = ("teachers", "name")


@dataclass(frozen=True)
class Header:
    schema: Schema
    above: list[Row]  # a title
    row: int
    cells: Sequence[str]  # as written; empty if the sheet is
    sheet: Sheet  # with the rows below

    @cached_property
    def names(self) -> list[str]:
        return [clean(cell) for cell in self.cells]

    @property
    def foreign(self) -> bool:
        """Whether it was written for another system: it lacks our name for a main column."""
        names = self.names[:MAX_COLUMNS]
        main = self.schema.required + self.schema.expected
        return bool(names) and not all(_ours(names, column) for column in main)


def find_header(sheet: Sheet, schema: Schema) -> Header:
    top = list(islice(sheet.rows, HEADER_WITHIN))
    if not top:
        return Header(schema, [], 0, [], sheet)
    at = max(range(len(top)), key=lambda index: likeness(top[index][1], schema))
    cells, last = whole_header(top[at], sheet.marks, schema)
    below = chain([row for row in top[at + 1 :] if row[0] > last], sheet.rows)
    return Header(schema, top[:at], top[at][0], cells, replace(sheet, rows=below))


def likeness(cells: Sequence[str], schema: Schema) -> tuple[int, int, int]:
    """How much a row looks like the header. A title such as "Events" loses to "event"."""
    cells = cells[:MAX_COLUMNS]
    stems, folded = {*map(stem, cells), *map(unnumbered, cells)} - {""}, set(map(fold, cells))
    known = sum(
        stem((schema.named.get(column) or column).split("|")[0]) in stems
        or not stems.isdisjoint(vocabulary(schema.name, column))
        for column in schema.columns
    )
    exact = sum(fold(column) in folded for column in schema.columns)
    return known, exact, sum(map(bool, cells)) if known else 0


def find_columns(header: Header, findings: Findings, guess: bool) -> dict[str, list[int]]:
    """Where each column is; a list may be spread over several. Mistakes are reported.

    Unless told to `guess`, an optional column is taken only under its own name.
    """
    schema = header.schema
    if any(header.names[MAX_COLUMNS:]):
        raise InputError(
            f"{header.sheet.place}, row {header.row}: there are more columns than the limit of "
            f"{MAX_COLUMNS:,}. Delete those that are not needed."
        )
    search = _Search(header, findings)
    for column, given in schema.named.items():
        search.take_named(column, given)
    unnamed = [column for column in schema.columns if column not in schema.named]
    for column in unnamed:
        search.take_ours(column)
    guesses, undo = [], ""
    for column in unnamed:
        expected = guess or column in schema.required
        if (expected or column in _ALWAYS) and search.take_usual(column, ask=expected):
            taken = listed(header.names[at] for at in sorted(search.positions[column]))
            guesses.append(f'{taken} for "{column}"')
            if column in _RESTRICTIONS:
                undo = (
                    f" To leave one unread, add --column {schema.name}.{column}= with no heading."
                )
    if guesses:
        findings.warning(header.sheet.place, None, f"took {'; '.join(guesses)}.{undo}")
    for column in schema.required:
        search.require(column)
    return search.positions


class _Search:
    """Gives each heading to at most one column."""

    def __init__(self, header: Header, findings: Findings) -> None:
        self.schema, self.names = header.schema, header.names
        self.positions: dict[str, list[int]] = {}
        self._free = list(self.names)  # blanked as they are taken
        self._reported: set[str] = set()
        self._mistake = partial(findings.mistake, header.sheet.place, header.row)

    def take_named(self, column: str, given: str) -> None:
        names, is_list = self.names, column in self.schema.lists
        headings = given.split("|") if is_list and given not in names else [given]
        for heading in filter(None, map(str.strip, headings)):
            found = [at for at, name in enumerate(names) if name == heading]
            found = found or _ours(names, heading)
            self._take(column, found if is_list else found[:1])
            if not found:
                choices = f" There are {listed(filter(None, names), 20)}."
                advice = did_you_mean(heading, names) or choices
                message = f"there is no column {quoted(heading)}, which --column names."
                self._report(column, message + advice)

    def take_ours(self, column: str) -> None:
        found = _ours(self._free, column, plural_only=column in _RESTRICTIONS)
        if self._are_rivals(column, found):
            self._ask(column, found)
        self._take(column, found)

    def take_usual(self, column: str, ask: bool) -> bool:
        """Whether any was taken. Rivals are asked about, or else all left unread."""
        found = [] if column in self.positions else _usual(self._free, self.schema, column)
        if column == "name":  # only for show
            found = found[:1]
        if self._are_rivals(column, found):
            if not ask:
                return False
            self._ask(column, found)
        self._take(column, found)
        if column in self.schema.lists:
            taken = [self.names[at] for at in self.positions.get(column, ())]
            series = _series(self._free, self.schema, column, taken)
            self._take(column, series)
            found += series
        return bool(found) and column not in self._reported

    def require(self, column: str) -> None:
        if column not in self.positions and column not in self._reported:
            remedy = "Add it" if self.positions else "Add a header row that names it"
            if others := list(filter(None, self._free)):
                option = column_option(self.schema, column, "HEADING")
                remedy += f", or say which of {listed(others)} it is with {option}"
            self._report(column, f'the column "{column}" is missing. {remedy}.')

    def _take(self, column: str, found: list[int]) -> None:
        for index in found:
            self.positions.setdefault(column, []).append(index)
            self._free[index] = ""

    def _are_rivals(self, column: str, found: list[int]) -> bool:
        """Not so "Teacher" and "Teacher (2)", which are one list."""
        is_list = column in self.schema.lists
        return sum(not (is_list and unnumbered(self.names[at])) for at in found) > 1

    def _ask(self, column: str, found: list[int]) -> None:
        rivals, option = (
            [self.names[at] for at in found],
            partial(column_option, self.schema, column),
        )
        remedy = f"Keep one, or choose with {option(rivals[0])}"
        if column in self.schema.lists and column != "student":
            remedy += f", or read them all with {option('|'.join(rivals))}"
        self._report(column, f'the columns {listed(rivals)} each stand for "{column}". {remedy}.')

    def _report(self, column: str, message: str) -> None:
        self._reported.add(column)
        self._mistake(message)


def column_option(schema: Schema, column: str, heading: str) -> str:
    return f"--column {schema.name}.{column}={quoted(heading)}"


def _ours(names: Sequence[str], column: str, plural_only: bool = False) -> list[int]:
    """The headings that are the column's own name, or failing that a form of it."""
    for key in fold, stem:
        found = [index for index, name in enumerate(names) if key(name) == key(column) != ""]
        if plural_only:
            found = [index for index in found if fold(names[index]).startswith(column)]
        if found:
            return found
    return []


def _usual(names: Sequence[str], schema: Schema, column: str) -> list[int]:
    """The likeliest of the headings that others use for it; several if they are as likely."""
    known = vocabulary(schema.name, column)
    meanings = {at: known[stem(name)] for at, name in enumerate(names) if stem(name) in known}
    best = min((meaning.rank for meaning in meanings.values()), default=0)
    rivals = {at: meaning for at, meaning in meanings.items() if meaning.rank == best}
    return [
        at
        for at, meaning in rivals.items()
        if meaning == min(other for other in rivals.values() if other.noun == meaning.noun)
    ]


def unnumbered(name: str) -> str:
    """The stem of a heading such as "Course 2"; empty if it ends in no number."""
    numbered = _NUMBERED.fullmatch(name[:200])
    return stem(numbered[1]) if numbered else ""


def _series(names: Sequence[str], schema: Schema, column: str, taken: Sequence[str]) -> list[int]:
    """Headings such as "Course 1" and "Course 2", which continue any that is taken."""
    bare = [unnumbered(name) for name in names]
    wanted = {stem(column), *map(stem, taken)}
    if wanted.isdisjoint(bare) and not taken:
        wanted = {bare[index] for index in _usual(bare, schema, column)}
    return [index for index, name in enumerate(bare) if name in wanted]
