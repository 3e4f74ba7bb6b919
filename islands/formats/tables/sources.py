"""Finding the tables among a folder's files or a workbook's sheets."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path

from islands.errors import InputError, did_you_mean
from islands.formats.tables.delimited import UnreadableError, delimited_sheet
from islands.formats.tables.findings import Findings, listed, quoted
from islands.formats.tables.schema import PROBLEM_TABLES, REQUIRED_TABLES, Schema, stem
from islands.formats.tables.table import HEADER_WITHIN, Sheet, Table, build_table, likeness
from islands.formats.text import decode, read_bytes, read_text

_TEXT_SUFFIXES = re.compile(r"(\. *(csv|tsv|tab|txt) *)+$", re.IGNORECASE)
_BY_STEM = {stem(schema.name): schema for schema in PROBLEM_TABLES}
_OTHER_SPREADSHEETS = {".xls", ".xlsb", ".ods", ".numbers"}


def is_workbook(path: Path) -> bool:
    return path.suffix.lower().strip() in {".xlsx", ".xlsm"}


def is_delimited(path: Path) -> bool:
    return path.suffix.lower().strip() in {".csv", ".tsv"}


def refuse_other_spreadsheets(path: Path) -> None:
    if path.suffix.lower() in _OTHER_SPREADSHEETS:
        raise InputError(f"{path}: {path.suffix} files cannot be read. Save it as .xlsx.")


def holds_tables(folder: Path) -> bool:
    return folder.is_dir() and bool(table_files(folder))


def table_files(folder: Path) -> list[str]:
    return [name for name in _visible_names(folder) if _schema_of_file(name)]


def read_problem_tables(
    path: Path, findings: Findings, columns: Mapping[str, str]
) -> dict[Schema, Table]:
    """Every table of a problem; empty if it is not there."""
    sheets = _folder_sheets(path, findings) if path.is_dir() else _book_sheets(path, findings)
    tables = {}
    for schema in PROBLEM_TABLES:
        table = Table.empty(schema.name, schema, findings, whole=schema not in REQUIRED_TABLES)
        if schema in sheets:
            try:
                named = {
                    k.split(".")[1]: v for k, v in columns.items() if k.startswith(schema.name)
                }
                table = build_table(sheets[schema], replace(schema, named=named), findings)
            except UnreadableError as error:  # the other tables can still be checked
                findings.mistake(sheets[schema].place, error.row, error.message)
                table = Table.empty(sheets[schema].place, schema, findings, whole=False)
        tables[schema] = table
    return tables


def read_table(path: str | Path, schema: Schema, findings: Findings) -> Table:
    """One table from a CSV file or a workbook. Further columns and sheets are passed over."""
    path = Path(path)
    refuse_other_spreadsheets(path)
    if is_workbook(path):
        sheet = _likeliest_sheet(path, schema, findings)
    else:
        sheet = delimited_sheet(path.name, read_text(path, findings.notify), schema)
    return build_table(sheet, schema, findings, quiet=True)


def has_sheet(path: Path, schema: Schema) -> bool:
    from islands.formats.tables.workbook import Workbook

    return stem(schema.name) in map(stem, Workbook(path, Findings(path)).titles)


def _likeliest_sheet(path: Path, schema: Schema, findings: Findings) -> Sheet:
    from islands.formats.tables.workbook import Workbook  # openpyxl is slow to import

    book = Workbook(path, findings)

    def fit(title: str) -> tuple[int, ...]:
        top = islice(book.sheet(title).rows, HEADER_WITHIN)
        return max((likeness(cells, schema) for _, cells in top), default=())

    named = [title for title in book.titles if stem(title) == stem(schema.name)]
    return book.sheet(named[0] if named else max(book.titles, key=fit))


def _book_sheets(path: Path, findings: Findings) -> dict[Schema, Sheet]:
    from islands.formats.tables.workbook import Workbook

    book = Workbook(path, findings)
    schemas = {title: _BY_STEM.get(stem(title)) for title in book.titles}
    chosen = _choose(path, schemas, "sheet", "", findings)
    return {schema: book.sheet(title) for schema, title in chosen.items()}


def _folder_sheets(folder: Path, findings: Findings) -> dict[Schema, Sheet]:
    schemas = {name: _schema_of_file(name) for name in _visible_names(folder)}
    if not any(schemas.values()):
        problems = [
            name
            for name in schemas
            if name.lower().endswith((".tim", ".xlsx")) or (folder / name / "events.csv").is_file()
        ]
        remedy = '"islands init DIR" writes an example to edit.'
        if problems:
            remedy = f"To read a problem inside it, name that: {folder / problems[0]}"
        raise InputError(f"{folder} has no events.csv, rooms.csv or enrolments.csv. {remedy}")
    chosen = _choose(folder, schemas, "file", ".csv", findings)
    texts = decode({name: read_bytes(folder / name) for name in chosen.values()}, findings.notify)
    return {schema: delimited_sheet(name, texts[name], schema) for schema, name in chosen.items()}


def _visible_names(folder: Path) -> list[str]:
    """Without what spreadsheets and file managers leave behind."""
    try:
        names = sorted(path.name for path in folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder} cannot be opened: {error.strerror}.") from None
    return [name for name in names if not re.match(r"\.|~\$|(?i:thumbs\.db|desktop\.ini)$", name)]


def _schema_of_file(name: str) -> Schema | None:
    bare = _TEXT_SUFFIXES.sub("", name)
    return _BY_STEM.get(stem(bare)) if bare != name else None


def _choose(
    path: Path, schemas: dict[str, Schema | None], unit: str, suffix: str, findings: Findings
) -> dict[Schema, str]:
    """The name that holds each table. "events (1).csv" serves only if there is no "events.csv"."""
    chosen = {}
    for schema in PROBLEM_TABLES:
        names = [name for name in schemas if schemas[name] is schema]
        names = [name for name in names if not re.search(r"[(\[]", name)] or names
        if names:
            chosen[schema] = names[0]
        if len(names) > 1:
            message = f"{listed(names)} each hold the {schema.name} table. Keep one."
            findings.mistake(str(path), None, message)
    unread = [name for name in schemas if name not in chosen.values()]
    absent = [schema.name for schema in PROBLEM_TABLES if schema not in chosen]
    for name in unread:
        message = f"{quoted(name)} is not read.{_renaming(name, absent, suffix)}"
        findings.warning(str(path), None, message)
    for schema in REQUIRED_TABLES:
        if schema not in chosen:
            message = f"it has no {unit} called {schema.name}{suffix}. Add one, with the columns "
            findings.mistake(str(path), None, f"{message}{listed(schema.required)}.")
    return chosen


def _renaming(name: str, absent: Iterable[str], suffix: str) -> str:
    bare = name.rsplit(".", 1)[0] if suffix else name
    for table in absent:
        if stem(table) in stem(bare) or did_you_mean(bare, [table]):
            return f' If it is the {table} table, save it as "{table}{suffix}".'
    return ""
