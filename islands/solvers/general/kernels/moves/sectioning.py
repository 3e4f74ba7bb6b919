"""Moving students between the sections of a course."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import gap, travel
from islands.solvers.general.kernels.costs.rooms import unseated, unseated_cost
from islands.solvers.general.kernels.costs.schedules import attendance_change
from islands.solvers.general.kernels.costs.trail import roll_back, update
from islands.solvers.general.kernels.moves.placement import NEVER
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below

_PARTNER_DRAWS = 12
_LONGEST_CYCLE, _SECTIONS_SEEN = 4, 6  # trades in a move; sections looked at for each
MOST_TOUCHED = 1024  # positions, after which a move sections nobody else


@routine
def conflicts(search: Search, student: int, meeting: int) -> int:
    """How many of a student's other meetings are too close to this one."""
    sections, meetings, count = search.sections, search.meetings, 0
    time, room = meetings.time[meeting], meetings.room[meeting]
    search.move.counts.steps += 1
    for position in range(sections.first_position[student], sections.first_position[student + 1]):
        other = sections.enrolled[position]
        between = gap(search, time, meetings.time[other])
        count += (between < travel(search, room, meetings.room[other])) & (other != meeting)
    return count


@inline
def overflow(search: Search, section: int) -> int:
    sections = search.sections
    over = max(0, sections.load[section] - sections.limit[section])
    if sections.seat_cost[section] == c.HARD:
        for meeting in range(section, sections.end[section]):
            over += unseated(search, meeting, search.meetings.room[meeting])
    return over


@routine
def _crowding_cost(search: Search, section: int) -> float:
    sections = search.sections
    cost = (
        max(0, sections.load[section] - sections.limit[section])
        * search.penalties.overfull[section]
    )
    for meeting in range(section, sections.end[section] if sections.seat_cost[section] else 0):
        cost += unseated_cost(search, meeting, search.meetings.room[meeting])
    return cost


@routine
def _attend(search: Search, student: int, section: int, sign: int) -> float:
    """The change in cost as a student, not enrolled in it just now, joins or leaves a section."""
    sections, schedules, change = search.sections, search.schedules, 0.0
    if section == len(search.meetings.option):
        return change
    change -= _crowding_cost(search, section)
    update(search, sections.load, section, sections.load[section] + sign * sections.size[student])
    change += _crowding_cost(search, section)
    if sections.conflict_cost:
        change += (
            search.parameters.soft_factor
            * sign
            * sections.conflict_cost
            * conflicts(search, student, section)
        )
    first, stop = sections.first_schedule[student], sections.first_schedule[student + 1]
    for each in range(schedules.first_of[first], schedules.first_of[stop]):
        entry = schedules.of_schedule[each]
        if sections.head[schedules.entry_meeting[entry]] == section:
            change += attendance_change(search, entry, sign > 0)
    return change


