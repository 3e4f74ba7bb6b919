"""Entry points. Each changes `slots` in place, fills `rooms`, and returns (hard, soft)."""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.search.jit import inline, kernel, routine
from islands.search.paper.costs import hard_total
from islands.search.paper.ls1 import ls1
from islands.search.paper.ls2 import ls2
from islands.search.paper.matching import seat_everyone
from islands.search.paper.moves import adopt, make, n1, n2, n3
from islands.search.paper.tables import ROOMLESS, SOFT, Rules, State
from islands.search.randomness import below

CREATE, CROSS, MUTATE = range(3)


@routine
def _hand_back(rules: Rules, state: State, slots: np.ndarray, rooms: np.ndarray) -> tuple[int, int]:
    for meeting in range(len(slots)):
        slots[meeting] = state.slot[meeting]
    hard = hard_total(state) - state.totals[ROOMLESS] + seat_everyone(rules, state, rooms)
    return hard, state.totals[SOFT]


@inline
def _shuffle(stream: np.ndarray, numbers: np.ndarray) -> None:
    """Fill with 0, 1, 2... in random order."""
    for number in range(len(numbers)):
        place = below(stream, number + 1)
        numbers[number] = numbers[place]
        numbers[place] = number


@inline
def _meeting_outside(state: State, slot: int, other_slot: int) -> int:
    """A random meeting in neither slot, or NOWHERE if there is none."""
    inside = state.size[slot] + (other_slot != slot) * state.size[other_slot]
    if inside == len(state.slot):
        return NOWHERE
    while True:
        meeting = below(state.stream, len(state.slot))
        if slot != state.slot[meeting] != other_slot:
            return meeting


@inline
def _random_move(rules: Rules, state: State) -> None:
    """N1, N2 or N3, evenly. One that needs more occupied slots than there are falls back."""
    meetings = 1 + below(state.stream, 3)
    first = below(state.stream, len(state.slot))
    home, slots = state.slot[first], len(state.size)
    second = _meeting_outside(state, home, home) if meetings > 1 else NOWHERE
    if second == NOWHERE:
        move = n1(first, (home + 1 + below(state.stream, slots - 1)) % slots)
    else:
        third = _meeting_outside(state, home, state.slot[second]) if meetings > 2 else NOWHERE
        move = n2(state, first, second) if third == NOWHERE else n3(state, first, second, third)
    make(rules, state, move)


@kernel
def vary(
    rules: Rules, state: State, slots: np.ndarray, rooms: np.ndarray, mate: np.ndarray, how: int
) -> tuple[int, int]:
    """CREATE, CROSS with `mate`, or MUTATE. One kernel, as each would compile the same code."""
    for meeting in range(len(slots)):
        if how == CREATE:
            slots[meeting] = below(state.stream, len(state.size))
        elif how == CROSS and slots[meeting] != mate[meeting] and below(state.stream, 2):
            slots[meeting] = mate[meeting]
    adopt(rules, state, slots)
    if how == MUTATE and len(slots):
        _random_move(rules, state)
    return _hand_back(rules, state, slots, rooms)


@kernel
def improve(
    rules: Rules,
    state: State,
    slots: np.ndarray,
    rooms: np.ndarray,
    moves: int,
    trials: int,
    sample: int,
) -> tuple[int, int]:
    """LS1 within so many moves and trials, then LS2 on a sample of so many slots, if any."""
    adopt(rules, state, slots)
    _shuffle(state.stream, state.listed)
    ls1(rules, state, moves, trials)
    if sample:
        _shuffle(state.stream, state.sampled)
        ls2(rules, state, sample)
    return _hand_back(rules, state, slots, rooms)
