"""How a sweep's runs end, and how far it has come."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto


class Outcome(Enum):
    DONE = auto()
    DONE_ATYPICAL = auto()  # resumed, or held up by the compiler: no guide to the time left
    DONE_ELSEWHERE = auto()
    BUSY = auto()  # another process is at work on it
    INTERRUPTED = auto()
    CUT_SHORT = auto()  # it was told to finish early or given more time, so it is another run
    REFUSED = auto()  # bad input
    FAILED = auto()


@dataclass(frozen=True)
class SweepProgress:
    total: int  # runs that were missing at the start
    ended: int
    failed: int
    running: int
    seconds_left: float | None


def failures(outcomes: Counter[Outcome]) -> int:
    return outcomes[Outcome.FAILED] + outcomes[Outcome.REFUSED]
