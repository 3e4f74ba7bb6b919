"""The report's tables as plain text and Markdown."""

import re
from collections.abc import Callable, Sequence

from rich.cells import cell_len

from islands.experiments.report.table import Table, printable

_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]<>|~&$]|(?<![^\W_])_|_(?![^\W_])")


def as_plain(tables: Sequence[Table]) -> str:
    """Columns are as wide as they need to be: a cut or folded figure is worse than a long line."""
    blocks = []
    for table in tables:
        shows_winners = table.kind == "results" and bool(table.strong)
        head, *body = _aligned(table, _cells(table, str, "> {}" if shows_winners else "{}"))
        rule = ["-" * cell_len(cell) for cell in head]
        lines = ["  ".join(row).rstrip() for row in (head, rule, *body)]
        notes = list(map(printable, table.notes))
        if shows_winners:
            notes[0] = f"> {notes[0]}"
        blocks.append("\n".join([printable(table.title), "", *lines, "", *notes, ""]))
    return "\n".join(blocks)


def as_markdown(tables: Sequence[Table]) -> str:
    blocks = []
    for table in tables:
        head, *body = _aligned(table, _cells(table, _markdown, "**{}**"))
        rule = [
            "-" * max(2, cell_len(cell) - 1) + (":" if numeric else "-")
            for cell, numeric in zip(head, table.numeric, strict=True)
        ]
        lines = [f"| {' | '.join(row)} |" for row in (head, rule, *body)]
        title, notes = (_markdown(printable(text)) for text in (table.title, " ".join(table.notes)))
        blocks.append("\n".join([f"### {title}", "", *lines, "", notes, ""]))
    return "\n".join(blocks)


def _aligned(table: Table, rows: list[list[str]]) -> list[list[str]]:
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    columns = list(zip(widths, table.numeric, strict=True))

    def padded(cell: str, width: int, numeric: bool) -> str:
        padding = " " * (width - cell_len(cell))
        return padding + cell if numeric else cell + padding

    return [
        [padded(cell, *column) for cell, column in zip(row, columns, strict=True)] for row in rows
    ]


def _markdown(text: str) -> str:
    return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", text)


def _cells(table: Table, escape: Callable[[str], str], strong: str) -> list[list[str]]:
    """The headings, then the rows."""
    rows = [[escape(printable(cell)) for cell in row] for row in (table.headings, *table.rows)]
    for row, column in table.strong:
        rows[row + 1][column] = strong.format(rows[row + 1][column])
    return rows
