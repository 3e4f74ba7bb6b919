"""What a reader noted about its files. It only words messages, and is never fingerprinted."""

from dataclasses import dataclass
from typing import Literal

from islands.model.extras import Unavailability


@dataclass(frozen=True)
class Skipped:
    """Something in the files that was not read, so that a verdict may have missed a clash."""

    what: Literal["column", "row", "table", "constraint"]
    place: str  # such as "events.csv" for a column or a table, or "events.csv, row 4"
    name: str = ""  # a column's heading, or a constraint's name
    reason: str = ""  # such as "struck out"
    count: int = 1  # of rows, where `place` names several


@dataclass(frozen=True, kw_only=True)
class Origins:
    """The rows behind what a problem holds as arrays. A place is such as "pins.csv, row 4"."""

    # Rows with no weight and no weeks. A parent group is given as its subgroups.
    unavailable: tuple[Unavailability, ...] = ()
    pins: tuple[tuple[int, str], ...] = ()  # a meeting, and the place
    order: tuple[tuple[int, int, str], ...] = ()  # two events, and the place
    travel: tuple[tuple[int, int, str], ...] = ()  # two buildings, and the place
    fet_file: str = ""  # exporting to FET's format adds to the problem's own file
