"""Giving out rooms, by optimal assignment among the meetings that start together."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.rooms.bookings import Bookings
from islands.solvers.rooms.preferences import AWAY, SPECIAL, Preferences
from islands.solvers.rooms.restrictions import Restrictions

# Optimal assignment takes cubic time, so a group with more meetings is improved in batches.
_BATCH = 64


class Assignment:
    """A *group* is the meetings with one slot and the same weeks, so no two can share a room.

    An event's *home* is the room that all its meetings should have.
    """

    def __init__(self, problem: Problem, timetable: Timetable, restrictions: Restrictions) -> None:
        self._problem, self._slots, self._restrictions = problem, timetable.slots, restrictions
        self.rooms = timetable.rooms.copy()
        self._preferences = Preferences(problem, timetable.slots, restrictions.seats)
        self._home = np.full(len(problem.events), NOWHERE)
        self._housed = np.flatnonzero(restrictions.is_housed)
        self._bookings = Bookings(problem, timetable.slots)
        self.is_sound = self._bookings.book_without_clash(self._housed, self.rooms[self._housed])

        self._tied, self._is_alone = restrictions.tied(), restrictions.is_housed.copy()
        for meetings in self._tied:
            self._is_alone[meetings] = False
        alone = np.flatnonzero(self._is_alone)
        keys = np.column_stack([self._slots[alone], problem.calendar.meeting_weeks[alone]])
        _, label, sizes = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
        ranked = alone[np.argsort(label.ravel(), kind="stable")]
        self._groups = np.split(ranked, np.cumsum(sizes))[:-1]

    def improve(self) -> None:
        calendar = self._problem.calendar
        for group in self._groups if self._problem.previous is not None else ():
            self._restore_earlier_rooms(group)
        self._plan_homes()
        self._sweep()
        # Where groups overlap, a later one may have left a room that an earlier one wanted.
        if self._tied or calendar.duration.max() > 1 or np.ptp(calendar.meeting_weeks):
            self._sweep()
        # Where a plan failed, the room that most of the event's meetings got may take the others.
        is_away = self._follow_majorities()
        for group in self._groups:
            if is_away[group].any():
                self._reassign(group)

    def _sweep(self) -> None:
        for meetings in self._tied:
            self._move_together(meetings)
        for group in self._groups:
            self._reassign(group)

    def _lift(self, meetings: np.ndarray) -> Flags:
        """Release their rooms, and give the [meeting, room] that they could have instead."""
        self._bookings.release(meetings, self.rooms[meetings])
        return self._restrictions.permitted(meetings, self.rooms) & self._bookings.is_free(meetings)

    def _put(self, meetings: np.ndarray, rooms: np.ndarray | int) -> None:
        self.rooms[meetings] = rooms
        self._bookings.book(meetings, rooms)

    def _restore_earlier_rooms(self, group: np.ndarray) -> None:
        rooms, fits = np.arange(len(self._problem.rooms)), self._lift(group)
        costs = self._preferences.changes(group, rooms) * (len(group) + 1)
        costs += rooms != self.rooms[group, None]
        self._put(group, linear_sum_assignment(np.where(fits, costs, np.inf))[1])

    def _move_together(self, meetings: np.ndarray) -> None:
        rooms = np.flatnonzero(self._lift(meetings).all(axis=0))
        costs = self._preferences.costs(meetings, rooms, np.full(len(meetings), NOWHERE))
        self._put(meetings, int(rooms[costs.sum(axis=0).argmin()]))

    def _reassign(self, group: np.ndarray) -> None:
        """In batches, each has its own rooms, its homes and some that are vacant."""
        problem, seats = self._problem, self._restrictions.seats
        ranked = group[np.argsort(-seats[problem.event_of[group]], kind="stable")]
        batches = np.array_split(ranked, -(-len(ranked) // _BATCH))
        for batch in batches:
            own, events, fits = self.rooms[batch], problem.event_of[batch], self._lift(batch)
            home, is_vacant = (
                self._home[events],
                np.asarray(self._bookings.is_free(batch).any(axis=0)),
            )
            is_vacant[own] = False
            spare = np.flatnonzero(is_vacant)
            if len(batches) > 1:
                # The smallest that suit any of them, since the batches go from large to small.
                spare = spare[fits[:, spare].any(axis=0)]
                spare = spare[np.argsort(problem.capacity[spare], kind="stable")[: 2 * _BATCH]]
            homes = home[(home != NOWHERE) & is_vacant[home]]
            rooms = np.unique(np.concatenate([own, spare, homes]))
            costs = np.where(fits[:, rooms], self._preferences.costs(batch, rooms, home), np.inf)
            self._put(batch, rooms[linear_sum_assignment(costs)[1]])

    def _plan_homes(self) -> None:
        """Find each event with several meetings a room that is free for all, the hardest first."""
        problem, restrictions = self._problem, self._restrictions
        rooms, choices = np.arange(len(problem.rooms)), problem.suitable.sum(axis=1)
        is_fixed = restrictions.is_fixed | ~self._is_alone | (choices[problem.event_of] == 1)
        if problem.previous is not None:
            is_fixed |= self.rooms == problem.previous.rooms
        fixed = self._housed[is_fixed[self._housed]]
        plan = Bookings(problem, self._slots)
        plan.book(fixed, self.rooms[fixed])
        self._home[problem.event_of[fixed]] = self.rooms[fixed]

        first = np.searchsorted(self._housed, problem.first_meeting)  # [event] in `_housed`
        is_waiting = (problem.meetings > 1) & (self._home == NOWHERE) & (np.diff(first) > 0)
        waiting = np.flatnonzero(is_waiting)
        waiting = waiting[np.lexsort((-problem.meetings[waiting], choices[waiting]))]
        for events in np.array_split(waiting, len(waiting) // _BATCH + 1):
            is_special, looseness = self._preferences.mismatch(events, rooms)
            permitted = restrictions.permitted(self._housed[first[events]], self.rooms)
            costs = np.where(permitted, looseness, np.inf)
            for event, own_costs, own_special in zip(events, costs, is_special, strict=True):
                own = self._housed[first[event] : first[event + 1]]
                taken = len(own) - plan.is_free(own).sum(axis=0)
                own_costs += taken * AWAY + own_special * (len(own) * SPECIAL)
                self._home[event] = home = int(own_costs.argmin())
                plan.book(own, home)

    def _follow_majorities(self) -> Flags:
        """Make each event's commonest room its home. Say which meetings are away from it."""
        problem = self._problem
        events, rooms = problem.event_of[self._housed], self.rooms[self._housed]
        keys = events.astype(np.int64) * len(problem.rooms) + rooms
        _, same, counts = np.unique(keys, return_inverse=True, return_counts=True)
        rising = np.argsort(counts[same], kind="stable")
        rising = rising[problem.meetings[events[rising]] > 1]
        self._home[events[rising]] = rooms[rising]  # the last written stays
        home = self._home[problem.event_of]
        return (home != NOWHERE) & (home != self.rooms)
