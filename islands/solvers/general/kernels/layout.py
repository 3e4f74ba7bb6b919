"""Putting whole timetables into the state, and counting their cost from scratch."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.diaries import (
    diary_price,
    scan_day,
    week_share,
    whole_cost,
)
from islands.solvers.general.kernels.groups import TOTAL, group_price, recount_group
from islands.solvers.general.kernels.linking import routine
from islands.solvers.general.kernels.pairs import pair_cost
from islands.solvers.general.kernels.penalties import survey
from islands.solvers.general.kernels.placement import keep, lift, own_price, put, undo
from islands.solvers.general.kernels.rooms import any_free_room, is_free, is_usable
from islands.solvers.general.kernels.sectioning import (
    choose_sections,
    enrol,
    enrol_as_wanted,
    random_section,
)
from islands.solvers.general.kernels.state import SOFT, TRAILED, Search

_WAYS_TRIED = 200


@routine
def recount_sets(search: Search) -> None:
    """Work out afresh what is cached about groups and diaries."""
    diaries = search.diaries
    for group in range(len(search.groups.rules)):
        recount_group(search, group, 2**TOTAL - 1, True)
        search.move.counts[TRAILED] = 0
    for diary in range(len(diaries.profile)):
        diaries.week[diary] = 0
        for day in range(diaries.days):
            word, cost = scan_day(search, diary, day)
            diaries.busy[diary * diaries.days + day] = word
            diaries.cost[diary * diaries.days + day] = cost
            diaries.week[diary] += week_share(search, diaries.profile[diary], day, word)


@routine
def _section_afresh(search: Search, request: int, like: int) -> None:
    """Take the sections of the request `like` if they have space, or else any that have."""
    sections = search.sections
    first, stop = sections.request_positions[request, 0], sections.request_positions[request, 1]
    course = sections.request_course[request]
    for turn in range(_WAYS_TRIED):
        if turn == 0 and like >= 0:
            for place in range(stop - first):
                sections.wanted[place] = sections.enrolled[
                    sections.request_positions[like, 0] + place
                ]
        elif not choose_sections(search, request, random_section(search, course, -1)):
            continue
        if enrol_as_wanted(search, request) <= 0 or turn >= _WAYS_TRIED - 10:
            keep(search)
            return
        undo(search)


@routine
def _soft_cost(search: Search) -> float:
    classes, sections, price = search.classes, search.sections, 0.0
    for lesson in range(len(classes.option)):
        option, room = classes.option[lesson], classes.room[lesson]
        if option >= 0:
            price += own_price(search, lesson, option, room, 0)
            price += pair_cost(search, lesson, classes.time[lesson], room, 0)[0] / 2
    for group in range(len(search.groups.rules)):
        price += group_price(search, group, search.groups.excess[8 * group + TOTAL])
    for diary in range(len(search.diaries.profile)):
        price += diary_price(search, diary, whole_cost(search, diary))
    for position in range(len(sections.enrolled)):
        earlier = sections.earlier[position]
        price += search.change_cost * (earlier >= 0 and earlier != sections.enrolled[position])
    return price


@routine
def lay_out(search: Search) -> tuple[float, int]:
    """Change to the given timetable, less whatever in it breaks a rule about pairs or rooms.

    A class with ANY_ROOM takes a free one, and a request with no sections gets some. Gives the soft
    cost and the breaches. The caller sets all penalties to 0 meanwhile, but the sections'.
    """
    options, rooms, enrolled = search.given.option, search.given.room, search.given.enrolled
    classes, sections, nobody = search.classes, search.sections, len(options)
    search.dials[SOFT] = 0.0
    for lesson in range(nobody):
        if options[lesson] != classes.option[lesson] or rooms[lesson] != classes.room[lesson]:
            lift(search, lesson, 0, 0)
            keep(search)
    for position in range(len(enrolled)):
        if enrolled[position] != sections.enrolled[position]:
            enrol(search, position, enrolled[position])
            keep(search)
    for course in range(len(sections.first_request) - 1):
        like = -1
        for index in range(sections.first_request[course], sections.first_request[course + 1]):
            request = sections.requests[index]
            if sections.enrolled[sections.request_positions[request, 0]] == nobody:
                _section_afresh(search, request, like)
            like = request
    for needs_room in (False, True):
        for lesson in range(nobody):
            option, room = options[lesson], rooms[lesson]
            if option < 0 or classes.option[lesson] >= 0 or (room == c.ANY_ROOM and not needs_room):
                continue
            time = classes.option_time[option]
            if needs_room:
                room = any_free_room(search, lesson, time, room)
            is_open = is_usable(search, lesson, time, room) and is_free(search, time, room)
            if is_open and pair_cost(search, lesson, time, room, 0)[1] == 0:
                lift(search, lesson, 0, 0)
                put(search, lesson, option, room)
                keep(search)
    search.dials[SOFT] = 1.0
    for section in range(nobody):
        search.penalties.overfull[section] = 0.0
    broken = survey(search, 0.0)[0]
    return _soft_cost(search), broken
