"""Sectioning students afresh as part of a meeting's move.

Sections settle around the times that meetings have, so any other time looks worse than it is:
its conflicts are counted although many of the students could just change section.
"""

from islands.solvers.general.kernels.moves.relief import relieve
from islands.solvers.general.kernels.moves.sectioning import MOST_TOUCHED, conflicts, place_of
from islands.solvers.general.kernels.native.linking import routine
from islands.solvers.general.kernels.state import Search

_MOST_CONFLICTS = 48  # that one move tries to repair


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
        change += relieve(search, sections.request_student[listed.request], listed.section)
    return change
