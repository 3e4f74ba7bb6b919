"""The Kempe chains between two slots.

A chain is a set of meetings that conflicts tie together, so that they can only change slots all
at once. A chain of one is a transfer, and a chain of two a swap. No student is in two chains, so
the chains' costs add up, and each stays a chain when another moves.

A pair of slots is a row (first, second, fan). A chain is left out if one of its meetings conflicts
with more than `fan` in the other slot.
"""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import Integers
from islands.solvers.jit.bits import bit, lowest_bit, signed, without_lowest
from islands.solvers.jit.compiling import inline
from islands.solvers.jit.simd import (
    COUNTERS,
    LINKS,
    Vector,
    aligned_zeros,
    count_bits,
    load,
    store,
    where_negative,
    where_nonzero,
    zeros_for,
)
from islands.solvers.kempe.clashes import BARRED, Clashes, list_clashes
from islands.solvers.kempe.state import State

FIRST, SECOND, FAN = range(3)

# Columns of `Chains.screened`: positions, with the second slot's in the upper half of the word.
_LONERS, _STUCK = range(2)
_FIRST_HALF = 2**LINKS - 1


class Chains(NamedTuple):
    """Scratch space for a round of pairs that share no slot."""

    start: np.ndarray  # [chain + 1] into `meetings`
    meetings: np.ndarray
    demand: np.ndarray  # [chain, set] rooms that it would take in the second slot, net
    size: np.ndarray  # [chain] in people
    people: np.ndarray  # [meeting]

    # Where the clash table holds masks.
    links: np.ndarray  # [pair × side, position] each member's cell of the table in the other slot
    screened: np.ndarray  # [pair, 2]

    # Where it holds counts.
    seen_in: np.ndarray  # [meeting] the latest attempt at a chain that reached it
    attempts: np.ndarray  # [1]
    found: np.ndarray


def new_chains(state: State, people: Integers) -> Chains:
    meetings, (slots, rooms) = len(state.slots), state.clashes.members.shape
    most = meetings + slots
    return Chains(
        start=np.zeros(most + 1, np.uint16),
        meetings=np.zeros(meetings + 1, np.uint16),
        demand=aligned_zeros((most, COUNTERS), np.int16),
        size=np.zeros(most, np.int64),
        people=people.astype(np.int32),
        links=aligned_zeros((slots, LINKS), np.int32),
        screened=np.zeros((slots, 2), np.int64),
        seen_in=np.zeros(meetings, np.int64),
        attempts=np.zeros(1, np.int64),
        found=np.zeros(rooms, np.uint16),
    )


@inline
def screen_pairs(
    clashes: Clashes, chains: Chains, pairs: np.ndarray, start: int, count: int
) -> None:
    """Find who is alone and who cannot move, for a whole round and without a branch.

    Each pair's work is a long chain of dependent steps; side by side, the processor overlaps them.
    """
    links = chains.links
    for pair in range(count):
        first, second = pairs[start + pair, FIRST], pairs[start + pair, SECOND]
        store(links, 2 * pair, zeros_for(links) + BARRED)
        store(links, 2 * pair + 1, zeros_for(links) + BARRED)
        for position in range(clashes.extent[0]):
            links[2 * pair, position] = clashes.table[second, clashes.members[first, position]]
            links[2 * pair + 1, position] = clashes.table[first, clashes.members[second, position]]
    for pair in range(count):
        forward, backward = load(links, 2 * pair), load(links, 2 * pair + 1)
        too_many = signed(pairs[start + pair, FAN]) + 1
        stuck_first = where_negative(forward | ~(count_bits(forward) - too_many))
        stuck_second = where_negative(backward | ~(count_bits(backward) - too_many))
        # Most meetings hang together in one great chain, nearly all of which this rules out.
        for _ in range(2):
            stuck_second |= where_nonzero(backward & stuck_first)
            stuck_first |= where_nonzero(forward & stuck_second)
        chains.screened[pair, _LONERS] = ~(
            where_nonzero(forward) | where_nonzero(backward) << LINKS
        )
        chains.screened[pair, _STUCK] = stuck_first | stuck_second << LINKS


