"""Telling of what a table holds that is not read, and what it may have been meant for."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import chain

from islands.counting import counted
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.schema import ENROLMENTS, RULES, Schema, stem
from islands.formats.tables.layout.headings import Header, column_option, unnumbered
from islands.formats.tables.layout.usual_headings import vocabulary

_CHOICES = ("elective", "option", "choice", "course", "module", "event")
_REMARKS = ("note", "comment", "remark", "reason", "why", "description", "explanation", "meaning")


def report_unread(header: Header, positions: dict[str, list[int]], findings: Findings) -> None:
    place, schema = header.sheet.place, header.schema
    if header.above:
        row, cells = header.above[0]
        title = quoted(" ".join(filter(None, map(clean, cells))))
        skipped = counted(len(header.above), "row")
        for above, _ in header.above:
            findings.skip_row(place, above, "above the header")
        findings.warning(place, row, f"skipped {skipped} above the header as a title: {title}.")
    missing = [c for c in schema.columns if c not in positions and c not in schema.named]
    read = set(chain(*positions.values()))
    plain = []
    for index, name in enumerate(header.names):
        if not name or index in read or (schema == RULES and stem(name) in _REMARKS):
            continue
        message = f"the column {quoted(name)} is not read."
        column = _resembled(name, schema, missing)
        if column or schema == RULES:
            findings.skip("column", place, name)
        if column in positions:
            both = "|".join([*(header.names[at] for at in positions[column]), name])
            remedy = f"If it adds to {quoted(column)}, use {column_option(schema, column, both)}."
            findings.doubt(place, None, f"{message} {remedy}")
        elif column and schema == RULES:
            findings.mistake(place, header.row, f'{message} Did you mean "{column}"?')
        elif column:
            remedy = f"If so, rename it or add {column_option(schema, column, name)}."
            findings.doubt(place, None, f'{message} Did you mean "{column}"? {remedy}')
        elif schema == RULES:
            findings.doubt(place, None, f"{message} A rule has {listed(schema.columns, 9)}.")
        else:
            plain.append(name)
    if plain:
        report_columns(place, plain, findings)


def report_columns(place: str, unread: Sequence[str], findings: Findings) -> None:
    """All by name, since any of them may hold the teachers."""
    for name in unread:
        findings.skip("column", place, name)
    names = listed(unread, len(unread))
    several = f"these columns are not read: {names}."
    findings.warning(place, None, several if unread[1:] else f"the column {names} is not read.")


def _resembled(name: str, schema: Schema, missing: Sequence[str]) -> str | None:
    """The column that an unread heading may be, or may add to."""
    stems = {stem(name), unnumbered(name)}
    for column in missing:
        if not stems.isdisjoint(vocabulary(schema.name, column)):
            return column
    staff = vocabulary(schema.name, "teachers")
    if "teachers" in missing and any(stem(word) in staff for word in re.findall(r"\w+", name)):
        return "teachers"
    # "Instructor name" beside "Instructor ID" adds nobody, but "Tutor" does.
    if "teachers" not in schema.named and any(s in staff and staff[s].form < 2 for s in stems):
        return "teachers"
    if schema == ENROLMENTS and "event" not in schema.named and not stems.isdisjoint(_CHOICES):
        return "event"
    close = get_close_matches(name[:100].casefold(), missing, 1, 0.75)
    return close[0] if close else None