@routine
def enrol(search: Search, position: int, section: int) -> float:
    """Change one position's section as part of a move, and give the change in cost."""
    sections, move, before = search.sections, search.move, search.sections.enrolled[position]
    if before == section:
        return 0.0
    student = sections.request_student[sections.position_request[position]]
    update(search, sections.enrolled, position, len(search.meetings.option))
    change = _attend(search, student, before, -1) + _attend(search, student, section, 1)
    sections.enrolled[position] = section
    move.touched[move.counts.touched] = position
    move.counts.touched += 1
    earlier = sections.earlier[position]
    changes = (before == earlier) - (section == earlier)
    return change + search.parameters.soft_factor * search.change_cost * changes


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

    The student keeps what sections they can, and otherwise gets one with space where there is any,
    and of those one without a conflict.
    """
    sections, nobody = search.sections, len(search.meetings.option)
    first, stop = (
        sections.request_positions[request].first,
        sections.request_positions[request].stop,
    )
    config, wanted = sections.config[sections.subpart[chosen]], sections.wanted
    student = sections.request_student[request]
    minds_conflicts = sections.conflict_cost * search.parameters.soft_factor > 0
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
        index, has_found_space = below(search.rng, count), False
        for _ in range(count):
            index = index - 1 if index else count - 1
            section = sections.sections[sections.first_section[subpart] + index]
            has_space = sections.load[section] + sections.size[student] <= sections.limit[section]
            if _suits_parent(search, section) and (has_space or not has_found_space):
                wanted[place], has_found_space = section, has_space
                if has_space and not (minds_conflicts and conflicts(search, student, section)):
                    break
        if wanted[place] == nobody:
            return False
    return True


@routine
def enrol_as_wanted(search: Search, request: int) -> float:
    sections, first, change = search.sections, search.sections.request_positions[request].first, 0.0
    for position in range(first, sections.request_positions[request].stop):
        change += enrol(search, position, sections.wanted[position - first])
    return change


@routine
def _exchange(search: Search, request: int, partner: int, subpart: int) -> float:
    """Two students trade their sections in a subpart, and in those that must go with it."""
    sections, nobody, change = search.sections, len(search.meetings.option), 0.0
    own, theirs = (
        sections.request_positions[request].first,
        sections.request_positions[partner].first,
    )
    present = sections.enrolled[own]
    all_of_it = (
        present == nobody or sections.config[sections.subpart[present]] != sections.config[subpart]
    )
    for place in range(sections.request_positions[request].stop - own):
        one, other = sections.enrolled[own + place], sections.enrolled[theirs + place]
        if one != other and (
            all_of_it or sections.family[sections.subpart[one]] == sections.family[subpart]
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
        position = sections.request_positions[request].first + place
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
def _enter(search: Search, request: int, section: int) -> tuple[float, int]:
    """The change in cost, and the request with which it traded places if any, or -1."""
    sections = search.sections
    size = sections.size[sections.request_student[request]]
    is_full = sections.load[section] + size > sections.limit[section]
    if below(search.rng, 8) < (7 if is_full else 1):
        partner = _member_of(search, sections.request_course[request], section)
        if partner >= 0:
            return _exchange(search, request, partner, sections.subpart[section]), partner
    elif choose_sections(search, request, section):
        return enrol_as_wanted(search, request), -1
    return NEVER, -1


@inline
def section_like(search: Search, request: int, section: int) -> int:
    """What the request has in the position that this section would fill."""
    sections = search.sections
    return sections.enrolled[sections.request_positions[request].first + place_of(search, section)]


@routine
def _clear_section(search: Search, request: int, left: int) -> int:
    """For a student who was traded out of a section into a conflict: a third with none, or -1."""
    sections, student = search.sections, search.sections.request_student[request]
    own, subpart = section_like(search, request, left), sections.subpart[left]
    first, count = sections.first_section[subpart], sections.first_section[subpart + 1]
    count -= first
    if count < 3 or sections.subpart[own] != subpart or not conflicts(search, student, own):
        return -1
    index = below(search.rng, count)
    for _ in range(min(count, _SECTIONS_SEEN)):
        index = index - 1 if index else count - 1
        section = sections.sections[first + index]
        if section != own and section != left and not conflicts(search, student, section):
            return section
    return -1


@routine
def try_section(search: Search, request: int, section: int, allowed: float) -> float:
    """Move a student to a section, trading places if it is full, unless the cost rises too much.

    One who is traded into a conflict moves on in turn, so that students pass through full sections
    in a cycle. Gives the change in cost, or NEVER with nothing changed.
    """
    sections, move = search.sections, search.move
    move.counts.steps += 1
    if section_like(search, request, section) == section:
        return NEVER
    mark, touched, change = move.counts.trailed, move.counts.touched, 0.0
    repairable = allowed + search.parameters.soft_factor * sections.conflict_cost
    for _ in range(_LONGEST_CYCLE):
        step, request = _enter(search, request, section)
        change += step
        if change <= allowed:
            return change
        if request < 0 or change > repairable or move.counts.touched > MOST_TOUCHED:
            break
        section = _clear_section(search, request, section)
        if section < 0:
            break
    roll_back(search, mark)
    move.counts.touched = touched
    return NEVER
