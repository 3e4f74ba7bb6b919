"""The `[search]` table."""

from typing import Literal

from islands.settings import Settings


class SearchSettings(Settings):
    operators: Literal["anneal", "paper"] = "anneal"
