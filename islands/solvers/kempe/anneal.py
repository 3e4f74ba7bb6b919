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
from islands.solvers.kempe.chain_moves import swap_chains, update_costs
from islands.solvers.kempe.chains import FIRST, SECOND, Chains, new_chains
from islands.solvers.kempe.preferences import preference_cost
from islands.solvers.kempe.state import Costs, State
from islands.solvers.kempe.student_costs import gather, gathered_cost, moving_cost
from islands.solvers.kempe.trials import UNSCORED, Trials, list_trials, new_trials, read_trial

# Entries of `Workspace.tally`.
TALLY = ("scored", "refused", "transfers", "swaps", "kempe_chains", "uphill")
_SCORED, _REFUSED, _TRANSFERS, _SWAPS, _KEMPE_CHAINS, _UPHILL = range(len(TALLY))

_MOVED = 2**61  # stored as a chain's cost once it has moved, so that it is not tried again


class MoveSelector(NamedTuple):
    """Which moves are tried, and how often."""

    pairs: np.ndarray  # [visit, 3] as `chains` describes
    first_pair: np.ndarray  # [round + 1] into `pairs`
    # A move of fewer people than this is tried less often, in proportion. Such moves are accepted
    # so readily that they would take most of the time, and they change little.
    full_size: int


class Workspace(NamedTuple):
    """What the annealing writes to, apart from the timetable."""

    chains: Chains
    trials: Trials
    movers: np.ndarray  # the meetings of the move being made
    incumbent: np.ndarray  # [meeting] the slots of the cheapest timetable passed
    tally: np.ndarray


def new_workspace(state: State, people: Integers) -> Workspace:
    chains = new_chains(state, people)
    return Workspace(
        chains=chains,
        trials=new_trials(state, chains),
        movers=np.zeros_like(chains.meetings),
        incumbent=state.slots.copy(),
        tally=np.zeros(len(TALLY), np.int64),
    )


@inline
def _score(
    costs: Costs, slots: np.ndarray, chains: Chains, chain: int, first: int, second: int
) -> int:
    students, partial_sums, cost = costs.students, zeros_for(costs.students.busy), 0
    start, stop = signed(chains.start[chain]), signed(chains.start[chain + 1])
    is_long = stop - start > max(2, len(students.people))
    for index in range(start, stop):
        meeting = chains.meetings[index]
        source, target = (first, second) if slots[meeting] == first else (second, first)
        if is_long:
            gather(students, meeting)
        else:
            partial_sums += moving_cost(students, meeting, source, target)
        if costs.preferences.matter:
            cost += preference_cost(costs.preferences, slots, meeting, source, target)
    if is_long:
        partial_sums = gathered_cost(students, first, second)
    return cost + total(partial_sums)


@inline
def _change(
    costs: Costs,
    slots: np.ndarray,
    work: Workspace,
    partner: int,
    chain: int,
    first: int,
    second: int,
) -> int:
    """What moving both chains would cost. Each is scored at most once a visit."""
    known = work.trials.cost
    while known[chain] == UNSCORED or known[partner] == UNSCORED:
        unscored = chain if known[chain] == UNSCORED else partner
        known[unscored] = _score(costs, slots, work.chains, unscored, first, second)
        work.tally[_SCORED] += 1
    return known[partner] + known[chain]


@inline
def _move(state: State, work: Workspace, partner: int, chain: int, first: int, second: int) -> int:
    """Move both chains if the hard rules allow. Say how many meetings moved."""
    chains, known, count = work.chains, work.trials.cost, 0
    if known[partner] == _MOVED or known[chain] == _MOVED:
        return 0
    for index in range(chains.start[partner], chains.start[partner + 1]):
        work.movers[count] = chains.meetings[index]
        count += 1
    paired = count > 0
    for index in range(chains.start[chain], chains.start[chain + 1]):
        work.movers[count] = chains.meetings[index]
        count += 1
    if not swap_chains(state, work.movers, count, first + second):
        work.tally[_REFUSED] += 1
        return 0
    spare, demand = state.room_sets.spare, load(chains.demand, partner) + load(chains.demand, chain)
    store(spare, first, load(spare, first) + demand)
    store(spare, second, load(spare, second) - demand)
    known[partner], known[chain] = _MOVED * paired, _MOVED
    work.tally[_TRANSFERS + min(count, 3) - 1] += 1
    return count


@kernel
def anneal(
    state: State,
    costs: Costs,
    work: Workspace,
    selector: MoveSelector,
    rng: np.ndarray,
    rounds: int,
    temperature: float,
    cost: int,
    incumbent: int,
) -> tuple[int, int, float]:
    """Give the cost at the end, the incumbent's, and the mean cost along the way."""
    turn, summed = below(rng, len(selector.first_pair) - 1), 0.0
    for _ in range(rounds):
        turn = (turn if turn else len(selector.first_pair) - 1) - 1
        start, stop = selector.first_pair[turn], selector.first_pair[turn + 1]
        least_size = below(rng, selector.full_size + 1)
        count = list_trials(
            state, work.chains, work.trials, selector.pairs, start, stop, least_size
        )
        for trial in range(count):
            pair, partner, chain = read_trial(work.trials, trial)
            first = signed(selector.pairs[start + pair, FIRST])
            second = signed(selector.pairs[start + pair, SECOND])
            change = _change(costs, state.slots, work, partner, chain, first, second)
            if change > temperature * exponential(rng):
                continue
            if change > 0 and cost < incumbent:
                incumbent = cost
                copy_into(work.incumbent, state.slots)
            moved = _move(state, work, partner, chain, first, second)
            if moved:
                update_costs(costs, state.slots, work.movers, moved, first + second)
                cost += change
                work.tally[_UPHILL] += change > 0
        summed += cost
    if cost < incumbent:
        incumbent = cost
        copy_into(work.incumbent, state.slots)
    return cost, incumbent, summed / rounds
