"""A table of text, as the terminal, Markdown, LaTeX and the page all take it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

NONE = "–"
_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")
_PIECE = re.compile(r"(?=.)(?:[^ =/,._-]|(?<=\d)[.,](?=\d)){0,16}[=/,._-]? ?")


@dataclass(frozen=True)
class Table:
    kind: str  # its name after --table
    title: str
    headings: Sequence[str]
    rows: list[list[str]]
    words: Sequence[int]  # the columns that hold words, and not figures
    notes: list[str] = field(default_factory=list)
    strong: frozenset[tuple[int, int]] = frozenset()  # (row, column) of each cell to stress
    footer: int | None = None  # the first of the rows that sum up the others

    @property
    def numeric(self) -> list[bool]:
        return [column not in self.words for column in range(len(self.headings))]


def printable(text: str) -> str:
    """A name on one line, with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(c) in _UNPRINTABLE else c for c in text)


def pieces(text: str) -> list[str]:
    """A name may be folded between these, which end at a sign unless that is far off."""
    return _PIECE.findall(printable(text))


def number(value: float | None, digits: int = 1) -> str:
    return NONE if value is None else f"{value:z.{digits}f}"


def p_value(p: float | None) -> str:
    return NONE if p is None else "<0.001" if p < 0.001 else f"{p:.3f}"


def p_equals(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"
