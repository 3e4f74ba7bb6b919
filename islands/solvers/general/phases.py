"""The mix of moves, and the treatment of penalties, in each phase of the search."""

from collections.abc import Mapping
from typing import NamedTuple


class Phase(NamedTuple):
    """How the annealing divides its work, and treats penalties."""

    shares: dict[str, float]  # of the work, by the names in `codes.MOVES`
    round_steps: float  # for each meeting, between two searches for violations
    growth: float  # see `rows.Parameters`
    easing: float
    # Shares that take precedence where a change of section can spare students conflicts.
    sectioning: Mapping[str, float] = {}


PLACING = Phase(
    {"shifts": 1, "swaps": 1, "resections": 0.3}, round_steps=0.5, growth=0.5, easing=0.002
)
DEEP_PLACING = PLACING._replace(round_steps=5, growth=0.015, easing=0.001)
IMPROVING = Phase(
    {
        "shifts": 1.2,
        "room_changes": 0.6,
        "swaps": 3,
        "chains": 2.2,
        "room_chains": 0.6,
        "resections": 1.3,
    },
    round_steps=10,
    growth=0.2,
    easing=0.01,
    sectioning={"shifts": 0.6, "swaps": 0.4, "chains": 0.5, "regroupings": 10, "trades": 0.6},
)
# Where weeks are full, short moves seldom succeed.
FULL_WEEKS = IMPROVING._replace(shares=IMPROVING.shares | {"insertions": 30})
