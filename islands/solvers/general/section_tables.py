"""The tables of students who choose among sections, and their part of a timetable."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.solvers.general.kernels.state import Sections
from islands.solvers.general.model import Array, firsts, whole

_MOST_LISTED = 512  # students that one move may send to other sections


class Courses(NamedTuple):
    """What students may choose. The first four are by event."""

    subpart: Array  # or -1
    parent: Array  # an event, or -1
    limit: Array
    seat_cost: Array
    config: Array  # [subpart]
    course: Array  # [config]
    requests: csr_array  # [student, course]


def new_sections(
    problem: Problem, courses: Courses, conflict_cost: int, first_diary: Array
) -> Sections:
    event_of, classes = problem.event_of, problem.meeting_count
    head = problem.first_meeting[event_of]
    is_head = head == np.arange(classes)
    subpart, config, course = _in_order(courses)
    subpart_of = np.where(is_head, subpart[event_of], -1)
    chosen = np.flatnonzero(subpart_of >= 0)
    parent = np.where(courses.parent >= 0, problem.first_meeting[courses.parent], -1)[event_of]
    children = np.flatnonzero(parent >= 0)
    ties = relation(subpart_of[children], subpart_of[parent[children]], (len(config),) * 2)

    students, count = courses.requests.shape
    student, asked = (whole(part) for part in courses.requests.nonzero())
    width = np.zeros(count, np.int64)
    np.maximum.at(width, course, np.bincount(config, minlength=len(course)))
    ends = np.cumsum(width[asked])
    positions = int(width[asked].sum())
    sections_in = np.bincount(course[config[subpart_of[chosen]]], minlength=count)
    return Sections(
        conflict_cost=int(conflict_cost),
        end=whole(problem.first_meeting[event_of + 1]),
        head=whole(head),
        limit=whole(courses.limit[event_of]),
        seat_cost=whole(courses.seat_cost[event_of]),
        parent=whole(parent),
        subpart=whole(np.append(subpart_of, -1)),
        first_config=firsts(course, count),
        first_subpart=firsts(config, len(course)),
        first_section=firsts(subpart_of[chosen], len(config)),
        sections=whole(chosen[np.argsort(subpart_of[chosen], kind="stable")]),
        config=config,
        family=whole(connected_components(ties, directed=False)[1] if len(config) else config),
        course=course,
        first_request=firsts(asked, count),
        requests=whole(np.lexsort((_likeness(courses.requests)[student], asked))),
        request_course=asked,
        request_student=student,
        request_positions=whole(np.column_stack([ends - width[asked], ends])),
        position_request=whole(np.repeat(np.arange(len(asked)), width[asked])),
        first_position=firsts(np.repeat(student, width[asked]), students),
        first_diary=whole(first_diary),
        size=whole(problem.group_size),
        flexible=whole(np.flatnonzero((sections_in > width)[asked])),
        earlier=np.full(positions, -1, np.int64),
        enrolled=np.full(positions, classes, np.int64),
        counted=np.full(positions, classes, np.int64),
        load=whole(problem.people[event_of]),
        wanted=np.zeros(width.max(initial=0), np.int64),
        listed=np.zeros((_MOST_LISTED, 2), np.int64),
    )


def _in_order(courses: Courses) -> tuple[Array, Array, Array]:
    """Renumbered so that configs go by course, and subparts by config with parents first."""
    depth, above = np.zeros(len(courses.parent), int), courses.parent
    while np.any(above >= 0):
        depth += above >= 0
        above = np.where(above >= 0, courses.parent[above], -1)
    deepest = np.zeros(len(courses.config) + 1, int)
    np.maximum.at(deepest, courses.subpart, depth)
    configs = np.argsort(courses.course, kind="stable")
    config = np.argsort(configs)[courses.config]
    subparts = np.lexsort((deepest[:-1], config))
    subpart = np.append(np.argsort(subparts), -1)[courses.subpart]
    return whole(subpart), whole(config[subparts]), whole(courses.course[configs])


def _likeness(requests: csr_array) -> Array:
    """[student] A rank that is close for students with like courses, who then start together."""
    popularity = np.argsort(np.argsort(-requests.sum(axis=0), kind="stable"))
    ranks, ends = popularity[requests.indices].tolist(), requests.indptr.tolist()
    order = sorted(range(len(ends) - 1), key=lambda s: sorted(ranks[ends[s] : ends[s + 1]]))
    return np.argsort(whole(order))


def enrolled_from(problem: Problem, sections: Sections, pairs: Array) -> tuple[Array, Array]:
    """[position] A timetable's sections: all that it gives, and those of its complete requests."""
    nobody, courses = problem.meeting_count, len(sections.first_request) - 1
    given = np.full(len(sections.enrolled), nobody, np.int64)
    if not len(given):
        return given, given
    pairs = pairs[problem.meetings[pairs[:, 1]] > 0]
    section = problem.first_meeting[pairs[:, 1]]
    student, section = (part[sections.subpart[section] >= 0] for part in (pairs[:, 0], section))
    config = sections.config[sections.subpart[section]]
    known = sections.request_student * courses + sections.request_course
    key = student.astype(np.int64) * courses + sections.course[config]
    request = np.searchsorted(known, key).clip(max=len(known) - 1)
    first = sections.request_positions[:, 0]
    position = first[request] + sections.subpart[section] - sections.first_subpart[config]
    given[position[known[request] == key]] = section[known[request] == key]

    held = np.flatnonzero(given != nobody)
    request, config_of = sections.position_request[held], np.append(sections.config, -1)
    config = config_of[sections.subpart[given[first]]]
    sound = config_of[sections.subpart[given[held]]] == config[request]
    parent = sections.parent[given[held]]
    child = np.flatnonzero(sound & (parent >= 0))
    place = sections.subpart[parent[child]] - sections.first_subpart[config[request[child]]]
    sound[child] = given[first[request[child]] + place] == parent[child]
    needed = np.append(np.diff(sections.first_subpart), -1)[config]
    complete = np.bincount(request, minlength=len(first)) == needed
    complete[request[~sound]] = False
    return given, np.where(complete[sections.position_request], given, nobody)


def pairs_from(problem: Problem, sections: Sections, enrolled: Array) -> Array:
    """As `Timetable.sections`."""
    held = np.flatnonzero(enrolled != problem.meeting_count)
    student = sections.request_student[sections.position_request[held]]
    keys = np.sort(student * len(problem.events) + problem.event_of[enrolled[held]], kind="stable")
    return np.column_stack(np.divmod(keys, max(1, len(problem.events)))).astype(np.int32)
