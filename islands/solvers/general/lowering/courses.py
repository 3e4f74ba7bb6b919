"""The choices that are left to the search: who needs a section of which course."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from islands.model.arrays import NOWHERE, relation, row
from islands.model.courses import Courses
from islands.model.problem import Problem


def sections_of(courses: Courses) -> csr_array:
    """[course, event]"""
    held = np.flatnonzero(courses.held)
    return relation(courses.course[held], held, (len(courses.names), len(courses.held)))


def open_courses(problem: Problem) -> Courses:
    """Courses whose sections go with each other's become one course, with a subpart for each."""
    courses, requests = problem.courses, _open_requests(problem)
    subpart = np.where(courses.held, courses.subpart, NOWHERE)
    is_tied = courses.held & (courses.parent != NOWHERE) & courses.held[courses.parent]
    parent = np.where(is_tied, courses.parent, NOWHERE)
    courses = replace(courses, requests=requests, subpart=subpart, parent=parent)
    own, theirs = courses.course[is_tied], courses.course[parent[is_tied]]
    if np.array_equal(own, theirs):
        return courses
    # Only tables tie courses together, and there each course has one config.
    count, joined = connected_components(relation(own, theirs, (len(courses.names),) * 2), False)
    student, course = requests.nonzero()
    return replace(
        courses,
        names=("",) * count,
        requests=relation(student, joined[course], (requests.shape[0], count)),
        course_of_config=np.arange(count, dtype=np.int32),
        config_of_subpart=joined[courses.course_of_config[courses.config_of_subpart]],
    )


def untied(problem: Problem) -> list[int]:
    """Events that go with another in a way that `open_courses` cannot state."""
    courses = problem.courses
    children = np.flatnonzero((courses.parent != NOWHERE) & (problem.meetings > 0))
    own, theirs = courses.course[children], courses.course[courses.parent[children]]
    if not (children := children[(own != theirs) | (own == NOWHERE)]).size:
        return []
    named, choosing = problem.enrolment.T.tocsr(), _open_requests(problem).T.tocsr()

    def choosers(event: int) -> set[int]:
        return set(row(choosing, courses.course[event])) if courses.held[event] else set()

    def is_stated(child: int, parent: int) -> bool:
        if courses.held[child] and courses.held[parent]:
            is_alike = choosers(child) == choosers(parent)
            return is_alike and set(row(named, child)) <= set(row(named, parent))
        return set(row(named, child)) | choosers(child) <= set(row(named, parent))

    return [child for child in children.tolist() if not is_stated(child, courses.parent[child])]


def _open_requests(problem: Problem) -> csr_array:
    """[student, course] Whoever is in a section by name has no choice."""
    sections, requests = sections_of(problem.courses), problem.courses.requests
    student, course = (requests > problem.enrolment @ sections.T).nonzero()
    is_offered = np.diff(sections.indptr)[course] > 0
    return relation(student[is_offered], course[is_offered], requests.shape)
