"""Reading the tables of a folder, of a workbook or in memory."""

from collections.abc import Container, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from islands.errors import InputError, did_you_mean
from islands.formats.tables.books.sheet import Sheet
from islands.formats.tables.books.workbook import Workbook
from islands.formats.tables.cells.findings import Findings, listed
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
from islands.formats.tables.cells.values import split_list
from islands.formats.tables.layout.comments import drop_comments
from islands.formats.tables.layout.contents import Evidence
from islands.formats.tables.layout.delimited import UnreadableError, delimited_sheet
from islands.formats.tables.layout.file_names import (
    PARQUET,
    choose_tables,
    file_stems,
    names_a_table,
    table_stems,
)
from islands.formats.tables.layout.frames import frame_sheet, parquet_sheet
from islands.formats.tables.layout.header import Header, find_header, likeness
from islands.formats.tables.layout.matrix import unfold_matrix
from islands.formats.tables.layout.records import build_table
from islands.formats.tables.layout.totals import drop_totals, without_totals
from islands.formats.text.decoding import decode, read_bytes, read_text

CHOICES_SHEET = "drop-down lists"  # hidden in the workbooks that we write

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
    """Those that have one of our names."""
    ours = {stem(schema.name) for schema in PROBLEM_TABLES}
    return [name for name, its in file_stems(folder).items() if its in ours]


def read_problem_tables(
    source: Path | Mapping[str, Any], findings: Findings, columns: Mapping[str, str]
) -> dict[Schema, Table]:
    """Every table of a problem; empty if it is not there. A mapping has them by name."""
    schemas = _with_headings(columns)
    if isinstance(source, Path):
        sheets = (_folder_sheets if source.is_dir() else _book_sheets)(source, schemas, findings)
    else:
        sheets = _frame_sheets(source, schemas, findings)
    findings.tables |= {sheet.place: schema.name for schema, sheet in sheets.items()}
    tables = {s: Table.empty(s.name, s, findings, whole=s not in REQUIRED_TABLES) for s in schemas}
    for schema in schemas:
        if schema.named and schema not in sheets:
            findings.warning(
                str(findings.path), None, f"it has no {schema.name} table for --column."
            )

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
    evidence = Evidence(headers)
    for schema, header in headers.items():
        try:
            if schema == ENROLMENTS and header.foreign:
                header = unfold_matrix(header, Names("event", evidence.events, ""), findings)
            tables[schema] = table = build_table(header, findings, guess, evidence=evidence)
            if schema == EVENTS:
                offered = table.text("event") + table.text("section_of")
                offered += [
                    code for cell in table.text("also") if cell for code in split_list(cell)
                ]
                evidence.events = dict.fromkeys(filter(None, offered))
        except UnreadableError as error:
            give_up(schema, error)
    return drop_totals(drop_comments(tables))


def read_table(
    path: str | Path,
    schema: Schema,
    findings: Findings,
    known: Container[str] = (),
    quiet: bool = True,
) -> Table:
    """One table from a CSV file or a workbook. Unless `quiet`, unread columns are named.

    A cell that is one of the `known` names is that name, even if it is "#N/A" or "Total".
    """
    path = Path(path)
    refuse_other_spreadsheets(path)
    if is_workbook(path):
        sheet = _likeliest_sheet(path, schema, findings)
    else:
        sheet = delimited_sheet(path.name, read_text(path, findings.notify), schema)
    table = build_table(find_header(sheet, schema), findings, guess=False, quiet=quiet, known=known)
    return without_totals(table, in_use=lambda record: True)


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
    stems = table_stems({title: title for title in book.titles if title != CHOICES_SHEET})
    chosen = choose_tables(path, stems, schemas, "", findings)
    return {schema: book.sheet(title) for schema, title in chosen.items()}


def _folder_sheets(folder: Path, schemas: list[Schema], findings: Findings) -> dict[Schema, Sheet]:
    stems = file_stems(folder)
    if not names_a_table(stems.values()):
        problems = [
            name
            for name in stems
            if name.lower().endswith((".tim", ".ctt", ".xml", *_WORKBOOKS))
            or (folder / name / "events.csv").is_file()
        ]
        remedy = '"islands init DIR" writes an example to edit.'
        if problems:
            remedy = f"To read a problem inside it, name that: {folder / problems[0]}"
        elif others := [name for name in stems if stems[name]]:
            remedy = f"If they are among {listed(others, 10)}, rename them so. {remedy}"
        raise InputError(f"{folder} has no events.csv, rooms.csv or enrolments.csv. {remedy}")
    chosen = choose_tables(folder, stems, schemas, ".csv", findings)
    plain = [name for name in chosen.values() if not name.lower().endswith(PARQUET)]
    texts = decode({name: read_bytes(folder / name) for name in plain}, findings.notify)
    return {
        schema: delimited_sheet(name, texts[name], schema)
        if name in texts
        else parquet_sheet(folder / name, schema)
        for schema, name in chosen.items()
    }


def _frame_sheets(
    frames: Mapping[str, Any], schemas: list[Schema], findings: Findings
) -> dict[Schema, Sheet]:
    sheets = {}
    for schema in schemas:
        frame = frames.get(schema.name)
        is_required = schema in REQUIRED_TABLES
        if frame is None and is_required:
            findings.tables[schema.name] = schema.name
            remedy = f"Give it, with the columns {listed(schema.required)}."
            findings.mistake(schema.name, None, f"the table is missing. {remedy}")
        elif frame is not None and (is_required or not isinstance(frame, list | tuple) or frame):
            sheets[schema] = frame_sheet(frame, schema)
    return sheets
