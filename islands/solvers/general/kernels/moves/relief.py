"""Taking one student out of a conflict, by a change of section or by two."""

from islands.solvers.general.kernels.costs.pairs import gap, travel
from islands.solvers.general.kernels.costs.trail import roll_back
from islands.solvers.general.kernels.moves.placement import NEVER
from islands.solvers.general.kernels.moves.sectioning import MOST_TOUCHED, conflicts, try_section
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below

_MOST_SEEN, _MOST_SEEN_SIDEWAYS = 12, 4  # of a subpart's sections


@inline
def _are_too_close(search: Search, one: int, other: int) -> bool:
    meetings = search.meetings
    between = gap(search, meetings.time[one], meetings.time[other])
    return between < travel(search, meetings.room[one], meetings.room[other])


@inline
def _alternatives(search: Search, position: int, meeting: int) -> tuple[int, int]:
    """The first of a position's sections and their number; 0 unless leaving its own would help."""
    sections, own = search.sections, search.sections.enrolled[position]
    if not _are_too_close(search, meeting, own) or search.focus.held[own]:
        return 0, 0
    first = sections.first_section[sections.subpart[own]]
    count = sections.first_section[sections.subpart[own] + 1] - first
    return first, count if count > 1 else 0


@inline
def _conflicts_instead(search: Search, student: int, own: int, section: int) -> int:
    return conflicts(search, student, section) - _are_too_close(search, own, section)


@routine
def _relieve_at_once(search: Search, student: int, meeting: int) -> float:
    """Look for a section that is clear of conflicts. Give the change in cost, or 0."""
    sections = search.sections
    start, stop = sections.first_position[student], sections.first_position[student + 1]
    position = start + below(search.rng, stop - start)
    for _ in range(stop - start):
        position = position - 1 if position > start else stop - 1
        own, (first, count) = sections.enrolled[position], _alternatives(search, position, meeting)
        index = below(search.rng, count) if count else 0
        for _ in range(min(count, _MOST_SEEN)):
            index = index - 1 if index else count - 1
            section = sections.sections[first + index]
            if section != own and not _conflicts_instead(search, student, own, section):
                change = try_section(search, sections.position_request[position], section, -1e-6)
                if change != NEVER:
                    return change
    return 0.0


@routine
def _relieve_sideways(search: Search, student: int, meeting: int) -> float:
    """Exchange the conflict for another, and then relieve that one."""
    sections, counts = search.sections, search.move.counts
    for position in range(sections.first_position[student], sections.first_position[student + 1]):
        own, (first, count) = sections.enrolled[position], _alternatives(search, position, meeting)
        index = below(search.rng, count) if count else 0
        for _ in range(min(count, _MOST_SEEN_SIDEWAYS)):
            index = index - 1 if index else count - 1
            section = sections.sections[first + index]
            if section == own or _conflicts_instead(search, student, own, section) != 1:
                continue
            mark, touched = counts.trailed, counts.touched
            change = try_section(search, sections.position_request[position], section, 1e-6)
            if change != NEVER and counts.touched <= MOST_TOUCHED:
                change += _relieve_at_once(search, student, section)
            if change < -1e-6:
                return change
            roll_back(search, mark)
            counts.touched = touched
    return 0.0


@routine
def relieve(search: Search, student: int, meeting: int) -> float:
    """Of a conflict with the meeting. Gives the change in cost, or 0 with nothing changed."""
    change = _relieve_at_once(search, student, meeting)
    return change if change < 0 else _relieve_sideways(search, student, meeting)
