"""The annealing's moves. Each is kept or undone before it returns the change in cost, or NEVER.

The rise that Metropolis's rule allows is drawn first, so that most moves can end early.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import pair_cost
from islands.solvers.general.kernels.costs.rooms import (
    is_usable,
    random_room,
)
from islands.solvers.general.kernels.moves.chains import (
    complete_chain,
    evaluate_option,
    force,
    optimistic_bound,
)
from islands.solvers.general.kernels.moves.followers import has_followers, lift_followers
from islands.solvers.general.kernels.moves.making_way import make_way
from islands.solvers.general.kernels.moves.placement import (
    NEVER,
    allowance,
    keep,
    keep_or_undo,
    lift,
    put,
    sets_cost,
)
from islands.solvers.general.kernels.moves.regrouping import regroup
from islands.solvers.general.kernels.moves.relief import relieve
from islands.solvers.general.kernels.moves.sectioning import (
    conflicts,
    random_section,
    section_like,
    try_section,
)
from islands.solvers.general.kernels.moves.trading import trade
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below, exponential

_SHIFTS_TRIED = 6
_MOST_EJECTED, _FAN = 3, 2  # by the first meeting of a chain, and by each later one
_LONGEST_CHAIN, _LONGEST_ROOM_CHAIN = 9, 4  # meetings
_LEAD_ODDS = 3  # one chain in so many takes along the meetings that are tied to its first
_TAKE_ROOM_ODDS = 5  # one chain in so many begins by taking a room, whether it is free or not
_MOST_REPAIRED = 24  # conflicts that sectioning afresh is expected to repair
_PASSING_BREACHES = 2.5  # that a chain may add on its way to repairing a schedule
# While placing, a repair's temperature over the penalty. Some breaches must get worse to get
# better, and a penalty that grows only makes that harder.
_REPAIR_HEAT = 0.2
_SECTIONS_TRIED, _MOST_ALIKE = 3, 4
# The hottest that students' own moves get, in conflicts. A class moves many students at once, so at
# its temperature they would scatter over the sections, and every time would look as bad as any.
_STUDENTS_HEAT = 0.3
_CONTENT_ODDS = 24  # a student with no conflict is tried once in so many draws


@inline
def _random_option(search: Search, meeting: int) -> int:
    options = search.meetings.options
    return options[meeting].first + below(
        search.rng, options[meeting].stop - options[meeting].first
    )


@routine
def shift(search: Search, meeting: int) -> float:
    """Another time at which nobody is in the way. Several are tried for one lifting."""
    meetings = search.meetings
    before, liked = meetings.option[meeting], meetings.room[meeting]
    if meetings.options[meeting].stop - meetings.options[meeting].first < 2:
        return NEVER
    saved = lift(search, meeting, 0, 0)
    for _ in range(_SHIFTS_TRIED):
        option, allowed = _random_option(search, meeting), allowance(search)
        if option == before:
            continue
        budget = saved + allowed + optimistic_bound(search, 0)
        cost, room, _ = evaluate_option(search, meeting, option, liked, budget, 0)
        if cost == NEVER:
            continue
        change = cost + sets_cost(search, meeting, meetings.option_time[option], room) - saved
        if change <= allowed:
            put(search, meeting, option, room)
            return keep_or_undo(search, change, allowed)
    return keep_or_undo(search, NEVER, 0.0)


@routine
def change_room(search: Search, meeting: int, anywhere: bool) -> float:
    """Another room at the same time. Whoever has it finds another room, or perhaps another time."""
    meetings, group = search.meetings, search.groups.room_group[meeting]
    option, time, before = meetings.option[meeting], meetings.time[meeting], meetings.room[meeting]
    room = random_room(search, meeting)
    if group >= 0 and below(search.rng, 2):
        first, stop = search.groups.first_member[group], search.groups.first_member[group + 1]
        room = meetings.room[search.groups.members[first + below(search.rng, stop - first)]]
    if room == before or not is_usable(search, meeting, time, room):
        return NEVER
    leads = below(search.rng, _LEAD_ODDS) == 0 and has_followers(search, meeting, time, room)
    allowed, saved = allowance(search), lift(search, meeting, 0, 0)
    longest = _LONGEST_CHAIN if anywhere else _LONGEST_ROOM_CHAIN
    if leads:
        saved += lift_followers(search, time, room)
        longest += 2 * (search.move.counts.lifted - 1)
    change = force(search, 0, option, room, before, saved + allowed, 2) - saved
    return keep_or_undo(
        search, complete_chain(search, change, allowed, anywhere, longest, 1), allowed
    )


@routine
def eject(search: Search, meeting: int, anywhere: bool, regroups: bool, makes_way: bool) -> float:
    """Another time, whoever is in the way. They go `anywhere`, or else to the time that it left.

    If it `regroups`, students may change section to make up for a rise. If it `makes_way`, people's
    hard rules eject meetings too.
    """
    meetings = search.meetings
    option, liked = _random_option(search, meeting), meetings.room[meeting]
    time, most = meetings.option_time[option], _MOST_EJECTED
    if option == meetings.option[meeting]:
        return NEVER
    leads = below(search.rng, _LEAD_ODDS) == 0 and has_followers(search, meeting, time, c.ANY_ROOM)
    if not leads and pair_cost(search, meeting, time, c.ANY_ROOM, most)[1] > most:
        return NEVER
    allowed, saved = allowance(search), lift(search, meeting, 0, 0)
    relaxed = allowed
    if makes_way:
        penalty = search.penalties.paid.by_schedule
        if not search.parameters.soft_factor:
            allowed = max(allowed, _REPAIR_HEAT * penalty * exponential(search.rng))
        relaxed = allowed + _PASSING_BREACHES * penalty
    if regroups:
        bound = 1 + below(search.rng, min(search.sections.load[meeting], _MOST_REPAIRED) + 1)
        relaxed += search.parameters.soft_factor * search.sections.conflict_cost * bound
    room = c.ANY_ROOM
    if below(search.rng, _TAKE_ROOM_ODDS) == 0:
        room = liked if below(search.rng, 2) else random_room(search, meeting)
        room = room if is_usable(search, meeting, time, room) else c.ANY_ROOM
    if leads:
        saved += lift_followers(search, time, room)
    longest = _LONGEST_CHAIN + 2 * (search.move.counts.lifted - 1)
    change = force(search, 0, option, room, liked, saved + relaxed, most) - saved
    change = complete_chain(search, change, relaxed, anywhere, longest, _FAN)
    if makes_way:
        change = make_way(search, change, allowed, relaxed)
    elif allowed < change <= relaxed:
        change = regroup(search, change, allowed)
    return keep_or_undo(search, change, allowed)


@routine
def trade_sections(search: Search, meeting: int) -> float:
    allowed = allowance(search)
    return keep_or_undo(search, trade(search, meeting, allowed), allowed)


@routine
def _go_back(search: Search, request: int) -> float:
    """When re-planning, a student who has left a section tries to return to it."""
    sections = search.sections
    for position in range(
        sections.request_positions[request].first, sections.request_positions[request].stop
    ):
        earlier = sections.earlier[position]
        if earlier >= 0 and earlier != sections.enrolled[position]:
            return try_section(search, request, earlier, allowance(search))
    return NEVER


@routine
def _bring_alike(search: Search, request: int, left: int, section: int) -> float:
    """Students with the same courses follow one who has changed section, for as long as it pays."""
    total, other = 0.0, request
    for _ in range(_MOST_ALIKE):
        other = search.sections.next_alike[other]
        search.move.counts.steps += 1
        if other == request:
            break
        if section_like(search, other, section) == left:
            change = try_section(search, other, section, -1e-6)
            if change == NEVER:
                break
            keep(search)
            total += change
    return total


@routine
def resection(search: Search, request: int) -> float:
    """Another section for one student. Those who have no conflict are mostly left as they are."""
    sections, subpart = search.sections, -1
    change = _go_back(search, request) if search.change_cost else NEVER
    if change != NEVER:
        keep(search)
        return change
    student, tries = sections.request_student[request], 1
    temperature = search.parameters.temperature
    if sections.conflict_cost and search.parameters.soft_factor:
        temperature = min(temperature, _STUDENTS_HEAT * sections.conflict_cost)
        tries = 1 if below(search.rng, _CONTENT_ODDS) == 0 else 0
        for position in range(
            sections.request_positions[request].first, sections.request_positions[request].stop
        ):
            if conflicts(search, student, sections.enrolled[position]):
                tries, subpart = _SECTIONS_TRIED, sections.subpart[sections.enrolled[position]]
                if below(search.rng, 2):
                    change = relieve(search, student, sections.enrolled[position])
                    if change < 0:
                        keep(search)
                        return change
    for _ in range(tries):
        course = sections.request_course[request]
        section = random_section(search, course, subpart if below(search.rng, 4) else -1)
        allowed = temperature * exponential(search.rng)
        if search.change_cost:  # heat would scatter the students, and few would find the way back
            allowed = min(allowed, search.parameters.soft_factor * search.change_cost / 2)
        left = section_like(search, request, section)
        change = try_section(search, request, section, allowed)
        if change != NEVER:
            keep(search)
            return change + (_bring_alike(search, request, left, section) if change < 0 else 0.0)
    return NEVER
