"""Errors and warnings that name a line of one file."""

from collections import Counter
from collections.abc import Collection
from pathlib import Path

from islands.errors import InputError, did_you_mean
from islands.formats.text.decoding import Notify, log

_LONGEST_SHOWN = 70


class Remarks:
    """Keeps the first warning of each kind and counts the rest, so that none floods the screen."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._first: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def place(self, line: int | None) -> str:
        return str(self.path) if line is None else f"{self.path}, line {line}"

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(f"{self.place(line)}: {message}")

    def warn(self, kind: str, line: int | None, message: str) -> None:
        self._first.setdefault(kind, f"Warning: {self.place(line)}: {message}")
        self._counts[kind] += 1

    def tell(self, notify: Notify | None) -> None:
        """Pass the warnings to `notify`, or else to the `islands` logger."""
        for kind, message in self._first.items():
            more = self._counts[kind] - 1
            (notify or log)(f"{message} The file has {more:,} more like it." if more else message)


def shown(text: str) -> str:
    """A file's text as a message quotes it: short, and with no control characters."""
    text = text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) + '"'


def no_such(noun: str, name: str, known: Collection[str]) -> str:
    """The start of a message on an unknown name. One number is no misspelling of another."""
    suggestion = "" if name.isdigit() else did_you_mean(name[:_LONGEST_SHOWN], known)
    return f"there is no {noun} {shown(name)}.{suggestion}"
