"""Identifiers: where they are defined, and what a reference to one means."""

import heapq
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property, partial

import numpy as np

from islands.errors import did_you_mean
from islands.formats.tables.cells.findings import CellError, listed, quoted
from islands.formats.tables.cells.spelling import (
    has_unread_sign,
    in_natural_order,
    loosely,
    nearly,
    numbers_in,
)
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import split_list
from islands.model.arrays import NOWHERE, Integers

_ROUNDED = re.compile(r"[1-9](?:[.,][0-9]+)?E\+[1-9][0-9]", re.IGNORECASE)
_JOINERS = re.compile(r" *[,/&] *| and ")
_WORDY = re.compile(" and | or ", re.IGNORECASE)
_CHOICE = re.compile(" or ", re.IGNORECASE)
_RANGE = re.compile(r" *(?:[-–]|\.\.+) *| to ")
_LOOK_ALIKE = str.maketrans("oli", "011", " -_.")
_CANDIDATES = 200  # compared closely; difflib is too slow for every name of a large problem


class Names:
    """The identifiers of one kind of thing, in order."""

    def __init__(
        self,
        kind: str,
        names: Iterable[str],
        remedy: str,
        whole: bool = True,
        titles: Mapping[str, str] | None = None,
    ) -> None:
        self.kind, self.remedy, self.whole = kind, remedy, whole
        self.names = tuple(names)
        self.index = {name: index for index, name in enumerate(self.names)}
        self.titles = titles or {}  # to identifiers, for suggestions

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def near_spellings(self) -> dict[str, list[str]]:
        """The names that are nearly the same, by what they share."""
        groups: dict[str, list[str]] = {}
        for name in self.names:
            groups.setdefault(nearly(name), []).append(name)
        return groups

    def find(self, name: str) -> int | None:
        """The name itself, or else the only one that is nearly the same, or the closest such."""
        if name in self.index:
            return self.index[name]
        alike = self.near_spellings.get(nearly(name), [])
        if len(alike) > 1:
            alike = [other for other in alike if loosely(other) == loosely(name)]
        return self.index[alike[0]] if len(alike) == 1 else None

    def refer(self, table: Table, column: str, must_exist: bool = True) -> list[int | None]:
        """[record] The index of the name in `column`; None if it is blank or unknown."""
        respelled = {}

        def parse(name: str) -> int | None:
            index = self.find(name)
            if index is None and must_exist and self.whole:
                message = f"no {self.kind} is called {quoted(name)}."
                raise CellError(message, lambda: self.suggest(name) or f" {self.remedy}")
            if index is not None and name != self.names[index]:
                respelled[name] = self.names[index]
            return index

        indices = replace(table, known=self.index).values(column, parse)
        signed = [name for name, meant in respelled.items() if has_unread_sign(name, [meant])]
        for name in (signed or list(respelled))[:1]:
            more = f", and {len(respelled) - 1:,} more likewise" if len(respelled) > 1 else ""
            message = (
                f"took {quoted(name)} to mean the {self.kind} {quoted(respelled[name])}{more}."
            )
            (table.doubt if signed else table.warn)(table.text(column).index(name), message)
        return indices

    def split(self, cell: str) -> list[str]:
        """The items of a list. A name is never one."""
        if cell in self.index or cell.isalnum():
            return [cell]
        if cell.replace(" ", "").isalnum() and not _WORDY.search(cell):
            return [cell]
        items = []
        for item in split_list(cell):
            parts = self.parts(item)
            items += parts if len(parts) > 1 and self.find(item) is None else [item]
        return items

    def parts(self, text: str) -> list[str]:
        """The names in "A, B" or "A/B" if all are known, and otherwise the text alone."""
        # A list of rooms is a choice among them.
        parts = _JOINERS.split(_CHOICE.sub(",", text) if self.kind == "room" else text)
        return parts if len(parts) > 1 and None not in map(self.find, parts) else [text]

    def refer_each(self, table: Table, column: str) -> list[list[int]]:
        """[record] The indices of the known names in a list, each once, in the order written."""
        cells = table.text(column)
        split = {cell: self.split(cell) or [cell] for cell in set(cells)}
        records = [record for record, cell in enumerate(cells) for _ in split[cell]]
        items = [item for cell in cells for item in split[cell]]
        each = replace(table, rows=[table.rows[at] for at in records], columns={column: items})
        lists: list[dict[int, None]] = [{} for _ in cells]
        for record, index in zip(records, self.refer(each, column), strict=True):
            if index is not None:
                lists[record][index] = None
        return [list(some) for some in lists]

    def misspelt(self, name: str) -> str | None:
        """A name that this one is very likely a slip for. "Year 2" is none for "Year 1"."""
        alike = [other for other in self.names if numbers_in(other) == numbers_in(name)]
        close = get_close_matches(name[:100], alike[: 10 * _CANDIDATES], 1, 0.8)
        return close[0] if close else None

    def suggest(self, name: str) -> str:
        if len(alike := self.near_spellings.get(nearly(name), [])) > 1:
            return f" Write one of {listed(alike)}."
        if meant := self.titles.get(name) or self._by_look.get(_look(name)):
            return f" Did you mean {quoted(meant)}?"
        if advice := self._advice_on_part(name[:1000]):
            return advice
        name = name[:100]
        pairs = {name.casefold()[at : at + 2] for at in range(len(name))}
        shared = partial(_shared, pairs)
        candidates = heapq.nlargest(_CANDIDATES, self.names, key=shared)
        return did_you_mean(name, candidates).replace("\n", "\\n")

    def _advice_on_part(self, text: str) -> str:
        """Where a name is only part of the text, suggesting it would drop the rest."""

        def has_name(parts: list[str]) -> bool:
            return len(parts) > 1 and any(self.find(part) is not None for part in parts if part)

        if self.kind != "room" and has_name(_CHOICE.split(text)):
            sections = ', or make them sections with "section_of"' if self.kind == "event" else ""
            return f" The solver does not choose between them. Name one{sections}."
        if has_name(_JOINERS.split(text)) or has_name(_CHOICE.split(text)):
            return ' If it is several, separate them with "|".'
        if has_name(_RANGE.split(text)):
            return ' If it is a range, list each, separated by "|".'
        words = re.findall(r"[^\s()\[\]#]+", text)
        runs = [" ".join(words[a:b]) for a in range(len(words))[:9] for b in range(a + 1, a + 5)]
        if any(self.find(run) is not None for run in runs):
            return ' Only names are read here, separated by "|", and no other words or signs.'
        return ""

    @cached_property
    def _by_look(self) -> dict[str, str]:
        return {_look(name): name for name in self.names}


