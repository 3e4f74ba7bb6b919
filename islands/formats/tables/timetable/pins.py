"""Which of an event's meetings a pin belongs to."""

import numpy as np

from islands.formats.tables.problem.pins import pinned_meetings
from islands.model.arrays import NOWHERE
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def match_pins(problem: Problem, timetable: Timetable) -> Timetable:
    """Renumber an event's meetings so that one already at a pin's time is the one pinned.

    Those of the same length are interchangeable. Otherwise a pin that is kept would count as
    broken, and in re-planning would move two meetings.
    """
    if problem.extras is not None:
        return _match_loose_pins(problem, problem.extras, timetable)
    source, pinned = np.arange(problem.meeting_count), problem.pinned_slot
    for meeting in np.flatnonzero(pinned != NOWHERE).tolist():
        event = problem.event_of[meeting]
        siblings = np.arange(*problem.first_meeting[event : event + 2])
        slots = timetable.slots[source[siblings]]
        there = siblings[(slots == pinned[meeting]) & (slots != pinned[siblings])]
        if timetable.slots[source[meeting]] != pinned[meeting] and len(there):
            source[[meeting, there[0]]] = source[[there[0], meeting]]
    return timetable.renumbered(source)


def _match_loose_pins(problem: Problem, extras: Extras, timetable: Timetable) -> Timetable:
    """A meeting may fit several pins with blanks, so this is an assignment problem."""
    pinned = pinned_meetings(problem)
    source = np.arange(problem.meeting_count)  # [meeting] whose time and room it takes
    alike = {(problem.event_of[at], extras.duration[at]) for at in np.flatnonzero(pinned)}
    for event, length in alike:
        siblings = np.arange(*problem.first_meeting[event : event + 2])
        siblings = siblings[extras.duration[siblings] == length]
        pins = siblings[pinned[siblings]]
        if len(siblings) > 1:
            from scipy.optimize import linear_sum_assignment  # slow to import

            costs = _misfits(problem, extras, timetable, pins[:, None], siblings)
            chosen = siblings[linear_sum_assignment(costs)[1]]
            source[pins] = chosen
            source[np.setdiff1d(chosen, pins)] = np.setdiff1d(pins, chosen)
    return timetable.renumbered(source)


def _misfits(
    problem: Problem, extras: Extras, timetable: Timetable, pins: np.ndarray, meetings: np.ndarray
) -> np.ndarray:
    """[pin, meeting] Fewest broken pins first, then fewest wrong times, then least renumbering."""

    def differ(wanted: np.ndarray, found: np.ndarray) -> np.ndarray:
        return (wanted[pins] != NOWHERE) & (wanted[pins] != found)

    slots, week, step = timetable.slots[meetings], problem.week, len(pins) + 1
    time = differ(problem.pinned_slot, slots) | differ(extras.pinned_day, week.day[slots])
    time |= differ(extras.pinned_period, week.number[slots]) | (slots == NOWHERE)
    broken = (time | differ(problem.pinned_room, timetable.rooms[meetings])) & (slots != NOWHERE)
    return (broken * step + time) * step + (pins != meetings)
