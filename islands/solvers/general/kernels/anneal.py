"""Annealing at one temperature, in rounds: survey what is wrong, work on that, then move freely."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import routine
from islands.solvers.general.kernels.moves import (
    change_room,
    drop,
    eject,
    insert,
    resection,
    shift,
    trade_sections,
)
from islands.solvers.general.kernels.penalties import ease, survey
from islands.solvers.general.kernels.placement import NEVER
from islands.solvers.general.kernels.state import (
    DROPS,
    EASING,
    GROWTH,
    PAID,
    STEPS,
    WAS_PAID,
    Search,
)
from islands.solvers.jit.rng import below

_MENDINGS = 4  # moves in a round for each suspect
_INSERTS = 5  # in a hundred of those whose suspect is placed


@routine
def _make_move(search: Search, kind: int, subject: int) -> float:
    if kind == c.RESECTION:
        return resection(search, subject)
    if search.classes.option[subject] < 0:
        return NEVER
    if kind == c.SHIFT:
        return shift(search, subject)
    if kind == c.TRADE:
        return trade_sections(search, subject)
    if kind == c.ROOM_CHANGE or kind == c.ROOM_CHAIN:
        return change_room(search, subject, kind == c.ROOM_CHAIN)
    return eject(search, subject, kind == c.CHAIN, kind == c.REGROUPING)


@routine
def _move_freely(search: Search, kind: int, steps: float) -> float:
    counts, total = search.move.counts, 0.0
    began = counts[STEPS]
    movable, flexible = search.classes.movable, search.sections.flexible
    choices = len(flexible) if kind == c.RESECTION else len(movable)
    while choices and counts[STEPS] - began < steps:
        counts[STEPS] += 1
        drawn = below(search.rng, choices)
        change = _make_move(
            search, kind, flexible[drawn] if kind == c.RESECTION else movable[drawn]
        )
        if change != NEVER:
            total += change
            search.tally[kind] += 1
    return total


@routine
def _mend(search: Search, listed: int, tries: int, stop: int) -> float:
    total = 0.0
    for _ in range(tries):
        if search.move.counts[STEPS] > stop:
            break
        suspect = search.penalties.suspects[below(search.rng, listed)]
        search.move.counts[STEPS] += 1
        draw = below(search.rng, 100)
        if suspect < 0:
            change = resection(search, -1 - suspect)
        elif search.classes.option[suspect] < 0 or draw < _INSERTS:
            change = insert(search, suspect)
        elif draw < _INSERTS + search.dials[DROPS]:
            change = drop(search, suspect)
        else:
            kinds = (c.SHIFT, c.SWAP, c.SWAP, c.CHAIN, c.CHAIN, c.ROOM_CHAIN)
            change = _make_move(search, kinds[draw % len(kinds)], suspect)
        total += 0.0 if change == NEVER else change
    return total


@routine
def _offer(search: Search, broken: int, left_out: int, cost: float) -> None:
    """Make the present timetable the incumbent, if it is better."""
    incumbent, rank = search.incumbent, search.incumbent_rank
    if (float(broken), float(left_out), cost + 0.5) >= (rank[0], rank[1], rank[2]):
        return
    rank[0], rank[1], rank[2] = broken, left_out, cost
    for lesson in range(len(incumbent.option)):
        incumbent.option[lesson] = search.classes.option[lesson]
        incumbent.room[lesson] = search.classes.room[lesson]
    for position in range(len(incumbent.enrolled)):
        incumbent.enrolled[position] = search.sections.enrolled[position]


@routine
def anneal(search: Search, steps: int, cost: float, is_placing: bool) -> tuple[float, float, float]:
    """Give the soft cost at the end, the mean price, and the share of rounds that were feasible.

    `cost` is the soft cost at the start. Penalties grow while their rules are broken, and ease
    while none is. When placing they always ease, costs are not followed, and feasibility ends it.
    """
    stop = search.move.counts[STEPS] + steps
    growth, easing = search.dials[GROWTH], search.dials[EASING]
    summed = feasible = rounds = 0.0
    broken, left_out, listed = survey(search, 0.0)
    while search.move.counts[STEPS] < stop and not (is_placing and feasible):
        price = cost + search.dials[PAID]
        price += _mend(search, listed, _MENDINGS * listed, stop)
        for kind in range(len(search.shares)):
            price += _move_freely(search, kind, search.shares[kind])
        if is_placing:
            ease(search, easing)
        broken, left_out, listed = survey(search, growth)
        cost = 0.0 if is_placing else price - search.dials[WAS_PAID]
        _offer(search, broken, left_out, cost)
        summed, rounds = summed + price, rounds + 1
        if not broken and not left_out:
            feasible += 1
            ease(search, easing)
    return cost, summed / rounds, feasible / rounds
