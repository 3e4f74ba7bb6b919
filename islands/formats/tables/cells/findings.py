"""Mistakes and warnings, gathered so that one run reports them all."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from islands.counting import counted, some_of
from islands.errors import InputError
from islands.formats.text.decoding import Notify, log

Advice: TypeAlias = Callable[[], str]  # called only for what is shown: a suggestion is slow to find

_MISTAKES_SHOWN = 40  # for each table
_WARNINGS_SHOWN = 12
_LONGEST_QUOTE = 80


class CellError(Exception):
    """What is wrong with a cell. The table that holds it adds the place."""

    def __init__(self, message: str, advice: Advice = str) -> None:
        self.message, self.advice = message, advice


@dataclass
class _Finding:
    advice: Advice
    rows: set[int] = field(default_factory=set)


class _Kind:
    """Findings by place and message, so that one made in many rows is told once."""

    def __init__(self, most_shown: int) -> None:
        self.most_shown = most_shown
        self.places: dict[str, dict[str, _Finding]] = {}

    def __call__(self, place: str, row: int | None, message: str, advice: Advice = str) -> None:
        finding = self.places.setdefault(place, {}).setdefault(message, _Finding(advice))
        if row is not None:
            finding.rows.add(row)

    def __len__(self) -> int:
        return sum(map(len, self.places.values()))

    def lines(self) -> Iterator[str]:
        for place, findings in self.places.items():
            by_row = sorted(findings.items(), key=lambda item: min(item[1].rows, default=0))
            for message, finding in by_row[: self.most_shown]:
                yield f"{place}{_rows(sorted(finding.rows))}: {message}{finding.advice()}"
            if len(by_row) > self.most_shown:
                yield f"{place}: and {len(by_row) - self.most_shown:,} more."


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

    def conclude(self) -> tuple[str, ...]:
        """Give the warnings, which may explain a mistake; raise any mistakes; return the doubts."""
        doubts = tuple(self.doubt.lines())
        for line in (*self.warning.lines(), *doubts):
            self.notify(f"Warning: {line}")
        self.warning.places.clear()
        self.doubt.places.clear()
        if self.mistake:
            heading = f"{self.path} has {counted(len(self.mistake), 'mistake')}:"
            raise InputError("\n  ".join([heading, *self.mistake.lines()]))
        return doubts


def quoted(text: str) -> str:
    shown = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
    return '"' + shown.replace("\n", "\\n") + '"'


def listed(names: Iterable[str], most: int = 5) -> str:
    return some_of(list(names), most, quoted)


def _rows(rows: list[int]) -> str:
    if len(rows) < 2:
        return f", row {rows[0]}" if rows else ""
    return f", row {rows[0]} (also {some_of([str(row) for row in rows[1:]], 3)})"
