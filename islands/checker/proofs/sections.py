"""Courses whose sections cannot hold their students."""

from collections.abc import Iterator

import numpy as np

from islands.checker.attendance import sums
from islands.checker.proofs.finding import Finding
from islands.checker.tables.reasons import Reasons
from islands.checker.wording import event_name, event_names, named
from islands.counting import counted
from islands.model.arrays import NOWHERE, row


def short_of_places(reasons: Reasons) -> Iterator[Finding]:
    problem, extras = reasons.problem, reasons.extras
    sections = np.flatnonzero((extras.section_of != NOWHERE) & (problem.meetings > 0))
    if not sections.size:
        return
    course_of, size = extras.section_of[sections], extras.section_size[sections]
    # A section that no room suits has a finding of its own, and is taken to have no limit.
    limited = problem.suitable[sections].any(axis=1) & ~extras.soft_seats[sections]
    seats = (problem.suitable[sections] * problem.capacity).max(axis=1, initial=0)
    holds = np.where(size != NOWHERE, size, np.where(limited, seats, problem.group_size.sum()))
    places = holds - problem.people[sections]
    for event, most in zip(sections[places < 0].tolist(), holds[places < 0], strict=True):
        message = (
            f"{event_name(problem, event)} holds at most {most:,}, but has "
            f"{counted(problem.people[event], 'student')} enrolled by name."
        )
        yield Finding.about(problem, "sections_full", message, events=event)
    places, asking = np.maximum(places, 0), reasons.open_requests.T.tocsr()
    wanted, offered = asking @ problem.group_size, sums(course_of, places, len(extras.courses))
    for course in np.unique(course_of).tolist():
        own, students, name = course_of == course, row(asking, course), extras.courses[course]
        too_large = students[problem.group_size[students] > places[own].max()]
        if wanted[course] > offered[course]:
            message = (
                f"{name} has {counted(wanted[course], 'student')} to place, but its sections "
                f"({event_names(problem, sections[own])}) have {counted(offered[course], 'place')}."
            )
            yield Finding.about(problem, "sections_full", message, events=sections[own])
        elif too_large.size:
            message = (
                f"No section of {name} has more than {counted(places[own].max(), 'place')}, too "
                f"few for {named('group', problem.students, too_large)}. A group goes into one "
                "section whole, so split it into subgroups."
            )
            yield Finding.about(
                problem, "sections_full", message, events=sections[own], students=too_large
            )
