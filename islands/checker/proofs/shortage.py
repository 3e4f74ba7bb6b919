"""Match meetings to (room, slot) cells, and find those that cannot all have one.

A large problem has hundreds of millions of (meeting, room, slot) edges. So meetings, rooms and
slots that are alike are merged, and the flow runs on a sample of edges that grows only where it
falls short.
"""

from collections.abc import Iterator

import numpy as np

from islands.checker.arrays import any_shared
from islands.checker.proofs.flow import alike, starved
from islands.model.arrays import Flags

EDGES_PER_ROUND = 40_000
MOST_ROUNDS = 40
MOST_SHORTAGES = 50


def shortages(rooms: Flags, slots: Flags, opening: Flags) -> Iterator[tuple[np.ndarray, Flags]]:
    """Separate sets of meetings, each with the fewer [room, slot] cells that it can use.

    `rooms` is [meeting, room], `slots` is [meeting, slot] and `opening` is [room, slot].
    """
    examples, kind = alike(np.concatenate([rooms, slots], axis=1))
    rooms, slots, demand = rooms[examples], slots[examples], np.bincount(kind)
    (room_examples, room_kind), (slot_examples, slot_kind) = alike(rooms.T), alike(slots.T)
    supply = np.zeros((len(room_examples), len(slot_examples)), int)
    np.add.at(supply, (room_kind[:, None], slot_kind), opening)
    suspects = np.flatnonzero(
        _suspects(demand, rooms[:, room_examples], slots[:, slot_examples], supply)
    )
    for _ in range(MOST_SHORTAGES):
        if not suspects.size:
            return
        linked, cells = _linked_to_first(rooms[suspects], slots[suspects], opening)
        # Counted afresh from all the edges, so a proof never rests on the sample.
        if demand[suspects[linked]].sum() > cells.sum():
            yield np.flatnonzero(np.isin(kind, suspects[linked])), cells
        suspects = suspects[~linked]


def _suspects(demand: np.ndarray, rooms: Flags, slots: Flags, supply: np.ndarray) -> Flags:
    random = np.random.default_rng(0)
    edges = np.zeros(0, np.int64)  # taker * cells + cell
    short, exhausted = np.ones(len(demand), bool), supply == 0
    for _ in range(MOST_ROUNDS):
        takers = np.flatnonzero(short)
        taker, room, slot = _ways_out(rooms[takers], slots[takers], ~exhausted, random)
        if not taker.size:
            break
        edges = np.union1d(edges, takers[taker] * supply.size + room * supply.shape[1] + slot)
        short, reached = starved(demand, supply.ravel(), *np.divmod(edges, supply.size))
        exhausted = reached.reshape(supply.shape) | (supply == 0)
    return short


def _ways_out(
    rooms: Flags, slots: Flags, cells: Flags, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Edges (taker, room, slot) into the cells: all of them, or a sample if they are many."""
    counts = (rooms.astype(np.float32) @ cells.astype(np.float32)) * slots
    taker, slot = counts.nonzero()
    by_slot = np.ascontiguousarray(cells.T)
    if counts.sum() <= EDGES_PER_ROUND:
        pair, room = (rooms[taker] & by_slot[slot]).nonzero()
        return taker[pair], room, slot[pair]
    # Takers have equal shares, or those with the least choice would seldom be drawn.
    pairs = np.bincount(taker)
    drawn = np.resize(random.permutation(np.flatnonzero(pairs)), EDGES_PER_ROUND)
    pair = (np.cumsum(pairs) - pairs)[drawn] + random.integers(pairs[drawn])
    taker, slot = taker[pair], slot[pair]
    lots = random.integers(1, 256, (1024, rooms.shape[1]), np.uint8)
    lots = lots[random.integers(len(lots), size=len(pair))]
    return taker, (lots * (rooms[taker] & by_slot[slot])).argmax(axis=1), slot


def _linked_to_first(rooms: Flags, slots: Flags, opening: Flags) -> tuple[Flags, Flags]:
    """The takers that compete for cells with the first, however indirectly, and those cells."""
    linked = np.arange(len(rooms)) == 0
    while True:
        cells = any_shared(rooms[linked].T, slots[linked]) & opening
        used = cells.any(axis=1)
        grown = linked | (any_shared(rooms[:, used], cells[used]) & slots).any(axis=1)
        if np.array_equal(grown, linked):
            return linked, cells
        linked = grown
