"""Annealing at one temperature.

Pairs of slots are visited in *rounds*, in which no two share a slot. Each test of a move is made
only if the cheaper ones before it pass: clashes, room counts, cost, order, and last the matching.
"""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import Integers
from islands.solvers.jit.bits import signed
from islands.solvers.jit.compiling import inline, kernel
from islands.solvers.jit.rng import below, exponential
from islands.solvers.jit.simd import copy_into, load, store, total, zeros_for
from islands.solvers.kempe.chain_moves import exchange, follow_exchange
from islands.solvers.kempe.chains import FIRST, SECOND, Chains, new_chains
from islands.solvers.kempe.preferences import preference_cost
from islands.solvers.kempe.state import Board, Costs
from islands.solvers.kempe.student_costs import gather, gathered_cost, moving_cost
from islands.solvers.kempe.trials import UNSCORED, Trials, list_trials, new_trials, read_trial

# Entries of `Walk.tally`.
TALLY = ("scored", "refused", "transfers", "swaps", "kempe_chains", "uphill")
_SCORED, _REFUSED, _TRANSFERS, _SWAPS, _KEMPE_CHAINS, _UPHILL = range(len(TALLY))

_MOVED = 2**61  # in place of a chain's cost


class Rota(NamedTuple):
    """Which moves are tried, and how often."""

    pairs: np.ndarray  # [visit, 3] as `chains` describes
    first_pair: np.ndarray  # [round + 1] into `pairs`
    # A move of fewer people than this is tried less often, in proportion. Such moves are accepted
    # so readily that they would take most of the time, and they change little.
    full_bulk: int


class Walk(NamedTuple):
    chains: Chains
    trials: Trials
    movers: np.ndarray
    record: np.ndarray  # [meeting] the slots of the cheapest timetable passed
    tally: np.ndarray


def new_walk(board: Board, people: Integers) -> Walk:
    chains = new_chains(board, people)
    return Walk(
        chains=chains,
        trials=new_trials(board, chains),
        movers=np.zeros_like(chains.meetings),
        record=board.slots.copy(),
        tally=np.zeros(len(TALLY), np.int64),
    )


@inline
def _score(
    costs: Costs, slots: np.ndarray, chains: Chains, chain: int, first: int, second: int
) -> int:
    students, by_lane, cost = costs.students, zeros_for(costs.students.busy), 0
    start, stop = signed(chains.start[chain]), signed(chains.start[chain + 1])
    is_long = stop - start > max(2, len(students.people))
    for index in range(start, stop):
        meeting = chains.meetings[index]
        source, target = (first, second) if slots[meeting] == first else (second, first)
        if is_long:
            gather(students, meeting)
        else:
            by_lane += moving_cost(students, meeting, source, target)
        if costs.preferences.matter:
            cost += preference_cost(costs.preferences, slots, meeting, source, target)
    if is_long:
        by_lane = gathered_cost(students, first, second)
    return cost + total(by_lane)


@inline
def _change(
    costs: Costs, slots: np.ndarray, walk: Walk, partner: int, chain: int, first: int, second: int
) -> int:
    """What moving both chains would cost. Each is scored at most once a visit."""
    known = walk.trials.cost
    while known[chain] == UNSCORED or known[partner] == UNSCORED:
        unscored = chain if known[chain] == UNSCORED else partner
        known[unscored] = _score(costs, slots, walk.chains, unscored, first, second)
        walk.tally[_SCORED] += 1
    return known[partner] + known[chain]


@inline
def _move(board: Board, walk: Walk, partner: int, chain: int, first: int, second: int) -> int:
    """Move both chains if the hard rules allow. Say how many meetings moved."""
    chains, known, count = walk.chains, walk.trials.cost, 0
    if known[partner] == _MOVED or known[chain] == _MOVED:
        return 0
    for index in range(chains.start[partner], chains.start[partner + 1]):
        walk.movers[count] = chains.meetings[index]
        count += 1
    paired = count > 0
    for index in range(chains.start[chain], chains.start[chain + 1]):
        walk.movers[count] = chains.meetings[index]
        count += 1
    if not exchange(board, walk.movers, count, first + second):
        walk.tally[_REFUSED] += 1
        return 0
    spare, demand = board.room_sets.spare, load(chains.demand, partner) + load(chains.demand, chain)
    store(spare, first, load(spare, first) + demand)
    store(spare, second, load(spare, second) - demand)
    known[partner], known[chain] = _MOVED * paired, _MOVED
    walk.tally[_TRANSFERS + min(count, 3) - 1] += 1
    return count


@kernel
def anneal(
    board: Board,
    costs: Costs,
    walk: Walk,
    rota: Rota,
    stream: np.ndarray,
    rounds: int,
    temperature: float,
    cost: int,
    record: int,
) -> tuple[int, int, float]:
    """Give the cost at the end, the record, and the mean cost along the way."""
    turn, summed = below(stream, len(rota.first_pair) - 1), 0.0
    for _ in range(rounds):
        turn = (turn if turn else len(rota.first_pair) - 1) - 1
        start, stop = rota.first_pair[turn], rota.first_pair[turn + 1]
        least_bulk = below(stream, rota.full_bulk + 1)
        count = list_trials(board, walk.chains, walk.trials, rota.pairs, start, stop, least_bulk)
        for trial in range(count):
            pair, partner, chain = read_trial(walk.trials, trial)
            first = signed(rota.pairs[start + pair, FIRST])
            second = signed(rota.pairs[start + pair, SECOND])
            change = _change(costs, board.slots, walk, partner, chain, first, second)
            if change > temperature * exponential(stream):
                continue
            if change > 0 and cost < record:
                record = cost
                copy_into(walk.record, board.slots)
            moved = _move(board, walk, partner, chain, first, second)
            if moved:
                follow_exchange(costs, board.slots, walk.movers, moved, first + second)
                cost += change
                walk.tally[_UPHILL] += change > 0
        summed += cost
    if cost < record:
        record = cost
        copy_into(walk.record, board.slots)
    return cost, record, summed / rounds
