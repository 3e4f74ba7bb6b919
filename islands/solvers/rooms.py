"""Choosing among timetables that cost the same: the search takes any room that fits."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from islands.model.arrays import NOWHERE, Integers
from islands.model.problem import Problem
from islands.model.timetable import Timetable


def settle_rooms(problem: Problem, timetable: Timetable) -> Timetable:
    """The same times, in earlier rooms where possible and otherwise the plainest and snuggest."""
    slots = _number_meetings(problem, timetable.slots)
    rooms = np.full_like(slots, NOWHERE)
    for slot in np.unique(slots[slots != NOWHERE]):
        meetings = np.flatnonzero(slots == slot)
        try:
            seated, chosen = linear_sum_assignment(_room_costs(problem, meetings, slot))
        except ValueError:
            return timetable  # it breaks a rule about rooms, so there is nothing to choose from
        if len(seated) < len(meetings):
            return timetable
        rooms[meetings] = chosen
    return Timetable(slots, rooms)


def _room_costs(problem: Problem, meetings: np.ndarray, slot: int) -> np.ndarray:
    """[meeting, room] Infinite where the room will not do."""
    events, rooms = problem.event_of[meetings], np.arange(len(problem.rooms))
    # Empty seats, squared so that larger events get the larger rooms. Costs stay under 1.
    spare = problem.capacity - problem.seats[events, None]
    costs = (spare / (problem.capacity.max(initial=0) + 1)) ** 2
    # A lecture does not belong in a laboratory, however well it fits.
    costs += (~problem.needs[events]).astype(np.float32) @ problem.offers.T.astype(np.float32)
    costs /= len(problem.features) + 1
    if problem.previous is not None:
        stayed = problem.previous.slots[meetings] == slot
        # One who keeps the time comes first: for them a new room is the only change.
        worth = np.where(stayed, len(meetings) + 1, 1) * (len(meetings) + 1)
        costs += worth[:, None] * (rooms != problem.previous.rooms[meetings, None])
    pinned = problem.pinned_room[meetings, None]
    fits = problem.suitable[events] & ~problem.room_unavailable[:, slot]
    return np.where(fits & ((pinned == NOWHERE) | (pinned == rooms)), costs, np.inf)


def _number_meetings(problem: Problem, given: Integers) -> Integers:
    """An event's unpinned meetings are alike, so they keep earlier slots or run in time order."""
    slots = given.copy()
    for event in np.flatnonzero(problem.meetings > 1):
        meetings = np.arange(problem.first_meeting[event], problem.first_meeting[event + 1])
        waiting = meetings[problem.pinned_slot[meetings] == NOWHERE].tolist()
        free = sorted(given[waiting].tolist(), key=lambda slot: (slot == NOWHERE, slot))
        for meeting in list(waiting):
            earlier = NOWHERE if problem.previous is None else problem.previous.slots[meeting]
            if earlier != NOWHERE and earlier in free:
                slots[meeting] = earlier
                waiting.remove(meeting)
                free.remove(earlier)
        slots[waiting] = free
    return slots
