"""OpenDocument spreadsheets, through odfdo."""

import re
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO

from odfdo import Document, Element

from islands.formats.tables.books.grid import Grid, GridRow, Span
from islands.formats.tables.books.numbers import iso_text
from islands.formats.tables.cells.values import UNCALCULATED

_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14
_STRIKE = "|".join(f"style:text-properties/@style:text-line-through-{x}" for x in ("style", "type"))
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_PADDED = re.compile(r"0[0-9]+|[0-9]+[.,][1-9]0")
_NUMBERS = "float", "percentage", "currency"


class OdsBook:
    def __init__(self, content: bytes) -> None:
        document = Document(BytesIO(content))
        self._tables = {str(table.name): table for table in document.body.tables}
        self.hidden = {
            name: not document.get_table_displayed(table) for name, table in self._tables.items()
        }
        self._struck = _struck_styles(document)

    def grid(self, title: str) -> Grid:
        table, hidden, struck, at = self._tables[title], set[int](), set[int](), 0
        for column in table.get_elements("descendant::table:table-column"):
            count = min(_count(column, "columns-repeated"), _MOST_COLUMNS)
            if _is_hidden(column):
                hidden.update(range(at, at + count))
            if column.get_attribute_string("table:default-cell-style-name") in self._struck:
                struck.update(range(at, at + count))
            at += count
        merged: list[Span] = []
        rows = list(self._rows(table, merged, struck))
        return Grid(iter(rows), merged, hidden)

    def _rows(self, table: Element, merged: list[Span], struck: set[int]) -> Iterator[GridRow]:
        """Equal neighbours are stored once, with a count; a million empty rows end most sheets."""
        number = 1
        for row in table.get_elements("descendant::table:table-row"):
            read, column = GridRow(number, [], _is_hidden(row)), 0
            usual = row.get_attribute_string("table:default-cell-style-name")
            for cell in row.children:
                columns = range(
                    column, column + min(_count(cell, "columns-repeated"), _MOST_COLUMNS)
                )
                if cell.tag == "table:table-cell" and (text := self._read(cell, read, columns)):
                    read.texts += [""] * (column - len(read.texts)) + [text] * len(columns)
                    style = cell.get_attribute_string("table:style-name") or usual
                    read.struck |= (
                        style in self._struck if style else not struck.isdisjoint(columns)
                    )
                    down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                    if down * across > 1:
                        merged.append(Span(number, number + down - 1, column, column + across - 1))
                column = columns.stop
            count = min(_count(row, "rows-repeated"), _MOST_ROWS)
            for repeat in range(count if read.texts or read.placeholders else 0):
                yield replace(read, number=number + repeat, texts=list(read.texts))
            number += count

    def _read(self, cell: Element, row: GridRow, columns: range) -> str:
        lines = cell.get_elements("text:p")
        shown = "\n".join(self._visible(line, row) for line in lines)
        text = _text(cell, shown)
        if not lines and text in ("", "0") and cell.get_attribute_string("table:formula"):
            row.placeholders += columns  # a spreadsheet would have stored what it shows
        elif lines and text != shown and cell.get_attribute_string("office:value-type") in _NUMBERS:
            if re.search("[0-9]E[+-]", shown):
                row.scientific.append(text)
            else:
                row.shown |= dict.fromkeys(columns, shown)
        return text

    def _visible(self, element: Element, row: GridRow) -> str:
        """odfdo's own text of a link includes its address."""
        if element.tag in _SPACES:
            return _SPACES[element.tag] * min(int(element.get_attribute_string("text:c") or 1), 99)
        text = (element.text or "") + "".join(
            self._visible(child, row) + (child.tail or "") for child in element.children
        )
        if element.get_attribute_string("text:style-name") in self._struck and text.strip():
            row.struck = True
        return text


def _struck_styles(document: Document) -> set[str]:
    """Those that strike text through, or inherit that."""
    own, parents = {}, {}
    for part in document.styles, document.content:
        for style in part.get_elements("//style:style"):
            name = style.get_attribute_string("style:name")
            parents[name] = style.get_attribute_string("style:parent-style-name")
            if strike := style.xpath(_STRIKE):
                own[name] = "none" not in map(str, strike)
    while heirs := {n: own[p] for n, p in parents.items() if p in own and n not in own}:
        own |= heirs
    return {name for name, is_struck in own.items() if is_struck}


def _count(element: Element, what: str) -> int:
    return int(element.get_attribute_string(f"table:number-{what}") or 1)


def _is_hidden(element: Element) -> bool:
    return element.get_attribute_string("table:visibility") in ("collapse", "filter")


def _text(cell: Element, shown: str) -> str:
    def office(name: str) -> str:
        return cell.get_attribute_string(f"office:{name}") or ""

    kind = office("value-type")
    if shown.startswith(("#", "Err:")) and cell.get_attribute_string("table:formula"):
        return "#VALUE!" if shown.startswith("Err:") else shown
    if kind in _NUMBERS:
        text = f"{float(office('value')):.15g}"
        # Zeros are part of an identifier: 7 shown as 007, or 1.1 as 1.10.
        padded = shown.replace(",", ".")
        return padded if _PADDED.fullmatch(shown) and float(padded) == float(text) else text
    if kind in ("date", "time"):
        return iso_text(office(f"{kind}-value")) or shown
    if kind == "boolean":
        return office("boolean-value").upper()
    if not kind and not cell.children and cell.get_attribute_string("table:formula"):
        return UNCALCULATED
    return shown or office("string-value")
