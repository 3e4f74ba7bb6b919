"""A CSV file's rows, whichever character separates its cells."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from islands.errors import InputError
from islands.formats.tables.books.sheet import HEADER_WITHIN, Row, Sheet
from islands.formats.tables.cells.escaping import clean, unescape
from islands.formats.tables.cells.schema import Schema
from islands.formats.tables.cells.table import check_rows
from islands.formats.tables.layout.header import likeness

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_PROTECTED_DIGITS = re.compile(r'="([0-9]+)"')  # how some exports keep leading zeros in Excel
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_EMPTY_LINE = re.compile(r"\n(?:[,;|]|[^\S\n])*(?=\n)")
_BLOCK = re.compile(r"(?s:.{1,100000})[^\n]*\n?")  # of whole lines
_SAMPLE_CHARACTERS = 100_000
_OPEN_QUOTE = 'a double quote (") opens a cell and does not close it. Close it, or remove it.'


class UnreadableError(InputError):
    """From this row on, a file's cells cannot be told apart."""

    def __init__(self, place: str, row: int, message: str) -> None:
        super().__init__(f"{place}, row {row}: {message}")
        self.row, self.message = row, message


def delimited_sheet(place: str, text: str, schema: Schema) -> Sheet:
    if text.startswith("```"):  # copied from a Markdown page, fence and all
        text = _FENCE.sub("", text)
    if declared := _DECLARATION.match(text):
        text = text[declared.end() - 1 :]
    # Counting lines is far quicker than reading millions of rows, but a quoted cell may span some.
    if (lines := text.count("\n")) > schema.most_rows and '"' not in text:
        empty = sum(1 for _ in _EMPTY_LINE.finditer(text))
        check_rows(place, lines - empty - HEADER_WITHIN, schema)

    def fit(delimiter: str) -> tuple[tuple[int, ...], int]:
        # Where no heading is known, the first row's cells still show the delimiter.
        rows = []
        with suppress(csv.Error):
            sample = _reader(text[:_SAMPLE_CHARACTERS], delimiter)
            for cells in islice(filter(any, sample), HEADER_WITHIN):
                rows.append(cells)
        header = max(rows, key=lambda cells: likeness(cells, schema), default=[])
        return likeness(header, schema), len(header)

    delimiter = max(_DELIMITERS, key=fit)
    return Sheet(place, _rows(place, text, delimiter), _text_of, delimiter)


def _reader(text: str, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    # A block at a time, since `StringIO` takes four bytes for each character.
    lines = chain.from_iterable(io.StringIO(block[0]) for block in _BLOCK.finditer(text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _rows(place: str, text: str, delimiter: str) -> Iterator[Row]:
    # A space after a closing quote is harmless, but a quote left open swallows the rows below.
    # So where the quoting is not strictly right, no cell may span lines.
    suspect = '"' in text and not _well_quoted(text, delimiter)
    row = 0
    try:
        for row, cells in enumerate(_reader(text, delimiter), 1):
            if suspect and "\n" in "".join(cells):
                raise UnreadableError(place, row, _OPEN_QUOTE)
            if cells and (cells[0][:1].isalnum() or clean("".join(cells))):
                yield row, cells
    except csv.Error:
        too_long = f"a cell is longer than the limit of {csv.field_size_limit():,} characters."
        remedy = 'Shorten it, or close the double quote (") that opens it.'
        raise UnreadableError(place, row + 1, f"{too_long} {remedy}") from None


def _well_quoted(text: str, delimiter: str) -> bool:
    padding = re.compile(f'" +(?=[{re.escape(delimiter)}\n]|$)')
    try:
        for _ in _reader(padding.sub('"', text), delimiter, strict=True):
            pass
    except csv.Error:
        return False
    return True


def _text_of(cell: str) -> str:
    if cell.isascii() and cell.isalnum():
        return cell
    text = clean(cell)
    protected = text.startswith('="') and _PROTECTED_DIGITS.fullmatch(text)
    return protected[1] if protected else unescape(text)
