"""Which of a folder's files, or of a workbook's sheets, holds which table."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from islands.errors import InputError
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.schema import PROBLEM_TABLES, REQUIRED_TABLES, Schema, stem
from islands.formats.tables.layout.usual_headings import TABLE_NAMES

PARQUET = ".parquet"

_SUFFIXES = re.compile(r"(\. *(csv|tsv|tab|txt) *)+$|\.parquet$", re.IGNORECASE)
_OURS = {stem(schema.name) for schema in PROBLEM_TABLES}
_TABLE_OF = {name: stem(table) for table, names in TABLE_NAMES.items() for name in names}
_TABLE_OF |= {name: name for name in _OURS}
_NEEDED = {stem(schema.name) for schema in REQUIRED_TABLES}


def file_stems(folder: Path) -> dict[str, str]:
    """For each file the stem of its name, or "" if it can hold no table."""
    try:
        names = sorted(path.name for path in folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder} cannot be opened: {error.strerror}.") from None
    # Spreadsheets and file managers leave these behind.
    names = [name for name in names if not re.match(r"\.|~\$|(?i:thumbs\.db|desktop\.ini)$", name)]
    bare = {name: _SUFFIXES.sub("", name) for name in names if _SUFFIXES.search(name)}
    return dict.fromkeys(names, "") | table_stems(bare)


def table_stems(bare: dict[str, str]) -> dict[str, str]:
    """From names without their suffixes. What the tables' names share is passed over.

    Downloaded sheets are called "faculty - events" or "events-Table 1", for example.
    """
    stems = {name: stem(text) for name, text in bare.items()}
    if any(_TABLE_OF.get(its) in _NEEDED for its in stems.values()):
        return stems
    families: dict[str, dict[str, str]] = {}
    for name, text in bare.items():
        for word in re.finditer(r"[^\W\d_]+", text):
            if stem(word[0]) in _TABLE_OF:
                before = re.sub(r"^(?i:sheet)?[0-9]{1,2}(?![0-9])", "", text[: word.start()])
                family = families.setdefault(f"{before}*{text[word.end() :]}".casefold(), {})
                family[name] = stem(word[0])
    for family in families.values():
        if len(_NEEDED.intersection(map(_TABLE_OF.get, family.values()))) > 1:
            stems |= family
    return stems


def names_a_table(stems: Iterable[str]) -> bool:
    return not _TABLE_OF.keys().isdisjoint(stems)


def choose_tables(
    path: Path, stems: dict[str, str], schemas: list[Schema], suffix: str, findings: Findings
) -> dict[Schema, str]:
    """The name that holds each table. "events (1).csv" serves only if there is no "events.csv"."""
    chosen, guesses, place = {}, [], str(path)
    for schema in schemas:
        ours = [name for name in stems if stems[name] == stem(schema.name)]
        names = ours or [name for name in stems if stems[name] in TABLE_NAMES.get(schema.name, ())]
        names = [name for name in names if not re.search(r"[(\[]", name)] or names
        names = [name for name in names if not name.lower().endswith(PARQUET)] or names
        if names:
            chosen[schema] = names[0]
        if len(names) > 1:
            message = f"{listed(names)} each hold the {schema.name} table. Keep one."
            findings.mistake(place, None, message)
        elif names and stem(_SUFFIXES.sub("", names[0])) != stem(schema.name):
            guesses.append(f"{quoted(names[0])} for the {schema.name} table")
    if guesses:
        findings.warning(place, None, f"took {'; '.join(guesses)}.")
    absent = [schema.name for schema in schemas if schema not in chosen]
    for name in stems:
        if name not in chosen.values():
            advice = _renaming(name, absent, suffix)
            if stems[name] or advice or not suffix:  # a README or a picture is no table
                findings.skip("table", name if suffix else f"{path.name}, sheet {name.strip()}")
            report = findings.doubt if advice else findings.warning
            report(place, None, f"{quoted(name)} is not read.{advice}")
    for schema in REQUIRED_TABLES:
        if schema not in chosen:
            wanted = f"{'file' if suffix else 'sheet'} called {schema.name}{suffix}"
            remedy = f"Add one, with the columns {listed(schema.required)}."
            findings.mistake(place, None, f"it has no {wanted}. {remedy}")
    return chosen


def _renaming(name: str, absent: Iterable[str], suffix: str) -> str:
    text = name.rsplit(".", 1)[0] if suffix else name
    bare = stem(text)
    words = {_TABLE_OF.get(stem(word)) for word in re.findall(r"[^\W\d_]+", text)}
    for table in absent:
        meant = table == "rules" and bare in ("constraint", "preference", "wishe")
        if (
            meant
            or stem(table) in words
            or bare.startswith(stem(table))
            or bare.endswith(stem(table))
            or get_close_matches(bare, [stem(table)], 1, 0.7)
        ):
            # Renamed, a list of when people can teach would say when they cannot.
            if table == "unavailable" and "availab" in bare and "unavailab" not in bare:
                return f' A table "{table}{suffix}" would list the times that cannot be used.'
            return f' If it is the {table} table, save it as "{table}{suffix}".'
    return ""
