"""Random orders and random moves."""

import numpy as np

from islands.model.arrays import NOWHERE
from islands.solvers.jit.compiling import inline
from islands.solvers.jit.rng import below
from islands.solvers.paper.moves import Move, n1, n2, n3
from islands.solvers.paper.tables import State


@inline
def shuffle(rng: np.ndarray, numbers: np.ndarray) -> None:
    """Fill with 0, 1, 2... in random order."""
    for number in range(len(numbers)):
        place = below(rng, number + 1)
        numbers[number] = numbers[place]
        numbers[place] = number


@inline
def _meeting_outside(state: State, slot: int, other_slot: int) -> int:
    """A random meeting in neither slot, or NOWHERE if there is none."""
    inside = state.size[slot] + (other_slot != slot) * state.size[other_slot]
    if inside == len(state.slot):
        return NOWHERE
    while True:
        meeting = below(state.rng, len(state.slot))
        if slot != state.slot[meeting] != other_slot:
            return meeting


@inline
def random_move(state: State) -> Move:
    """N1, N2 or N3, evenly. One that needs more occupied slots than there are falls back."""
    meetings = 1 + below(state.rng, 3)
    first = below(state.rng, len(state.slot))
    home, slots = state.slot[first], len(state.size)
    second = _meeting_outside(state, home, home) if meetings > 1 else NOWHERE
    if second == NOWHERE:
        return n1(first, (home + 1 + below(state.rng, slots - 1)) % slots)
    third = _meeting_outside(state, home, state.slot[second]) if meetings > 2 else NOWHERE
    return n2(state, first, second) if third == NOWHERE else n3(state, first, second, third)
