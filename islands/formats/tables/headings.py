"""Which row is a table's header, and which of its headings stands for which column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial
from itertools import chain, islice

from islands.counting import counted
from islands.errors import InputError, did_you_mean
from islands.formats.cells import clean
from islands.formats.tables.findings import Findings, listed, quoted
from islands.formats.tables.schema import MAX_COLUMNS, RULES, Schema, fold, stem
from islands.formats.tables.sheet import HEADER_WITHIN, Row, Sheet
from islands.formats.tables.usual_headings import vocabulary

_NUMBERED = re.compile(r"(.*?)[\W_]*[0-9]{1,3}\W*")
# Exports often have last term's "Room" or a "Start" date, which are not meant as restrictions.
_PLURAL_ONLY = ("rooms", "starts", "weeks")
# Other names for these are always taken: to miss them would hide a clash, or changes no rule.
_ALWAYS = ("teachers", "name", "start", "end")
_REMARKS = ("note", "comment", "remark", "reason", "why", "description", "explanation", "meaning")


@dataclass(frozen=True)
class Header:
    schema: Schema
    above: list[Row]  # a title
    row: int
    cells: Sequence[str]  # as written; empty if the sheet is
    sheet: Sheet  # with the rows below

    @property
    def names(self) -> list[str]:
        return [clean(cell) for cell in self.cells]

    @property
    def foreign(self) -> bool:
        """Whether it was written for another system: it lacks our name for a required column."""
        names = self.names[:MAX_COLUMNS]
        return bool(names) and not all(_ours(names, column) for column in self.schema.required)


def find_header(sheet: Sheet, schema: Schema) -> Header:
    top = list(islice(sheet.rows, HEADER_WITHIN))
    if not top:
        return Header(schema, [], 0, [], sheet)
    at = max(range(len(top)), key=lambda index: likeness(top[index][1], schema))
    return Header(schema, top[:at], *top[at], replace(sheet, rows=chain(top[at + 1 :], sheet.rows)))


def likeness(cells: Sequence[str], schema: Schema) -> tuple[int, int, int]:
    """How much a row looks like the header. A title such as "Events" loses to "event"."""
    cells = cells[:MAX_COLUMNS]
    stems, folded = {*map(stem, cells), *map(_unnumbered, cells)} - {""}, set(map(fold, cells))
    known = sum(
        stem(schema.named.get(column) or column) in stems
        or not stems.isdisjoint(vocabulary(schema.name, column))
        for column in schema.columns
    )
    exact = sum(fold(column) in folded for column in schema.columns)
    return known, exact, sum(map(bool, cells)) if known else 0


def find_columns(header: Header, findings: Findings, guess: bool) -> dict[str, list[int]]:
    """Where each column is; a list may be spread over several. Mistakes are reported.

    Unless told to `guess`, an optional column is taken only under its own name.
    """
    place, schema, names = header.sheet.place, header.schema, header.names
    mistake = partial(findings.mistake, place, header.row)
    if any(names[MAX_COLUMNS:]):
        raise InputError(
            f"{place}, row {header.row}: there are more columns than the limit of "
            f"{MAX_COLUMNS:,}. Delete those that are not needed."
        )
    free = list(names)  # blanked as they are taken
    positions: dict[str, list[int]] = {}
    reported, guesses = set(), []

    def take(column: str, found: list[int]) -> None:
        if found:
            positions[column] = positions.get(column, []) + found
        for index in found:
            free[index] = ""

    def ask(column: str, found: list[int]) -> None:
        reported.add(column)
        mistake(
            f'the columns {listed(names[index] for index in found)} each stand for "{column}". '
            f"Keep one, or choose with {_option(schema, column, names[found[0]])}."
        )

    for column, heading in schema.named.items():
        found = [index for index, name in enumerate(names) if heading and name == heading.strip()]
        found = found or _ours(names, heading)
        take(column, found[:1])
        if heading and not found:
            reported.add(column)
            advice = (
                did_you_mean(heading, names) or f" There are {listed(filter(None, names), 20)}."
            )
            mistake(f"there is no column {quoted(heading)}, which --column names.{advice}")
    unnamed = [column for column in schema.columns if column not in schema.named]
    for column in unnamed:
        found = _ours(free, column, plural_only=column in _PLURAL_ONLY)
        if len(found) > 1 and not _is_series(schema, column, [names[index] for index in found]):
            ask(column, found)
        take(column, found)
    for column in unnamed:
        if not (guess or column in schema.required or column in _ALWAYS):
            continue
        found = [] if column in positions else _usual(free, schema, column)
        if len(found) > 1 and column == "name":
            found = found[:1]
        elif len(found) > 1 and not _is_series(schema, column, [names[index] for index in found]):
            if guess or column in schema.required:
                ask(column, found)
            else:
                continue  # and each is reported as unread
        take(column, found)
        if column in schema.lists:
            series = _series(free, schema, column, [names[at] for at in positions.get(column, ())])
            take(column, series)
            found += series
        if found and column not in reported:
            taken = listed(names[index] for index in sorted(positions[column]))
            guesses.append(f'{taken} for "{column}"')
    if guesses:
        findings.warning(place, None, f"took {'; '.join(guesses)}.")
    for column in schema.required:
        if column not in positions and column not in reported:
            remedy = "Add it" if positions else "Add a header row that names it"
            if others := list(filter(None, free)):
                option = _option(schema, column, "HEADING")
                remedy += f", or say which of {listed(others)} it is with {option}"
            mistake(f'the column "{column}" is missing. {remedy}.')
    return positions


def report_unread(header: Header, positions: dict[str, list[int]], findings: Findings) -> None:
    place, schema = header.sheet.place, header.schema
    if header.above:
        row, cells = header.above[0]
        title = quoted(" ".join(filter(None, map(clean, cells))))
        skipped = counted(len(header.above), "row")
        findings.warning(place, row, f"skipped {skipped} above the header as a title: {title}.")
    missing = [c for c in schema.columns if c not in positions and c not in schema.named]
    read = set(chain(*positions.values()))
    for index, name in enumerate(header.names):
        if not name or index in read or (schema == RULES and stem(name) in _REMARKS):
            continue
        message = f"the column {quoted(name)} is not read."
        column = _resembled(name, schema, missing)
        if column and schema == RULES:
            findings.mistake(place, header.row, f'{message} Did you mean "{column}"?')
        elif column:
            remedy = f"If so, rename it or add {_option(schema, column, name)}."
            findings.doubt(place, None, f'{message} Did you mean "{column}"? {remedy}')
        elif schema == RULES:
            findings.doubt(place, None, f"{message} A rule has {listed(schema.columns, 9)}.")
        else:
            findings.warning(place, None, message)


def _option(schema: Schema, column: str, heading: str) -> str:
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


def _unnumbered(name: str) -> str:
    numbered = _NUMBERED.fullmatch(name[:200])
    return stem(numbered[1]) if numbered else ""


def _is_series(schema: Schema, column: str, names: Sequence[str]) -> bool:
    return column in schema.lists and sum(not _unnumbered(name) for name in names) <= 1


def _series(names: Sequence[str], schema: Schema, column: str, taken: Sequence[str]) -> list[int]:
    """Headings such as "Course 1" and "Course 2", which continue any that is taken."""
    bare = [_unnumbered(name) for name in names]
    wanted = {stem(column), *map(stem, taken)}
    if wanted.isdisjoint(bare) and not taken:
        wanted = {bare[index] for index in _usual(bare, schema, column)}
    return [index for index, name in enumerate(bare) if name in wanted]


def _resembled(name: str, schema: Schema, missing: Sequence[str]) -> str | None:
    stems = {stem(name), _unnumbered(name)}
    words = set(map(stem, re.findall(r"\w+", name[:200])))
    for column in schema.columns:
        known = vocabulary(schema.name, column)
        if column in missing and not stems.isdisjoint(known):
            return column
        # A second column of teachers matters as much as the first, unless it only names them.
        rival = stem(name) in known and known[stem(name)].form < 2
        if column == "teachers" and (rival or (column in missing and not words.isdisjoint(known))):
            return column
    close = get_close_matches(name[:100].casefold(), missing, 1, 0.75)
    return close[0] if close else None
