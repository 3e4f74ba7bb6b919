"""The one model to which every kind of problem is reduced, and the builders of its tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Diaries, Groups, Pairs, Sections

Array = np.ndarray


class TimeList(NamedTuple):
    """The distinct times, counted from 0."""

    days: Array
    weeks: Array
    start: Array
    end: Array
    day_begins: Array
    periods: Array  # as in `Diaries.busy`; 0 where there are no diaries
    slot: Array  # what a timetable calls it


class RoomList(NamedTuple):
    """The real rooms, counted from 0."""

    list_of: Array  # [class]
    cost: Array  # [list, room] or -1
    no_room_cost: Array  # [list] or -1 if its classes need a room
    closed: Array  # [time, room]
    time_cost: Array | None  # [time, room]
    travel: Array | None  # [room, room]
    capacity: Array
    building: Array
    features: Array


@dataclass(frozen=True, kw_only=True)
class Model:
    """Its classes are the problem's meetings, and its costs are `scale` times the problem's."""

    scale: int
    times: TimeList
    option_class: Array  # [option] sorted
    option_time: Array
    option_cost: Array
    rooms: RoomList
    pairs: Pairs
    groups: Groups
    diaries: Diaries
    sections: Sections


class Group(NamedTuple):
    members: Sequence[int]
    kind: int
    cost: int  # or HARD
    value: int = 0
    second_value: int = 0
    divisor: int = 1
    factor: int = 1


def whole(values: Iterable[int] | Array) -> Array:
    """Kernels are compiled for one type of each array, and most are of this one."""
    return np.ascontiguousarray(
        values if isinstance(values, np.ndarray) else list(values), np.int64
    )


def firsts(owners: Array, count: int) -> Array:
    """[owner + 1] Where each owner's items begin, once they are sorted by owner."""
    return whole(np.concatenate([[0], np.cumsum(np.bincount(whole(owners), minlength=count))]))


def flatten(lists: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    """For each item of each list: the list's number, and the item."""
    owners = np.repeat(np.arange(len(lists)), [len(items) for items in lists])
    return whole(owners), whole(item for items in lists for item in items)


def new_groups(groups: Sequence[Group], classes: int) -> Groups:
    group_of, members = flatten([group.members for group in groups])
    rules = whole(
        np.reshape(
            [(g.second_value, g.kind, g.value, g.cost, g.divisor, g.factor) for g in groups],
            (-1, 6),
        )
    )
    room_group = np.full(classes, -1)
    wants_one_room = rules[group_of, c.KIND] == c.ROOMS_USED
    room_group[members[wants_one_room]] = group_of[wants_one_room]
    return Groups(
        rules=rules,
        first_member=firsts(group_of, len(groups)),
        members=members,
        first_of_class=firsts(members, classes),
        of_class=group_of[np.argsort(members, kind="stable")],
        hard=whole(np.flatnonzero(rules[:, c.COST] == c.HARD)),
        room_group=whole(room_group),
        excess=np.zeros(8 * len(groups), np.int64),
        scratch=np.zeros(classes + 1, np.int64),
    )
