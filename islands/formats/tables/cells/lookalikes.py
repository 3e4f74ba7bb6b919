"""Names that may not be what they seem: one written two ways, or several written as one.

Each could hide a clash. None is corrected, since only the office knows who is who.
"""

import re
from collections import Counter

from islands.counting import counted
from islands.formats.tables.cells.findings import listed, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.spelling import nearly
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import DATE, split_list

_JOINERS = re.compile(
    r"[,/&+\\、，；،]|\s(?:and|und|et|y|e|en|og|och|with|и|[-–])\s", re.IGNORECASE
)
_SCIENTIFIC = re.compile(r"[1-9](?:[.,][0-9]+)?E[+-]0[0-9]", re.IGNORECASE)
_HONOURS = {"phd", "msc", "bsc", "md", "jr", "sr"}
_PLACEHOLDERS = {"tba", "tbc", "tbd", "staff", "none", "na", "null", "nan", "-", "–", "?"}
_DIGITS_KEPT = 15  # by a spreadsheet's numbers


def check_names(names: Names, table: Table, column: str) -> None:
    """`column` is where the names are defined."""
    doubts = [*_twins(names), *_converted(names), *_joined(names)]
    if names.kind == "teacher":
        remedy = "whose events never overlap. Leave it blank for nobody."
        for name in names.names:
            if nearly(name) in _PLACEHOLDERS:
                message = f"{quoted(name)} counts as one teacher, {remedy}"
                table.warn(_first_records(table, column).get(name), message)
    records = _first_records(table, column) if doubts else {}
    for name, message in doubts:
        table.doubt(records.get(name), message)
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


def _twins(names: Names) -> list[tuple[str, str]]:
    remedy = "If they are one, spell it one way."
    return [
        (alike[-1], f"{listed(alike)} count as different {names.kind}s. {remedy}")
        for alike in names.near_spellings.values()
        if len(alike) > 1
    ]


def _converted(names: Names) -> list[tuple[str, str]]:
    remedy = "If it was typed otherwise, format the column as text and type it again."
    doubts = []
    for name in names.names:
        # A course code such as MAR-10 is in capitals, and a spreadsheet's month is not.
        date = DATE.fullmatch(name) and not (name[:3].isalpha() and name.isupper())
        if date or _SCIENTIFIC.fullmatch(name):
            what = "a date" if date else "a number in scientific form"
            doubts.append((name, f"the {names.kind} {quoted(name)} is {what}. {remedy}"))
    return doubts


def _joined(names: Names) -> list[tuple[str, str]]:
    """Those like "A & B", where A also appears elsewhere."""
    if names.kind not in ("teacher", "student", "room"):
        return []
    parts = {name: _parts(name) for name in names.names if _JOINERS.search(name)}
    uses = Counter(part for some in parts.values() for part in some)
    doubts = []
    for name, some in parts.items():
        # Among thousands of "Surname, Given name", a shared part means nothing.
        telling = names.kind == "teacher" or (names.kind == "student" and _listlike(name))
        shared = [
            written
            for part, written in some.items()
            if part in names.near_spellings or (telling and uses[part] > 1)
        ]
        if shared and len(some) > 1:
            remedy = 'Separate several with ";" or "|".'
            if names.kind == "room":
                remedy = "They can be booked at the same time; if they share a floor, keep one."
            one = f"{quoted(name)} counts as one {names.kind}"
            doubts.append((name, f"{one}, other than {quoted(shared[0])}. {remedy}"))
    return doubts


def _parts(name: str) -> dict[str, str]:
    parts = {nearly(part.strip()): part.strip() for part in _JOINERS.split(name)}
    return {key: part for key, part in parts.items() if key and key not in _HONOURS}


def _listlike(name: str) -> bool:
    """Whether its parts have the same form, as in "S1, S2" but not "2026/17" or "Lee, Ann"."""
    forms = {re.sub("[0-9]", "0", part) for part in _parts(name)}
    return len(forms) == 1 and "0" in min(forms)


def _check_long_numbers(names: Names, table: Table, column: str) -> None:
    long = [name for name in names.names if len(name) > _DIGITS_KEPT and name.isdigit()]
    tails = "".join(name.lstrip("0")[_DIGITS_KEPT:] for name in long)
    if tails and not tails.strip("0"):
        table.doubt(
            _first_records(table, column).get(long[0]),
            f"{listed(long, 2)} may have been rounded to 15 digits by a spreadsheet, which would "
            f"merge different {names.kind}s. If so, export the column again as text.",
        )
