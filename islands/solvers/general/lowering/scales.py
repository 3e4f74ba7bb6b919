"""How large a problem's costs are, from which its temperatures follow."""

import math
from typing import Literal, NamedTuple

import numpy as np

from islands.config.settings import SearchSettings
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Search
from islands.solvers.general.lowering.arrays import lengths_of, owners_of

CHANGES_PER_MOVE = 8  # a new room, or a student's new section, is a lesser change than a new time
_CHANGE_OVER_SOFT = 1000  # when `weights.moved` is "auto", over the dearest single breach
_HOT = 0.6  # of what a meeting costs when placed at random
_COLD = 0.09  # of the least possible rise in cost, which is then taken once in 67,000 tries
_BAND = 30  # the fall in temperature from `hot` in which the timetable takes shape
_TAIL = 0.14  # the share of a cooling left for the rest of the way down
_WARM_UP, _HOTTER = 0.08, 12  # the share of a cooling spent above `hot`, and how far above


class Scales(NamedTuple):
    hot: float  # where the annealing starts to pay
    cold: float
    dearest: float  # breach

    @classmethod
    def of(cls, breaches: np.ndarray, cost_at_random: float) -> "Scales":
        cheapest, dearest = (breaches.min(), breaches.max()) if len(breaches) else (1, 1)
        hot = max(_HOT * cost_at_random, 2 * cheapest)
        return cls(float(hot), float(_COLD * cheapest), float(dearest))

    @property
    def cost_at_random(self) -> float:
        """Of a meeting, roughly."""
        return self.hot / _HOT

    def move_cost(self, moved: int | Literal["auto"], scale: int) -> int:
        if moved == "auto":
            return CHANGES_PER_MOVE * _CHANGE_OVER_SOFT * int(self.dearest)
        return moved * scale

    def curve(
        self, settings: SearchSettings, move_cost: int, scale: int
    ) -> list[tuple[float, float]]:
        """(share of the cooling, temperature)"""
        start, end = settings.start_temperature, settings.end_temperature
        if start != "auto" or end != "auto":
            return [
                (0, self.hot if start == "auto" else start * scale),
                (1, self.cold if end == "auto" else end * scale),
            ]
        change = move_cost / CHANGES_PER_MOVE
        if 0.1 * change > self.hot:
            # Moves settle first, then rooms and sections, and soft costs far below both.
            early = [(0, 0.25 * move_cost), (0.45, 0.07 * move_cost), (0.7, 0.1 * change)]
            return [*early, (0.701, self.hot), (1, self.cold)]
        hot = max(self.hot, 0.2 * move_cost)
        band = max(min(hot, self.hot) / _BAND, self.cold)
        tail = _TAIL * min(1.0, math.log(band / self.cold))
        return [(0, _HOTTER * hot), (_WARM_UP, hot), (1 - tail, band), (1, self.cold)]


def breach_costs(search: Search) -> np.ndarray:
    """What single breaches, and single worse choices, cost."""
    schedules, rules, pairs = search.schedules, search.groups.rules, search.pairs
    owner = owners_of(lengths_of(search.meetings.options))
    times = np.abs(np.diff(search.meetings.option_cost))[np.diff(owner) == 0]
    rooms = search.rooms
    lists = owners_of(np.diff(rooms.first_listed))
    room_steps = np.diff(rooms.cost[lists, rooms.listed])[np.diff(lists) == 0]
    terms = schedules.terms["cost"][schedules.terms["cost"] < c.BREACH]
    people = schedules.people[schedules.people > 0]
    soft = rules["cost"] < c.HARD
    apart = pairs.cost["too_close"], pairs.cost["overlapping"]
    costs = np.concatenate(
        [
            times,
            room_steps,
            np.unique(rooms.time_cost),
            *(np.unique(each[each != 0]) for each in apart),
            pairs.links["cost"],
            rules["cost"][soft] * rules["factor"][soft],
            np.outer(np.unique(terms), np.unique(people)).ravel(),
            [search.sections.conflict_cost if len(search.sections.enrolled) else 0],
        ]
    )
    return costs[(costs > 0) & (costs < c.HARD)]
