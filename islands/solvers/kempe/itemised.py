"""A timetable's cost by student and day, and by event. The kernels give only the sum."""

import numpy as np

from islands.model.arrays import NOWHERE, Integers, relation
from islands.model.problem import Problem


def event_periods(problem: Problem, slots: Integers) -> np.ndarray:
    """[event, day] A bit for each period in which it meets."""
    week, placed = problem.week, slots != NOWHERE
    periods = np.zeros((len(problem.events), len(week.days)), np.int64)
    bits = np.left_shift(1, week.number[slots[placed]], dtype=np.int64)
    np.add.at(periods, (problem.event_of[placed], week.day[slots[placed]]), bits)
    return periods


def cost_of_days(problem: Problem, busy: np.ndarray, days: Integers) -> np.ndarray:
    """For one person. `busy` has a bit for each meeting, and a column for each of the `days`."""
    week, weights = problem.week, problem.weights
    last = np.zeros(len(week.days), np.int64)
    last[week.day[week.last]] = np.left_shift(1, week.number[week.last], dtype=np.int64)
    costs = np.bitwise_count(busy & busy >> 1 & busy >> 2) * np.int64(weights.three_in_a_row)
    costs += (np.bitwise_count(busy) == 1) * weights.single_class
    return costs + (busy & last[days] != 0) * weights.last_slot


def day_costs(problem: Problem, slots: Integers) -> np.ndarray:
    """[student, day] The timetable must have no clash."""
    busy = problem.enrolment @ event_periods(problem, slots)
    return cost_of_days(problem, busy, np.arange(busy.shape[1])) * problem.group_size[:, None]


def event_costs(problem: Problem, slots: Integers, move_cost: int) -> np.ndarray:
    """[event] For meeting twice in a day, and for the earlier slots that it has given up."""
    repeats = (
        (np.bitwise_count(event_periods(problem, slots)).astype(np.int64) - 1).clip(0).sum(axis=1)
    )
    costs = repeats * problem.people.clip(1) * problem.weights.same_day
    if problem.previous is None:
        return costs
    shape = len(problem.events), problem.week.slots
    before, now = (
        relation(problem.event_of[each != NOWHERE], each[each != NOWHERE], shape)
        for each in (problem.previous.slots, slots)
    )
    given_up = before.sum(axis=1) - before.multiply(now).sum(axis=1)
    return costs + given_up.astype(np.int64) * move_cost
