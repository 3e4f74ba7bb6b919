"""OpenDocument spreadsheets, through odfdo."""

import re
from collections.abc import Iterator
from io import BytesIO

from odfdo import Document, Element

from islands.formats.tables.books.grid import Grid, GridRow
from islands.formats.tables.cells.values import UNCALCULATED, format_time

_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14
_STRUCK = (
    "//style:style[style:text-properties[@style:text-line-through-style != 'none']]/@style:name"
)
_DURATION = re.compile(r"PT([0-9]+)H([0-9]+)M([0-9.]+)S")
_PADDED = re.compile(r"0[0-9]+|[0-9]+[.,][1-9]0")


class OdsBook:
    def __init__(self, content: bytes) -> None:
        document = Document(BytesIO(content))
        self._tables = {str(table.name): table for table in document.body.tables}
        self.hidden = {
            name: not document.get_table_displayed(table) for name, table in self._tables.items()
        }
        self._struck = set(map(str, document.content.xpath(_STRUCK)))

    def grid(self, title: str) -> Grid:
        table, hidden, at = self._tables[title], set[int](), 0
        for column in table.get_elements("descendant::table:table-column"):
            count = min(_count(column, "columns-repeated"), _MOST_COLUMNS)
            if _is_hidden(column):
                hidden.update(range(at, at + count))
            at += count
        merged: list[tuple[int, int, int]] = []
        rows = list(self._rows(table, merged))
        return Grid(iter(rows), merged, hidden)

    def _rows(self, table: Element, merged: list[tuple[int, int, int]]) -> Iterator[GridRow]:
        """Equal neighbours are stored once, with a count; a million empty rows end most sheets."""
        number = 1
        for row in table.get_elements("descendant::table:table-row"):
            texts: list[str] = []
            column, struck, scientific = 0, False, []
            for cell in row.children:
                count = min(_count(cell, "columns-repeated"), _MOST_COLUMNS)
                shown = "\n".join(line.inner_text for line in cell.get_elements("text:p"))
                if cell.tag == "table:table-cell" and (text := _text(cell, shown)):
                    texts += [""] * (column - len(texts)) + [text] * count
                    struck |= cell.get_attribute_string("table:style-name") in self._struck
                    if text != shown and re.search("[0-9]E[+-]", shown):
                        scientific.append(text)
                    merged.append((column, number, number + _count(cell, "rows-spanned") - 1))
                column += count
            count = min(_count(row, "rows-repeated"), _MOST_ROWS)
            for repeat in range(count if texts else 0):
                yield GridRow(number + repeat, list(texts), _is_hidden(row), struck, scientific)
            number += count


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
    if kind in ("float", "percentage", "currency"):
        text = f"{float(office('value')):.15g}"
        # Zeros are part of an identifier: 7 shown as 007, or 1.1 as 1.10.
        padded = shown.replace(",", ".")
        return padded if _PADDED.fullmatch(shown) and float(padded) == float(text) else text
    if kind == "date":
        return office("date-value").replace("T", " ").removesuffix(" 00:00:00")
    if kind == "time" and (time := _DURATION.fullmatch(office("time-value"))):
        return format_time(round(60 * int(time[1]) + int(time[2]) + float(time[3]) / 60))
    if kind == "boolean":
        return office("boolean-value").upper()
    if not kind and not cell.children and cell.get_attribute_string("table:formula"):
        return UNCALCULATED
    return shown or office("string-value")
