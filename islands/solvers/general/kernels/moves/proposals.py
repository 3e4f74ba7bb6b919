"""The annealing's moves. Each is kept or undone before it returns the change in cost, or NEVER.

The rise that Metropolis's rule allows is drawn first, so that most moves can end early.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.pairs import MOST_BLOCKERS, pair_cost
from islands.solvers.general.kernels.costs.rooms import (
    any_free_room,
    is_usable,
    random_room,
    room_blockers,
    room_count,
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
    keep,
    lift,
    put,
    sets_cost,
    undo,
)
from islands.solvers.general.kernels.moves.regrouping import regroup
from islands.solvers.general.kernels.moves.sectioning import conflicts, random_section, try_section
from islands.solvers.general.kernels.moves.trading import trade
from islands.solvers.general.kernels.native.linking import inline, routine
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below, exponential

_SHIFTS_TRIED = 6
_MOST_EJECTED, _FAN = 3, 2  # by the first meeting of a chain, and by each later one
_LONGEST_CHAIN, _LONGEST_ROOM_CHAIN = 9, 4  # meetings
_LEAD_ODDS = 3  # one chain in so many takes along the meetings that are tied to its first
_TAKE_ROOM_ODDS = 5  # one chain in so many begins by taking a room, whether it is free or not
_MOST_REPAIRED = 12  # conflicts that sectioning afresh is expected to repair
_PASSING_BREACHES = 2.5  # that a chain may add on its way to repairing a schedule
# While placing, a repair's temperature over the penalty. Some breaches must get worse to get
# better, and a penalty that grows only makes that harder.
_REPAIR_HEAT = 0.2
_ROOMS_WEIGHED = 6  # when a meeting that is left out finds none free
_SECTIONS_TRIED = 3
_CONTENT_ODDS = 24  # a student with no conflict is tried once in so many draws


@inline
def _allowance(search: Search) -> float:
    return search.parameters.temperature * exponential(search.rng)


@inline
def _random_option(search: Search, meeting: int) -> int:
    options = search.meetings.options
    return options[meeting].first + below(
        search.rng, options[meeting].stop - options[meeting].first
    )


@routine
def keep_or_undo(search: Search, change: float, allowed: float) -> float:
    if change > allowed:
        undo(search)
        return NEVER
    keep(search)
    return change


@routine
def shift(search: Search, meeting: int) -> float:
    """Another time at which nobody is in the way. Several are tried for one lifting."""
    meetings = search.meetings
    before, liked = meetings.option[meeting], meetings.room[meeting]
    if meetings.options[meeting].stop - meetings.options[meeting].first < 2:
        return NEVER
    saved = lift(search, meeting, 0, 0)
    for _ in range(_SHIFTS_TRIED):
        option, allowed = _random_option(search, meeting), _allowance(search)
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
    allowed, saved = _allowance(search), lift(search, meeting, 0, 0)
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
    allowed, saved = _allowance(search), lift(search, meeting, 0, 0)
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
    allowed = _allowance(search)
    return keep_or_undo(search, trade(search, meeting, allowed), allowed)


@routine
def _weigh_blockers(search: Search, count: int) -> float:
    weight = 0.0
    for index in range(count):
        weight += search.penalties.unplaced[search.move.blockers[index].meeting]
    return weight


@routine
def insert(search: Search, meeting: int) -> float:
    """A meeting goes where those it ejects weigh least. They find free places, or are left out."""
    meetings = search.meetings
    before, liked = meetings.option[meeting], meetings.room[meeting]
    allowed, saved = _allowance(search), lift(search, meeting, 0, 0)
    best, best_option, best_room = NEVER, -1, c.NO_ROOM
    for option in range(meetings.options[meeting].first, meetings.options[meeting].stop):
        time = meetings.option_time[option]
        pairs, count = pair_cost(search, meeting, time, c.ANY_ROOM, MOST_BLOCKERS)
        if count > MOST_BLOCKERS or option == before:
            continue
        cost = search.parameters.soft_factor * (meetings.option_cost[option] + pairs)
        cost -= _allowance(search)  # noise, so that the same slot is not chosen for ever
        weight = _weigh_blockers(search, count)
        if cost + weight >= best + optimistic_bound(search, 0):
            continue
        room = any_free_room(search, meeting, time, liked)
        if room == c.ANY_ROOM or meetings.minds_room[meeting]:
            drawn, room, weight = room, c.ANY_ROOM, NEVER
            for _ in range(min(_ROOMS_WEIGHED, 2 * room_count(search, meeting))):
                drawn = random_room(search, meeting) if drawn == c.ANY_ROOM else drawn
                every = count
                if meetings.minds_room[meeting]:
                    every = pair_cost(search, meeting, time, drawn, MOST_BLOCKERS)[1]
                if every <= MOST_BLOCKERS and is_usable(search, meeting, time, drawn):
                    every = room_blockers(search, time, drawn, every, MOST_BLOCKERS)
                    if every <= MOST_BLOCKERS and _weigh_blockers(search, every) < weight:
                        room, weight = drawn, _weigh_blockers(search, every)
                drawn = c.ANY_ROOM
        if cost + weight < best + optimistic_bound(search, 0):
            cost += weight + sets_cost(search, meeting, time, room)
            if cost < best:
                best, best_option, best_room = cost, option, room
    if best_option < 0:
        return keep_or_undo(search, NEVER, 0.0)
    change = force(search, 0, best_option, best_room, liked, NEVER, MOST_BLOCKERS) - saved
    if len(search.schedules.with_hard_rules):
        change = make_way(search, complete_chain(search, change, NEVER, True, 0, 0), allowed, NEVER)
    else:
        change = complete_chain(search, change, allowed, True, 0, 0)
    return keep_or_undo(search, change, allowed)


@routine
def _go_back(search: Search, request: int) -> float:
    """When re-planning, a student who has left a section tries to return to it."""
    sections = search.sections
    for position in range(
        sections.request_positions[request].first, sections.request_positions[request].stop
    ):
        earlier = sections.earlier[position]
        if earlier >= 0 and earlier != sections.enrolled[position]:
            return try_section(search, request, earlier, _allowance(search))
    return NEVER


@routine
def resection(search: Search, request: int) -> float:
    """Another section for one student. Those who have no conflict are mostly left as they are."""
    sections, subpart = search.sections, -1
    change = _go_back(search, request) if search.change_cost else NEVER
    if change != NEVER:
        keep(search)
        return change
    student, tries = sections.request_student[request], 1
    if sections.conflict_cost and search.parameters.soft_factor:
        tries = 1 if below(search.rng, _CONTENT_ODDS) == 0 else 0
        for position in range(
            sections.request_positions[request].first, sections.request_positions[request].stop
        ):
            if conflicts(search, student, sections.enrolled[position]):
                tries, subpart = _SECTIONS_TRIED, sections.subpart[sections.enrolled[position]]
    for _ in range(tries):
        course = sections.request_course[request]
        section = random_section(search, course, subpart if below(search.rng, 4) else -1)
        allowed = _allowance(search)
        if search.change_cost:  # heat would scatter the students, and few would find the way back
            allowed = min(allowed, search.parameters.soft_factor * search.change_cost / 2)
        change = try_section(search, request, section, allowed)
        if change != NEVER:
            keep(search)
            return change
    return NEVER
