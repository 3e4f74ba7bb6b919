"""A timetable laid out for counting: where each meeting is, and who has to be there."""

from functools import cached_property

import numpy as np

from islands.checker.arrays import tally
from islands.checker.places import Places
from islands.checker.schedules import Schedules
from islands.model.arrays import NOWHERE, Relation, relation, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class Placement:
    """Arrays are by meeting unless they say otherwise, and mean nothing for an unplaced one."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.timetable, self.placed = problem, timetable, timetable.placed
        meetings = np.arange(problem.meeting_count)
        self.places = Places.of(problem, meetings, timetable.slots, timetable.rooms)
        self.counted = self.placed & problem.domains.is_offered(meetings, timetable.slots)
        self._schedules: dict[str, Schedules] = {}

    @cached_property
    def attends(self) -> Relation:
        """[student, event]"""
        return self.problem.attendance(self.timetable)

    @cached_property
    def people(self) -> np.ndarray:
        """[event] How many attend."""
        return self.attends.T @ self.problem.group_size

    @cached_property
    def seats(self) -> np.ndarray:
        """[event] A section with no size needs seats for those who are put in it."""
        courses = self.problem.courses
        unsized = courses.held & (courses.limit == NOWHERE)
        seats = self.problem.seats
        return np.maximum(seats, self.people * unsized) if unsized.any() else seats

    @cached_property
    def students_of(self) -> Relation:
        """[event, student]"""
        return self.attends.T.tocsr()

    @cached_property
    def teachers_of(self) -> Relation:
        """[event, teacher]"""
        return self.problem.teaching.T.tocsr()

    def involved(self, kind: str, event: int, rooms: np.ndarray) -> np.ndarray:
        """Those of a kind in whose schedule a meeting of the event would be, in these rooms."""
        if kind in ("teacher", "student"):
            return row(self.teachers_of if kind == "teacher" else self.students_of, event)
        return rooms[rooms >= 0] if kind == "room" else np.array([event if kind == "event" else 0])

    @cached_property
    def _by_day(self) -> Places:
        return self.places.at(np.flatnonzero(self.counted)).by_day(self.problem)[0]

    def schedules(self, kind: str) -> Schedules:
        """The schedule of each room, teacher, student or event, with the meetings of all weeks."""
        if kind not in self._schedules:
            problem, table = self.problem, self._by_day
            rows = np.arange(len(table.day), dtype=np.int32)
            if kind == "room":
                housed = table.room >= 0
                owned = relation(table.room[housed], rows[housed], (len(problem.rooms), len(rows)))
            else:
                owned = tally(
                    problem.event_of[table.meeting], rows, (len(problem.events), len(rows))
                )
                if kind != "event":
                    owned = (problem.teaching if kind == "teacher" else self.attends) @ owned
            owned.sort_indices()
            count = owned.shape[0]
            owners = np.repeat(np.arange(count), np.diff(owned.indptr))
            self._schedules[kind] = Schedules(problem, count, owners, owned.indices, table)
        return self._schedules[kind]