@inline
def _close_chain(chains: Chains, chain: int, end: int, demand: Vector, size: int) -> None:
    chains.start[chain + 1] = end
    chains.size[chain] = size
    store(chains.demand, chain, demand)


@inline
def _demand(state: State, meeting: int, in_first: bool) -> Vector:
    return load(state.room_sets.confined, meeting) * (1 if in_first else -1)


@inline
def _by_masks(state: State, chains: Chains, pair: int, first: int, second: int, chain: int) -> int:
    members, end = state.clashes.members, signed(chains.start[chain])
    loners, stuck = chains.screened[pair, _LONERS], chains.screened[pair, _STUCK]
    seeds = ~(loners | stuck) & _FIRST_HALF
    while loners:
        member = lowest_bit(loners)
        loners = without_lowest(loners)
        meeting = members[first if member < LINKS else second, member & LINKS - 1]
        chains.meetings[end] = meeting
        chain, end = chain + 1, end + 1
        demand = _demand(state, meeting, member < LINKS)
        _close_chain(chains, chain, end, demand, chains.people[meeting])
    while seeds:
        here, before, there = bit(lowest_bit(seeds)), 0, 0
        while here != before and not here & stuck:
            there = where_nonzero(load(chains.links, 2 * pair + 1) & here)
            before, here = here, where_nonzero(load(chains.links, 2 * pair) & there)
        seeds &= ~here
        joined = here | there << LINKS
        if joined & stuck:
            stuck |= joined
            continue
        demand, size = zeros_for(chains.demand), 0
        while joined:
            member = lowest_bit(joined)
            joined = without_lowest(joined)
            meeting = members[first if member < LINKS else second, member & LINKS - 1]
            chains.meetings[end] = meeting
            end += 1
            demand += _demand(state, meeting, member < LINKS)
            size += chains.people[meeting]
        chain += 1
        _close_chain(chains, chain, end, demand, size)
    return chain


@inline
def _grow(state: State, chains: Chains, start: int, both: int, fan: int, since: int) -> int:
    """Close the chain that begins at `meetings[start]`. Give its end, or `start` if it is stuck."""
    chains.attempts[0] += 1
    attempt, end, index = chains.attempts[0], start + 1, start
    chains.seen_in[chains.meetings[start]] = attempt
    while index < end:
        meeting = signed(chains.meetings[index])
        index += 1
        target = both - state.slots[meeting]
        if not 0 <= state.clashes.table[target, meeting] <= fan:
            return start
        for each in range(list_clashes(state.clashes, meeting, target, chains.found)):
            other = chains.found[each]
            if since < chains.seen_in[other] < attempt:
                return start  # an earlier attempt got stuck on this same chain
            if chains.seen_in[other] != attempt:
                chains.seen_in[other] = attempt
                chains.meetings[end] = other
                end += 1
    return end


@inline
def _by_counts(state: State, chains: Chains, first: int, second: int, fan: int, chain: int) -> int:
    since = chains.attempts[0]
    for member in range(2 * state.clashes.extent[0]):
        meeting = state.clashes.members[second if member & 1 else first, member >> 1]
        if meeting == state.clashes.nobody or chains.seen_in[meeting] > since:
            continue
        start = signed(chains.start[chain + 1])
        chains.meetings[start] = meeting
        end = _grow(state, chains, start, first + second, fan, since)
        if end > start:
            demand, size = zeros_for(chains.demand), 0
            for index in range(start, end):
                meeting = chains.meetings[index]
                demand += _demand(state, meeting, state.slots[meeting] == first)
                size += chains.people[meeting]
            chain += 1
            _close_chain(chains, chain, end, demand, size)
    return chain


@inline
def list_chains(
    state: State, chains: Chains, pair: int, first: int, second: int, fan: int, empty: int
) -> int:
    """List an empty chain as number `empty`, then a screened pair's. Give the last's number."""
    _close_chain(chains, empty, chains.start[empty], zeros_for(chains.demand), 0)
    if state.clashes.masked:
        return _by_masks(state, chains, pair, first, second, empty)
    return _by_counts(state, chains, first, second, fan, empty)
