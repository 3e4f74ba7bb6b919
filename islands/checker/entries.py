"""The entries of a verdict's lists, which are the same for every kind of problem."""

from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class Violation:
    rule: str  # the key of `Score.hard_by_rule` that counts it
    meetings: tuple[int, ...]
    message: str
    rows: tuple[str, ...] = ()  # what the problem says that is broken, if it could be relaxed

    def __str__(self) -> str:
        return self.message


class Hindrance(NamedTuple):
    """What one row of the problem does to an unplaced meeting."""

    row: str
    times: int  # that it rules out
    alone: int  # times at which nothing else is in the way
    share: float  # of the blame, from 0 to 1


@dataclass(frozen=True)
class Blocked:
    """An event's unplaced meetings. Those with different pins or lengths are explained apart."""

    event: int
    meetings: tuple[int, ...]
    message: str
    hindrances: tuple[Hindrance, ...] = field(default=(), repr=False)

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Wish:
    """One wish that the timetable does not meet, and who suffers it."""

    rule: str  # the key of `Score.soft_by_rule` that counts it
    kind: str  # "teacher", "student", "room" or "event"
    owner: int  # an index of that kind; the first, for a rule about several events
    name: str
    breaches: int  # for one person, in a week in which it is not met
    cost: float  # its part of the soft cost; a fraction if it is met in some weeks
    meetings: tuple[int, ...]
    message: str

    def __str__(self) -> str:
        return self.message
