"""LS1: first improvement over meetings, against hard violations and then against soft cost."""

from islands.model.arrays import NOWHERE
from islands.solvers.jit.compiling import inline, routine
from islands.solvers.paper.chance import shuffle
from islands.solvers.paper.costs import hard_penalty, hard_total, soft_penalty
from islands.solvers.paper.moves import (
    Move,
    clash_change,
    clashless_soft_change,
    length,
    make,
    most_rooms_freed,
    n1,
    n2,
    n3,
    order_change,
    roomless_change,
)
from islands.solvers.paper.tables import (
    KEPT,
    MISORDERED,
    N1,
    N2,
    N3,
    ROOMLESS,
    TRIED,
    Rules,
    State,
    as_int,
)


@inline
def _round(index: int, count: int) -> int:
    """`index % count` without a division, for an index under twice the count."""
    return index if index < count else index - count


@inline
def _trial(state: State, place: int, kind: int, number: int) -> tuple[bool, Move]:
    """A listed meeting's trial with the next slot (N1), the next meeting (N2), or the next two
    meetings one way round and then the other (N3), and so on. (Whether its slots differ, move).
    """
    listed, count = state.listed, len(state.listed)
    meeting = listed[place]
    home = state.slot[meeting]
    if kind == N1:
        return True, n1(meeting, _round(home + 1 + number, len(state.size)))
    if kind == N2:
        second = listed[_round(place + 1 + number, count)]
        return state.slot[second] != home, n2(state, meeting, second)
    pair, backwards = place + 1 + (number >> 1), number & 1
    second = listed[_round(pair + backwards, count)]
    third = listed[_round(pair + 1 - backwards, count)]
    distinct = home != state.slot[second] != state.slot[third] != home
    return distinct, n3(state, meeting, second, third)


@inline
def _next_hopeful(
    rules: Rules, state: State, place: int, kind: int, start: int, stop: int, most_clashes: int
) -> tuple[int, int]:
    """Run through trials that the clash table alone turns down, as it does most.

    Returns the number of the first that it does not (or `stop`), and the trials made.
    """
    tried = 0
    for number in range(start, stop):
        distinct, move = _trial(state, place, kind, number)
        tried += distinct
        if distinct and clash_change(rules, state, move) <= most_clashes:
            return number, tried
    return stop, tried


@inline
def _helps(rules: Rules, state: State, move: Move) -> bool:
    hard = clash_change(rules, state, move) + order_change(rules, state, move)
    feasible = hard_total(state) == 0
    if feasible:
        if hard > 0 or clashless_soft_change(rules, state, move) >= 0:
            return False
    elif hard >= most_rooms_freed(state, move):
        return False
    hard += roomless_change(rules, state, move)
    return hard == 0 if feasible else hard < 0


@inline
def _first_helpful(rules: Rules, state: State, place: int, trials: int) -> tuple[Move, int]:
    """(A meeting's first trial that helps, or a move of NOWHERE; what is left of `trials`)."""
    others = len(state.listed) - 1
    for kind, end in enumerate((len(state.size) - 1, others, 2 * (others - 1))):
        # New clashes pay only for rooms freed, one for each meeting moved, or for order restored.
        most = max(0, min(kind + 1, state.totals[ROOMLESS]) + state.totals[MISORDERED] - 1)
        number = as_int(0)
        while number < end and trials:
            stop = min(end, number + trials)
            # A constant kind gives each neighbourhood a tight loop of its own.
            if kind == N1:
                number, tried = _next_hopeful(rules, state, place, N1, number, stop, most)
            elif kind == N2:
                number, tried = _next_hopeful(rules, state, place, N2, number, stop, most)
            else:
                number, tried = _next_hopeful(rules, state, place, N3, number, stop, most)
            trials -= tried
            state.tally[kind, TRIED] += tried
            if number < stop:
                _, move = _trial(state, place, kind, number)
                if _helps(rules, state, move):
                    return move, trials
                number += 1
    return n1(NOWHERE, NOWHERE), trials


@inline
def _involved(rules: Rules, state: State, meeting: int) -> bool:
    """In a hard violation (phase one) or, once there are none, in a soft one (phase two)."""
    if hard_total(state):
        return hard_penalty(rules, state, meeting) > 0
    return soft_penalty(rules, state, meeting) > 0


@routine
def ls1(rules: Rules, state: State, moves: int, trials: int) -> None:
    """Make the first move that helps and scan again, within so many moves and trials."""
    place = as_int(0)
    while place < len(state.listed) and moves and trials:
        if place == 0:
            # In a fixed order, each scan would start by retrying the same hopeless meetings.
            shuffle(state.rng, state.listed)
        move = n1(NOWHERE, NOWHERE)
        if _involved(rules, state, as_int(state.listed[place])):
            move, trials = _first_helpful(rules, state, place, trials)
        place += 1
        if move[0] != NOWHERE:
            make(rules, state, move)
            state.tally[N1 + length(move) - 1, KEPT] += 1
            moves, place = moves - 1, 0
