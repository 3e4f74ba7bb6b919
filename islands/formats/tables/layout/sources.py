"""Finding the tables among a folder's files or a workbook's sheets."""

import re
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from islands.errors import InputError, did_you_mean
from islands.formats.tables.books.sheet import Sheet
from islands.formats.tables.books.workbook import Workbook
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.schema import (
    ENROLMENTS,
    EVENTS,
    PROBLEM_TABLES,
    REQUIRED_TABLES,
    RULES,
    Schema,
    stem,
)
from islands.formats.tables.cells.table import Table
from islands.formats.tables.layout.delimited import UnreadableError, delimited_sheet
from islands.formats.tables.layout.headings import Header, find_header, likeness
from islands.formats.tables.layout.matrix import unfold_matrix
from islands.formats.tables.layout.records import build_table
from islands.formats.tables.layout.totals import drop_totals, without_totals
from islands.formats.tables.layout.usual_headings import TABLE_NAMES
from islands.formats.text.decoding import decode, read_bytes, read_text

_TEXT_SUFFIXES = re.compile(r"(\. *(csv|tsv|tab|txt) *)+$", re.IGNORECASE)
_STEMS = {stem(schema.name) for schema in PROBLEM_TABLES}
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_OTHER_SPREADSHEETS = {".xlsb", ".numbers", ".fods"}


def is_workbook(path: Path) -> bool:
    return path.suffix.lower().strip() in _WORKBOOKS


def is_delimited(path: Path) -> bool:
    return path.suffix.lower().strip() in {".csv", ".tsv"}


def refuse_other_spreadsheets(path: Path) -> None:
    if path.suffix.lower() in _OTHER_SPREADSHEETS:
        raise InputError(f"{path}: {path.suffix} files cannot be read. Save it as .xlsx.")


def holds_tables(folder: Path) -> bool:
    return folder.is_dir() and bool(table_files(folder))


def table_files(folder: Path) -> list[str]:
    return [name for name in _visible_names(folder) if _stem_of_file(name) in _STEMS]


def read_problem_tables(
    path: Path, findings: Findings, columns: Mapping[str, str]
) -> dict[Schema, Table]:
    """Every table of a problem; empty if it is not there."""
    schemas = _with_headings(columns)
    sheets = (_folder_sheets if path.is_dir() else _book_sheets)(path, schemas, findings)
    tables = {s: Table.empty(s.name, s, findings, whole=s not in REQUIRED_TABLES) for s in schemas}
    for schema in schemas:
        if schema.named and schema not in sheets:
            findings.warning(str(path), None, f"it has no {schema.name} table for --column.")

    def give_up(schema: Schema, error: UnreadableError) -> None:
        """On one table; the others can still be checked."""
        findings.mistake(sheets[schema].place, error.row, error.message)
        tables[schema] = Table.empty(sheets[schema].place, schema, findings, whole=False)

    headers: dict[Schema, Header] = {}
    for schema, sheet in sheets.items():
        try:
            headers[schema] = find_header(sheet, schema)
        except UnreadableError as error:
            give_up(schema, error)
    # Tables that use our names for the main columns are taken to use them throughout, so that
    # a column kept for other purposes never changes what a stored problem means.
    guess = RULES in headers or any(header.foreign for header in headers.values())
    for schema, header in headers.items():
        try:
            if schema == ENROLMENTS and header.foreign:
                offered = tables[EVENTS].text("event") + tables[EVENTS].text("section_of")
                events = Names("event", dict.fromkeys(filter(None, offered)), "")
                header = unfold_matrix(header, events, findings)
            tables[schema] = build_table(header, findings, guess)
        except UnreadableError as error:
            give_up(schema, error)
    return drop_totals(tables)


def read_table(
    path: str | Path,
    schema: Schema,
    findings: Findings,
    known: Container[str] = (),
    quiet: bool = True,
) -> Table:
    """One table from a CSV file or a workbook. Other sheets are passed over.

    So are other columns, if `quiet`.
    A cell that is one of the `known` names is that name, even if it is "#N/A" or "Total".
    """
    path = Path(path)
    refuse_other_spreadsheets(path)
    if is_workbook(path):
        sheet = _likeliest_sheet(path, schema, findings)
    else:
        sheet = delimited_sheet(path.name, read_text(path, findings.notify), schema)
    table = build_table(find_header(sheet, schema), findings, guess=False, quiet=quiet)
    return without_totals(replace(table, known=known), in_use=lambda record: True)


