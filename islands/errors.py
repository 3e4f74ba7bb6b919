"""Errors whose message is written for the person at the keyboard."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


class IslandsError(Exception):
    """Something went wrong that the user can put right; the message says how."""


@dataclass(frozen=True)
class Mistake:
    """One thing that is wrong in the input. A part of its place is None where it has none."""

    table: str | None  # our name for it, such as "events"
    row: int | None  # as a spreadsheet shows it, so the header is usually row 1
    column: str | None  # our name for it, whatever its heading
    message: str


class InputError(IslandsError, ValueError):
    """A file, option or setting is wrong. `mistakes` has one entry or more."""

    def __init__(self, *args: object, mistakes: Iterable[Mistake] = ()) -> None:
        super().__init__(*args)
        self.mistakes = list(mistakes) or [Mistake(None, None, None, str(self))]


class ImpossibleError(IslandsError):
    """The problem is well formed, but provably has no feasible timetable."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, with a leading space; empty if nothing is close."""
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[matches[0]]}"?' if matches else ""