def read_words(kind: str, written: Iterable[str], remedy: str = "", whole: bool = True) -> Names:
    """Names that are words rather than identifiers, so that Projector is projector."""
    spelling: dict[str, str] = {}
    for name in dict.fromkeys(written):
        spelling.setdefault(loosely(name), name)
    return Names(kind, in_natural_order(spelling.values()), remedy, whole)


def indices(values: Sequence[int | None]) -> Integers:
    return np.array([NOWHERE if value is None else value for value in values], np.int32)


def identifier(text: str) -> str:
    if _ROUNDED.fullmatch(text):
        raise CellError(
            f"{quoted(text)} is a long number that a spreadsheet has rounded. Export it again, "
            "with the column formatted as text."
        )
    return text


def first_of_each(table: Table, column: str) -> list[int]:
    """The records that define an identifier. A second definition is a mistake."""
    first: dict[str, int] = {}
    names = table.values(column, lambda text: text if text in table.known else identifier(text))
    for record, name in enumerate(names):
        if name is not None and first.setdefault(name, record) != record:
            table.mistake(
                record,
                f"{column} {quoted(name)} is a duplicate of row {table.rows[first[name]]}. "
                "Delete one row, or give each its own identifier.",
                column=column,
            )
    return list(first.values())


def _look(name: str) -> str:
    return name.casefold().translate(_LOOK_ALIKE)


def _shared(pairs: set[str], name: str) -> int:
    return sum(map(name.casefold().__contains__, pairs))
