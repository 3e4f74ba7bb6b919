"""Annealing at one temperature, a pair of slots at a time.

A *visit* to a pair finds all its chains at once, then tries each alone, and two together where
only that leaves rooms enough. Each test is made only if the cheaper ones before it pass: clashes,
room counts, cost, order, and last the matching.
"""

import math
from typing import NamedTuple

import numpy as np

from islands.search.board import Board, Costs, copy_slots
from islands.search.chains import Chains, find_chains, new_chains
from islands.search.exchange import exchange, follow_exchange
from islands.search.jit import inline, kernel
from islands.search.lanes import load, store, total, where_negative, zeros_for
from islands.search.preferences import preference_cost
from islands.search.randomness import below, exponential
from islands.search.students import moving_cost

# Entries of `Walk.tally`.
TALLY = ("scored", "refused", "transfers", "swaps", "kempe_chains", "uphill")
_SCORED, _REFUSED, _TRANSFERS, _SWAPS, _KEMPE_CHAINS, _UPHILL = range(len(TALLY))

_PARTNERS = 12  # a chain is paired with this many before it, which keeps a visit's work linear
_UNSCORED, _MOVED = 2**62, 2**61  # in place of a chain's cost


class Walk(NamedTuple):
    chains: Chains
    # [trial, 2] Two chains to move together. Each chain comes first with the empty chain 0.
    trials: np.ndarray
    trials_up_to: np.ndarray  # [chain] how many trials involve no later chain
    shortlist: np.ndarray  # trials that the room counts allow
    fits_alone: np.ndarray  # [chain]
    chain_cost: np.ndarray  # [chain]
    movers: np.ndarray
    record: np.ndarray  # [meeting] the slots of the cheapest timetable passed
    tally: np.ndarray


def new_walk(board: Board) -> Walk:
    chains = new_chains(board)
    count = len(chains.demand)
    trials = np.array(
        [
            (partner, chain)
            for chain in range(1, count)
            for partner in (0, *range(max(1, chain - _PARTNERS), chain))
        ],
        np.uint16,
    ).reshape(-1, 2)
    return Walk(
        chains=chains,
        trials=trials,
        trials_up_to=np.searchsorted(trials[:, 1], np.arange(count), side="right"),
        shortlist=np.zeros(len(trials) + 1, np.uint32),
        fits_alone=np.zeros(count, np.uint8),
        chain_cost=np.zeros(count, np.int64),
        movers=np.zeros_like(chains.meetings),
        record=board.slots.copy(),
        tally=np.zeros(len(TALLY), np.int64),
    )


@inline
def _shortlist(walk: Walk, spare: np.ndarray, first: int, second: int, chains: int) -> int:
    """Free of branches, whose outcomes here could not be predicted."""
    in_first, in_second, count = load(spare, first), load(spare, second), 0
    for trial in range(walk.trials_up_to[chains]):
        partner, chain = walk.trials[trial, 0], walk.trials[trial, 1]
        demand = load(walk.chains.demand, partner) + load(walk.chains.demand, chain)
        fits = where_negative((in_first + demand) | (in_second - demand)) == 0
        walk.fits_alone[chain] = fits if partner == 0 else walk.fits_alone[chain]
        walk.chain_cost[chain] = _UNSCORED
        walk.shortlist[np.uint64(count)] = trial
        count += fits & (walk.fits_alone[partner] & walk.fits_alone[chain] == 0)
    return count


@inline
def _score(costs: Costs, slots: np.ndarray, chains: Chains, chain: int, both: int) -> int:
    by_lane, cost = zeros_for(costs.students.busy), 0
    for index in range(chains.start[chain], chains.start[chain + 1]):
        meeting = chains.meetings[index]
        source = np.int64(np.uint32(slots[meeting]))
        target = np.int64(np.uint32(both - source))
        by_lane += moving_cost(costs.students, meeting, source, target)
        if costs.preferences.matter:
            cost += preference_cost(costs.preferences, slots, meeting, source, target)
    return cost + total(by_lane)


@inline
def _move(board: Board, walk: Walk, trial: int, first: int, second: int) -> int:
    """Make the trial's move if the hard rules allow. Say how many meetings moved."""
    chains, count = walk.chains, 0
    partner, chain = walk.trials[trial, 0], walk.trials[trial, 1]
    for each in (partner, chain):
        for index in range(chains.start[each], chains.start[each + 1]):
            walk.movers[count] = chains.meetings[index]
            count += 1
    if not exchange(board, walk.movers, count, first + second):
        walk.tally[_REFUSED] += 1
        return 0
    spare, demand = board.room_sets.spare, load(chains.demand, partner) + load(chains.demand, chain)
    store(spare, first, load(spare, first) + demand)
    store(spare, second, load(spare, second) - demand)
    walk.chain_cost[partner] = _MOVED if partner else 0
    walk.chain_cost[chain] = _MOVED
    walk.tally[_TRANSFERS + min(count, 3) - 1] += 1
    return count


@kernel
def anneal(
    board: Board,
    costs: Costs,
    walk: Walk,
    stream: np.ndarray,
    pairs: np.ndarray,
    visits: int,
    fan: int,
    temperature: float,
    cost: int,
    record: int,
) -> tuple[int, int, float]:
    """Visit `pairs` of slots in rotation. Give the cost, the record, and the walk's mean cost.

    An infinite temperature is a shuffle, which leaves `costs` untouched and stale.
    """
    scoring, cursor, summed = temperature < math.inf, below(stream, len(pairs)), 0.0
    for _ in range(visits):
        cursor = cursor - 1 if cursor else len(pairs) - 1
        first, second = np.int64(pairs[cursor, 0]), np.int64(pairs[cursor, 1])
        chains = find_chains(board, walk.chains, first, second, fan)
        for listed in range(_shortlist(walk, board.room_sets.spare, first, second, chains)):
            trial, change = walk.shortlist[listed], 0
            for side in range(walk.trials[trial, 0] == 0, 2):
                chain = walk.trials[trial, side]
                if walk.chain_cost[chain] == _UNSCORED:
                    walk.tally[_SCORED] += 1
                    walk.chain_cost[chain] = (
                        _score(costs, board.slots, walk.chains, chain, first + second)
                        if scoring
                        else 0
                    )
                change += walk.chain_cost[chain]
            if change > min(temperature * exponential(stream), _MOVED / 2):
                continue
            moved = _move(board, walk, trial, first, second)
            if moved and scoring:
                follow_exchange(costs, board.slots, walk.movers, moved, first + second)
                cost += change
                walk.tally[_UPHILL] += change > 0
        summed += cost
        if cost < record:
            record = cost
            copy_slots(board.slots, walk.record)
    return cost, record, summed / visits
