"""Choosing rooms for a plain problem's finished timetable: the search takes any room that fits.

In order of importance, a meeting keeps its earlier room when re-planning, stays out of special
rooms that it does not need, shares a room with its event's other meetings, and has the plainest and
snuggest room. None of this changes the cost.
"""

import re

import numpy as np
from scipy.optimize import linear_sum_assignment

from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_SPECIAL_NAME = re.compile(r"(?<![a-z])(labs?|labor\w*|studios?|workshops?|gym\w*)(?![a-z])", re.I)
_RARE = 1 / 3  # of the rooms; a feature that so few offer is special if any event needs it
_SPECIAL, _AWAY = 4, 2  # costs of a needless special room, and of one that is not the event's own
# Optimal assignment takes cubic time, so a slot with more meetings is improved in batches.
_BATCH = 64


def settle_rooms(problem: Problem, timetable: Timetable) -> Timetable:
    """The same times in the best rooms; or the timetable as it is, if rooms are too few."""
    origin = _number_meetings(problem, timetable.slots)
    slots = timetable.slots[origin]
    rooms = np.where(slots == NOWHERE, NOWHERE, timetable.rooms[origin]).astype(np.int32)
    chooser = _RoomChooser(problem, slots, rooms)
    by_slot = {slot: np.flatnonzero(slots == slot) for slot in np.unique(slots[slots != NOWHERE])}
    if not all(chooser.seat(meetings, slot) for slot, meetings in by_slot.items()):
        return timetable
    chooser.plan_homes()
    for slot, meetings in by_slot.items():
        chooser.improve(meetings, slot)
    # Where a plan failed, the room that most of the event's meetings got may take the others.
    for slot in chooser.follow_majorities():
        chooser.improve(by_slot[slot], slot)
    return Timetable(slots, rooms)


