"""Names that may not be what they seem: one written two ways, or several written as one.

Each could hide a clash. None is corrected, since only the office knows who is who.
"""

import re
from collections.abc import Mapping

from islands.counting import counted
from islands.formats.tables.cells.dates import is_date
from islands.formats.tables.cells.findings import listed, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.several import joined_names
from islands.formats.tables.cells.spelling import nearly
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.twins import repaired, twin_names
from islands.formats.tables.cells.values import split_list

_SCIENTIFIC = re.compile(r"[1-9](?:[.,][0-9]+)?E[+-]0[0-9]", re.IGNORECASE)
_FIGURE_AND_MARK = re.compile(r"[0-9][^0-9A-Za-z]|[-+.][0-9]")
_LOST_LETTERS = re.compile(r"\?\?|\?.*\w|\ufffd")  # a single "?" at the end may be a query
_PLACEHOLDERS = {"tba", "tbc", "tbd", "staff", "none", "na", "null", "nan", "-", "–", "?"}
_PLACEHOLDERS |= {"nn", "vacant", "unassigned", "unknown", "various", "yes", "no", "true", "false"}
_DIGITS_KEPT = 15  # by a spreadsheet's numbers


def check_names(
    names: Names, table: Table, column: str, members: Mapping[str, set[str]] | None = None
) -> None:
    """`column` is where the names are defined. `members` are those of each parent group."""
    joined = joined_names(names)
    remedy = "If they are one, spell it one way."
    if names.kind == "student":
        remedy += ' If one is part of the other, make that its "parent" in the groups table.'
    lists = {one.name for one in joined if one.evidence == "shared part"}
    groups = twin_names(names, lists, members or {})
    # "Lee, Ann" beside "Ann Lee" is one name, and no list.
    inverted = {name for group in groups for name in group if name.count(",") == 1}
    joined = [one for one in joined if one.name in lists or one.name not in inverted]
    twins = [(g[-1], f"{listed(g)} count as different {names.kind}s. {remedy}") for g in groups]
    doubts = [*twins, *_converted(names), *_damaged(names)]
    if names.kind == "teacher":
        remedy = "whose events never overlap. Leave it blank for nobody."
        for name in names.names:
            if nearly(name) in _PLACEHOLDERS:
                message = f"{quoted(name)} counts as one teacher, {remedy}"
                table.warn(_first_records(table, column).get(name), message)
    records = _first_records(table, column) if doubts or joined else {}
    for name, message in doubts:
        table.doubt(records.get(name), message)
    for name, message, evidence in joined:
        (table.warn if evidence == "common name" else table.doubt)(records.get(name), message)
    _check_long_numbers(names, table, column)


def warn_of_teaching_students(teachers: Names, students: Names, events: Table) -> None:
    if both := [name for name in teachers.names if nearly(name) in students.near_spellings]:
        events.doubt(
            _first_records(events, "teachers")[both[0]],
            f"{counted(len(both), 'name')} of both a teacher and a student: {listed(both)}. Each "
            "counts as two people, who can be in two places at once. If they are one, add them to "
            "the teachers of the events that they attend.",
        )


def _first_records(table: Table, column: str) -> dict[str, int]:
    first: dict[str, int] = {}
    for record, cell in enumerate(table.text(column)):
        if first.setdefault(cell, record) == record:
            for name in split_list(cell):
                first.setdefault(name, record)
    return first


def _converted(names: Names) -> list[tuple[str, str]]:
    remedy = "If it was typed otherwise, format the column as text and type it again."
    doubts = []
    for name in filter(_FIGURE_AND_MARK.search, names.names):
        # A course code such as MAR-10 is in capitals, and a spreadsheet's month is not.
        date = not (name[:3].isalpha() and name.isupper()) and is_date(name)
        if date or _SCIENTIFIC.fullmatch(name):
            what = "a date" if date else "a number in scientific form"
            doubts.append((name, f"the {names.kind} {quoted(name)} is {what}. {remedy}"))
    return doubts


def _damaged(names: Names) -> list[tuple[str, str]]:
    """Saving in a code page that lacks a letter writes "?", which makes different names one."""
    doubts = []
    if lost := [name for name in names.names if _LOST_LETTERS.search(name[:200])]:
        message = f"letters of {listed(lost, 3)} seem to have been lost in saving, which may merge"
        remedy = 'Save the original again as "CSV UTF-8".'
        doubts.append((lost[0], f"{message} different {names.kind}s. {remedy}"))
    if garbled := [n for n in names.names if ("Ã" in n or "Ð" in n) and repaired(n) != n]:
        message = f"{quoted(garbled[0])} seems to be {quoted(repaired(garbled[0]))}, opened in the"
        doubts.append((garbled[0], f"{message} wrong encoding. Import the original as UTF-8."))
    return doubts


def _check_long_numbers(names: Names, table: Table, column: str) -> None:
    long = [name for name in names.names if len(name) > _DIGITS_KEPT and name.isdigit()]
    tails = "".join(name.lstrip("0")[_DIGITS_KEPT:] for name in long)
    if tails and not tails.strip("0"):
        table.doubt(
            _first_records(table, column).get(long[0]),
            f"{listed(long, 2)} may have been rounded to 15 digits by a spreadsheet, which would "
            f"merge different {names.kind}s. If so, export the column again as text.",
        )
