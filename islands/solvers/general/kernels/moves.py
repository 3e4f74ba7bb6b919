"""The annealing's moves. Each is kept or undone before it returns the change in price, or NEVER.

The rise that Metropolis's rule allows is drawn first, so that most moves can end early.
"""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.chains import complete_chain, force, hope, price_option
from islands.solvers.general.kernels.followers import has_followers, lift_followers
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.pairs import MOST_BLOCKERS, pair_cost
from islands.solvers.general.kernels.placement import (
    NEVER,
    keep,
    lift,
    put,
    sets_price,
    undo,
)
from islands.solvers.general.kernels.regrouping import regroup
from islands.solvers.general.kernels.rooms import (
    any_free_room,
    is_usable,
    random_room,
    room_blockers,
    room_count,
)
from islands.solvers.general.kernels.sectioning import conflicts, random_section, try_section
from islands.solvers.general.kernels.state import LIFTED, SOFT, TEMPERATURE, Search
from islands.solvers.general.kernels.trading import trade
from islands.solvers.jit.rng import below, exponential

_SHIFTS_TRIED = 6
_MOST_EJECTED, _FAN = 3, 2  # by the first class of a chain, and by each later one
_LONGEST_CHAIN, _LONGEST_ROOM_CHAIN = 9, 4  # classes
_LEAD_ODDS = 3  # one chain in so many takes along the classes that are tied to its first
_TAKE_ROOM_ODDS = 5  # one chain in so many begins by taking a room, whether it is free or not
_MOST_MENDED = 12  # conflicts that sectioning afresh is expected to mend
_ROOMS_WEIGHED = 6  # when a class that is left out finds none free
_SECTIONS_TRIED = 3
_CONTENT_ODDS = 24  # a student with no conflict is tried once in so many draws


@inline
def _allowance(search: Search) -> float:
    return search.dials[TEMPERATURE] * exponential(search.rng)


@inline
def _random_option(search: Search, lesson: int) -> int:
    options = search.classes.options
    return options[lesson, 0] + below(search.rng, options[lesson, 1] - options[lesson, 0])


@routine
def settle(search: Search, change: float, allowed: float) -> float:
    if change > allowed:
        undo(search)
        return NEVER
    keep(search)
    return change


@routine
def shift(search: Search, lesson: int) -> float:
    """Another time at which nobody is in the way. Several are tried for one lifting."""
    classes = search.classes
    before, liked = classes.option[lesson], classes.room[lesson]
    if classes.options[lesson, 1] - classes.options[lesson, 0] < 2:
        return NEVER
    saved = lift(search, lesson, 0, 0)
    for _ in range(_SHIFTS_TRIED):
        option, allowed = _random_option(search, lesson), _allowance(search)
        if option == before:
            continue
        budget = saved + allowed + hope(search, 0)
        price, room, _ = price_option(search, lesson, option, liked, budget, 0)
        if price == NEVER:
            continue
        change = price + sets_price(search, lesson, classes.option_time[option], room) - saved
        if change <= allowed:
            put(search, lesson, option, room)
            return settle(search, change, allowed)
    return settle(search, NEVER, 0.0)


@routine
def change_room(search: Search, lesson: int, anywhere: bool) -> float:
    """Another room at the same time. Whoever has it finds another room, or perhaps another time."""
    classes, group = search.classes, search.groups.room_group[lesson]
    option, time, before = classes.option[lesson], classes.time[lesson], classes.room[lesson]
    room = random_room(search, lesson)
    if group >= 0 and below(search.rng, 2):
        first, stop = search.groups.first_member[group], search.groups.first_member[group + 1]
        room = classes.room[search.groups.members[first + below(search.rng, stop - first)]]
    if room == before or not is_usable(search, lesson, time, room):
        return NEVER
    leads = below(search.rng, _LEAD_ODDS) == 0 and has_followers(search, lesson, time, room)
    allowed, saved = _allowance(search), lift(search, lesson, 0, 0)
    longest = _LONGEST_CHAIN if anywhere else _LONGEST_ROOM_CHAIN
    if leads:
        saved += lift_followers(search, time, room)
        longest += 2 * (search.move.counts[LIFTED] - 1)
    change = force(search, 0, option, room, before, saved + allowed, 2) - saved
    return settle(search, complete_chain(search, change, allowed, anywhere, longest, 1), allowed)


