"""Telling of what a table holds that is not read, and what it may have been meant for."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from islands.counting import counted
from islands.formats.tables.cells.escaping import clean
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.schema import ENROLMENTS, RULES, Schema, fold, stem
from islands.formats.tables.cells.values import split_list
from islands.formats.tables.layout.contents import Source, same_thing
from islands.formats.tables.layout.header import Header, unnumbered
from islands.formats.tables.layout.headings import column_option
from islands.formats.tables.layout.usual_headings import harmless_words, vocabulary

_CHOICES = ("elective", "option", "choice", "course", "module", "event")
_REMARKS = ("note", "comment", "remark", "reason", "why", "description", "explanation", "meaning")
_DETAILS = {
    "email",
    "mail",
    "phone",
    "office",
    "department",
    "dept",
    "hour",
    "grade",
    "name",
    "title",
}
_ROLES = {"leader", "led", "coordinator", "assistant", "demonstrator", "ta", "supervisor"}
_ASIDE = re.compile(r"[(\[].*[)\]]|(?<=duration).+", re.DOTALL)  # what `stem` passes over
_SIGN = re.compile(r"[^\w\s.:/'’-]|^[./-]|[/-]$")


def report_unread(header: Header, sources: Mapping[str, Source], findings: Findings) -> None:
    place, schema = header.sheet.place, header.schema
    _report_title(header, findings)
    missing = [c for c in schema.columns if c not in sources and c not in schema.named]
    read = {at: column for column, source in sources.items() for at in source.at}
    plain, teachers = [], set[str]()
    if "teachers" in sources and "teachers" not in schema.named:
        cells = set(sources["teachers"].contents(header))
        teachers = {name for cell in cells for name in split_list(cell) if not name.isdigit()}
    for at, name in enumerate(header.names):
        if at in read and read[at] not in schema.named:
            _report_aside(header, at, read[at], findings)
        if not name or at in read or (schema == RULES and stem(name) in _REMARKS):
            continue
        column = None if header.is_empty(at) else _resembled(name, schema, missing)
        if teachers and not teachers.isdisjoint(header.contents(at)):
            column = "teachers"
        if _report_twin(header, at, sources, findings) or not (column or schema == RULES):
            plain.append(name)
            continue
        findings.skip("column", place, name)
        message = f"the column {quoted(name)} is not read."
        if column is None:
            findings.doubt(place, None, f"{message} A rule has {listed(schema.columns, 9)}.")
        elif column in sources:
            both = "|".join([*(header.names[taken] for taken in sources[column].at), name])
            remedy = f"If it adds to {quoted(column)}, use {column_option(schema, column, both)}."
            findings.doubt(place, None, f"{message} {remedy}")
        elif schema == RULES:
            findings.mistake(place, header.row, f'{message} Did you mean "{column}"?', str, column)
        else:
            remedy = f"If so, rename it or add {column_option(schema, column, name)}."
            findings.doubt(place, None, f'{message} Did you mean "{column}"? {remedy}')
    if plain:
        report_columns(place, plain, findings)


def report_columns(place: str, unread: Sequence[str], findings: Findings) -> None:
    """All by name, since any of them may hold the teachers."""
    for name in unread:
        findings.skip("column", place, name)
    names = listed(unread, len(unread))
    several = f"these columns are not read: {names}."
    findings.warning(place, None, several if unread[1:] else f"the column {names} is not read.")


def _report_title(header: Header, findings: Findings) -> None:
    if not header.above:
        return
    place, width = header.sheet.place, sum(map(bool, header.names))
    rows = {row: list(filter(None, map(clean, cells))) for row, cells in header.above}
    for row in rows:
        findings.skip_row(place, row, "above the header")
    # Sorting a sheet can move its header down among the records.
    records = [row for row, cells in rows.items() if len(cells) >= max(2, width * 0.6)]
    first = (records or list(rows))[0]
    message = f"skipped {counted(len(rows), 'row')} above the header as a title:"
    message += f" {quoted(' '.join(rows[first]))}."
    if records:
        findings.doubt(place, first, f"{message} If it belongs to the table, move it down.")
    else:
        findings.warning(place, first, message)


def _report_aside(header: Header, at: int, column: str, findings: Findings) -> None:
    """What a heading says beyond its name, as in "Weeks (not taught)" or "Size %"."""
    name = header.names[at]
    harmless = harmless_words(header.schema.name, column)
    words = re.findall(r"[^\W\d_]+", " ".join(_ASIDE.findall(name[:200].casefold())))
    signs = set(_SIGN.findall(re.sub(r"[(\[](.*)[)\]]", r" \1 ", name[:200]).strip()))
    signs -= {"?"} if column == "locked" else set()  # it takes "yes" for an answer
    counts = name.startswith("#") and at > 0 and column in (*header.schema.lists, "weeks")
    taken = f'the heading {quoted(name)} is read as "{column}" alone.'
    if (header.schema.name, column) == ("events", "name"):
        return
    if counts or signs - set("*#,|;") or any(stem(word) not in harmless for word in words):
        findings.doubt(header.sheet.place, None, f"{taken} If that is what it means, rename it.")
    elif signs - set(",|;"):
        findings.warning(header.sheet.place, None, taken)


def _report_twin(
    header: Header, at: int, sources: Mapping[str, Source], findings: Findings
) -> bool:
    """Whether an unread column names the same people as one that is read. Compares the two."""
    place, names = header.sheet.place, header.names
    for column in sources.keys() & {"teachers", "student"}:
        taken, option = sources[column].at[0], column_option(header.schema, column, names[at])
        read = sources[column].contents(header)
        if (
            column == "student"
            and _numbers_rows(names[taken], read)
            and _repeats_people(header, at)
        ):
            message = f"{quoted(names[taken])} differs in every row, so nobody has two events."
            findings.doubt(place, None, f"{message} If it only numbers the rows, use {option}.")
        if not same_thing(header, column, at, taken):
            continue
        if column == "teachers":
            _compare_teachers(header, names[taken], read, at, findings)
        return True
    return False


def _compare_teachers(
    header: Header, heading: str, read: list[str], at: int, findings: Findings
) -> None:
    other_heading, unread = header.names[at], header.contents(at)
    option = column_option(header.schema, "teachers", other_heading)
    firsts: dict[str, str] = {}
    is_constant = len(set(read)) == 1 < len(set(unread) - {""})
    for (row, _), ours, other in zip(header.sample, read, unread, strict=True):
        if other and (not ours or is_constant):
            fault = "the same in every row, though" if ours else "blank where"
            message = f"{quoted(heading)} is {fault} {quoted(other_heading)} names a teacher."
            findings.doubt(header.sheet.place, row, f"{message} Correct it, or use {option}.")
        elif other and firsts.setdefault(other, ours) != ours:
            message = f"{listed([firsts[other], ours])} count as different teachers, though both"
            findings.doubt(header.sheet.place, row, f"{message} are {quoted(other)}.")


def _numbers_rows(heading: str, cells: list[str]) -> bool:
    return fold(heading) in ("id", "idnumber") and len(set(cells)) == len(cells)


def _repeats_people(header: Header, at: int) -> bool:
    name, cells = stem(header.names[at]), list(filter(None, header.contents(at)))
    is_person = name in vocabulary("enrolments", "student") or name.endswith(("name", "mail"))
    is_event = name in vocabulary("enrolments", "event")
    return is_person and not is_event and len(set(cells)) < len(cells)


def _resembled(name: str, schema: Schema, missing: Sequence[str]) -> str | None:
    """The column that an unread heading may be, or may add to."""
    stems = {stem(name), unnumbered(name)}
    for column in missing:
        if not stems.isdisjoint(vocabulary(schema.name, column)):
            return column
    staff = vocabulary(schema.name, "teachers")
    if "teachers" not in schema.named:
        words = {stem(word) for word in re.findall(r"[^\W\d_]+", name)}
        # "Tutor" and "Second lecturer" may add people, but "Lecturer email" does not.
        roles = staff.keys() | _ROLES if staff else set()
        adds = bool(words & roles) and words.isdisjoint(_DETAILS)
        adds |= any(stem_ in staff and staff[stem_].form < 2 for stem_ in stems)
        if adds or ("teachers" in missing and words & staff.keys()):
            return "teachers"
    if schema == ENROLMENTS and "event" not in schema.named and not stems.isdisjoint(_CHOICES):
        return "event"
    # "Section" is no slip for "section_of": renamed, it would make all first sections alternatives.
    alike = [column for column in missing if abs(len(column) - len(name)) < 3 < len(column) - 1]
    close = get_close_matches(name[:100].casefold(), alike, 1, 0.75)
    return close[0] if close else None
