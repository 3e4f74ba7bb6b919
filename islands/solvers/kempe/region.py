"""Some of a problem's events, as a small problem of their own.

The rest of the timetable is a fixed *background*: it bars slots, takes rooms and fills students'
days. A region's tables fit in the processor's cache, and it is given few enough rooms in each slot
for the kernels' fast path, so a step costs about the same however large the whole problem is.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import vstack

from islands.evolve.individual import Individual
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.solvers.kempe.clashes import MOST_MASKED
from islands.solvers.kempe.local_search import LocalSearch


class Region:
    def __init__(
        self, problem: Problem, events: Flags, order: np.ndarray, whole: LocalSearch
    ) -> None:
        """`order` is the whole problem's ordered pairs of meetings."""
        self._whole = problem
        self.meetings = np.flatnonzero(events[problem.event_of])
        students = np.flatnonzero(problem.enrolment @ events.astype(np.int32))
        teachers = np.flatnonzero(problem.teaching @ events.astype(np.int32))
        useful = np.asarray(problem.suitable[events].any(axis=0))
        useful[problem.pinned_room[self.meetings].clip(0)] = True
        self._rooms = np.flatnonzero(useful)
        self.problem = _cut_out(problem, events, students, teachers, self._rooms)
        self.search = LocalSearch(self.problem, whole.kempe_chains, whole.rng, MOST_MASKED)
        self._open_slots = whole.open_slots[self.meetings]

        # Who attends which of the whole problem's meetings. Students come first.
        attends = vstack([problem.enrolment[students], problem.teaching[teachers]], format="csr")
        attends = attends[:, problem.event_of]
        self._person, self._attended = attends.nonzero()
        self._attendees = attends[:, self.meetings].T.astype(np.float32).tocsr()
        self._order = order[events[problem.event_of[order]].any(axis=1)]
        suitable = self.problem.suitable[self.problem.event_of]
        self._suitable = suitable.astype(np.float32)
        self._demand = (suitable / suitable.sum(axis=1, keepdims=True).clip(1)).sum(axis=0) + 1e-9
        self._active = self.meetings  # those of them that are loaded

    def load(
        self, timetable: Timetable, movable: Flags, usable: Flags, random: np.random.Generator
    ) -> int:
        """Load its `movable` events, to move among the `usable` [slot, room]. Give their cost.

        That includes a constant for its students' other meetings.
        """
        slots, week = timetable.slots, self._whole.week.slots
        self._active = self._within_limit(slots, movable, random)
        background = slots.copy()
        background[self._active] = NOWHERE

        # The last column of `busy`, and the last row of `vacant`, take the slot NOWHERE.
        busy = np.zeros((self._attendees.shape[1], week + 1), np.float32)
        busy[self._person, background[self._attended]] = 1
        allowed = self._open_slots & ((self._attendees @ busy)[:, :week] == 0)
        if len(self._order):
            allowed &= self._in_order(background)
        is_active = np.isin(self.meetings, self._active, kind="table")
        allowed[~is_active] = False

        vacant = np.vstack([usable, usable[:1]])
        vacant[slots, timetable.rooms] = False
        held = np.zeros_like(vacant)
        held[slots[self._active], timetable.rooms[self._active]] = True
        rooms = self._choose_rooms(held[:week, self._rooms], vacant[:week, self._rooms], random)
        allowed &= self._suitable @ rooms.T.astype(np.float32) > 0

        self.search.restrict(allowed, rooms, busy[: len(self.problem.students), :week] > 0)
        self.search.load(np.where(is_active, slots[self.meetings], NOWHERE))
        return self.search.recount()

    def _within_limit(
        self, slots: np.ndarray, movable: Flags, random: np.random.Generator
    ) -> np.ndarray:
        """Its movable meetings, less some events wherever a slot has too many for the fast path."""
        event_of = self._whole.event_of
        active = self.meetings[movable[event_of[self.meetings]]]
        counts = np.bincount(slots[active] + 1)[1:]
        for slot in np.flatnonzero(counts > MOST_MASKED):
            surplus = random.permutation(active[slots[active] == slot])[MOST_MASKED:]
            active = active[~np.isin(event_of[active], event_of[surplus])]
        return active

    def _in_order(self, background: np.ndarray) -> Flags:
        """[meeting, slot] Whether that is on the right side of the background's meetings."""
        week, (before, after) = np.arange(self._whole.week.slots), self._order.T
        lower, upper = np.full(len(background), NOWHERE), np.full(len(background), len(week))
        np.maximum.at(lower, after, background[before])
        np.minimum.at(upper, before, background[after] % (len(week) + 1))  # NOWHERE is no limit
        return (lower[self.meetings, None] < week) & (week < upper[self.meetings, None])

    def _choose_rooms(self, held: Flags, vacant: Flags, random: np.random.Generator) -> Flags:
        """[slot, room] Those that it holds, and as many vacant ones as the fast path allows."""
        rooms = held | vacant
        crowded = np.flatnonzero(rooms.sum(axis=1) > MOST_MASKED)
        if len(crowded):
            # A weighted draw: the rooms that its meetings depend on most are the likeliest.
            draws = random.exponential(size=(len(crowded), len(self._rooms))) / self._demand
            draws = np.where(held[crowded], -1, np.where(vacant[crowded], draws, np.inf))
            rooms[crowded[:, None], np.argsort(draws, kind="stable")[:, MOST_MASKED:]] = False
        return rooms

    def put_back(self, individual: Individual, change: int) -> Individual:
        """The individual with the loaded meetings where they are now, at a `change` in cost."""
        slots, rooms = individual.timetable.slots.copy(), individual.timetable.rooms.copy()
        own, places = self.search.timetable(), np.searchsorted(self.meetings, self._active)
        slots[self._active] = own.slots[places]
        rooms[self._active] = np.append(self._rooms, NOWHERE)[own.rooms[places]]
        left_out = self._whole.event_of[slots == NOWHERE]
        return Individual(
            Timetable(slots, rooms),
            hard=0,
            unplaced=len(left_out),
            distance=int(self._whole.people[left_out].sum()),
            cost=individual.cost + change,
        )


