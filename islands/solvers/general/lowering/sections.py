"""The tables of students who choose among sections, and their part of a timetable."""

from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from islands.model.arrays import NO_ROOM, NOWHERE, relation
from islands.model.courses import Courses
from islands.model.problem import Problem
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.native.records import table
from islands.solvers.general.kernels.rows import Listed
from islands.solvers.general.kernels.state import Schedules, Sections
from islands.solvers.general.lowering.arrays import Array, as_int, firsts, ranges
from islands.solvers.general.lowering.courses import sections_of
from islands.solvers.general.lowering.rooms import fills_its_room, seat_costs
from islands.solvers.general.lowering.weeks import Weeks

_MOST_LISTED = 512  # students that one move may send to other sections
_NO_LIMIT = 2**40


def may_share(problem: Problem, courses: Courses) -> csr_array:
    """[meeting, meeting] Those that sectioning could give a student in common."""
    in_course = sections_of(courses)[:, problem.event_of].astype(bool)
    asked = courses.requests.astype(bool)
    return in_course.T.tocsr() @ (asked.T.tocsr() @ asked @ in_course)


def _limits(problem: Problem, weeks: Weeks) -> tuple[Array, Array]:
    """[event] As `Sections.limit` and `Sections.seat_cost`."""
    fills, given = fills_its_room(problem), as_int(problem.courses.limit)
    seated = fills & ~problem.domains.soft_seats & problem.courses.held
    limit = np.where(given == NOWHERE, _NO_LIMIT, given)
    for event in np.flatnonzero(seated).tolist():
        rooms = problem.domains.rooms(problem.first_meeting[event])
        limit[event] = _NO_LIMIT if NO_ROOM in rooms else problem.capacity[rooms].max(initial=0)
    return limit, np.where(seated, c.HARD, seat_costs(problem, weeks) * fills)


def new_sections(
    problem: Problem, weeks: Weeks, courses: Courses, conflict_cost: int, schedules: Schedules
) -> Sections:
    requests, (limit, seat_cost) = courses.requests, _limits(problem, weeks)
    event_of, meetings = problem.event_of, problem.meeting_count
    head = problem.first_meeting[event_of]
    is_head = head == np.arange(meetings)
    subpart, config, course = _in_order(courses)
    subpart_of = np.where(is_head, subpart[event_of], -1)
    chosen = np.flatnonzero(subpart_of >= 0)
    parent = np.where(courses.parent >= 0, problem.first_meeting[courses.parent], -1)[event_of]
    children = np.flatnonzero((parent >= 0) & is_head)
    ties = relation(subpart_of[children], subpart_of[parent[children]], (len(config),) * 2)

    students, count = requests.shape
    student, asked = (as_int(part) for part in requests.nonzero())
    width = np.zeros(count, np.int64)
    np.maximum.at(width, course, np.bincount(config, minlength=len(course)))
    positions = int(width[asked].sum())
    likeness = _likeness(requests)[student]
    by_course = np.lexsort((likeness, asked))
    return Sections(
        conflict_cost=int(conflict_cost),
        end=as_int(problem.first_meeting[event_of + 1]),
        head=as_int(head),
        limit=as_int(limit[event_of]),
        seat_cost=as_int(seat_cost[event_of]),
        parent=as_int(parent),
        subpart=as_int(np.append(subpart_of, -1)),
        first_config=firsts(course, count),
        first_subpart=firsts(config, len(course)),
        first_section=firsts(subpart_of[chosen], len(config)),
        sections=as_int(chosen[np.argsort(subpart_of[chosen], kind="stable")]),
        config=config,
        family=as_int(connected_components(ties, directed=False)[1] if len(config) else config),
        course=course,
        first_request=firsts(asked, count),
        requests=as_int(by_course),
        request_course=asked,
        request_student=student,
        next_alike=_rings(by_course, asked * students + likeness),
        request_positions=ranges(width[asked]),
        position_request=as_int(np.repeat(np.arange(len(asked)), width[asked])),
        first_position=firsts(np.repeat(student, width[asked]), students),
        first_schedule=firsts(schedules.student[schedules.student >= 0], students),
        size=as_int(problem.group_size),
        earlier=np.full(positions, -1, np.int64),
        enrolled=np.full(positions, meetings, np.int64),
        counted=np.full(positions, meetings, np.int64),
        load=as_int(problem.people[event_of]),
        wanted=np.zeros(width.max(initial=0), np.int64),
        listed=table(Listed, _MOST_LISTED),
    )


