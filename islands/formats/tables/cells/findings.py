"""Mistakes and warnings, gathered so that one run reports them all."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Literal, TypeAlias

from islands.counting import counted, some_of
from islands.errors import InputError, Mistake
from islands.formats.text.decoding import Notify, log
from islands.model.reading import Skipped

Advice: TypeAlias = Callable[[], str]  # called only for what is shown: a suggestion is slow to find

_MISTAKES_SHOWN = 40  # for each table
_MISTAKES_LISTED = 10_000  # for each table, in `InputError.mistakes`
_WARNINGS_SHOWN = 12
_LONGEST_QUOTE = 80
_PARTICULARS = re.compile(r'".*"|[0-9][0-9,]*')


class CellError(Exception):
    """What is wrong with a cell. The table that holds it adds the place."""

    def __init__(self, message: str, advice: Advice = str) -> None:
        self.message, self.advice = message, advice


@dataclass
class _Finding:
    message: str
    advice: Advice
    rows: dict[int | None, str | None] = field(default_factory=dict)  # to the column, if known

    @cached_property
    def advised(self) -> str:
        return self.message + self.advice()

    @property
    def numbers(self) -> list[int]:
        return sorted(row for row in self.rows if row is not None)


class _Kind:
    """Findings by place and message, so that one made in many rows is told once."""

    def __init__(self, most_shown: int) -> None:
        self.most_shown = most_shown
        self.places: dict[str, dict[str, _Finding]] = {}

    def __call__(
        self,
        place: str,
        row: int | None,
        message: str,
        advice: Advice = str,
        column: str | None = None,
    ) -> None:
        findings = self.places.setdefault(place, {})
        if message not in findings:
            findings[message] = _Finding(message, advice)
        findings[message].rows[row] = column

    def __len__(self) -> int:
        return sum(map(len, self.places.values()))

    def shown(self, place: str) -> list[_Finding]:
        """The first few, and the first of every other sort: a flood of one must hide no other."""
        shown, sorts = list[_Finding](), set[str]()
        for finding in sorted(self.places[place].values(), key=lambda one: one.numbers[:1]):
            sort = _PARTICULARS.sub("", finding.message)
            if len(shown) < self.most_shown * (1 if sort in sorts else 2):
                shown.append(finding)
                sorts.add(sort)
        return shown

    def lines(self) -> Iterator[str]:
        for place, findings in self.places.items():
            shown = self.shown(place)
            for finding in shown:
                yield f"{place}{_rows(finding.numbers)}: {finding.advised}"
            if len(findings) > len(shown):
                yield f"{place}: and {len(findings) - len(shown):,} more."


class Findings:
    """Call `mistake`, `warning` or `doubt` with a place, a row or None, a message and any advice.

    A doubt is a warning that may hide a clash. Without `notify`, both go to the `islands` logger.
    """

    def __init__(self, path: str | Path, notify: Notify | None = None) -> None:
        self.path = path
        self.notify: Notify = notify or log
        self.mistake = _Kind(_MISTAKES_SHOWN)
        self.warning = _Kind(_WARNINGS_SHOWN)
        self.doubt = _Kind(_WARNINGS_SHOWN)
        self.tables: dict[str, str] = {}  # our name for the table at each place
        self._unread: dict[Skipped, None] = {}
        self._skipped_rows: dict[tuple[str, str], list[int]] = {}  # by place and reason

    def skip(
        self, what: Literal["column", "table"], place: str, name: str = "", reason: str = ""
    ) -> None:
        """Notes it for the verdict. The caller words the warning."""
        self._unread[Skipped(what, place, name, reason)] = None

    def skip_row(self, place: str, row: int, reason: str) -> None:
        """Like `skip`. A reason is such as "a total"."""
        self._skipped_rows.setdefault((place, reason), []).append(row)

    @property
    def skipped(self) -> tuple[Skipped, ...]:
        rows = (
            Skipped("row", f"{place}{_rows(rows)}", reason=reason, count=len(rows))
            for (place, reason), rows in self._skipped_rows.items()
        )
        return (*self._unread, *rows)

    def conclude(self) -> tuple[str, ...]:
        """Give the warnings, which may explain a mistake; raise any mistakes; return the doubts."""
        doubts = tuple(self.doubt.lines())
        for line in (*self.warning.lines(), *doubts):
            self.notify(f"Warning: {line}")
        self.warning.places.clear()
        self.doubt.places.clear()
        if self.mistake:
            heading = f"{self.path} has {counted(len(self.mistake), 'mistake')}:"
            mistakes = [each for place in self.mistake.places for each in self._mistakes_at(place)]
            raise InputError("\n  ".join([heading, *self.mistake.lines()]), mistakes=mistakes)
        return doubts

    def _mistakes_at(self, place: str) -> list[Mistake]:
        shown = {finding.message: finding.advised for finding in self.mistake.shown(place)}
        each = (
            Mistake(self.tables.get(place), row, column, shown.get(message, message))
            for message, finding in self.mistake.places[place].items()
            for row, column in finding.rows.items()
        )
        return sorted(islice(each, _MISTAKES_LISTED), key=lambda mistake: mistake.row or 0)


def quoted(text: str) -> str:
    shown = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
    return '"' + shown.replace("\n", "\\n") + '"'


def listed(names: Iterable[str], most: int = 5) -> str:
    return some_of(list(names), most, quoted)


def _rows(rows: list[int]) -> str:
    if len(rows) < 2:
        return f", row {rows[0]}" if rows else ""
    return f", row {rows[0]} (also {some_of([str(row) for row in rows[1:]], 3)})"
