"""Sectioning students afresh as part of a class's move.

Sections settle around the times that classes have, so any other time looks worse than it is: its
conflicts are counted although many of the students could just change section.
"""

from islands.solvers.general.kernels.linking import routine
from islands.solvers.general.kernels.pairs import gap, travel
from islands.solvers.general.kernels.placement import LESSON, NEVER, OPTION
from islands.solvers.general.kernels.sectioning import (
    conflicts,
    place_of,
    random_section,
    try_section,
)
from islands.solvers.general.kernels.state import LIFTED, SOFT, TOUCHED, Search
from islands.solvers.jit.rng import below

_TRIES = 3  # for each of the two classes in a conflict
_MOST_CONFLICTS = 48  # that one move tries to mend
MOST_TOUCHED = 1024  # positions, after which a move sections nobody else


@routine
def _relieve(search: Search, student: int, lesson: int) -> float:
    """Look for a change of section that takes a student out of a conflict with the class."""
    sections, classes = search.sections, search.classes
    first, count = sections.first_position[student], sections.first_position[student + 1]
    count -= first
    index = below(search.rng, count)
    for _ in range(count):
        index = index - 1 if index else count - 1
        held, request = sections.enrolled[first + index], sections.position_request[first + index]
        between = gap(search, classes.time[lesson], classes.time[held])
        if between >= travel(search, classes.room[lesson], classes.room[held]):
            continue
        subpart = sections.subpart[held]
        others = sections.first_section[subpart + 1] - sections.first_section[subpart] - 1
        for _ in range(_TRIES if others else 0):
            section = random_section(search, sections.request_course[request], subpart)
            if section == held or conflicts(search, student, section) > 1:
                continue
            change = try_section(search, request, section, -1e-6)
            if change != NEVER:
                return change
    return 0.0


@routine
def regroup(search: Search, change: float, allowed: float) -> float:
    """Mend the conflicts of the classes that moved, while that could still bring the change within
    what is allowed. Give the whole change."""
    sections, move, count = search.sections, search.move, 0
    each = search.dials[SOFT] * sections.conflict_cost
    for entry in range(move.counts[LIFTED]):
        lesson = move.lifted[entry, LESSON]
        if (
            sections.subpart[lesson] < 0
            or search.classes.option[lesson] == move.lifted[entry, OPTION]
        ):
            continue
        course = sections.course[sections.config[sections.subpart[lesson]]]
        place = place_of(search, lesson)
        for index in range(sections.first_request[course], sections.first_request[course + 1]):
            request = sections.requests[index]
            if sections.enrolled[sections.request_positions[request, 0] + place] != lesson:
                continue
            student = sections.request_student[request]
            if count < _MOST_CONFLICTS and conflicts(search, student, lesson):
                sections.listed[count, 0], sections.listed[count, 1] = student, lesson
                count += 1
    for index in range(count):
        if change - each * (count - index) > allowed or move.counts[TOUCHED] > MOST_TOUCHED:
            break
        student, lesson = sections.listed[index, 0], sections.listed[index, 1]
        change += _relieve(search, student, lesson)
    return change
