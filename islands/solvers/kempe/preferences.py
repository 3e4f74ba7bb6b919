"""Costs that belong to events rather than students: repeats within a day, and re-planned moves."""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline


class Preferences(NamedTuple):
    matter: bool  # false if nothing here can cost anything
    siblings: np.ndarray  # [meeting, 2] the range of its event's meetings
    repeat_cost: np.ndarray  # [meeting]
    day: np.ndarray  # [slot]
    # [meeting, slot] Whether its event met there before: an event's meetings are interchangeable.
    home: np.ndarray
    homes: int  # the most meetings that could be at home
    move_cost: int


def new_preferences(problem: Problem) -> Preferences:
    home = np.zeros((len(problem.events), problem.week.slots), bool)
    if problem.previous is not None:
        placed = problem.previous.slots != NOWHERE
        home[problem.event_of[placed], problem.previous.slots[placed]] = True
    repeat_cost = np.maximum(problem.people, 1).astype(np.int64) * problem.weights.same_day
    repeat_cost *= problem.meetings > 1
    ranges = np.column_stack([problem.first_meeting[:-1], problem.first_meeting[1:]])
    moved = problem.weights.moved
    return Preferences(
        matter=bool(home.any() or repeat_cost.any()),
        siblings=ranges[problem.event_of].astype(np.int64),
        repeat_cost=repeat_cost[problem.event_of],
        day=problem.week.day,
        home=home[problem.event_of],
        homes=int(np.minimum(home.sum(axis=1), problem.meetings).sum()),
        move_cost=_above_any_soft_cost(problem) if moved == "auto" else moved,
    )


def _above_any_soft_cost(problem: Problem) -> int:
    weights = problem.weights
    attendances = int(np.maximum(problem.people, 1).astype(np.int64) @ problem.meetings)
    each = weights.last_slot + weights.three_in_a_row + weights.single_class + weights.same_day
    # The cap keeps a timetable's whole cost within 64 bits.
    return min(attendances * each + 1, 2**60 // (problem.meeting_count + 1))


@inline
def preference_cost(
    preferences: Preferences, slots: np.ndarray, meeting: int, source: int, target: int
) -> int:
    """What these costs gain when the meeting moves as part of a chain."""
    old_day, new_day = preferences.day[source], preferences.day[target]
    left_behind = joined = False
    for sibling in range(preferences.siblings[meeting, 0], preferences.siblings[meeting, 1]):
        slot = slots[sibling]
        if slot == target:
            return 0  # the two change places
        if sibling != meeting and slot != NOWHERE:
            left_behind |= preferences.day[slot] == old_day
            joined |= preferences.day[slot] == new_day
    repeats = signed(joined) - signed(left_behind)
    moves = signed(preferences.home[meeting, source]) - preferences.home[meeting, target]
    return repeats * preferences.repeat_cost[meeting] + moves * preferences.move_cost


@inline
def recount_preferences(preferences: Preferences, slots: np.ndarray) -> int:
    cost, days = preferences.homes * preferences.move_cost, 0
    for meeting in range(len(slots)):
        if meeting == preferences.siblings[meeting, 0]:
            days = 0
        slot = slots[meeting]
        if slot != NOWHERE:
            cost += (days >> preferences.day[slot] & 1) * preferences.repeat_cost[meeting]
            cost -= preferences.home[meeting, slot] * preferences.move_cost
            days |= 1 << preferences.day[slot]
    return cost
