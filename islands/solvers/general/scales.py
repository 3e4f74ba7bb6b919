"""How large a problem's costs are, from which its temperatures follow."""

from typing import NamedTuple

import numpy as np

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Search


class Scales(NamedTuple):
    cheapest: float  # the least that one breach or one worse choice costs
    dearest: float


def cost_scales(search: Search) -> Scales:
    diaries, rules, pairs = search.diaries, search.groups.rules, search.pairs
    owner = np.repeat(np.arange(len(search.classes.option)), np.diff(search.classes.options)[:, 0])
    times = np.abs(np.diff(search.classes.option_cost))[np.diff(owner) == 0]
    rooms = search.rooms
    lists = np.repeat(np.arange(len(rooms.cost)), np.diff(rooms.first_listed))
    room_steps = np.diff(rooms.cost[lists, rooms.listed])[np.diff(lists) == 0]
    terms = diaries.terms[:, c.COST][diaries.terms[:, c.COST] < c.BREACH]
    people = diaries.people[diaries.people > 0]
    soft = rules[:, c.COST] < c.HARD
    costs = np.concatenate(
        [
            times,
            room_steps,
            np.unique(rooms.time_cost),
            np.unique(pairs.cost[pairs.cost != 0]),
            pairs.links[:, c.COST],
            rules[soft, c.COST] * rules[soft, c.FACTOR],
            np.outer(np.unique(terms), np.unique(people)).ravel(),
            [search.sections.conflict_cost if len(search.sections.enrolled) else 0],
        ]
    )
    costs = costs[(costs > 0) & (costs < c.HARD)]
    return Scales(float(costs.min()), float(costs.max())) if len(costs) else Scales(1.0, 1.0)
