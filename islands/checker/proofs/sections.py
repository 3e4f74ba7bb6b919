"""Courses whose sections cannot hold their students."""

from collections.abc import Iterator

import numpy as np

from islands.checker.arrays import sums, tally
from islands.checker.proofs.finding import Finding
from islands.checker.wording import course_name, event_name, event_names, named, opening
from islands.counting import counted
from islands.model.arrays import NOWHERE, Relation, row
from islands.model.problem import Problem


def open_requests(problem: Problem) -> Relation:
    """[student, course] Requests, but for those that an enrolment by name already meets."""
    courses = problem.courses
    sections = np.flatnonzero(courses.course != NOWHERE)
    shape = len(problem.events), len(courses.names)
    met = problem.enrolment @ tally(sections, courses.course[sections], shape)
    return (courses.requests - met > 0).astype(np.int32)


def short_of_places(problem: Problem) -> Iterator[Finding]:
    """A config holds no more than its tightest subpart."""
    courses, everyone = problem.courses, int(problem.group_size.sum())
    if not (sections := np.flatnonzero(courses.held)).size:
        return
    holds = courses.limit[sections].astype(np.int64)
    seated = problem.domains.needs_room & ~problem.domains.soft_seats
    for index in np.flatnonzero(holds == NOWHERE).tolist():
        # A section that no room suits has a finding of its own, and is taken to have no limit.
        seats = problem.capacity[problem.suitable[sections[index]]]
        limited = seats.size and seated[sections[index]]
        holds[index] = seats.max() if limited else everyone
    places = holds - problem.people[sections]
    for event, most in zip(sections[places < 0].tolist(), holds[places < 0], strict=True):
        message = (
            f"{event_name(problem, event)} holds at most {most:,}, but has "
            f"{counted(problem.people[event], 'student')} enrolled by name."
        )
        yield Finding.about(problem, "sections_full", message, events=event)
    places, asking = np.maximum(places, 0), open_requests(problem).T.tocsr()
    by_subpart = sums(courses.subpart[sections], places, len(courses.config_of_subpart))
    by_config = np.full(len(courses.course_of_config), everyone, np.int64)
    np.minimum.at(by_config, courses.config_of_subpart, by_subpart)
    offered = sums(courses.course_of_config, by_config, len(courses.names))
    wanted, largest = asking @ problem.group_size, np.full(len(courses.names), NOWHERE, np.int64)
    np.maximum.at(largest, courses.course[sections], places)
    for course in np.flatnonzero(largest != NOWHERE).tolist():
        students, name = row(asking, course), course_name(problem, course)
        too_large = students[problem.group_size[students] > max(largest[course], 1)]
        if wanted[course] > offered[course]:
            own = courses.sections(course)
            message = (
                f"{name} has {counted(wanted[course], 'student')} to place, but its sections "
                f"({event_names(problem, own)}) have {counted(offered[course], 'place')}."
            )
            yield Finding.about(problem, "sections_full", opening(problem, message), events=own)
        elif too_large.size:
            message = (
                f"No section of {name} has more than {counted(largest[course], 'place')}, too "
                f"few for {named('group', problem.students, too_large)}. A group goes into one "
                "section whole, so split it into subgroups."
            )
            own = courses.sections(course)
            yield Finding.about(problem, "sections_full", message, events=own, students=too_large)
