"""Errors whose message is written for the person at the keyboard."""

from collections.abc import Iterable
from difflib import get_close_matches


class IslandsError(Exception):
    """Something went wrong that the user can put right; the message says how."""


class InputError(IslandsError, ValueError):
    """A file, option or setting is wrong."""


class ImpossibleError(IslandsError):
    """The problem is well formed, but provably has no feasible timetable."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, with a leading space; empty if nothing is close."""
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[matches[0]]}"?' if matches else ""