def has_sheet(path: Path, schema: Schema) -> bool:
    return stem(schema.name) in map(stem, Workbook(path, Findings(path)).titles)


def _with_headings(columns: Mapping[str, str]) -> list[Schema]:
    known = {f"{s.name}.{column}": (s, column) for s in PROBLEM_TABLES for column in s.columns}
    by_stem = {tuple(map(stem, key.split("."))): found for key, found in known.items()}
    named: dict[Schema, dict[str, str]] = {schema: {} for schema in PROBLEM_TABLES}
    for key, heading in columns.items():
        if not (found := by_stem.get(tuple(map(stem, key.split("."))))):
            advice = did_you_mean(key, known) or ' Write TABLE.COLUMN, as in "enrolments.student".'
            raise InputError(f"--column {key}: there is no such column.{advice}")
        named[found[0]][found[1]] = heading.strip()
    return [replace(schema, named=headings) for schema, headings in named.items()]


def _likeliest_sheet(path: Path, schema: Schema, findings: Findings) -> Sheet:
    book = Workbook(path, findings)
    titles = [title for title in book.titles if stem(title) == stem(schema.name)]
    if not titles:
        unheard = Workbook(path, Findings(path))  # sheets that are passed over give no warning

        def fit(title: str) -> tuple[int, ...]:
            return likeness(find_header(unheard.sheet(title), schema).cells, schema)

        titles = [max(book.titles, key=fit)]
    return book.sheet(titles[0])


def _book_sheets(path: Path, schemas: list[Schema], findings: Findings) -> dict[Schema, Sheet]:
    book = Workbook(path, findings)
    chosen = _choose(path, {title: stem(title) for title in book.titles}, schemas, "", findings)
    return {schema: book.sheet(title) for schema, title in chosen.items()}


def _folder_sheets(folder: Path, schemas: list[Schema], findings: Findings) -> dict[Schema, Sheet]:
    stems = {name: _stem_of_file(name) for name in _visible_names(folder)}
    if _STEMS.union(*TABLE_NAMES.values()).isdisjoint(stems.values()):
        problems = [
            name
            for name in stems
            if name.lower().endswith((".tim", ".ctt", ".xml", *_WORKBOOKS))
            or (folder / name / "events.csv").is_file()
        ]
        remedy = '"islands init DIR" writes an example to edit.'
        if problems:
            remedy = f"To read a problem inside it, name that: {folder / problems[0]}"
        raise InputError(f"{folder} has no events.csv, rooms.csv or enrolments.csv. {remedy}")
    chosen = _choose(folder, stems, schemas, ".csv", findings)
    texts = decode({name: read_bytes(folder / name) for name in chosen.values()}, findings.notify)
    return {schema: delimited_sheet(name, texts[name], schema) for schema, name in chosen.items()}


def _visible_names(folder: Path) -> list[str]:
    """Without what spreadsheets and file managers leave behind."""
    try:
        names = sorted(path.name for path in folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder} cannot be opened: {error.strerror}.") from None
    return [name for name in names if not re.match(r"\.|~\$|(?i:thumbs\.db|desktop\.ini)$", name)]


def _stem_of_file(name: str) -> str:
    bare = _TEXT_SUFFIXES.sub("", name)
    return stem(bare) if bare != name else ""


def _choose(
    path: Path, stems: dict[str, str], schemas: list[Schema], suffix: str, findings: Findings
) -> dict[Schema, str]:
    """The name that holds each table. "events (1).csv" serves only if there is no "events.csv"."""
    chosen, place = {}, str(path)
    for schema in schemas:
        ours = [name for name in stems if stems[name] == stem(schema.name)]
        names = ours or [name for name in stems if stems[name] in TABLE_NAMES.get(schema.name, ())]
        names = [name for name in names if not re.search(r"[(\[]", name)] or names
        if names:
            chosen[schema] = names[0]
        if len(names) > 1:
            message = f"{listed(names)} each hold the {schema.name} table. Keep one."
            findings.mistake(place, None, message)
        elif names and not ours:
            findings.warning(place, None, f"took {quoted(names[0])} for the {schema.name} table.")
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
    bare = stem(name.rsplit(".", 1)[0] if suffix else name)
    for table in absent:
        meant = table == "rules" and bare in ("constraint", "preference", "wishe")
        if (
            meant
            or bare.startswith(stem(table))
            or bare.endswith(stem(table))
            or get_close_matches(bare, [stem(table)], 1, 0.7)
        ):
            return f' If it is the {table} table, save it as "{table}{suffix}".'
    return ""
