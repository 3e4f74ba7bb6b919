"""Why an event cannot have a room or a slot, whatever else is placed."""

from functools import cached_property

import numpy as np

from islands.check.wording import event_name, feature_names, listed, named
from islands.counting import counted
from islands.model.arrays import Flags, Relation, row
from islands.model.problem import Problem


def any_shared(left: Flags, right: Flags) -> Flags:
    """The Boolean matrix product, in floats because only those go through BLAS."""
    return left.astype(np.float32) @ right.astype(np.float32) > 0


class Reasons:
    """Phrases about one problem, with the look-up tables they need built once."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @cached_property
    def students_of(self) -> Relation:
        """[event, student]"""
        return self.problem.enrolment.T.tocsr()

    @cached_property
    def teachers_of(self) -> Relation:
        """[event, teacher]"""
        return self.problem.teaching.T.tocsr()

    @cached_property
    def usable(self) -> Flags:
        """[event, slot] Whether the event, its people and some suitable room are all available."""
        problem = self.problem
        return problem.available & any_shared(problem.suitable, ~problem.room_unavailable)

    def no_room(self, event: int) -> str:
        """A sentence or two on an event that no room suits."""
        problem = self.problem
        name, seats = event_name(problem, event), counted(problem.seats[event], "seat")
        if not problem.rooms:
            return f"{name} needs a room, and there are none."
        needed = np.flatnonzero(problem.needs[event])
        features = feature_names(problem, needed)
        equipped = np.flatnonzero(problem.offers[:, needed].all(axis=1))
        if not equipped.size:
            absent = needed[~problem.offers[:, needed].any(axis=0)]
            lack = feature_names(problem, absent) if absent.size else "them all"
            return f"{name} needs a room with {features}, but no room has {lack}."
        largest = equipped[problem.capacity[equipped].argmax()]
        has = f"{problem.rooms[largest]}, has {problem.capacity[largest]:,}."
        if needed.size:
            wants = f"{features}{',' if needed.size > 1 else ''} and {seats}"
            return f"{name} needs a room with {wants}. The largest such room, {has}"
        return f"{name} needs {seats}. The largest room, {has}"

    def unsuitable(self, event: int, room: int) -> str:
        """What a room lacks, as in "has 40 of the 48 seats needed"."""
        problem = self.problem
        faults = []
        if (capacity := problem.capacity[room]) < problem.seats[event]:
            faults.append(f"has {capacity:,} of the {counted(problem.seats[event], 'seat')} needed")
        lacking = np.flatnonzero(problem.needs[event] & ~problem.offers[room])
        if lacking.size:
            faults.append(f"lacks {feature_names(problem, lacking)}")
        return " and ".join(faults)

    def absentees(self, event: int, slots: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The event's teachers and students who are unavailable in any of the slots."""
        problem = self.problem
        teachers, students = row(self.teachers_of, event), row(self.students_of, event)
        return (
            teachers[problem.teacher_unavailable[teachers][:, slots].any(axis=1)],
            students[problem.student_unavailable[students][:, slots].any(axis=1)],
        )

    def unavailable_to(self, event: int, slots: np.ndarray, rooms: np.ndarray) -> str:
        """Who rules out some of the slots, as in "teacher T1 and room A".

        The rooms are named only if there is a slot in which all of them are unavailable.
        """
        problem = self.problem
        teachers, students = self.absentees(event, slots)
        causes = []
        if problem.closed[slots].any():
            causes.append("everyone")
        if problem.event_unavailable[event, slots].any():
            causes.append("the event")
        if teachers.size:
            causes.append(named("teacher", problem.teachers, teachers))
        if students.size:
            causes.append(named("student", problem.students, students))
        if rooms.size and problem.room_unavailable[:, slots][rooms].all(axis=0).any():
            causes.append(named("room", problem.rooms, rooms))
        return listed(causes)
