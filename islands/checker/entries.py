"""The entries of a verdict's lists."""

from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True, kw_only=True)
class Breach:
    """A hard rule that is broken, or a wish that is not met."""

    rule: str  # the key of `Score.hard_by_rule` or `Score.soft_by_rule` that counts it
    hard: bool
    meetings: tuple[int, ...]
    kind: str  # of those who suffer it: "teacher", "student", "room" or "event"
    owners: tuple[int, ...]  # indices of that kind
    name: str  # of the first
    breaches: int = 1  # for one person, in a week in which it is broken
    cost: float = 0  # its part of the soft cost; a fraction if it is met in some weeks
    rows: tuple[str, ...] = ()  # what the problem says that is broken, if it could be relaxed
    message: str

    @property
    def owner(self) -> int:
        return self.owners[0]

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
