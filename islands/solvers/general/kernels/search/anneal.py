"""Annealing at one temperature, in rounds: find the violations, repair them, then move freely."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.costs.schedules import count_excuses
from islands.solvers.general.kernels.moves.insertion import insert, insert_deeply
from islands.solvers.general.kernels.moves.placement import NEVER
from islands.solvers.general.kernels.moves.proposals import (
    change_room,
    eject,
    resection,
    shift,
    trade_sections,
)
from islands.solvers.general.kernels.native.linking import routine
from islands.solvers.general.kernels.search.penalties import ease, find_violations
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.rng import below

_REPAIRS = 4  # moves in a round for each candidate
_INSERTS = 5  # in a hundred of those whose candidate is placed
_SWAP_ODDS = 3  # one regrouping in so many follows a swap, and the others a chain


@routine
def _make_move(search: Search, kind: int, subject: int) -> float:
    if kind == c.RESECTION:
        return resection(search, subject)
    if search.meetings.option[subject] < 0:
        return NEVER
    if kind == c.SHIFT:
        return shift(search, subject)
    if kind == c.INSERTION:
        return insert_deeply(search, subject, True)
    if kind == c.TRADE:
        return trade_sections(search, subject)
    if kind == c.ROOM_CHANGE or kind == c.ROOM_CHAIN:
        return change_room(search, subject, kind == c.ROOM_CHAIN)
    if kind == c.REGROUPING:
        return eject(search, subject, below(search.rng, _SWAP_ODDS) != 0, True, False)
    return eject(search, subject, kind == c.CHAIN, False, False)


@routine
def _move_freely(search: Search, kind: int, steps: float) -> float:
    counts, total = search.move.counts, 0.0
    began = counts.steps
    movable, flexible = search.focus.movable, search.focus.flexible
    choices = len(flexible) if kind == c.RESECTION else len(movable)
    while choices and counts.steps - began < steps:
        counts.steps += 1
        drawn = below(search.rng, choices)
        change = _make_move(
            search, kind, flexible[drawn] if kind == c.RESECTION else movable[drawn]
        )
        if change != NEVER:
            total += change
            search.accepted[kind] += 1
    return total


@routine
def _repair(search: Search, listed: int, tries: int, stop: int) -> float:
    total = 0.0
    for _ in range(tries):
        if search.move.counts.steps > stop:
            break
        candidate = search.penalties.conflict_list[below(search.rng, listed)]
        search.move.counts.steps += 1
        draw = below(search.rng, 100)
        if candidate < 0:
            change = resection(search, -1 - candidate)
        elif search.parameters.is_deep:
            change = insert_deeply(search, candidate, False)
        elif search.meetings.option[candidate] < 0 or draw < _INSERTS:
            change = insert(search, candidate)
        elif len(search.focus.hard_schedules) and below(search.rng, 2):
            change = eject(search, candidate, draw % 2 == 0, False, True)
        else:
            kinds = (c.SHIFT, c.SWAP, c.SWAP, c.CHAIN, c.CHAIN, c.ROOM_CHAIN)
            change = _make_move(search, kinds[draw % len(kinds)], candidate)
        total += 0.0 if change == NEVER else change
    return total


@routine
def _offer(search: Search, broken: int, left_out: int, cost: float) -> None:
    """Make the present timetable the incumbent, if it is better."""
    incumbent, rank, focus = search.incumbent, search.incumbent_rank, search.focus
    best = rank.breaches, rank.left_out, rank.soft_cost
    if (float(broken), float(left_out), cost + 0.5) >= best:
        return
    rank.breaches, rank.left_out, rank.soft_cost = float(broken), float(left_out), cost
    for index in range(len(focus.meetings)):
        meeting = focus.meetings[index]
        incumbent.option[meeting] = search.meetings.option[meeting]
        incumbent.room[meeting] = search.meetings.room[meeting]
    for index in range(len(focus.positions)):
        position = focus.positions[index]
        incumbent.enrolled[position] = search.sections.enrolled[position]


@routine
def anneal(search: Search, is_placing: bool) -> None:
    """Penalties grow while their rules are broken, and ease while none is.

    When placing they always ease, soft costs are not followed, and feasibility ends it. Where
    only a part is in focus, it goes on a little for a feasible timetable to end with.
    """
    stop, soft_cost = search.move.counts.steps + search.parameters.steps, search.outcome.soft_cost
    easing = search.parameters.easing
    summed = feasible = rounds = 0.0
    if search.parameters.is_deep:
        count_excuses(search)
    broken, left_out, listed = find_violations(search, False)
    is_part, overtime = len(search.focus.meetings) < len(search.meetings.option), stop
    if is_part:
        overtime += search.parameters.steps // 2
    if is_placing or is_part:
        _offer(search, broken, left_out, 0.0 if is_placing else soft_cost)
    while search.move.counts.steps < (overtime if broken or left_out else stop):
        if is_placing and feasible:
            break
        cost = soft_cost + search.penalties.paid.after
        cost += _repair(search, listed, _REPAIRS * listed, overtime)
        for kind in range(len(search.shares)):
            cost += _move_freely(search, kind, search.shares[kind])
        if is_placing:
            ease(search, easing)
        broken, left_out, listed = find_violations(search, True)
        soft_cost = 0.0 if is_placing else cost - search.penalties.paid.before
        _offer(search, broken, left_out, soft_cost)
        summed, rounds = summed + cost, rounds + 1
        if not broken and not left_out:
            feasible += 1
            ease(search, easing)
    if not rounds:  # the steps were too few
        summed, rounds = soft_cost + search.penalties.paid.after, 1.0
    outcome = search.outcome
    outcome.soft_cost, outcome.mean_cost = soft_cost, summed / rounds
    outcome.feasible_share, outcome.ends_feasible = feasible / rounds, not (broken or left_out)
