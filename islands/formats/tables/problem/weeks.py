"""The weeks of term that the events and unavailable tables name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from islands.formats.tables.cells.findings import CellError, quoted
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import number_list, refuse_date, split_items
from islands.model.arrays import Flags
from islands.model.limits import LIMITS

_EVERY = frozenset(range(1, LIMITS["weeks"] + 1))
_PARITIES = {"odd": frozenset(n for n in _EVERY if n % 2)}
_PARITIES["even"] = _EVERY - _PARITIES["odd"]
_WORDS = _PARITIES | dict.fromkeys(("all", "every", "weekly"), _EVERY)
_WEEK_WORD = re.compile(r"\b(weeks?|wks?|w)(?![a-z])\.? *")
_NUMBERS = r"[^a-z]+( *to *[^a-z]+)?"
_RANGE = r"[0-9]+ *(?:[-–—]|to) *[0-9]+"
_PARITY = r"\(?(odd|even)(?: *only)? *\)?"
_PART_OF_RANGE = re.compile(rf"({_RANGE})[ :/]*{_PARITY}|{_PARITY}[ :]*(?:of |in )? *({_RANGE})")


@dataclass(frozen=True)
class _Written:
    numbers: frozenset[int]  # from 1
    words: frozenset[str]  # these run on to the end of term
    highest: int  # that it names


@dataclass(frozen=True)
class TermWeeks:
    weeks: Flags  # [record, week of term]
    open_ended: Flags  # [record] blank, odd or even


def read_weeks(events: Table, unavailable: Table) -> tuple[TermWeeks, TermWeeks]:
    """Term ends with the highest week that either table names."""
    columns = [table.values("weeks", _weeks) for table in (events, unavailable)]
    term = max([2, *(cell.highest for column in columns for cell in column if cell)])
    _warn_of_counts(events, columns[0])
    return _as_flags(events, columns[0], term), _as_flags(unavailable, columns[1], term)


def _weeks(text: str) -> _Written:
    refuse_date("weeks", text, "1 to 12")
    if count := re.fullmatch(r"([0-9]+) *(weeks?|wks?|w)\.?", text.casefold()):
        raise CellError(f'{quoted(text)} does not say which weeks. Write "1 to {count[1]}", say.')
    items = split_items(_WEEK_WORD.sub("", text.casefold())) or [text]
    numbers, words, named = set[int](), set[str](), {0}
    for item in items:
        part = _PART_OF_RANGE.fullmatch(item)
        if item in _WORDS:
            words.add(item)
        elif part and "," in text and not all(map(_PART_OF_RANGE.fullmatch, items)):
            raise CellError(
                f'{quoted(text)} does not say which ranges "{part[2] or part[3]}" is for. '
                'Separate them with "|", as in "1 to 5 odd|8 to 12 odd".'
            )
        elif part or re.fullmatch(_NUMBERS, item):
            some = number_list("week", part[1] or part[4] if part else item, LIMITS["weeks"])
            numbers |= set(some) & (_PARITIES[part[2] or part[3]] if part else _EVERY)
            named.update(some)
        else:
            raise CellError(
                f'{quoted(text)} is not a list of weeks. Write "1 to 12", "1|3|8-10", "odd" or '
                '"1 to 12 even", or leave it blank for all.'
            )
    if not (numbers or words):
        raise CellError(f"{quoted(text)} leaves no week. Correct it, or leave it blank for all.")
    return _Written(frozenset(numbers), frozenset(words), max(named))


def _as_flags(table: Table, column: Sequence[_Written | None], term: int) -> TermWeeks:
    weeks, open_ended = np.ones((len(column), term), bool), np.ones(len(column), bool)
    for record, cell in enumerate(column):
        if cell:
            cell = _settled(table, record, cell, term) if cell.numbers and cell.words else cell
            chosen = cell.numbers.union(*map(_WORDS.__getitem__, cell.words))
            weeks[record] = [week in chosen for week in range(1, term + 1)]
            open_ended[record] = bool(cell.words)
    return TermWeeks(weeks, open_ended)


def _settled(table: Table, record: int, cell: _Written, term: int) -> _Written:
    """A list adds its items up, but "1-12, odd" is mostly meant as the odd weeks of 1 to 12."""
    text, word = table.text("weeks")[record], min(cell.words)
    if len(cell.words) > 1 or word not in _PARITIES or not (span := re.search(_RANGE, text)):
        return cell
    among = {week for week in _PARITIES[word] if week <= term}
    if among <= cell.numbers and "|" not in text:  # so that the word would add nothing
        table.warn(record, f"took {quoted(text)} for the {word} weeks among those numbered.")
        return replace(cell, numbers=cell.numbers & among, words=frozenset())
    if (cell.numbers & among) - {term}:
        message = f"{quoted(text)} means those weeks and all {word} weeks as well."
        table.doubt(record, f'{message} For only the {word} ones, write "{span[0]} {word}".')
    return cell


def _warn_of_counts(events: Table, column: Sequence[_Written | None]) -> None:
    """Events of "6" and "12" weeks would be taken never to meet in the same week."""
    filled = [cell for cell in column if cell]
    if filled and all(not cell.words and len(cell.numbers) == 1 < cell.highest for cell in filled):
        number = filled[0].highest
        events.doubt(
            column.index(filled[0]),
            f'weeks "{number}" means week {number} alone. For {number} weeks, write '
            f'"1 to {number}".',
        )
