"""The Kempe chains between two slots.

A chain is a set of meetings that conflicts tie together, so that they can only change slots all
at once. A chain of one is a transfer, and a chain of two a swap. No student is in two chains, so
the chains' costs add up, and each stays a chain when another moves.
"""

from typing import NamedTuple

import numpy as np

from islands.search.bits import bit, lowest_bit
from islands.search.board import Board
from islands.search.clashes import BARRED, Clashes, list_clashes
from islands.search.jit import inline
from islands.search.lanes import (
    COUNTERS,
    LINKS,
    aligned_zeros,
    count_bits,
    load,
    store,
    where_negative,
    where_nonzero,
    zeros_for,
)

_SIDE = 2**LINKS - 1  # one slot's positions; in a word for both, the second slot's lie above


class Chains(NamedTuple):
    """Scratch space. Chains are numbered from 1, and chain 0 is empty."""

    start: np.ndarray  # [chain + 1] into `meetings`
    meetings: np.ndarray
    demand: np.ndarray  # [chain, set] rooms that it would take in the second slot, net

    links: np.ndarray  # [2, position] each member's cell of the clash table in the other slot
    seen_in: np.ndarray  # [meeting] the latest attempt at a chain that reached it
    attempts: np.ndarray  # [1]
    found: np.ndarray


def new_chains(board: Board) -> Chains:
    most = 2 * board.clashes.members.shape[1]
    return Chains(
        start=np.zeros(most + 2, np.uint16),
        meetings=np.zeros(most + 1, np.uint16),
        demand=aligned_zeros((most + 1, COUNTERS), np.int16),
        links=aligned_zeros((2, LINKS), np.int32),
        seen_in=np.zeros(len(board.slots), np.int64),
        attempts=np.zeros(1, np.int64),
        found=np.zeros(most, np.uint16),
    )


@inline
def _gather_links(clashes: Clashes, links: np.ndarray, first: int, second: int) -> None:
    barred = zeros_for(links) + BARRED
    store(links, 0, barred)
    store(links, 1, barred)
    for position in range(clashes.extent[0]):
        links[0, position] = clashes.table[second, clashes.members[first, position]]
        links[1, position] = clashes.table[first, clashes.members[second, position]]


@inline
def _chains_by_masks(board: Board, chains: Chains, first: int, second: int, fan: int) -> int:
    _gather_links(board.clashes, chains.links, first, second)
    forward, backward = load(chains.links, 0), load(chains.links, 1)
    # Most meetings hang together in one great chain. A few rounds rule out nearly all of it.
    stuck_first = where_negative(forward | ~(count_bits(forward) - (fan + 1)))
    stuck_second = where_negative(backward | ~(count_bits(backward) - (fan + 1)))
    for _ in range(2):
        stuck_first |= where_nonzero(forward & stuck_second)
        stuck_second |= where_nonzero(backward & stuck_first)
    stuck = stuck_first | stuck_second << LINKS
    linked = where_nonzero(forward) | where_nonzero(backward) << LINKS

    count = size = 0
    loners = ~linked
    while loners:
        member = lowest_bit(loners)
        loners &= loners - 1
        meeting = board.clashes.members[second if member >= LINKS else first, member % LINKS]
        count += 1
        chains.meetings[size] = meeting
        size += 1
        chains.start[count + 1] = size
        confined = load(board.room_sets.confined, meeting)
        store(chains.demand, count, confined * (-1 if member >= LINKS else 1))

    seeds = linked & ~stuck & _SIDE
    while seeds:
        here, before, there = bit(lowest_bit(seeds)), 0, 0
        while here != before:
            there = where_nonzero(backward & here)
            before, here = here, where_nonzero(forward & there)
        seeds &= ~here
        members = here | there << LINKS
        if members & stuck:
            continue
        demand = zeros_for(chains.demand)
        while members:
            member = lowest_bit(members)
            members &= members - 1
            meeting = board.clashes.members[second if member >= LINKS else first, member % LINKS]
            chains.meetings[size] = meeting
            size += 1
            demand += load(board.room_sets.confined, meeting) * (-1 if member >= LINKS else 1)
        count += 1
        chains.start[count + 1] = size
        store(chains.demand, count, demand)
    return count


@inline
def _grow(board: Board, chains: Chains, size: int, both: int, fan: int, since: int) -> int:
    """Close the chain that starts at `meetings[size]`. Give its end, or `size` if it is stuck."""
    chains.attempts[0] += 1
    attempt, end, index = chains.attempts[0], size + 1, size
    chains.seen_in[chains.meetings[size]] = attempt
    while index < end:
        meeting = np.int64(chains.meetings[index])
        index += 1
        target = both - board.slots[meeting]
        if not 0 <= board.clashes.table[target, meeting] <= fan:
            return size
        for each in range(list_clashes(board.clashes, board.slots, meeting, target, chains.found)):
            other = chains.found[each]
            if since < chains.seen_in[other] < attempt:
                return size  # an earlier attempt got stuck on this same chain
            if chains.seen_in[other] != attempt:
                chains.seen_in[other] = attempt
                chains.meetings[end] = other
                end += 1
    return end


@inline
def _chains_by_counts(board: Board, chains: Chains, first: int, second: int, fan: int) -> int:
    count, size, since = 0, 0, chains.attempts[0]
    for member in range(2 * board.clashes.extent[0]):
        meeting = board.clashes.members[second if member & 1 else first, member >> 1]
        if meeting == board.clashes.nobody or chains.seen_in[meeting] > since:
            continue
        chains.meetings[size] = meeting
        end = _grow(board, chains, size, first + second, fan, since)
        if end > size:
            demand = zeros_for(chains.demand)
            for index in range(size, end):
                sign = 1 if board.slots[chains.meetings[index]] == first else -1
                demand += load(board.room_sets.confined, chains.meetings[index]) * sign
            count, size = count + 1, end
            chains.start[count + 1] = size
            store(chains.demand, count, demand)
    return count


@inline
def find_chains(board: Board, chains: Chains, first: int, second: int, fan: int) -> int:
    """List the chains that may change slots, and say how many there are.

    A chain is left out if one of its meetings conflicts with more than `fan` in the other slot.
    """
    if board.clashes.masked:
        return _chains_by_masks(board, chains, first, second, fan)
    return _chains_by_counts(board, chains, first, second, fan)
