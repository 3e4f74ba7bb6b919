"""LS1: first improvement over meetings, against hard violations and then against soft cost."""

from islands.search.jit import inline, routine
from islands.search.paper.costs import hard_penalty, hard_total, soft_penalty
from islands.search.paper.moves import (
    Move,
    clash_change,
    length,
    make,
    most_rooms_freed,
    n1,
    n2,
    n3,
    order_change,
    roomless_change,
    soft_change,
)
from islands.search.paper.tables import KEPT, MISORDERED, N1, N2, N3, SOFT, TRIED, Rules, State


@routine
def _lowers_hard(rules: Rules, state: State, move: Move, clashes: int) -> bool:
    change = clashes + order_change(rules, state, move)
    if change >= most_rooms_freed(state, move):
        return False
    return change + roomless_change(rules, state, move) < 0


@routine
def _lowers_soft(rules: Rules, state: State, move: Move) -> bool:
    return (
        order_change(rules, state, move) == 0
        and soft_change(rules, state, move) < 0
        and roomless_change(rules, state, move) == 0
    )


@inline
def _attempt(rules: Rules, state: State, move: Move, feasible: bool) -> bool:
    """Make the move if it helps. The clash table turns most down before anything is counted."""
    clashes = clash_change(rules, state, move)
    if feasible:
        helps = clashes == 0 and _lowers_soft(rules, state, move)
    else:
        hopeful = clashes < length(move) + state.totals[MISORDERED]
        helps = hopeful and _lowers_hard(rules, state, move, clashes)
    if helps:
        make(rules, state, move)
        state.tally[N1 + length(move) - 1, KEPT] += 1
    return helps


@inline
def _after(index: int, count: int) -> int:
    return index + 1 if index + 1 < count else 0


@routine
def _try_meeting(
    rules: Rules, state: State, place: int, feasible: bool, trials: int
) -> tuple[bool, int]:
    """Try N1, N2, then N3 on a listed meeting until one is made. (Whether so, trials made)."""
    listed, slots = state.listed, len(state.size)
    meeting, home = listed[place], state.slot[listed[place]]
    moved, tried = False, 0

    slot = _after(home, slots)
    while slot != home and tried < trials and not moved:
        moved = _attempt(rules, state, n1(meeting, slot), feasible)
        tried += 1
        slot = _after(slot, slots)
    state.tally[N1, TRIED] += tried

    before, other = tried, _after(place, len(listed))
    while other != place and tried < trials and not moved:
        if state.slot[listed[other]] != home:
            moved = _attempt(rules, state, n2(state, meeting, listed[other]), feasible)
            tried += 1
        other = _after(other, len(listed))
    state.tally[N2, TRIED] += tried - before

    before, other = tried, _after(place, len(listed))
    while _after(other, len(listed)) != place and tried < trials and not moved:
        second, other = listed[other], _after(other, len(listed))
        third = listed[other]
        if home != state.slot[second] != state.slot[third] != home:
            moved = _attempt(rules, state, n3(state, meeting, second, third), feasible)
            tried += 1
            if tried < trials and not moved:
                moved = _attempt(rules, state, n3(state, meeting, third, second), feasible)
                tried += 1
    state.tally[N3, TRIED] += tried - before
    return moved, tried


@routine
def ls1(rules: Rules, state: State, moves: int, trials: int) -> None:
    """Scan `state.listed` round and round, making at most so many moves and trials."""
    count = len(state.listed)
    place = unmoved = 0
    while unmoved < count and moves and trials:
        # Phase two starts with the last hard violation gone, and never lets one back.
        feasible = hard_total(state) == 0
        if feasible and state.totals[SOFT] == 0:
            return
        meeting = state.listed[place]
        unmoved += 1
        if soft_penalty(rules, state, meeting) if feasible else hard_penalty(rules, state, meeting):
            moved, tried = _try_meeting(rules, state, place, feasible, trials)
            trials -= tried
            if moved:
                moves, unmoved = moves - 1, 0
        place = _after(place, count)
