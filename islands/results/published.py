"""Other solvers' results, from tables with a row for each instance, or instance and solver."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from islands.formats.tables.cells.findings import CellError, Findings, quoted
from islands.formats.tables.cells.schema import Schema
from islands.formats.tables.layout.sources import read_table
from islands.formats.text.decoding import Notify

# Each column of costs: the figure that it gives, and the column that says whose it is.
_COST_COLUMNS = {
    "best": ("best", "solver"),
    "median": ("median", "solver"),
    "mean": ("mean", "solver"),
    "best_known": ("best", "best_by"),
    "best_mean": ("mean", "best_mean_by"),
}
_SCHEMA = Schema(
    "published",
    ("instance",),
    ("set", "solver", "source", "read_in", "best_by", "best_mean_by", *_COST_COLUMNS),
    most_rows=200_000,
)
_FILE_SUFFIX = re.compile(r"\.(tim|e?ctt|xml)$")
_NO_FIGURE = re.compile(r"[-–—?x]+|n/?a|nan|null|none|inf(easible)?", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]{1,15}([.,][0-9]*)?([eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,. '’])[0-9]{3}(\1[0-9]{3}){0,3}((?!\1)[.,][0-9]+)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


class PublishedCost(NamedTuple):
    cost: float
    solver: str | None
    source: str | None = None  # where it was read: the row's own word, or else the file's name


@dataclass
class Published:
    _lowest: dict[str, dict[str, PublishedCost]] = field(default_factory=dict)
    _sets: dict[str, str] = field(default_factory=dict)

    def of(self, instance: str) -> dict[str, PublishedCost]:
        """The lowest "best", "median" and "mean" that anyone has published, where there is one."""
        return self._lowest.get(_plain_name(instance), {})

    def set_of(self, instance: str) -> str | None:
        """Its "set" column or else its file's name, if it has any figure."""
        return self._sets.get(_plain_name(instance))

    def add(self, instance: str, its_set: str, figure: str, found: PublishedCost) -> None:
        """The first of a tie counts."""
        name = _plain_name(instance)
        self._sets.setdefault(name, its_set)
        lowest = self._lowest.setdefault(name, {})
        if figure not in lowest or found.cost < lowest[figure].cost:
            lowest[figure] = found


def read_published(
    paths: str | Path | Iterable[str | Path], notify: Notify | None = None
) -> Published:
    published = Published()
    sets: dict[str, str] = {}
    for path in [paths] if isinstance(paths, str | Path) else paths:
        _read_file(Path(path), notify, published, sets)
    return published


def _read_file(
    path: Path, notify: Notify | None, published: Published, sets: dict[str, str]
) -> None:
    """`sets` has the first set that any row gave to each instance."""
    findings = Findings(path, notify)
    table = read_table(path, _SCHEMA, findings)
    if table.whole and not (len(table) and table.columns.keys() & _COST_COLUMNS.keys()):
        table.mistake(
            None, 'there are no results. Give rows with a "best", "best_known", "median" or "mean".'
        )
    names = [_plain_name(name or "") for name in table.values("instance")]
    for row, (name, its_set) in enumerate(zip(names, table.text("set"), strict=True)):
        if its_set and sets.setdefault(name, its_set).casefold() != its_set.casefold():
            table.mistake(
                row,
                f"{quoted(name)} is also an instance of the set {quoted(sets[name])}, and runs "
                "are matched by name alone. Keep the rows of one set.",
            )
    marks = _decimal_marks([cell for column in _COST_COLUMNS for cell in table.text(column)])
    solvers = {column: table.values(column) for column in ("solver", "best_by", "best_mean_by")}
    cited = zip(table.values("source"), table.values("read_in"), strict=True)
    sources = [source or read_in or path.name for source, read_in in cited]
    for column, (figure, credit) in _COST_COLUMNS.items():
        for row, cost in enumerate(table.values(column, lambda text: _cost(text, marks))):
            if cost is not None:
                solver = solvers[credit][row] or solvers["solver"][row]
                found = PublishedCost(cost, solver, sources[row])
                published.add(names[row], sets.get(names[row], path.stem), figure, found)
    findings.conclude()


def _plain_name(instance: str) -> str:
    return _FILE_SUFFIX.sub("", unicodedata.normalize("NFKC", instance).casefold().rstrip("."))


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
