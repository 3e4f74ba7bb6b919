"""Entry points. Each changes `slots` in place, fills `rooms`, and returns (hard, soft)."""

import numpy as np

from islands.solvers.jit.compiling import kernel, routine
from islands.solvers.jit.rng import below
from islands.solvers.paper.chance import random_move, shuffle
from islands.solvers.paper.costs import hard_total
from islands.solvers.paper.ls1 import ls1
from islands.solvers.paper.ls2 import ls2
from islands.solvers.paper.matching import seat_everyone
from islands.solvers.paper.moves import adopt, make
from islands.solvers.paper.tables import ROOMLESS, SOFT, Rules, State

CREATE, CROSS, MUTATE = range(3)


@routine
def _hand_back(rules: Rules, state: State, slots: np.ndarray, rooms: np.ndarray) -> tuple[int, int]:
    for meeting in range(len(slots)):
        slots[meeting] = state.slot[meeting]
    hard = hard_total(state) - state.totals[ROOMLESS] + seat_everyone(rules, state, rooms)
    return hard, state.totals[SOFT]


@kernel
def vary(
    rules: Rules, state: State, slots: np.ndarray, rooms: np.ndarray, mate: np.ndarray, how: int
) -> tuple[int, int]:
    """CREATE, CROSS with `mate`, or MUTATE. One kernel, as each would compile the same code."""
    for meeting in range(len(slots)):
        if how == CREATE:
            slots[meeting] = below(state.rng, len(state.size))
        elif how == CROSS and slots[meeting] != mate[meeting] and below(state.rng, 2):
            slots[meeting] = mate[meeting]
    adopt(rules, state, slots)
    if how == MUTATE and len(slots):
        make(rules, state, random_move(state))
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
    ls1(rules, state, moves, trials)
    if sample:
        shuffle(state.rng, state.sampled)
        ls2(rules, state, sample)
    return _hand_back(rules, state, slots, rooms)