def _in_order(courses: Courses) -> tuple[Array, Array, Array]:
    """Renumbered so that configs go by course, and subparts by config with parents first."""
    depth, above = np.zeros(len(courses.parent), int), courses.parent
    while np.any(above >= 0):
        depth += above >= 0
        above = np.where(above >= 0, courses.parent[above], -1)
    deepest = np.zeros(len(courses.config_of_subpart) + 1, int)
    np.maximum.at(deepest, courses.subpart, depth)
    configs = np.argsort(courses.course_of_config, kind="stable")
    config = np.argsort(configs)[courses.config_of_subpart]
    subparts = np.lexsort((deepest[:-1], config))
    subpart = np.append(np.argsort(subparts), -1)[courses.subpart]
    return as_int(subpart), as_int(config[subparts]), as_int(courses.course_of_config[configs])


def _likeness(requests: csr_array) -> Array:
    """[student] A rank that is close for students with like courses, and equal for the same."""
    popularity = np.argsort(np.argsort(-requests.sum(axis=0), kind="stable"))
    ranks, ends = popularity[requests.indices].tolist(), requests.indptr.tolist()
    lists = [tuple(sorted(ranks[first:stop])) for first, stop in pairwise(ends)]
    rank = {courses: number for number, courses in enumerate(sorted(set(lists)))}
    return as_int(map(rank.__getitem__, lists))


def _rings(order: Array, keys: Array) -> Array:
    """[item] The next with its key, or else the first. In `order`, equal keys are together."""
    _, first, count = np.unique(keys[order], return_index=True, return_counts=True)
    following = np.arange(1, len(order) + 1)
    following[first + count - 1] = first
    return as_int(order[following][np.argsort(order)])


def enrolled_from(problem: Problem, sections: Sections, pairs: Array) -> tuple[Array, Array]:
    """[position] A timetable's sections: all that it gives, and those of its complete requests."""
    nobody, courses = problem.meeting_count, len(sections.first_request) - 1
    given = np.full(len(sections.enrolled), nobody, np.int64)
    if not len(given):
        return given, given
    # These are by section, and so far shorter than the pairs. The last entry is nobody's.
    config = np.append(sections.config, -1)[sections.subpart]
    course = np.append(sections.course, -1)[config]
    place = sections.subpart - sections.first_subpart[config]

    student, event = as_int(pairs.T)
    section = np.where(problem.meetings > 0, problem.first_meeting[:-1], nobody)[event]
    known = sections.request_student * courses + sections.request_course
    key = np.where((course >= 0)[section], student * courses + course[section], -1)
    request = np.searchsorted(known, key).clip(max=len(known) - 1)
    first, is_asked = as_int(sections.request_positions["first"]), known[request] == key
    given[(first[request] + place[section])[is_asked]] = section[is_asked]

    request, chosen = sections.position_request, config[given[first]]
    held, parent = given != nobody, np.append(sections.parent, -1)[given]
    sound = config[given] == chosen[request]
    child = np.flatnonzero(sound & (parent >= 0))
    sound[child] = given[first[request[child]] + place[parent[child]]] == parent[child]
    needed = np.append(np.diff(sections.first_subpart), -1)[chosen]
    complete = np.bincount(request[held], minlength=len(first)) == needed
    complete[request[held & ~sound]] = False
    return given, np.where(complete[request], given, nobody)


def pairs_from(problem: Problem, sections: Sections, enrolled: Array) -> Array:
    """As `Timetable.sections`."""
    held = np.flatnonzero(enrolled != problem.meeting_count)
    student = sections.request_student[sections.position_request[held]]
    keys = np.sort(student * len(problem.events) + problem.event_of[enrolled[held]], kind="stable")
    return np.column_stack(np.divmod(keys, max(1, len(problem.events)))).astype(np.int32)
