"""Numbers in messages."""

from typing import SupportsIndex


def counted(count: SupportsIndex, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
