"""The soft rules, as breaches by whoever suffers them."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from islands.check.attendance import tally
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import Week


class StudentBreaches(NamedTuple):
    """[student] each, for one person: not yet multiplied by group size or weight."""

    last_slot: np.ndarray
    three_in_a_row: np.ndarray
    single_class: np.ndarray


def student_breaches(week: Week, load: csr_array) -> StudentBreaches:
    """Breaches in a [student, slot] table of classes. Clashing classes count as one."""
    busy = load.astype(bool).toarray()
    unbroken = (week.day[2:] == week.day[:-2]) & (week.number[2:] == week.number[:-2] + 2)
    third = busy[:, 2:] & busy[:, 1:-1] & busy[:, :-2] & unbroken
    mornings = np.searchsorted(week.day, np.arange(len(week.days)))
    daily = np.add.reduceat(busy, mornings, axis=1, dtype=np.uint8)
    return StudentBreaches(
        last_slot=busy[:, week.last].sum(axis=1),
        three_in_a_row=third.sum(axis=1),
        single_class=(daily == 1).sum(axis=1),
    )


def repeats(problem: Problem, timetable: Timetable) -> np.ndarray:
    """[event] Meetings beyond the event's first on their day."""
    placed = timetable.placed
    days = problem.week.day[timetable.slots[placed]]
    daily = tally(problem.event_of[placed], days, (len(problem.events), len(problem.week.days)))
    return daily.sum(axis=1) - np.diff(daily.indptr)


def same_day_breaches(problem: Problem, timetable: Timetable) -> np.ndarray:
    """[event] Repeats times people; an event with no students counts as having one."""
    return repeats(problem, timetable) * np.maximum(problem.people, 1)
