"""Who is in each slot, and what stands in each meeting's way there."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from islands.model.arrays import Flags
from islands.solvers.jit.bits import bit, lowest_bit, pack, signed, without_lowest
from islands.solvers.jit.compiling import inline
from islands.solvers.jit.simd import LINKS, MASKED, add_where, aligned_zeros

BARRED = -(2**31)  # the sign bit of a table cell
MOST_MASKED = LINKS - 1  # meetings in a slot for which a cell has a bit each: the fast path
_RUN_BITS = MASKED.bit_length() - 1


class Clashes(NamedTuple):
    """A placed meeting holds a *position* in its slot, which stays put while its room changes."""

    # Each meeting's conflicts, as masks over runs of 16 meetings; runs without any are left out.
    first_run: np.ndarray  # [meeting + 1] into the next two
    run_start: np.ndarray  # [run] the meeting that bit 0 stands for
    run_mask: np.ndarray  # [run]

    # [slot, meeting] 0 if the meeting could enter. The sign bit is set where it never can. The
    # rest is a mask of the positions it conflicts with, or their number if they need more bits.
    table: np.ndarray
    masked: bool

    members: np.ndarray  # [slot, position] a meeting, or `nobody`
    present: np.ndarray  # [slot, run] the same, as masks; kept only where the table holds counts
    nobody: int  # a meeting beyond the real ones, barred from every slot
    position: np.ndarray  # [meeting]
    vacant: np.ndarray  # [slot, word] positions
    extent: np.ndarray  # [1] no slot has used a position this high

    def clear(self) -> None:
        np.bitwise_and(self.table, BARRED, out=self.table)
        self.members.fill(self.nobody)
        self.present.fill(0)
        self.vacant.fill(-1)
        self.extent.fill(0)


def new_clashes(conflicts: Iterable[csr_array], allowed: Flags, positions: int) -> Clashes:
    """`positions` is the most meetings that a slot will hold."""
    meetings, slots = allowed.shape
    lengths, starts, masks = [np.zeros(1, int)], [np.zeros(0, np.uint16)], [np.zeros(0, np.uint16)]
    for band in conflicts:
        bits = (1 << band.indices % MASKED).astype(np.uint16)
        runs = csr_array((bits, band.indices // MASKED * MASKED, band.indptr), band.shape)
        runs.sum_duplicates()
        lengths.append(np.diff(runs.indptr))
        starts.append(runs.indices.astype(np.uint16))
        masks.append(runs.data)
    table = aligned_zeros((slots, (meetings // MASKED + 1) * MASKED), np.int32)
    table.fill(BARRED)
    table[:, :meetings][allowed.T] = 0
    return Clashes(
        first_run=np.cumsum(np.concatenate(lengths)),
        run_start=np.concatenate(starts),
        run_mask=np.concatenate(masks),
        table=table,
        masked=positions <= MOST_MASKED,
        members=np.zeros((slots, positions), np.uint16),
        present=np.zeros((slots, meetings // MASKED + 1), np.uint16),
        nobody=meetings,
        position=np.zeros(meetings, np.uint16),
        vacant=pack(np.ones((slots, positions), bool)),
        extent=np.zeros(1, np.int64),
    )


@inline
def _tell_conflicts(clashes: Clashes, meeting: int, slot: int, position: int, sign: int) -> None:
    amount = sign * (bit(position) if clashes.masked else 1)
    if not clashes.masked:
        clashes.present[slot, meeting >> _RUN_BITS] ^= 1 << (meeting & MASKED - 1)
    for run in range(clashes.first_run[meeting], clashes.first_run[meeting + 1]):
        index = np.uint64(run)
        add_where(clashes.table, slot, clashes.run_start[index], clashes.run_mask[index], amount)


@inline
def enter(clashes: Clashes, meeting: int, slot: int) -> None:
    """The meeting must have a room already, which guarantees it a position."""
    word = 0
    while not clashes.vacant[slot, word]:
        word += 1
    position = 64 * word + lowest_bit(clashes.vacant[slot, word])
    clashes.vacant[slot, word] ^= bit(position)
    clashes.members[slot, position] = meeting
    clashes.position[meeting] = position
    clashes.extent[0] = max(clashes.extent[0], position + 1)
    _tell_conflicts(clashes, meeting, slot, position, 1)


@inline
def leave(clashes: Clashes, meeting: int, slot: int) -> None:
    position = signed(clashes.position[meeting])
    clashes.vacant[slot, position >> 6] ^= bit(position)
    clashes.members[slot, position] = clashes.nobody
    _tell_conflicts(clashes, meeting, slot, position, -1)


@inline
def weigh_conflicts(
    clashes: Clashes,
    slots: np.ndarray,
    meeting: int,
    weight: np.ndarray,
    conflict_weight: np.ndarray,
) -> None:
    """Sum into `conflict_weight`, by slot, the weights of those in conflict with the meeting.

    Its last entry, which is the slot NOWHERE, takes those who are unplaced.
    """
    for slot in range(len(conflict_weight)):
        conflict_weight[slot] = 0
    for run in range(clashes.first_run[meeting], clashes.first_run[meeting + 1]):
        mask = signed(clashes.run_mask[run])
        while mask:
            other = clashes.run_start[run] + lowest_bit(mask)
            mask = without_lowest(mask)
            conflict_weight[slots[other]] += weight[other]


@inline
def list_clashes(clashes: Clashes, meeting: int, slot: int, found: np.ndarray) -> int:
    """Write into `found` those in a slot open to the meeting who conflict with it; say how many."""
    cell, count = signed(clashes.table[slot, meeting]), 0
    if clashes.masked:
        while cell:
            found[count] = clashes.members[slot, lowest_bit(cell)]
            cell = without_lowest(cell)
            count += 1
        return count
    run = clashes.first_run[meeting]
    while count < cell:
        start = clashes.run_start[np.uint64(run)]
        there = clashes.present[slot, np.uint64(start >> _RUN_BITS)]
        mask = signed(clashes.run_mask[np.uint64(run)] & there)
        while mask:
            found[count] = start + lowest_bit(mask)
            mask = without_lowest(mask)
            count += 1
        run += 1
    return count
