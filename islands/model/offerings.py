"""A term as ITC-2019 states it: classes with their own lists of times and rooms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import numpy as np

from islands.model.arrays import Flags, Integers, Relation
from islands.model.calendar import Times
from islands.model.rule_types import DISTRIBUTION_TYPES

__all__ = ["DISTRIBUTION_TYPES", "CostWeights", "Distribution", "Offerings", "Options", "Times"]


class Options(NamedTuple):
    """What each class may choose from."""

    first: Integers  # [class + 1] a class's options run from its entry up to the next one
    choice: Integers  # [option] a time or a room
    penalty: Integers  # [option] not yet weighted

    @classmethod
    def of(cls, penalties: Iterable[Mapping[int, int]]) -> "Options":
        """From each class's penalty by choice."""
        rows = list(penalties)
        return cls(
            np.cumsum([0, *map(len, rows)]).astype(np.int32),
            np.fromiter(chain.from_iterable(rows), np.int32),
            np.fromiter(chain.from_iterable(row.values() for row in rows), np.int32),
        )

    def choices(self, class_: int) -> Integers:
        return self.choice[self.first[class_] : self.first[class_ + 1]]


class CostWeights(NamedTuple):
    time: int
    room: int
    distribution: int
    student: int


@dataclass(frozen=True)
class Distribution:
    type: str  # as the competition spells it, without parameters: "MaxBlock"
    parameters: tuple[int, ...]
    classes: tuple[int, ...]  # in the order listed, each once
    penalty: int | None  # None if required


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Offerings:
    """Classes are the problem's events, with one meeting each.

    The problem gives the names of classes, rooms and students, and rooms' capacities. Its other
    arrays are empty, and its `week` only names the days.
    """

    name: str = field(default="", compare=False)  # as the file states it; solutions repeat it
    days: int
    weeks: int
    slots_per_day: int
    weights: CostWeights

    times: Times  # every distinct time that a class may have; a timetable's slots index these
    time_options: Options
    room_options: Options
    roomless: Flags  # [class]
    closures: Times
    closed_room: Integers  # [closure]
    travel: Integers  # [room, room] slots, symmetric

    courses: tuple[str, ...]  # identifiers
    configs: tuple[str, ...]
    subparts: tuple[str, ...]
    course_of: Integers  # [config]
    config_of: Integers  # [subpart]
    subpart_of: Integers  # [class]
    parent: Integers  # [class] a class of another subpart of its config, or NOWHERE
    limit: Integers  # [class] students
    requests: Relation  # [student, course]

    distributions: tuple[Distribution, ...]
