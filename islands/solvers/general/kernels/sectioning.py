"""Moving students between the sections of a course."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.diaries import attendance_change
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.pairs import gap, travel
from islands.solvers.general.kernels.placement import NEVER
from islands.solvers.general.kernels.rooms import standing, standing_price
from islands.solvers.general.kernels.state import SOFT, STEPS, TOUCHED, TRAILED, Search
from islands.solvers.general.kernels.trail import roll_back, update
from islands.solvers.jit.rng import below

_PARTNER_DRAWS = 12


@routine
def conflicts(search: Search, student: int, lesson: int) -> int:
    """How many of a student's other classes are too close to this one."""
    sections, classes, count = search.sections, search.classes, 0
    time, room = classes.time[lesson], classes.room[lesson]
    search.move.counts[STEPS] += 1
    for position in range(sections.first_position[student], sections.first_position[student + 1]):
        other = sections.enrolled[position]
        between = gap(search, time, classes.time[other])
        count += (between < travel(search, room, classes.room[other])) & (other != lesson)
    return count


@inline
def overflow(search: Search, section: int) -> int:
    sections = search.sections
    over = max(0, sections.load[section] - sections.limit[section])
    if sections.seat_cost[section] == c.HARD:
        for lesson in range(section, sections.end[section]):
            over += standing(search, lesson, search.classes.room[lesson])
    return over


@routine
def _crowding_price(search: Search, section: int) -> float:
    sections = search.sections
    price = (
        max(0, sections.load[section] - sections.limit[section])
        * search.penalties.overfull[section]
    )
    for lesson in range(section, sections.end[section] if sections.seat_cost[section] else 0):
        price += standing_price(search, lesson, search.classes.room[lesson])
    return price


@routine
def _attend(search: Search, student: int, section: int, sign: int) -> float:
    """What the price gains as a student, not enrolled in it just now, joins or leaves a section."""
    sections, diaries, change = search.sections, search.diaries, 0.0
    if section == len(search.classes.option):
        return change
    change -= _crowding_price(search, section)
    update(search, sections.load, section, sections.load[section] + sign * sections.size[student])
    change += _crowding_price(search, section)
    if sections.conflict_cost:
        change += (
            search.dials[SOFT] * sign * sections.conflict_cost * conflicts(search, student, section)
        )
    first, stop = sections.first_diary[student], sections.first_diary[student + 1]
    for each in range(diaries.first_of_diary[first], diaries.first_of_diary[stop]):
        entry = diaries.of_diary[each]
        if sections.head[diaries.entry_class[entry]] == section:
            change += attendance_change(search, entry, sign > 0)
    return change


@routine
def enrol(search: Search, position: int, section: int) -> float:
    """Change one position's section as part of a move, and give the change in price."""
    sections, move, before = search.sections, search.move, search.sections.enrolled[position]
    if before == section:
        return 0.0
    student = sections.request_student[sections.position_request[position]]
    update(search, sections.enrolled, position, len(search.classes.option))
    change = _attend(search, student, before, -1) + _attend(search, student, section, 1)
    sections.enrolled[position] = section
    move.touched[move.counts[TOUCHED]] = position
    move.counts[TOUCHED] += 1
    earlier = sections.earlier[position]
    changes = (before == earlier) - (section == earlier)
    return change + search.dials[SOFT] * search.change_cost * changes


@inline
def place_of(search: Search, section: int) -> int:
    """Which of a request's positions the section would fill."""
    subpart = search.sections.subpart[section]
    return subpart - search.sections.first_subpart[search.sections.config[subpart]]


@inline
def _suits_parent(search: Search, section: int) -> bool:
    parent = search.sections.parent[section]
    return parent < 0 or search.sections.wanted[place_of(search, parent)] == parent


