"""Excel 97-2003 workbooks, through xlrd."""

from collections.abc import Iterator
from io import StringIO

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from islands.formats.tables.books.grid import Grid, GridRow
from islands.formats.tables.books.numbers import is_scientific, number_text


class XlsBook:
    def __init__(self, content: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
        )
        self.hidden = {sheet.name: bool(sheet.visibility) for sheet in self._book.sheets()}

    def grid(self, title: str) -> Grid:
        sheet = self._book.sheet_by_name(title)
        merged = [(column, first + 1, end) for first, end, column, _ in sheet.merged_cells]
        hidden = {column for column, info in sheet.colinfo_map.items() if info.hidden}
        return Grid(self._rows(sheet), merged, hidden)

    def _rows(self, sheet: xlrd.sheet.Sheet) -> Iterator[GridRow]:
        for index in range(sheet.nrows):
            texts, struck, scientific = [], False, []
            for cell in sheet.row(index):
                style = self._book.xf_list[cell.xf_index]
                number_format = self._book.format_map[style.format_key].format_str or ""
                texts.append(text := self._shown(cell, number_format))
                struck |= bool(text and self._book.font_list[style.font_index].struck_out)
                if cell.ctype == xlrd.XL_CELL_NUMBER and is_scientific(number_format):
                    scientific.append(text)
            hidden = index in sheet.rowinfo_map and bool(sheet.rowinfo_map[index].hidden)
            yield GridRow(index + 1, texts, hidden, struck, scientific)

    def _shown(self, cell: xlrd.sheet.Cell, number_format: str) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[int(cell.value)])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return str(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and not number_format:  # one of a locale's own
            number_format = "yyyy-mm-dd"
        epoch = MAC_EPOCH if self._book.datemode else WINDOWS_EPOCH
        return number_text(repr(cell.value), number_format, epoch)
