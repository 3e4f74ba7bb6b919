"""Students' days as bitsets, and their whole soft cost.

Students are packed into *blocks* of one vector each. All in a block are groups of one size.
"""

from typing import NamedTuple

import numpy as np

from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.solvers.jit.bits import pack
from islands.solvers.jit.compiling import inline
from islands.solvers.jit.simd import (
    WORDS,
    Vector,
    aligned_zeros,
    count_bits,
    load,
    store,
    zeros_for,
)

_BLOCK = 64 * WORDS
_MARGIN = 2  # empty rows between days, so that a run of three never needs a bounds test
EMPTY_ROW = 0
NONE, ONE, TWO = range(3)  # the rows after a day's `tally`: who has so many meetings that day
# Columns of `Students.layout`.
ROW, MORNING, TALLY, LAST = range(4)


class Students(NamedTuple):
    # Each meeting's students, a block at a time; blocks without any are left out.
    entries: np.ndarray  # [meeting, 2] a range of the next two
    attending: np.ndarray  # [entry, word]
    block: np.ndarray  # [entry]
    people: np.ndarray  # [block] in each of its groups
    gathered: np.ndarray  # [block, word] zero, except while a chain is being scored

    # [block × row, word] For each day: a margin, a row a period, a margin, then the tally.
    busy: np.ndarray
    rows: int  # in a block
    layout: np.ndarray  # [slot, 4] its row; its day's first row and tally; 1 if it ends the day

    last_slot: int
    three_in_a_row: int
    single_class: int


def new_students(problem: Problem) -> Students:
    week, weights = problem.week, problem.weights
    lengths = week.number[week.last].astype(np.int64)
    tallies = np.cumsum(lengths + 2 * _MARGIN + 3) - 3
    mornings = (tallies - _MARGIN - lengths)[week.day]
    rows = int(tallies[-1]) + 3

    place, block_people = student_bits(problem)
    student, event = problem.enrolment.nonzero()
    blocks = max(1, len(block_people))
    keys, entry = np.unique(
        event.astype(np.int64) * blocks + place[student] // _BLOCK, return_inverse=True
    )
    attending = aligned_zeros((len(keys), WORDS), np.int64)
    np.bitwise_or.at(attending, (entry, place[student] % _BLOCK // 64), 1 << place[student] % 64)
    first_entry = np.searchsorted(keys // blocks, np.arange(len(problem.events) + 1))
    return Students(
        entries=np.column_stack([first_entry[:-1], first_entry[1:]])[problem.event_of],
        attending=attending,
        block=(keys % blocks).astype(np.uint32),
        people=block_people,
        gathered=aligned_zeros((len(block_people), WORDS), np.int64),
        busy=aligned_zeros((len(block_people) * rows, WORDS), np.int64),
        rows=rows,
        layout=np.column_stack(
            [mornings + week.number - 1, mornings, tallies[week.day], week.last]
        ),
        last_slot=weights.last_slot,
        three_in_a_row=weights.three_in_a_row,
        single_class=weights.single_class,
    )


def student_bits(problem: Problem) -> tuple[np.ndarray, np.ndarray]:
    """Each student's bit, counted through all blocks; and each block's size of group."""
    enrolment = problem.enrolment
    enrolled = np.flatnonzero(np.diff(enrolment.indptr))
    # Classmates go side by side, so that a meeting touches few blocks.
    first_event = enrolment.indices[enrolment.indptr[enrolled]]
    ranked = enrolled[np.lexsort((first_event, problem.group_size[enrolled]))]
    sizes, counts = np.unique(problem.group_size[ranked], return_counts=True)
    blocks = -(-counts // _BLOCK)
    padding = blocks * _BLOCK - counts
    place = np.zeros(len(problem.students), np.int64)
    place[ranked] = np.arange(len(ranked)) + np.repeat(np.cumsum(padding) - padding, counts)
    return place, np.repeat(sizes, blocks).astype(np.int64)


def busy_rows(students: Students, bits: np.ndarray, busy: Flags) -> np.ndarray:
    """[student, slot] flags in the form of `Students.busy`, without the tallies."""
    blocks, slots = len(students.people), busy.shape[1]
    flags = np.zeros((slots, blocks * _BLOCK), bool)
    flags[:, bits] = busy.T
    words = pack(flags)[:, : blocks * WORDS].reshape(slots, blocks, WORDS)
    rows = np.zeros((blocks, students.rows, WORDS), np.int64)
    rows[:, students.layout[:, ROW]] = words.swapaxes(0, 1)
    return rows.reshape(-1, WORDS)


@inline
def _tally_day(students: Students, start: int, slot: int) -> None:
    busy, tally = students.busy, start + students.layout[slot, TALLY]
    some = several = many = zeros_for(busy)
    for row in range(start + students.layout[slot, MORNING], tally - _MARGIN):
        present = load(busy, row)
        many |= several & present
        several |= some & present
        some |= present
    store(busy, tally + NONE, ~some)
    store(busy, tally + ONE, some & ~several)
    store(busy, tally + TWO, several & ~many)


@inline
def toggle_students(students: Students, meeting: int, slot: int) -> None:
    """Put the meeting's students in the slot, or take them out. Tallies are left as they were."""
    for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
        row = students.block[np.uint64(entry)] * students.rows + students.layout[slot, ROW]
        store(students.busy, row, load(students.busy, row) ^ load(students.attending, entry))


@inline
def retally(students: Students, meeting: int, slot: int) -> None:
    for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
        _tally_day(students, students.block[np.uint64(entry)] * students.rows, slot)


@inline
def move_students(students: Students, meeting: int, source: int, target: int) -> None:
    toggle_students(students, meeting, source)
    toggle_students(students, meeting, target)
    if students.layout[source, TALLY] != students.layout[target, TALLY]:
        retally(students, meeting, source)
        retally(students, meeting, target)


@inline
def recount_students(students: Students) -> Vector:
    """Bring every tally up to date, and give the whole cost, as a vector of partial sums."""
    busy = students.busy
    cost = zeros_for(busy)
    for block in range(len(students.people)):
        start, each = block * students.rows, zeros_for(busy)
        for slot in range(len(students.layout)):
            row = start + students.layout[slot, ROW]
            third = load(busy, row) & load(busy, row - 1) & load(busy, row - 2)
            each += count_bits(third) * students.three_in_a_row
            if students.layout[slot, LAST]:
                _tally_day(students, start, slot)
                single = load(busy, start + students.layout[slot, TALLY] + ONE)
                each += count_bits(single) * students.single_class
                each += count_bits(load(busy, row)) * students.last_slot
        cost += each * students.people[block]
    return cost