def _cut_out(
    problem: Problem, events: Flags, students: np.ndarray, teachers: np.ndarray, rooms: np.ndarray
) -> Problem:
    def some(names: tuple[str, ...], chosen: np.ndarray) -> tuple[str, ...]:
        return tuple(names[index] for index in chosen.tolist())

    kept, meetings = np.flatnonzero(events), events[problem.event_of]
    pinned_room = problem.pinned_room[meetings]
    pinned_room = np.where(pinned_room == NOWHERE, NOWHERE, np.searchsorted(rooms, pinned_room))
    order = problem.order[events[problem.order].all(axis=1)]
    return replace(
        problem,
        events=some(problem.events, kept),
        titles=some(problem.titles, kept),
        rooms=some(problem.rooms, rooms),
        students=some(problem.students, students),
        teachers=some(problem.teachers, teachers),
        meetings=problem.meetings[kept],
        seats=problem.seats[kept],
        capacity=problem.capacity[rooms],
        group_size=problem.group_size[students],
        needs=problem.needs[kept],
        offers=problem.offers[rooms],
        enrolment=problem.enrolment[students][:, kept].sorted_indices(),
        teaching=problem.teaching[teachers][:, kept].sorted_indices(),
        event_unavailable=problem.event_unavailable[kept],
        room_unavailable=problem.room_unavailable[rooms],
        student_unavailable=problem.student_unavailable[students],
        teacher_unavailable=problem.teacher_unavailable[teachers],
        order=np.searchsorted(kept, order).astype(np.int32),
        pinned_slot=problem.pinned_slot[meetings],
        pinned_room=pinned_room.astype(np.int32),
    )
