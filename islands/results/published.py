"""Other solvers' results, from a table with a row for each instance and solver."""

import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from islands.formats.tables.findings import CellError, Findings, quoted
from islands.formats.tables.schema import Schema
from islands.formats.tables.sources import read_table
from islands.formats.text import Notify

FIGURES = ("best", "median", "mean")

_SCHEMA = Schema("published", ("instance",), ("set", "solver", *FIGURES), most_rows=200_000)
_NO_FIGURE = re.compile(r"[-–—?x]+|n/?a|nan|null|none|inf(easible)?", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]{1,15}([.,][0-9]*)?([eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,. '’])[0-9]{3}(\1[0-9]{3}){0,3}((?!\1)[.,][0-9]+)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


class Record(NamedTuple):
    cost: float
    solver: str | None


@dataclass(frozen=True)
class Records:
    _lowest: dict[str, dict[str, Record]] = field(default_factory=dict)

    def of(self, instance: str) -> dict[str, Record]:
        """The lowest of each of `FIGURES` that anyone has published. The first of a tie counts."""
        return self._lowest.get(_plain_name(instance), {})


def read_published(path: str | Path, notify: Notify | None = None) -> Records:
    findings = Findings(path, notify)
    table = read_table(path, _SCHEMA, findings)
    if table.whole and not (len(table) and table.columns.keys() & FIGURES):
        table.mistake(None, 'there are no results. Give rows with a "best", "median" or "mean".')
    names = [_plain_name(name or "") for name in table.values("instance")]
    sets: dict[str, str] = {}
    for row, (name, its_set) in enumerate(zip(names, table.text("set"), strict=True)):
        if its_set and sets.setdefault(name, its_set).casefold() != its_set.casefold():
            table.mistake(
                row,
                f"{quoted(name)} is also an instance of the set {quoted(sets[name])}, and runs "
                "are matched by name alone. Keep the rows of one set.",
            )
    marks = _decimal_marks([cell for figure in FIGURES for cell in table.text(figure)])
    solvers = table.values("solver")
    lowest: dict[str, dict[str, Record]] = {}
    for figure in FIGURES:
        costs = table.values(figure, lambda text: _cost(text, marks))
        for name, solver, cost in zip(names, solvers, costs, strict=True):
            records = lowest.setdefault(name, {})
            if cost is not None and (figure not in records or cost < records[figure].cost):
                records[figure] = Record(cost, solver)
    findings.conclude()
    return Records(lowest)


def _plain_name(instance: str) -> str:
    return instance.casefold().removesuffix(".tim")


def _decimal_marks(cells: list[str]) -> set[str]:
    """Those of "." and "," that some cell uses in a way that cannot be grouping of thousands."""
    plain = (cell for cell in cells if _NUMBER.fullmatch(cell) and not _EITHER.fullmatch(cell))
    return {mark for cell in plain for mark in ".," if mark in cell}


def _cost(text: str, decimal_marks: set[str]) -> float | None:
    if _NO_FIGURE.fullmatch(text):
        return None
    text = unicodedata.normalize("NFKC", text).removeprefix("'")
    grouped = _GROUPED.fullmatch(text)
    if grouped and _EITHER.fullmatch(text):
        if len(decimal_marks) != 1:
            whole, point = text.replace(grouped[1], ""), text.replace(",", ".")
            raise CellError(
                f"{quoted(text)} could be {whole} or about {float(point):.1f}. "
                f"Write {whole} or {point}0."
            )
        if grouped[1] in decimal_marks:
            grouped = None
    digits = text.replace(grouped[1], "") if grouped else text
    if not _NUMBER.fullmatch(digits):
        raise CellError(f"{quoted(text)} is not a cost. Write a number such as 13.4, or nothing.")
    return float(digits.replace(",", "."))
