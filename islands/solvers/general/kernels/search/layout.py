"""Putting whole timetables into the state, and counting their cost from scratch."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.groups import group_cost, recount_group
from islands.solvers.general.kernels.costs.pairs import pair_cost
from islands.solvers.general.kernels.costs.rooms import any_free_room, is_free, is_usable
from islands.solvers.general.kernels.costs.schedules import (
    count_empty_schedule,
    penalised,
    schedule_cost,
)
from islands.solvers.general.kernels.moves.placement import keep, lift, own_cost, put, undo
from islands.solvers.general.kernels.moves.sectioning import (
    choose_sections,
    enrol,
    enrol_as_wanted,
    random_section,
)
from islands.solvers.general.kernels.native.linking import routine
from islands.solvers.general.kernels.search.penalties import find_violations
from islands.solvers.general.kernels.state import Search

_WAYS_TRIED = 200


@routine
def count_empty(search: Search) -> None:
    """Work out what groups and schedules cost with nothing placed."""
    for group in range(len(search.groups.rules)):
        recount_group(search, group, 0, True)
        search.move.counts.trailed = 0
    for schedule in range(len(search.schedules.profile)):
        count_empty_schedule(search, schedule)


@routine
def _section_afresh(search: Search, request: int, like: int) -> None:
    """Take the sections of the request `like` if they have space, or else any that have."""
    sections = search.sections
    first, stop = (
        sections.request_positions[request].first,
        sections.request_positions[request].stop,
    )
    course = sections.request_course[request]
    for turn in range(_WAYS_TRIED):
        if turn == 0 and like >= 0:
            for place in range(stop - first):
                sections.wanted[place] = sections.enrolled[
                    sections.request_positions[like].first + place
                ]
        elif not choose_sections(search, request, random_section(search, course, -1)):
            continue
        if enrol_as_wanted(search, request) <= 0 or turn >= _WAYS_TRIED - 10:
            keep(search)
            return
        undo(search)


@routine
def _soft_cost(search: Search) -> float:
    meetings, sections, cost = search.meetings, search.sections, 0.0
    for meeting in range(len(meetings.option)):
        option, room = meetings.option[meeting], meetings.room[meeting]
        if option >= 0:
            cost += own_cost(search, meeting, option, room, 0)
            cost += pair_cost(search, meeting, meetings.time[meeting], room, 0)[0] / 2
    for group in range(len(search.groups.rules)):
        cost += group_cost(search, group, search.groups.excess[group])
    for schedule in range(len(search.schedules.profile)):
        cost += penalised(search, schedule, schedule_cost(search, schedule))
    for position in range(len(sections.enrolled)):
        earlier = sections.earlier[position]
        cost += search.change_cost * (earlier >= 0 and earlier != sections.enrolled[position])
    return cost


@routine
def lay_out(search: Search) -> None:
    """Change to the given timetable, less whatever in it breaks a rule about pairs or rooms.

    A meeting with ANY_ROOM takes a free one, and a request with no sections gets some. The caller
    sets all penalties to 0 meanwhile, but the sections'.
    """
    options, rooms, enrolled = search.given.option, search.given.room, search.given.enrolled
    meetings, sections, nobody = search.meetings, search.sections, len(options)
    search.parameters.soft_factor = 0.0
    for meeting in range(nobody):
        if options[meeting] != meetings.option[meeting] or rooms[meeting] != meetings.room[meeting]:
            lift(search, meeting, 0, 0)
            keep(search)
    for position in range(len(enrolled)):
        if enrolled[position] != sections.enrolled[position]:
            enrol(search, position, enrolled[position])
            keep(search)
    for course in range(len(sections.first_request) - 1):
        like = -1
        for index in range(sections.first_request[course], sections.first_request[course + 1]):
            request = sections.requests[index]
            if sections.enrolled[sections.request_positions[request].first] == nobody:
                _section_afresh(search, request, like)
            like = request
    for needs_room in (False, True):
        for meeting in range(nobody):
            option, room = options[meeting], rooms[meeting]
            if (
                option < 0
                or meetings.option[meeting] >= 0
                or (room == c.ANY_ROOM and not needs_room)
            ):
                continue
            time = meetings.option_time[option]
            if needs_room:
                room = any_free_room(search, meeting, time, room)
            is_open = is_usable(search, meeting, time, room) and is_free(search, time, room)
            if is_open and pair_cost(search, meeting, time, room, 0)[1] == 0:
                lift(search, meeting, 0, 0)
                put(search, meeting, option, room)
                keep(search)
    search.parameters.soft_factor = 1.0
    for section in range(nobody):
        search.penalties.overfull[section] = 0.0
    search.outcome.breaches = find_violations(search, False)[0]
    search.outcome.soft_cost = _soft_cost(search)
