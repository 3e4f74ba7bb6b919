"""The moves worth scoring in a round: each chain alone, and two where only that leaves rooms."""

from typing import NamedTuple

import numpy as np

from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline
from islands.solvers.jit.simd import load, where_negative
from islands.solvers.kempe.chains import FAN, FIRST, SECOND, Chains, list_chains, screen_pairs
from islands.solvers.kempe.state import State

UNSCORED = 2**62

_PARTNERS = 12  # a chain is tried with this many before it, which keeps the work linear


class Trials(NamedTuple):
    couples: np.ndarray  # [couple, 2] two chains of a pair of slots, counted from its empty one
    couples_among: np.ndarray  # [chains in the pair]
    misfit: np.ndarray  # [chain] whether it lacks rooms to move alone
    listed: np.ndarray  # [trial] its pair, its partner (perhaps empty) and its chain; 16 bits each
    cost: np.ndarray  # [chain] or UNSCORED


def new_trials(state: State, chains: Chains) -> Trials:
    numbers = range(2 * state.clashes.members.shape[1] + 1)
    couples = np.array(
        [(one, other) for other in numbers for one in range(max(1, other - _PARTNERS), other)],
        np.uint16,
    ).reshape(-1, 2)
    return Trials(
        couples=couples,
        couples_among=np.searchsorted(couples[:, 1], numbers, side="right"),
        misfit=np.zeros(len(chains.size), np.uint8),
        listed=np.zeros(len(chains.size) * (_PARTNERS + 1), np.int64),
        cost=np.zeros(len(chains.size), np.int64),
    )


@inline
def read_trial(trials: Trials, trial: int) -> tuple[int, int, int]:
    word = trials.listed[trial]
    return word >> 32, word >> 16 & 0xFFFF, word & 0xFFFF


@inline
def list_trials(
    state: State,
    chains: Chains,
    trials: Trials,
    pairs: np.ndarray,
    start: int,
    stop: int,
    least_size: int,
) -> int:
    """List the trials of `pairs[start:stop]` that the room counts allow, and say how many.

    Every candidate is written, and kept by counting it: a branch could not be predicted.
    """
    if state.clashes.masked:
        screen_pairs(state.clashes, chains, pairs, start, stop - start)
    spare, count, empty = state.room_sets.spare, 0, 0
    for pair in range(stop - start):
        first, second = signed(pairs[start + pair, FIRST]), signed(pairs[start + pair, SECOND])
        last = list_chains(state, chains, pair, first, second, pairs[start + pair, FAN], empty)
        in_first, in_second, all_fit = load(spare, first), load(spare, second), True
        trials.cost[np.uint16(empty)] = 0
        for number in range(empty + 1, last + 1):
            chain = np.uint16(number)
            demand = load(chains.demand, chain)
            fits = where_negative((in_first + demand) | (in_second - demand)) == 0
            trials.misfit[chain], trials.cost[chain] = not fits, UNSCORED
            trials.listed[np.uint32(count)] = pair << 32 | empty << 16 | number
            count += fits & (chains.size[chain] >= least_size)
            all_fit &= fits
        for couple in range(0 if all_fit else trials.couples_among[np.uint16(last - empty)]):
            partner = np.uint16(empty + trials.couples[couple, 0])
            chain = np.uint16(empty + trials.couples[couple, 1])
            demand = load(chains.demand, partner) + load(chains.demand, chain)
            fits = where_negative((in_first + demand) | (in_second - demand)) == 0
            new = trials.misfit[partner] | trials.misfit[chain] != 0
            trials.listed[np.uint32(count)] = pair << 32 | signed(partner) << 16 | chain
            count += fits & new & (chains.size[partner] + chains.size[chain] >= least_size)
        empty = last + 1
    return count
