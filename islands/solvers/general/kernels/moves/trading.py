"""Two sections of a course trade times, and students too, so that the students keep their times.

Only the sections' teachers, rooms and limits change places. Any other move would first have to put
both sets of students in conflict.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import gap
from islands.solvers.general.kernels.moves.chains import complete_chain, force
from islands.solvers.general.kernels.moves.placement import NEVER, lift
from islands.solvers.general.kernels.moves.regrouping import regroup
from islands.solvers.general.kernels.moves.sectioning import (
    MOST_TOUCHED,
    choose_sections,
    enrol_as_wanted,
    place_of,
    random_section,
)
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below

_MOST_EJECTED, _LONGEST_CHAIN = 2, 6


@routine
def _option_like(search: Search, meeting: int, other: int) -> int:
    """A meeting's option at another's time, or else one that starts with it on some day, or -1."""
    meetings, times, theirs = search.meetings, search.times, search.meetings.time[other]
    found = -1
    for option in range(meetings.options[meeting].first, meetings.options[meeting].stop):
        time = meetings.option_time[option]
        if time == theirs:
            return option
        if times[time].start == times[theirs].start and gap(search, time, theirs) < 0:
            found = option
    return found


@inline
def _course(search: Search, section: int) -> int:
    sections = search.sections
    return sections.course[sections.config[sections.subpart[section]]]


@routine
def _list_students(search: Search, count: int, source: int, target: int) -> int:
    """Add to `Sections.listed` as many of a section's requests as another could hold."""
    sections, course, space = (
        search.sections,
        _course(search, source),
        search.sections.limit[target],
    )
    first, stop = sections.first_request[course], sections.first_request[course + 1]
    index = below(search.rng, max(1, stop - first))
    for _ in range(stop - first):
        index = index - 1 if index else stop - first - 1
        request = sections.requests[first + index]
        position = sections.request_positions[request].first + place_of(search, source)
        if sections.enrolled[position] == source and space and count < len(sections.listed):
            sections.listed[count].request, sections.listed[count].section = request, target
            count, space = count + 1, space - 1
    return count


@routine
def trade(search: Search, one: int, allowed: float) -> float:
    """Give the change in cost, leaving the move to be kept or undone."""
    meetings, sections = search.meetings, search.sections
    if sections.subpart[one] < 0:
        return NEVER
    other = random_section(search, _course(search, one), -1)
    own, theirs = sections.subpart[one], sections.subpart[other]
    are_alternatives = own == theirs or sections.config[own] != sections.config[theirs]
    if other == one or not are_alternatives or meetings.option[other] < 0:
        return NEVER
    there, here = _option_like(search, one, other), _option_like(search, other, one)
    if there < 0 or here < 0 or there == meetings.option[one]:
        return NEVER

    rooms = meetings.room[other], meetings.room[one]
    people = sections.load[one] + sections.load[other]
    relaxed = allowed + search.parameters.soft_factor * sections.conflict_cost * people
    change = -lift(search, one, 0, 0) - lift(search, other, 0, 0)
    change += force(search, 0, there, c.ANY_ROOM, rooms[0], NEVER, _MOST_EJECTED)
    if change != NEVER:
        change += force(search, 1, here, c.ANY_ROOM, rooms[1], NEVER, _MOST_EJECTED)
    change = complete_chain(search, change, relaxed, True, _LONGEST_CHAIN, 1)
    if change > relaxed:
        return NEVER
    for index in range(_list_students(search, _list_students(search, 0, one, other), other, one)):
        request, target = sections.listed[index].request, sections.listed[index].section
        if search.move.counts.touched > MOST_TOUCHED:
            return NEVER
        if choose_sections(search, request, target):
            change += enrol_as_wanted(search, request)
    return regroup(search, change, allowed) if change > allowed else change