@routine
def choose_sections(search: Search, request: int, chosen: int) -> bool:
    """Fill `Sections.wanted` with a way to take the course that includes `chosen`, if one is found.

    The student keeps what sections they can, and otherwise gets one with space where there is any.
    """
    sections, nobody = search.sections, len(search.classes.option)
    first, stop = sections.request_positions[request, 0], sections.request_positions[request, 1]
    config, wanted = sections.config[sections.subpart[chosen]], sections.wanted
    size = sections.size[sections.request_student[request]]
    for place in range(stop - first):
        wanted[place] = nobody
    while chosen >= 0:
        if wanted[place_of(search, chosen)] != nobody:
            return False
        wanted[place_of(search, chosen)], chosen = chosen, sections.parent[chosen]
    for subpart in range(sections.first_subpart[config], sections.first_subpart[config + 1]):
        place = subpart - sections.first_subpart[config]
        present = sections.enrolled[first + place]
        if wanted[place] != nobody:
            continue
        if sections.subpart[present] == subpart and _suits_parent(search, present):
            wanted[place] = present
            continue
        count = sections.first_section[subpart + 1] - sections.first_section[subpart]
        index = below(search.rng, count)
        for _ in range(count):
            index = index - 1 if index else count - 1
            section = sections.sections[sections.first_section[subpart] + index]
            if _suits_parent(search, section):
                wanted[place] = section
                if sections.load[section] + size <= sections.limit[section]:
                    break
        if wanted[place] == nobody:
            return False
    return True


@routine
def enrol_as_wanted(search: Search, request: int) -> float:
    sections, first, change = search.sections, search.sections.request_positions[request, 0], 0.0
    for position in range(first, sections.request_positions[request, 1]):
        change += enrol(search, position, sections.wanted[position - first])
    return change


@routine
def _exchange(search: Search, request: int, partner: int, subpart: int) -> float:
    """Two students trade their sections in a subpart, and in those that must go with it."""
    sections, nobody, change = search.sections, len(search.classes.option), 0.0
    own, theirs = sections.request_positions[request, 0], sections.request_positions[partner, 0]
    present = sections.enrolled[own]
    whole = (
        present == nobody or sections.config[sections.subpart[present]] != sections.config[subpart]
    )
    for place in range(sections.request_positions[request, 1] - own):
        one, other = sections.enrolled[own + place], sections.enrolled[theirs + place]
        if one != other and (
            whole or sections.family[sections.subpart[one]] == sections.family[subpart]
        ):
            change += enrol(search, own + place, other) + enrol(search, theirs + place, one)
    return change


@inline
def _member_of(search: Search, course: int, section: int) -> int:
    """A request that is in the section, or -1. When re-planning, a newcomer if it has any."""
    sections, place = search.sections, place_of(search, section)
    first, count = (
        sections.first_request[course],
        sections.first_request[course + 1] - sections.first_request[course],
    )
    index, member = below(search.rng, count), -1
    draws = 0 if search.change_cost else _PARTNER_DRAWS
    for turn in range(count):
        index = below(search.rng, count) if turn < draws else (index + 1) % count
        request = sections.requests[first + index]
        position = sections.request_positions[request, 0] + place
        if sections.enrolled[position] == section:
            member = request
            if sections.earlier[position] != section:
                break
    return member


@routine
def random_section(search: Search, course: int, subpart: int) -> int:
    """One of a subpart's sections, or of any of the course's subparts if that is -1."""
    sections = search.sections
    if subpart < 0:
        first = sections.first_section[sections.first_subpart[sections.first_config[course]]]
        stop = sections.first_section[sections.first_subpart[sections.first_config[course + 1]]]
    else:
        first, stop = sections.first_section[subpart], sections.first_section[subpart + 1]
    return sections.sections[first + below(search.rng, stop - first)]


@routine
def try_section(search: Search, request: int, section: int, allowed: float) -> float:
    """Move a student to a section, trading places if it is full, unless the price rises too much.

    Gives the change in price, or NEVER with nothing changed.
    """
    sections, move = search.sections, search.move
    student, first = sections.request_student[request], sections.request_positions[request, 0]
    move.counts[STEPS] += 1
    if sections.enrolled[first + place_of(search, section)] == section:
        return NEVER
    mark, touched, change = move.counts[TRAILED], move.counts[TOUCHED], NEVER
    is_full = sections.load[section] + sections.size[student] > sections.limit[section]
    if below(search.rng, 8) < (7 if is_full else 1):
        partner = _member_of(search, sections.request_course[request], section)
        if partner >= 0:
            change = _exchange(search, request, partner, sections.subpart[section])
    elif choose_sections(search, request, section):
        change = enrol_as_wanted(search, request)
    if change <= allowed:
        return change
    roll_back(search, mark)
    move.counts[TOUCHED] = touched
    return NEVER
