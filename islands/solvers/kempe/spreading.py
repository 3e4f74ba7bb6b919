"""Spreading an event's meetings over the days of a finished timetable, where that costs nothing."""

import numpy as np

from islands.model.arrays import NOWHERE, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.kempe.itemised import cost_of_days, event_periods

_MOST_TRIES = 5000  # bounds the time that it adds to the end of a run


def spread_over_days(problem: Problem, timetable: Timetable) -> Timetable:
    """Move meetings that share a day with their event's others to days that it does not use.

    The timetable must break no hard rule. When re-planning, a move is never free.
    """
    if problem.previous is not None or not np.any(problem.meetings > 1):
        return timetable
    week, slots, rooms = problem.week, timetable.slots.copy(), timetable.rooms.copy()
    bits = np.left_shift(1, week.number, dtype=np.int64)
    periods = event_periods(problem, slots)
    studying, teaching = problem.enrolment @ periods, problem.teaching @ periods
    students, teachers = problem.enrolment.T.tocsr(), problem.teaching.T.tocsr()
    vacant = ~problem.room_unavailable.T
    vacant[slots[timetable.placed], rooms[timetable.placed]] = False

    def is_repeat(meetings: np.ndarray | int) -> np.ndarray:
        return np.bitwise_count(periods[problem.event_of[meetings], week.day[slots[meetings]]]) > 1

    free = np.flatnonzero(timetable.placed & (problem.pinned_slot == NOWHERE))
    for meeting in free[is_repeat(free)][:_MOST_TRIES].tolist():
        if not is_repeat(meeting):
            continue  # the other has moved
        event, old = problem.event_of[meeting], slots[meeting]
        who, whose = row(students, event), row(teachers, event)
        busy = np.bitwise_or.reduce(np.vstack([studying[who], teaching[whose], periods[event]]))
        fits = problem.available[event] & (periods[event, week.day] == 0)
        fits &= (busy[week.day] & bits == 0) & (vacant & problem.suitable[event]).any(axis=1)
        targets = np.flatnonzero(fits & _in_order(problem, slots, event))

        # Costs by student and target, of the day that it leaves and of the day that it joins.
        days, old_day = week.day[targets], week.day[[old]]
        left, joined = studying[who][:, old_day], studying[who][:, days]
        change = cost_of_days(problem, joined | bits[targets], days)
        change += cost_of_days(problem, left ^ bits[old], old_day)
        change -= cost_of_days(problem, joined, days) + cost_of_days(problem, left, old_day)
        saved = max(1, int(problem.people[event])) * problem.weights.same_day
        for new in targets[problem.group_size[who] @ change == saved][:1]:
            vacant[old, rooms[meeting]] = True
            slots[meeting], rooms[meeting] = new, np.argmax(vacant[new] & problem.suitable[event])
            vacant[new, rooms[meeting]] = False
            for table, rows in ((periods, event), (studying, who), (teaching, whose)):
                table[rows, week.day[old]] ^= bits[old]
                table[rows, week.day[new]] ^= bits[new]
    return Timetable(slots, rooms)


def _in_order(problem: Problem, slots: np.ndarray, event: int) -> np.ndarray:
    """[slot] Whether it is after all that the event follows, and before all that it precedes."""
    week, (before, after) = np.arange(problem.week.slots), problem.order.T
    if not np.any(problem.order == event):
        return np.ones(len(week), bool)
    earlier = slots[np.isin(problem.event_of, before[after == event])]
    later = slots[np.isin(problem.event_of, after[before == event]) & (slots != NOWHERE)]
    return (week > earlier.max(initial=NOWHERE)) & (week < later.min(initial=len(week)))
