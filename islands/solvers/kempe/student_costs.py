"""What a move would do to the students' soft cost. Results are vectors, to be summed by `total`."""

import numpy as np

from islands.solvers.jit.compiling import inline
from islands.solvers.jit.simd import Vector, count_bits, load, store, zeros_for
from islands.solvers.kempe.students import EMPTY_ROW, LAST, NONE, ONE, ROW, TALLY, TWO, Students


@inline
def _runs_through(busy: np.ndarray, start: int, row: int, absent: int, movers: Vector) -> Vector:
    """The runs of three that a meeting in `row` completes, when the row `absent` is left empty."""
    far_before = load(busy, start + (EMPTY_ROW if row - 2 == absent else row - 2))
    before = load(busy, start + (EMPTY_ROW if row - 1 == absent else row - 1)) & movers
    after = load(busy, start + (EMPTY_ROW if row + 1 == absent else row + 1)) & movers
    far_after = load(busy, start + (EMPTY_ROW if row + 2 == absent else row + 2))
    return (
        count_bits(far_before & before) + count_bits(before & after) + count_bits(after & far_after)
    )


@inline
def _crossing_cost(
    students: Students, start: int, movers: Vector, source: int, target: int
) -> Vector:
    """For one of each group in a block who trades a meeting in `source` for one in `target`."""
    busy, layout = students.busy, students.layout
    old_row, new_row = layout[source, ROW], layout[target, ROW]
    old_tally, new_tally = start + layout[source, TALLY], start + layout[target, TALLY]
    # A student with a meeting in the target slot loses it to the same chain, and so sees no change.
    movers &= ~load(busy, start + new_row)
    runs = _runs_through(busy, start, new_row, old_row, movers)
    runs -= _runs_through(busy, start, old_row, old_row, movers)
    singles = count_bits(movers & load(busy, new_tally + NONE))
    singles -= count_bits(movers & load(busy, new_tally + ONE))
    singles -= count_bits(movers & load(busy, old_tally + ONE))
    singles += count_bits(movers & load(busy, old_tally + TWO))
    last_slot = students.last_slot * (layout[target, LAST] - layout[source, LAST])
    single_class = students.single_class * (old_tally != new_tally)
    return runs * students.three_in_a_row + singles * single_class + count_bits(movers) * last_slot


@inline
def moving_cost(students: Students, meeting: int, source: int, target: int) -> Vector:
    """What the soft cost gains when the meeting moves as part of a chain."""
    cost = zeros_for(students.busy)
    for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
        block = students.block[np.uint64(entry)]
        movers = load(students.attending, entry)
        each = _crossing_cost(students, block * students.rows, movers, source, target)
        cost += each * students.people[block]
    return cost


@inline
def gather(students: Students, meeting: int) -> None:
    for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
        block = students.block[np.uint64(entry)]
        joined = load(students.gathered, block) | load(students.attending, entry)
        store(students.gathered, block, joined)


@inline
def gathered_cost(students: Students, first: int, second: int) -> Vector:
    """The sum of `moving_cost` over a gathered chain, in time that its length does not affect."""
    cost = zeros_for(students.busy)
    for block in range(len(students.people)):
        start, gathered = block * students.rows, load(students.gathered, block)
        each = _crossing_cost(students, start, gathered, first, second)
        each += _crossing_cost(students, start, gathered, second, first)
        cost += each * students.people[block]
        store(students.gathered, block, zeros_for(students.busy))
    return cost


@inline
def scatter(students: Students, meeting: int) -> None:
    """Undo `gather`, where it was for this meeting alone."""
    for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
        store(students.gathered, students.block[np.uint64(entry)], zeros_for(students.busy))


@inline
def presence_cost(students: Students, meeting: int, slot: int, is_there: bool) -> Vector:
    """What it adds to the soft cost that the meeting is in the slot, or that it would be.

    This is for a newcomer, which is gathered, and those that it ejects. A student who only
    changes from one of them to the other is left out.
    """
    busy, row = students.busy, students.layout[slot, ROW]
    tally = students.layout[slot, TALLY] + (ONE if is_there else NONE)
    last_slot = students.last_slot * students.layout[slot, LAST]
    cost = zeros_for(busy)
    for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
        block = students.block[np.uint64(entry)]
        start = block * students.rows
        unchanged = load(students.gathered, block) if is_there else load(busy, start + row)
        movers = load(students.attending, entry) & ~unchanged
        each = _runs_through(busy, start, row, row, movers) * students.three_in_a_row
        alone = count_bits(movers & load(busy, start + tally))
        company = count_bits(movers & load(busy, start + tally + 1))
        each += (alone - company) * students.single_class + count_bits(movers) * last_slot
        cost += each * students.people[block]
    return cost
