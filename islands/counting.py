"""Numbers in messages."""

from collections.abc import Callable, Sequence
from typing import SupportsIndex


def counted(count: SupportsIndex, noun: str) -> str:
    plural = f"{noun}es" if noun.endswith("s") else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def some_of(names: Sequence[str], most: int = 5, name: Callable[[str], str] = str) -> str:
    """ "a, b, c", or "a, b and 7 more"."""
    more = len(names) - most
    return ", ".join(map(name, names[:most])) + (f" and {more:,} more" if more > 0 else "")
