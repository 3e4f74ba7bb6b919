"""The report's tables as LaTeX floats that fit an `article` in one column or two.

A wide table spans both columns, long names are folded, and whatever is still too wide is scaled.
A long table becomes several floats, since `longtable` cannot be used in two columns.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from islands.experiments.report.table import Table, pieces, printable

# In characters of \small type, with two between columns.
_COLUMN_WIDTH, _PAGE_WIDTH = 54, 80
_FOLDS = 60, 40, 28, 20, 14  # widths to try for a cell of words, until the table fits the page
_LINES_ON_A_PAGE = 44
_WAITING_FLOATS = 12  # LaTeX can hold only so many
_MARKS = re.compile(r"[*↓†‡§!]+(?= \(|$)")  # after a figure
_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        # After the \\ that ends a row, a bare [ or * would be read as part of that command.
        **{sign: f"{{{sign}}}" for sign in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "–": "--",
        "†": r"\dag{}",
        "‡": r"\ddag{}",
        "§": r"\S{}",
        "↓": r"$\downarrow$",
        "χ": r"$\chi$",
        "²": r"\textsuperscript{2}",
    }
)


def as_latex(tables: Sequence[Table]) -> str:
    blocks, seen = [r"% Needs \usepackage{booktabs,graphicx}"], Counter[str]()
    for table in tables:
        seen[table.kind] += 1
        label = f"tab:{table.kind}" + (f"-{seen[table.kind]}" if seen[table.kind] > 1 else "")
        for block in _floats(table, label):
            blocks.append(block + "\\clearpage\n" * (len(blocks) % _WAITING_FLOATS == 0))
    return "\n".join(blocks)


def _floats(table: Table, label: str) -> Iterator[str]:
    for fold in _FOLDS:
        head = [_folded(heading, min(fold, 20)) for heading in table.headings]
        body = [
            [
                _folded(cell, fold) if column in table.words else [cell]
                for column, cell in enumerate(row)
            ]
            for row in table.rows
        ]
        columns = zip(head, *body, strict=True)
        width = sum(2 + max(len(line) for cell in column for line in cell) for column in columns)
        if width <= _PAGE_WIDTH:
            break
    kind = "table" if width <= _COLUMN_WIDTH else "table*"
    sides = ["r" if numeric else "l" for numeric in table.numeric]
    heading = " & ".join(_cell(lines, side, "b") for lines, side in zip(head, sides, strict=True))
    rows = [
        " & ".join(
            _figure(lines[0], (row, column) in table.strong)
            if side == "r"
            else _cell(lines, side, "t")
            for column, (lines, side) in enumerate(zip(cells, sides, strict=True))
        )
        for row, cells in enumerate(body)
    ]
    notes = _text(" ".join(table.notes))
    room = _LINES_ON_A_PAGE - max(map(len, head)) - min(len(notes) // _COLUMN_WIDTH, 24)
    for part, page in enumerate(_pages([max(map(len, cells)) for cells in body], room)):
        caption = _text(table.title) + " (continued)" * (part > 0)
        lines = [
            rf"\begin{{{kind}}}[tp]",
            r"\centering",
            rf"\caption{{{caption}.}}" + rf"\label{{{label}}}" * (part == 0),
            r"\smallskip\small\setlength{\tabcolsep}{4pt}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{@{{}}{''.join(sides)}@{{}}}}",
            *(r"\toprule", heading + r" \\", r"\midrule"),
            *(r"\midrule " * (row == table.footer) + rows[row] + r" \\" for row in page),
            *(r"\bottomrule", r"\end{tabular}}"),
            rf"\par\smallskip{{\footnotesize\raggedright {notes}\par}}",
            rf"\end{{{kind}}}",
        ]
        yield "\n".join([*lines, ""])


def _pages(heights: Sequence[int], room: int) -> list[list[int]]:
    pages: list[list[int]] = [[]]
    for row, height in enumerate(heights):
        if pages[-1] and sum(heights[each] for each in pages[-1]) + height > room:
            pages.append([])
        pages[-1].append(row)
    return pages


def _folded(text: str, width: int) -> list[str]:
    lines = [""]
    for piece in pieces(text):
        if lines[-1] and len(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines if line] or [""]


def _cell(lines: Sequence[str], side: str, anchor: str) -> str:
    text = r" \\ ".join(map(_text, lines))
    return (
        rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{text}\end{{tabular}}"
        if lines[1:]
        else text
    )


def _figure(cell: str, strong: bool) -> str:
    figure, *rest = _MARKS.split(cell, maxsplit=1)
    text = rf"\textbf{{{_text(figure)}}}" if strong else _text(figure)
    if marks := _MARKS.search(cell):
        raised = rf"\textsuperscript{{{_text(marks[0])}}}"
        # A mark or two can hang between the columns, which keeps the digits in line.
        text += raised + _text(rest[0]) if rest[0] or marks[0][2:] else rf"\rlap{{{raised}}}"
    return text


def _text(text: str) -> str:
    escaped = printable(text).translate(_ESCAPES)
    return re.sub(r"(?<![^ \[{}])-(?=[0-9])", "$-$", escaped)
