"""Packing the rules about sets of meetings for the kernels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from islands.model.week import Week
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.cases import Case
from islands.solvers.general.kernels.native.records import table
from islands.solvers.general.kernels.rows import Group
from islands.solvers.general.kernels.rules.of_sets import Traits, date_rule, set_rule
from islands.solvers.general.kernels.state import Groups
from islands.solvers.general.lowering.arrays import Array, as_int, firsts, flatten


class GroupRule(NamedTuple):
    """See `rows.Group`."""

    members: Sequence[int]
    name: str
    cost: int  # or HARD
    value: int = 0
    second_value: int = 0
    divisor: int = 1
    factor: int = 1
    slots: tuple[int, ...] = ()

    @property
    def case(self) -> Case[Traits]:
        return date_rule.get(self.name) or set_rule[self.name]

    @property
    def ties_times(self) -> bool:
        return self.case.traits.ties_times or (self.name == "MaxDays" and self.value == 1)


def new_groups(groups: Sequence[GroupRule], meetings: int, week: Week) -> Groups:
    rows: dict[tuple[int, ...], int] = {}
    group_of, members = flatten([group.members for group in groups])
    copied = "cost", "value", "second_value", "divisor", "factor", "ties_times"
    rules = table(
        Group,
        len(groups),
        kind=[group.case.number for group in groups],
        by_date=[group.name in date_rule for group in groups],
        ties_rooms=[group.case.traits.ties_rooms for group in groups],
        named=[rows.setdefault(group.slots, len(rows)) for group in groups],
        **{column: as_int(getattr(group, column) for group in groups) for column in copied},
    )
    named = np.zeros((len(rows), len(week.days) * c.DAY_PERIODS), np.uint8)
    for flags, slots in zip(named, rows, strict=True):
        flags[(week.day * c.DAY_PERIODS + week.number)[list(slots) or slice(None)]] = True
    days = len(week.days) * bool(rules["by_date"].any())
    room_group = np.full(meetings, -1)
    wants_one_room = rules["ties_rooms"][group_of] != 0
    room_group[members[wants_one_room]] = group_of[wants_one_room]
    return Groups(
        days=days,
        rules=rules,
        first_member=firsts(group_of, len(groups)),
        members=members,
        first_of_meeting=firsts(members, meetings),
        of_meeting=group_of[np.argsort(members, kind="stable")],
        room_group=as_int(room_group),
        excess=np.zeros(len(groups), np.int64),
        day_excess=np.zeros(len(groups) * days, np.int64),
        named=named,
        load=np.zeros(named.shape[1], np.int64),
        scratch=np.zeros(meetings + 1, np.int64),
    )


def optimistic_bounds(groups: Sequence[GroupRule], meetings: int) -> Array:
    """[meeting] One breach of each of its groups that placing it could repair."""
    group_of, members = flatten([group.members for group in groups])
    worth = np.array([1e-9 if each.cost == c.HARD else each.cost * each.factor for each in groups])
    worth = worth * [not each.case.traits.only_rises for each in groups]
    return np.bincount(members, worth[group_of], meetings)