@routine
def eject(search: Search, lesson: int, anywhere: bool, regroups: bool) -> float:
    """Another time, whoever is in the way. They go `anywhere`, or else to the time that it left.

    If it `regroups`, students may change section to make up for a rise.
    """
    classes = search.classes
    option, liked = _random_option(search, lesson), classes.room[lesson]
    time, most = classes.option_time[option], _MOST_EJECTED
    if option == classes.option[lesson]:
        return NEVER
    leads = below(search.rng, _LEAD_ODDS) == 0 and has_followers(search, lesson, time, c.ANY_ROOM)
    if not leads and pair_cost(search, lesson, time, c.ANY_ROOM, most)[1] > most:
        return NEVER
    allowed, saved = _allowance(search), lift(search, lesson, 0, 0)
    relaxed = allowed
    if regroups:
        hoped = 1 + below(search.rng, min(search.sections.load[lesson], _MOST_MENDED) + 1)
        relaxed += search.dials[SOFT] * search.sections.conflict_cost * hoped
    room = c.ANY_ROOM
    if below(search.rng, _TAKE_ROOM_ODDS) == 0:
        room = liked if below(search.rng, 2) else random_room(search, lesson)
        room = room if is_usable(search, lesson, time, room) else c.ANY_ROOM
    if leads:
        saved += lift_followers(search, time, room)
    longest = _LONGEST_CHAIN + 2 * (search.move.counts[LIFTED] - 1)
    change = force(search, 0, option, room, liked, saved + relaxed, most) - saved
    change = complete_chain(search, change, relaxed, anywhere, longest, _FAN)
    if allowed < change <= relaxed:
        change = regroup(search, change, allowed)
    return settle(search, change, allowed)


@routine
def trade_sections(search: Search, lesson: int) -> float:
    allowed = _allowance(search)
    return settle(search, trade(search, lesson, allowed), allowed)


@routine
def _weigh_blockers(search: Search, count: int) -> float:
    weight = 0.0
    for index in range(count):
        weight += search.penalties.unplaced[search.move.blockers[index, 0]]
    return weight


@routine
def insert(search: Search, lesson: int) -> float:
    """A class goes where those it ejects weigh least. They find free places, or are left out."""
    classes = search.classes
    before, liked = classes.option[lesson], classes.room[lesson]
    allowed, saved = _allowance(search), lift(search, lesson, 0, 0)
    best, best_option, best_room = NEVER, -1, c.NO_ROOM
    for option in range(classes.options[lesson, 0], classes.options[lesson, 1]):
        time = classes.option_time[option]
        pairs, count = pair_cost(search, lesson, time, c.ANY_ROOM, MOST_BLOCKERS)
        if count > MOST_BLOCKERS or option == before:
            continue
        price = search.dials[SOFT] * (classes.option_cost[option] + pairs)
        price -= _allowance(search)  # noise, so that the same slot is not chosen for ever
        weight = _weigh_blockers(search, count)
        if price + weight >= best + hope(search, 0):
            continue
        room = any_free_room(search, lesson, time, liked)
        if room == c.ANY_ROOM or classes.minds_room[lesson]:
            drawn, room, weight = room, c.ANY_ROOM, NEVER
            for _ in range(min(_ROOMS_WEIGHED, 2 * room_count(search, lesson))):
                drawn = random_room(search, lesson) if drawn == c.ANY_ROOM else drawn
                every = count
                if classes.minds_room[lesson]:
                    every = pair_cost(search, lesson, time, drawn, MOST_BLOCKERS)[1]
                if every <= MOST_BLOCKERS and is_usable(search, lesson, time, drawn):
                    every = room_blockers(search, time, drawn, every, MOST_BLOCKERS)
                    if every <= MOST_BLOCKERS and _weigh_blockers(search, every) < weight:
                        room, weight = drawn, _weigh_blockers(search, every)
                drawn = c.ANY_ROOM
        if price + weight < best + hope(search, 0):
            price += weight + sets_price(search, lesson, time, room)
            if price < best:
                best, best_option, best_room = price, option, room
    if best_option < 0:
        return settle(search, NEVER, 0.0)
    change = force(search, 0, best_option, best_room, liked, NEVER, MOST_BLOCKERS) - saved
    change = complete_chain(search, change, allowed, True, 0, 0)
    return settle(search, change, allowed)


@routine
def drop(search: Search, lesson: int) -> float:
    """Leave a class out."""
    change = search.penalties.unplaced[lesson] - lift(search, lesson, 0, 0)
    return settle(search, change, _allowance(search))


@routine
def _go_back(search: Search, request: int) -> float:
    """When re-planning, a student who has left a section tries to return to it."""
    sections = search.sections
    for position in range(
        sections.request_positions[request, 0], sections.request_positions[request, 1]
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
    if sections.conflict_cost and search.dials[SOFT]:
        tries = 1 if below(search.rng, _CONTENT_ODDS) == 0 else 0
        for position in range(
            sections.request_positions[request, 0], sections.request_positions[request, 1]
        ):
            if conflicts(search, student, sections.enrolled[position]):
                tries, subpart = _SECTIONS_TRIED, sections.subpart[sections.enrolled[position]]
    for _ in range(tries):
        course = sections.request_course[request]
        section = random_section(search, course, subpart if below(search.rng, 4) else -1)
        allowed = _allowance(search)
        if search.change_cost:  # heat would scatter the students, and few would find the way back
            allowed = min(allowed, search.dials[SOFT] * search.change_cost / 2)
        change = try_section(search, request, section, allowed)
        if change != NEVER:
            keep(search)
            return change
    return NEVER
