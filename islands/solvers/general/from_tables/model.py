"""Putting the parts together."""

import numpy as np

from islands.model.arrays import NOWHERE, relation
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.solvers.general.from_tables.events import add_event_rules
from islands.solvers.general.from_tables.options import (
    fills_its_room,
    room_options,
    seat_costs,
    time_options,
)
from islands.solvers.general.from_tables.people import add_diaries
from islands.solvers.general.from_tables.weeks import WeekKinds, week_kinds
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.model import Model, new_groups
from islands.solvers.general.pair_tables import PairRules
from islands.solvers.general.section_tables import Courses, new_sections

_NO_LIMIT = 2**40


def model_of_tables(problem: Problem) -> Model:
    extras, classes = problem.extras or Extras.build(problem), problem.meeting_count
    kinds = week_kinds(problem, extras)
    times, event_of_time, option_class, option_time, option_cost = time_options(
        problem, extras, kinds
    )
    pairs = PairRules(problem.name, classes)
    must_not_clash = np.ones(len(problem.students), bool)
    for rule in extras.rules:
        if rule.type == "no_clash":
            must_not_clash[list(rule.members) or slice(None)] = False
    pairs.forbid_overlaps(problem.enrolment[np.flatnonzero(must_not_clash)][:, problem.event_of])
    pairs.forbid_overlaps(problem.teaching[:, problem.event_of])
    pairs.forbid_overlaps(
        relation(problem.event_of, np.arange(classes), (len(problem.events), classes))
    )
    groups = add_event_rules(problem, extras, kinds, pairs)

    courses = _courses(problem, extras, kinds)
    offered = np.flatnonzero(courses.subpart != NOWHERE)
    in_course = relation(
        courses.subpart[offered], offered, (len(courses.course), len(problem.events))
    )
    diaries = add_diaries(problem, extras, kinds, courses.requests @ in_course)
    return Model(
        scale=len(problem.scored_weeks),
        times=times,
        option_class=option_class,
        option_time=option_time,
        option_cost=option_cost,
        rooms=room_options(problem, extras, kinds, times, event_of_time),
        pairs=pairs.packed(),
        groups=new_groups(groups, classes),
        diaries=diaries.packed(classes, extras.travel),
        sections=new_sections(problem, courses, 0, diaries.first_diary(len(problem.students))),
    )


def _courses(problem: Problem, extras: Extras, kinds: WeekKinds) -> Courses:
    """A course has one config of one subpart. Whoever is in a section by name has no choice."""
    count = len(extras.courses)
    subpart = np.where(problem.meetings > 0, extras.section_of, NOWHERE)
    offered = np.flatnonzero(subpart != NOWHERE)
    settled = problem.enrolment @ relation(offered, subpart[offered], (len(subpart), count))
    student, course = (extras.requests > settled).nonzero()
    is_offered = np.isin(course, subpart)
    seated = fills_its_room(extras) & ~extras.soft_seats
    largest = np.where(problem.suitable, problem.capacity, 0).max(axis=1, initial=0)
    limit = np.where(extras.section_size == NOWHERE, np.int64(_NO_LIMIT), extras.section_size)
    return Courses(
        subpart=subpart,
        parent=np.full(len(subpart), NOWHERE),
        limit=np.where(seated, largest, limit),
        seat_cost=np.where(seated, c.HARD, seat_costs(extras, kinds) * fills_its_room(extras)),
        config=np.arange(count),
        course=np.arange(count),
        requests=relation(student[is_offered], course[is_offered], extras.requests.shape),
    )
