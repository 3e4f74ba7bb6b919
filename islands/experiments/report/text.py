"""The report's tables as plain text, Markdown and LaTeX."""

import re
from collections.abc import Callable, Sequence

from rich.cells import cell_len

from islands.experiments.report.tables import Table, printable

_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]<>|~&$]|(?<![^\W_])_|_(?![^\W_])")
_ROWS_ON_A_PAGE = 40
_LATEX = str.maketrans(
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
        "†": r"\textsuperscript{\dag}",
        "‡": r"\textsuperscript{\ddag}",
        "χ": r"$\chi$",
        "²": r"\textsuperscript{2}",
    }
)


def as_plain(tables: Sequence[Table]) -> str:
    """Columns are as wide as they need to be: a cut or folded figure is worse than a long line."""
    blocks = []
    for table in tables:
        head, *body = _aligned(table, _cells(table, str, "{}"))
        rule = ["-" * cell_len(cell) for cell in head]
        lines = ["  ".join(row).rstrip() for row in (head, rule, *body)]
        blocks.append("\n".join([table.title, "", *lines, "", *table.notes, ""]))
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
        notes = _markdown(" ".join(table.notes))
        blocks.append("\n".join([f"### {_markdown(table.title)}", "", *lines, "", notes, ""]))
    return "\n".join(blocks)


def as_latex(tables: Sequence[Table]) -> str:
    return "\n".join([r"% Needs \usepackage{booktabs,graphicx,longtable}", *map(_latex, tables)])


def _latex(table: Table) -> str:
    head, *body = (
        " & ".join(row) + r" \\"
        for row in _aligned(table, _cells(table, _latex_text, r"\textbf{{{}}}"))
    )
    columns = "".join("r" if numeric else "l" for numeric in table.numeric)
    caption = rf"\caption{{{_latex_text(' '.join([f'{table.title}.', *table.notes]))}}}"
    top = [r"\toprule", head, r"\midrule"]
    if len(body) > _ROWS_ON_A_PAGE:
        lines = [
            r"{\scriptsize\setlength{\tabcolsep}{3pt}",
            rf"\begin{{longtable}}{{{columns}}}",
            *(caption + r" \\", *top, r"\endfirsthead", *top, r"\endhead"),
            *(*body, r"\bottomrule", r"\end{longtable}}"),
        ]
    else:
        lines = [
            *(r"\begin{table}[htbp]", r"\centering", caption, r"\smallskip"),
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{columns}}}",
            *(*top, *body, r"\bottomrule", r"\end{tabular}}", r"\end{table}"),
        ]
    return "\n".join([*lines, ""])


def _markdown(text: str) -> str:
    return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", text)


def _latex_text(text: str) -> str:
    return re.sub(r"(?<![^ \[{}])-(?=[0-9])", "$-$", text.translate(_LATEX))


def _cells(table: Table, escape: Callable[[str], str], strong: str) -> list[list[str]]:
    """The headings, then the rows."""
    rows = [[escape(printable(cell)) for cell in row] for row in table.rows]
    for row, column in table.strong:
        rows[row][column] = strong.format(rows[row][column])
    return [list(map(escape, table.headings)), *rows]


def _aligned(table: Table, rows: list[list[str]]) -> list[list[str]]:
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    columns = list(zip(widths, table.numeric, strict=True))

    def padded(cell: str, width: int, numeric: bool) -> str:
        padding = " " * (width - cell_len(cell))
        return padding + cell if numeric else cell + padding

    return [
        [padded(cell, *column) for cell, column in zip(row, columns, strict=True)] for row in rows
    ]