class _RoomChooser:
    """It writes to `rooms`."""

    def __init__(self, problem: Problem, slots: np.ndarray, rooms: np.ndarray) -> None:
        self._problem, self._slots, self._rooms = problem, slots, rooms
        self._home = np.full(len(problem.events), NOWHERE)  # the room that an event should keep
        self._offered = problem.offers.sum(axis=1)
        self._special = _special_features(problem)

    def _fits(self, meetings: np.ndarray, rooms: np.ndarray, slot: int) -> Flags:
        """[meeting, room]"""
        problem = self._problem
        fits = problem.suitable[problem.event_of[meetings]].take(rooms, axis=1)
        fits &= ~problem.room_unavailable[rooms, slot]
        pinned = np.flatnonzero(problem.pinned_room[meetings] != NOWHERE)
        fits[pinned] &= problem.pinned_room[meetings[pinned], None] == rooms
        return fits

    def _changes(self, meetings: np.ndarray, rooms: np.ndarray, slot: int) -> np.ndarray | int:
        """[meeting, room] The cost of leaving an earlier room."""
        previous = self._problem.previous
        if previous is None:
            return 0
        # One who keeps the time comes first: for them a new room is the only change.
        worth = np.where(previous.slots[meetings] == slot, len(meetings) + 1, 1)
        return worth[:, None] * (rooms != previous.rooms[meetings, None])

    def _mismatch(self, events: np.ndarray, rooms: np.ndarray) -> tuple[Flags, np.ndarray]:
        """[event, room] Whether it is needlessly special; and, from 0 to 1, how loosely it fits."""
        problem = self._problem
        unneeded = ~problem.needs[events][:, self._special]
        offers = problem.offers[rooms][:, self._special]
        is_special = unneeded.astype(np.float32) @ offers.T.astype(np.float32) > 0
        # Empty seats, squared so that larger events get the larger rooms.
        spare = problem.capacity[rooms] - problem.seats[events, None]
        looseness = (spare / (problem.capacity.max(initial=0) + 1)) ** 2 + self._offered[rooms]
        return is_special, looseness / (len(problem.features) + 1)

    def seat(self, meetings: np.ndarray, slot: int) -> bool:
        """Give a slot's meetings rooms that fit, earlier ones first. Say if that was possible."""
        rooms, held = np.arange(len(self._problem.rooms)), self._rooms[meetings]
        fits = self._fits(meetings, rooms, slot)
        is_seated = held.min() >= 0 and len(np.unique(held)) == len(held)
        if is_seated and fits[np.arange(len(held)), held].all() and self._problem.previous is None:
            return True
        costs = self._changes(meetings, rooms, slot) * (len(held) + 1) + (rooms != held[:, None])
        try:
            seated, chosen = linear_sum_assignment(np.where(fits, costs, np.inf))
        except ValueError:
            return False
        self._rooms[meetings[seated]] = chosen
        return len(seated) == len(meetings)

    def plan_homes(self) -> None:
        """Find each event with several meetings a room that is free for all, the hardest first."""
        problem, slots = self._problem, self._slots
        placed, rooms = slots != NOWHERE, np.arange(len(problem.rooms))
        choices = problem.suitable.sum(axis=1)
        is_fixed = (problem.pinned_room != NOWHERE) | (choices[problem.event_of] == 1)
        if problem.previous is not None:
            is_fixed |= self._rooms == problem.previous.rooms
        is_fixed &= placed
        taken = problem.room_unavailable.T.copy()
        taken[slots[is_fixed], self._rooms[is_fixed]] = True
        self._home[problem.event_of[is_fixed]] = self._rooms[is_fixed]
        waiting = np.flatnonzero((problem.meetings > 1) & (self._home == NOWHERE) & (choices > 0))
        waiting = waiting[np.lexsort((-problem.meetings[waiting], choices[waiting]))]
        for events in np.array_split(waiting, len(waiting) // _BATCH + 1):
            is_special, looseness = self._mismatch(events, rooms)
            costs = np.where(problem.suitable[events], looseness, np.inf)
            for event, own_costs, own_special in zip(events, costs, is_special, strict=True):
                own = slots[problem.first_meeting[event] : problem.first_meeting[event + 1]]
                own = own[own != NOWHERE]
                own_costs += taken[own].sum(axis=0) * _AWAY + own_special * (len(own) * _SPECIAL)
                self._home[event] = own_costs.argmin()
                taken[own, self._home[event]] = True

    def follow_majorities(self) -> list[int]:
        """Make each event's commonest room its home. Give the slots where any meeting is away."""
        placed = np.flatnonzero(self._slots != NOWHERE)
        events, rooms = self._problem.event_of[placed], self._rooms[placed]
        keys = events.astype(np.int64) * len(self._problem.rooms) + rooms
        _, same, counts = np.unique(keys, return_inverse=True, return_counts=True)
        rising = np.argsort(counts[same], kind="stable")
        rising = rising[self._problem.meetings[events[rising]] > 1]
        self._home[events[rising]] = rooms[rising]  # the last written stays
        is_away = (self._home[events] != NOWHERE) & (self._home[events] != rooms)
        return list(np.unique(self._slots[placed[is_away]]).tolist())

    def improve(self, meetings: np.ndarray, slot: int) -> None:
        """Reassign a seated slot. In batches, each has its own rooms, its homes and some vacant."""
        problem = self._problem
        ranked = meetings[np.argsort(-problem.seats[problem.event_of[meetings]], kind="stable")]
        vacant = ~problem.room_unavailable[:, slot]
        vacant[self._rooms[meetings]] = False
        batches = np.array_split(ranked, -(-len(ranked) // _BATCH))
        for batch in batches:
            events = problem.event_of[batch]
            home, spare = self._home[events], np.flatnonzero(vacant)
            if len(batches) > 1:
                # The smallest that seat any of them, since the batches go from large to small.
                spare = spare[problem.capacity[spare] >= problem.seats[events].min()]
                spare = spare[np.argsort(problem.capacity[spare], kind="stable")[: 2 * _BATCH]]
            homes = home[(home != NOWHERE) & vacant[home]]
            rooms = np.unique(np.concatenate([self._rooms[batch], spare, homes]))
            is_special, looseness = self._mismatch(events, rooms)
            is_away = (home[:, None] != NOWHERE) & (home[:, None] != rooms)
            costs = is_special * _SPECIAL + is_away * _AWAY + looseness / len(batch)
            costs += self._changes(batch, rooms, slot) * (len(batch) * (_SPECIAL + _AWAY) + 1)
            _, chosen = linear_sum_assignment(
                np.where(self._fits(batch, rooms, slot), costs, np.inf)
            )
            vacant[self._rooms[batch]] = True
            self._rooms[batch] = rooms[chosen]
            vacant[rooms[chosen]] = False


def _special_features(problem: Problem) -> np.ndarray:
    """Those that are rare and needed, and those whose names say so, such as "lab benches"."""
    is_rare = problem.offers.sum(axis=0) <= max(1, _RARE * len(problem.rooms))
    is_named = np.array([bool(_SPECIAL_NAME.search(name)) for name in problem.features], bool)
    return np.flatnonzero(is_rare & problem.needs.any(axis=0) | is_named)


def _number_meetings(problem: Problem, slots: np.ndarray) -> np.ndarray:
    """[meeting] Whose place it takes.

    An event's unpinned meetings are alike, so they keep earlier slots or run in time order.
    """
    origin, given = np.arange(len(slots)), slots.tolist()
    first, is_free = problem.first_meeting.tolist(), (problem.pinned_slot == NOWHERE).tolist()
    earlier = None if problem.previous is None else problem.previous.slots.tolist()
    for event in np.flatnonzero(problem.meetings > 1).tolist():
        waiting = [each for each in range(first[event], first[event + 1]) if is_free[each]]
        places = sorted(waiting, key=lambda each: (given[each] == NOWHERE, given[each]))
        for meeting in list(waiting) if earlier else ():
            same = [
                each for each in places if earlier and given[each] == earlier[meeting] != NOWHERE
            ]
            if same:
                origin[meeting] = same[0]
                waiting.remove(meeting)
                places.remove(same[0])
        origin[waiting] = places
    return origin
