"""Excel 97-2003 workbooks, through xlrd."""

import struct
from collections.abc import Iterator
from io import StringIO

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from xlrd.compdoc import CompDoc

from islands.formats.tables.books.grid import Grid, GridRow, Span
from islands.formats.tables.books.numbers import BUILT_IN, add_number, add_text

_BEGINNING, _FORMULA = 0x0809, 0x0006  # kinds of record
_WORKSHEET = b"\x10\x00"  # what a beginning is of


class XlsBook:
    def __init__(self, content: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
        )
        self.hidden = {sheet.name: bool(sheet.visibility) for sheet in self._book.sheets()}
        self._formulas = set(_unfinished_formulas(content))

    def grid(self, title: str) -> Grid:
        sheet = self._book.sheet_by_name(title)
        merged = [
            Span(top + 1, end, left, right - 1) for top, end, left, right in sheet.merged_cells
        ]
        hidden = {column for column, info in sheet.colinfo_map.items() if info.hidden}
        return Grid(self._rows(sheet), merged, hidden)

    def _rows(self, sheet: xlrd.sheet.Sheet) -> Iterator[GridRow]:
        for index in range(sheet.nrows):
            hidden = index in sheet.rowinfo_map and bool(sheet.rowinfo_map[index].hidden)
            row = GridRow(index + 1, [], hidden)
            for column, cell in enumerate(sheet.row(index)):
                row.texts.append(text := self._read(cell, row, column))
                runs = sheet.rich_text_runlist_map.get((index, column), ())
                fonts = [self._book.xf_list[cell.xf_index].font_index, *(font for _, font in runs)]
                row.struck |= bool(text) and any(self._book.font_list[f].struck_out for f in fonts)
                if not cell.value and (sheet.number, index, column) in self._formulas:
                    row.placeholders.append(column)
            yield row

    def _read(self, cell: xlrd.sheet.Cell, row: GridRow, column: int) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[int(cell.value)])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        key = self._book.xf_list[cell.xf_index].format_key
        number_format = self._book.format_map[key].format_str or BUILT_IN.get(key, "")
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return add_text(row, column, str(cell.value), number_format) if cell.value else ""
        epoch = MAC_EPOCH if self._book.datemode else WINDOWS_EPOCH
        return add_number(row, column, repr(cell.value), number_format, epoch)


def _unfinished_formulas(content: bytes) -> Iterator[tuple[int, int, int]]:
    """The sheet, row and column of each formula, unless a spreadsheet has saved the file.

    xlrd gives only results. A spreadsheet calculates them and writes the document's summary;
    libraries that cannot calculate write none.
    """
    document = CompDoc(content, logfile=StringIO())
    if any(entry.name == "\x05SummaryInformation" for entry in document.dirlist):
        return
    records, at, sheet = document.get_named_stream("Workbook") or b"", 0, -1
    while at + 8 <= len(records):
        kind, length, row, column = struct.unpack_from("<4H", records, at)
        if kind == _BEGINNING and records[at + 6 : at + 8] == _WORKSHEET:
            sheet += 1
        elif kind == _FORMULA:
            yield sheet, row, column
        at += 4 + length
