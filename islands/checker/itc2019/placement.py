"""An ITC-2019 timetable laid out for counting."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from islands.checker.attendance import following
from islands.model.arrays import NO_ROOM, Flags, Relation, relation
from islands.model.offerings import Offerings, Options, Times
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class Places(NamedTuple):
    """Times and rooms, as arrays of any shape."""

    days: np.ndarray
    weeks: np.ndarray
    start: np.ndarray
    end: np.ndarray  # the slot after its last
    room: np.ndarray  # negative for none

    @classmethod
    def of(cls, times: Times, chosen: np.ndarray, rooms: np.ndarray) -> "Places":
        start = times.start[chosen].astype(np.int64)
        end = start + times.length[chosen]
        return cls(times.days[chosen], times.weeks[chosen], start, end, rooms)

    def at(self, index: np.ndarray | int) -> "Places":
        return Places(*(values[index] for values in self))


def share_a_date(a: Places, b: Places) -> Flags:
    return (a.days & b.days != 0) & (a.weeks & b.weeks != 0)


def too_close(a: Places, b: Places, gap: np.ndarray | int = 0) -> Flags:
    """Whether they meet on a common date with fewer than `gap` slots between; 0 is to overlap."""
    return (a.start < b.end + gap) & (b.start < a.end + gap) & share_a_date(a, b)


def travel_between(offerings: Offerings, a: Places, b: Places) -> np.ndarray | int:
    if not offerings.travel.size:
        return 0
    slots = offerings.travel[np.maximum(a.room, 0), np.maximum(b.room, 0)]
    return slots * ((a.room >= 0) & (b.room >= 0))


def in_the_same_room(a: Places, b: Places) -> Flags:
    """Whether they need one room at once."""
    return too_close(a, b) & (a.room == b.room)


def choices_of(offerings: Offerings, index: int) -> tuple[np.ndarray, np.ndarray]:
    """A class's times and rooms. One that needs no room has the single choice NO_ROOM."""
    times, rooms = (
        options.choice[options.first[index] : options.first[index + 1]]
        for options in (offerings.time_options, offerings.room_options)
    )
    return times, np.array([NO_ROOM]) if offerings.roomless[index] else rooms


def closures_of(offerings: Offerings) -> Places:
    return Places.of(
        offerings.closures, np.arange(len(offerings.closed_room)), offerings.closed_room
    )


class ClassPlacement:
    """Arrays are by class. One that is not at a time from its own list takes part in no rule."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        assert problem.offerings is not None
        self.problem, self.timetable = problem, timetable
        self.offerings = offerings = problem.offerings
        self.placed = timetable.placed
        own_time, time_penalty = _chosen(offerings.time_options, timetable.slots)
        own_room, room_penalty = _chosen(offerings.room_options, timetable.rooms)
        self.timed = self.placed & own_time
        self.in_own_room = np.where(offerings.roomless, timetable.rooms == NO_ROOM, own_room)
        self.time_penalty, self.room_penalty = time_penalty * self.timed, room_penalty * self.timed
        self.places = Places.of(offerings.times, timetable.slots, timetable.rooms)
        self.housed = np.flatnonzero(self.timed & (timetable.rooms >= 0))

    @cached_property
    def attends(self) -> Relation:
        """[student, class] An unplaced class has none, since a solution file cannot list them."""
        students, classes = self.timetable.sections.reshape(-1, 2).T
        placed = self.placed[classes]
        return relation(students[placed], classes[placed], self.problem.enrolment.shape)

    def room_clashes(self) -> Iterator[np.ndarray]:
        """Batches of [clash, 3]: a room and two classes."""
        return self._collisions(self.places.room[self.housed], self.housed, travel=False)

    def student_conflicts(self) -> Iterator[np.ndarray]:
        """Batches of [conflict, 3]: a student, and two classes that they cannot both attend."""
        students, classes = self.attends.nonzero()
        timed = self.timed[classes]
        return self._collisions(students[timed], classes[timed], travel=True)

    def in_closed_rooms(self) -> np.ndarray:
        closures, classes = closures_of(self.offerings), self.housed
        order = np.argsort(closures.room, kind="stable")
        rooms, closed = closures.room[order], np.zeros(len(self.placed), bool)
        closure = np.searchsorted(rooms, self.places.room[classes])
        last = np.searchsorted(rooms, self.places.room[classes], "right")
        while (left := closure < last).any():
            classes, closure, last = classes[left], closure[left], last[left]
            closed[classes] |= too_close(self.places.at(classes), closures.at(order[closure]))
            closure = closure + 1
        return np.flatnonzero(closed)

    def _collisions(
        self, owners: np.ndarray, classes: np.ndarray, travel: bool
    ) -> Iterator[np.ndarray]:
        """Sorted by start, a class need only be compared with those that start soon after it."""
        places = self.places
        reach = places.end + (self.offerings.travel.max(initial=0) if travel else 0)
        order = np.lexsort((places.start[classes], owners))
        owners, classes = owners[order], classes[order]
        base = owners.astype(np.int64) * (int(reach.max(initial=0)) + 1)
        near = np.searchsorted(base + places.start[classes], base + reach[classes])
        for first, second in following(near - np.arange(len(near)) - 1):
            a, b = places.at(classes[first]), places.at(classes[second])
            hit = too_close(a, b, travel_between(self.offerings, a, b) if travel else 0)
            first, second = first[hit], second[hit]
            yield np.column_stack([owners[first], classes[first], classes[second]])


def _chosen(options: Options, choices: np.ndarray) -> tuple[Flags, np.ndarray]:
    """[class] Whether its choice is on its list, and the penalty where it is first listed."""
    owner = np.repeat(np.arange(len(choices)), np.diff(options.first))
    matches = np.flatnonzero(options.choice == choices[owner])
    classes, first = np.unique(owner[matches], return_index=True)
    listed, penalty = np.zeros(len(choices), bool), np.zeros(len(choices), np.int64)
    listed[classes], penalty[classes] = True, options.penalty[matches[first]]
    return listed, penalty
