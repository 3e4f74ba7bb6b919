"""What makes courses depend on each other: people, rules and rooms."""

import numpy as np
from scipy.sparse import csr_array, vstack

from islands.model.arrays import NOWHERE, Integers, relation
from islands.model.problem import Problem
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Search
from islands.solvers.general.lowering.arrays import events_of, flatten
from islands.solvers.general.lowering.courses import open_courses, sections_of
from islands.solvers.general.lowering.event_rules import is_event_rule
from islands.solvers.teams.partition import coupling

_HARD_TIE = 4  # counts as so many soft ones


class Ties:
    """Each matrix is [tie, unit]. A *unit* is a course, or an event that is in none."""

    def __init__(self, problem: Problem, search: Search) -> None:
        course = open_courses(problem).course
        alone = course.max(initial=0) + 1 + np.arange(len(course))
        self.unit = np.unique(np.where(course == NOWHERE, alone, course), return_inverse=True)[1]
        self.sizes = np.bincount(self.unit, problem.meetings).astype(np.int32)  # in meetings
        in_unit = relation(np.arange(len(course)), self.unit, (len(course), len(self.sizes)))

        def between_units(ties: csr_array) -> csr_array:
            ties = (ties.astype(bool) @ in_unit.astype(bool)).astype(float)
            return ties[np.diff(ties.indptr) > 1]

        self.hard, self._soft = map(between_units, _ties(problem))
        self.people_and_rules = vstack([*[self.hard] * _HARD_TIE, self._soft], format="csr")
        rooms = between_units(_usable_rooms(problem, search))
        self.every = vstack([self.people_and_rules, rooms], format="csr")

    def soft_coupling(self, group: Integers) -> float:
        """The share of people's and rules' ties that are soft, and lead out of a unit's group."""
        soft, every = (ties.nnz - ties.shape[0] for ties in (self._soft, self.people_and_rules))
        return coupling(self._soft, group) * soft / max(1, every)


def _ties(problem: Problem) -> tuple[csr_array, csr_array]:
    """[tie, event] The people and rules through which a hard rule can break, and the others."""
    events, courses = len(problem.events), open_courses(problem)
    named: dict[bool, list[list[int]]] = {True: problem.order.tolist(), False: []}
    for rule in problem.rules:
        if rule.kind == "event" and rule.members and is_event_rule(rule.type):
            named[rule.weight is None].append(events_of(problem, rule).tolist())
    hard, soft = (
        [relation(*flatten(named[is_hard]), (len(named[is_hard]), events))]
        for is_hard in (True, False)
    )
    # Students are soft ties only where all that is asked of their time is to avoid conflicts.
    is_soft = any(rule.type == "student" for rule in problem.built_in_rules)
    (soft if is_soft else hard).append(problem.enrolment + courses.requests @ sections_of(courses))
    return vstack([problem.teaching, *hard], format="csr"), vstack(soft, format="csr")


def _usable_rooms(problem: Problem, search: Search) -> csr_array:
    """[room, event]"""
    by_list = csr_array(search.rooms.cost[:, c.FIRST_ROOM :] >= 0)
    shape = by_list.shape[0], len(problem.events)
    return by_list.T.tocsr() @ relation(search.meetings.room_list, problem.event_of, shape)
