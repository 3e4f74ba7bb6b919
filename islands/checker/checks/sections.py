"""Whether students are in the sections that their courses call for."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from islands.checker.arrays import entries, sums, tally
from islands.checker.checks.candidates import Candidates
from islands.checker.checks.check import Check, Found
from islands.checker.entries import Breach
from islands.checker.memo import once
from islands.checker.placement import Placement
from islands.checker.wording import course_name, event_name, named, opening
from islands.counting import counted
from islands.model.arrays import NO_ROOM, NOWHERE, Flags, Relation, relation
from islands.model.courses import Courses
from islands.model.problem import Problem


class _Faults(NamedTuple):
    left_out: np.ndarray  # [pair, 2] a student, and a course of which they are in no section
    partial: np.ndarray  # [pair, 2] a student, and a course of which they have no whole config
    in_several: np.ndarray  # [pair, 2] a student, and a course of which they have too much
    unasked: np.ndarray  # [pair, 2] a student, and an event to which they have no claim
    orphans: np.ndarray  # [pair, 2] a student, and a section whose parent they are not in
    overfull: np.ndarray  # [pair, 2] an event, and its people


class _SectionCheck(Check):
    """No time or room makes any difference to these."""

    fields: tuple[str, ...]  # of the faults that it counts

    def amounts(self, placement: Placement) -> np.ndarray:
        faults = np.concatenate([getattr(_faults(placement), field) for field in self.fields])
        return sums(faults[:, 0], 1, len(self.subjects))

    def effect(self, candidates: Candidates) -> None:
        return None

    def on_placing(self, candidates: Candidates) -> int:
        if not candidates.problem.courses.lists_students:
            return 0
        placed = _with_meeting(candidates)
        return int(self.amounts(placed).sum() - self.amounts(candidates.placement).sum())

    def _grouped(
        self, problem: Problem, pairs: np.ndarray
    ) -> Iterator[tuple[int, np.ndarray, str]]:
        """Each course or event, its students, and as in "Students A and B are"."""
        pairs = pairs[np.argsort(pairs[:, 1], kind="stable")]
        indices, firsts = np.unique(pairs[:, 1], return_index=True)
        for index, who in zip(indices.tolist(), np.split(pairs[:, 0], firsts)[1:], strict=True):
            verb = "is" if len(who) == 1 else "are"
            yield index, who, f"{named('Student', problem.students, who)} {verb}"


class Unsectioned(_SectionCheck):
    fields = ("left_out", "partial")

    def find(self, placement: Placement) -> Found:
        return Found.of(self._breaches(placement))

    def _breaches(self, placement: Placement) -> Iterator[Breach]:
        problem, faults = placement.problem, _faults(placement)
        missing = placement.timetable.missing_sections
        for pairs, fault in (
            (faults.left_out, "in no section"),
            (faults.partial, "not in exactly one class of each subpart of one config"),
        ):
            for course, who, are in self._grouped(problem, pairs):
                name = course_name(problem, course)
                cause = f", as {missing} is missing" if missing else ""
                rows = [] if missing else [f"the sizes and times of the sections of {name}"]
                yield self.breach(problem, (), f"{are} {fault} of {name}{cause}.", rows, who)


class WrongSections(_SectionCheck):
    fields = ("in_several", "unasked", "orphans")

    def find(self, placement: Placement) -> Found:
        return Found.of(self._breaches(placement.problem, _faults(placement)))

    def _breaches(self, problem: Problem, faults: _Faults) -> Iterator[Breach]:
        for course, who, are in self._grouped(problem, faults.in_several):
            message = f"{are} in more than one section of {course_name(problem, course)}."
            yield self.breach(problem, (), message, owners=who)
        for event, who, are in self._grouped(problem, faults.unasked):
            message = (
                f"{are} put in {event_name(problem, event)}, which is no section of their courses."
            )
            yield self.breach(problem, _meetings(problem, event), message, owners=who)
        for event, who, are in self._grouped(problem, faults.orphans):
            parent = event_name(problem, problem.courses.parent[event])
            message = (
                f"{are} in {event_name(problem, event)}, but not in {parent}, which it goes with."
            )
            yield self.breach(problem, _meetings(problem, event), message, owners=who)


class OverfullSections(_SectionCheck):
    fields = ("overfull",)

    def find(self, placement: Placement) -> Found:
        problem, overfull = placement.problem, _faults(placement).overfull.tolist()
        return Found.of(self._breach(problem, event, people) for event, people in overfull)

    def _breach(self, problem: Problem, event: int, people: int) -> Breach:
        name, limit = event_name(problem, event), problem.courses.limit[event]
        message = opening(
            problem, f"{name} has {counted(people, 'student')}; its limit is {limit:,}."
        )
        return self.breach(problem, _meetings(problem, event), message, [f"the size of {name}"])


def _meetings(problem: Problem, event: int) -> range:
    return range(*problem.first_meeting[event : event + 2])


@once
def _with_meeting(candidates: Candidates) -> Placement:
    timetable = candidates.placement.timetable
    slots, rooms = timetable.slots.copy(), timetable.rooms.copy()
    slots[candidates.meeting], rooms[candidates.meeting] = 0, NO_ROOM
    return Placement(candidates.problem, replace(timetable, slots=slots, rooms=rooms))


@once
def _faults(placement: Placement) -> _Faults:
    problem, courses, none = placement.problem, placement.problem.courses, np.zeros((0, 2), int)
    chosen = placement.timetable.sections.reshape(-1, 2)
    if not courses.names and (courses.parent == NOWHERE).all():
        return _Faults(none, none, none, chosen, none, none)
    listed, attends = np.ones(len(problem.events), bool), placement.attends
    if courses.lists_students and not placement.placed.all():
        listed[problem.event_of[~placement.placed]] = False
        chosen = chosen[listed[chosen[:, 1]]]
        attends = relation(chosen[:, 0], chosen[:, 1], attends.shape)
    course = courses.course[chosen[:, 1]]
    is_section = course != NOWHERE
    claims = entries(problem.enrolment, chosen) * is_section
    claims[is_section] += entries(
        courses.requests, np.column_stack([chosen[:, 0], course])[is_section]
    )
    children = np.flatnonzero((courses.parent != NOWHERE) & listed[courses.parent])
    student, child = (attends[:, children] > attends[:, courses.parent[children]]).nonzero()
    unmet, has_some = _unmet_requests(courses, attends)
    awaited = np.isin(unmet[:, 1], courses.course[~listed])
    surplus = has_some & (not courses.lists_students)
    people = attends.T @ problem.group_size
    full = np.flatnonzero(courses.held & (courses.limit != NOWHERE) & (people > courses.limit))
    return _Faults(
        unmet[~awaited & ~has_some],
        unmet[~awaited & has_some & ~surplus],
        unmet[surplus],
        chosen[claims == 0],
        np.column_stack([student, children[child]]),
        np.column_stack([full, people[full]]),
    )


def _unmet_requests(courses: Courses, attends: Relation) -> tuple[np.ndarray, Flags]:
    """[pair, 2] A student and a course; and whether they are in any of its sections."""
    sections = np.flatnonzero(courses.held).astype(np.int32)
    config, course = courses.config_of_subpart, courses.course_of_config
    by_subpart = attends @ tally(
        sections, courses.subpart[sections], (len(courses.held), len(config))
    )
    configs = _grouping(config, len(course))
    taken = by_subpart @ (configs @ _grouping(course, len(courses.names)))  # [student, course]
    subparts, covered = (
        np.bincount(config, minlength=len(course)),
        (by_subpart.sign() @ configs).tocoo(),
    )
    pairs = np.column_stack([covered.row, course[covered.col]])
    whole = (covered.data == subparts[covered.col]) & (covered.data == entries(taken, pairs))
    served = tally(pairs[whole, 0], pairs[whole, 1], taken.shape)
    requests = np.column_stack(courses.requests.nonzero())
    has_some = entries(taken, requests) > 0
    may_be_empty = np.bincount(courses.course[sections], minlength=len(courses.names)) == 0
    may_be_empty[course[subparts == 0]] = True
    unmet = (entries(served, requests) == 0) & (has_some | ~may_be_empty[requests[:, 1]])
    return requests[unmet], has_some[unmet]


def _grouping(group: np.ndarray, groups: int) -> csr_array:
    """[member, group]"""
    return tally(np.arange(len(group), dtype=np.int32), group, (len(group), groups))
