"""The least penalty, over the hottest useful temperature.

Passing through infeasible timetables helps, unless the search cannot get back.
"""

FIRST_STRICTNESS, _LAXEST, _STRICTEST = 100.0, 8.0, 4000.0
_STRICTER, _LAXER = 2.0, 0.8  # after a stretch that was seldom feasible, and after any other
_FEASIBLE_SHARE = 0.3


def steered(strictness: float, feasible_share: float) -> float:
    factor = _STRICTER if feasible_share < _FEASIBLE_SHARE else _LAXER
    return min(max(strictness * factor, _LAXEST), _STRICTEST)
