"""Sectioning students afresh as part of a meeting's move.

Sections settle around the times that meetings have, so any other time looks worse than it is:
its conflicts are counted although many of the students could just change section.
"""

from islands.solvers.general.kernels.costs.pairs import gap, travel
from islands.solvers.general.kernels.moves.placement import NEVER
from islands.solvers.general.kernels.moves.sectioning import (
    MOST_TOUCHED,
    conflicts,
    place_of,
    random_section,
    try_section,
)
from islands.solvers.general.kernels.native.linking import routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below

_TRIES = 3  # for each of the two meetings in a conflict
_MOST_CONFLICTS = 48  # that one move tries to repair


@routine
def _relieve(search: Search, student: int, meeting: int) -> float:
    """Look for a change of section that takes a student out of a conflict with the meeting."""
    sections, meetings = search.sections, search.meetings
    first, count = sections.first_position[student], sections.first_position[student + 1]
    count -= first
    index = below(search.rng, count)
    for _ in range(count):
        index = index - 1 if index else count - 1
        own, request = sections.enrolled[first + index], sections.position_request[first + index]
        between = gap(search, meetings.time[meeting], meetings.time[own])
        is_clear = between >= travel(search, meetings.room[meeting], meetings.room[own])
        if is_clear or search.focus.held[own]:
            continue
        subpart = sections.subpart[own]
        others = sections.first_section[subpart + 1] - sections.first_section[subpart] - 1
        for _ in range(_TRIES if others else 0):
            section = random_section(search, sections.request_course[request], subpart)
            if section == own or conflicts(search, student, section) > 1:
                continue
            change = try_section(search, request, section, -1e-6)
            if change != NEVER:
                return change
    return 0.0


@routine
def regroup(search: Search, change: float, allowed: float) -> float:
    """Repair the conflicts of the meetings that moved, while that could still bring the change
    within what is allowed. Give the whole change."""
    sections, move, count = search.sections, search.move, 0
    each = search.parameters.soft_factor * sections.conflict_cost
    for entry in range(move.counts.lifted):
        meeting = move.lifted[entry].meeting
        if (
            sections.subpart[meeting] < 0
            or search.meetings.option[meeting] == move.lifted[entry].option
        ):
            continue
        course = sections.course[sections.config[sections.subpart[meeting]]]
        place = place_of(search, meeting)
        for index in range(sections.first_request[course], sections.first_request[course + 1]):
            request = sections.requests[index]
            if sections.enrolled[sections.request_positions[request].first + place] != meeting:
                continue
            student = sections.request_student[request]
            if count < _MOST_CONFLICTS and conflicts(search, student, meeting):
                sections.listed[count].request, sections.listed[count].section = request, meeting
                count += 1
    for index in range(count):
        if change - each * (count - index) > allowed or move.counts.touched > MOST_TOUCHED:
            break
        listed = sections.listed[index]
        change += _relieve(search, sections.request_student[listed.request], listed.section)
    return change
