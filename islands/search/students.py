"""Students' days as bitsets, and the soft rules that are counted on them.

Students are packed into *blocks* of one vector each. All in a block are groups of one size.
"""

from typing import NamedTuple

import numpy as np

from islands.model.problem import Problem
from islands.search.jit import inline
from islands.search.lanes import WORDS, Lanes, aligned_zeros, count_bits, load, store, zeros_for

_BLOCK = 64 * WORDS
_MARGIN = 2  # empty rows between days, so that a run of three never needs a bounds test
_EMPTY_ROW = 0
_NONE, _ONE, _TWO = range(3)  # the rows after a day's `tally`: who has so many classes that day
# Columns of `Students.layout`.
_ROW, _MORNING, _TALLY, _LAST = range(4)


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

    place, block_people = _places(problem)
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


def _places(problem: Problem) -> tuple[np.ndarray, np.ndarray]:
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


@inline
def _runs_through(busy: np.ndarray, start: int, row: int, absent: int, movers: Lanes) -> Lanes:
    """The runs of three that a class in `row` completes, when the row `absent` is left empty."""
    far_before = load(busy, start + (_EMPTY_ROW if row - 2 == absent else row - 2))
    before = load(busy, start + (_EMPTY_ROW if row - 1 == absent else row - 1)) & movers
    after = load(busy, start + (_EMPTY_ROW if row + 1 == absent else row + 1)) & movers
    far_after = load(busy, start + (_EMPTY_ROW if row + 2 == absent else row + 2))
    return (
        count_bits(far_before & before) + count_bits(before & after) + count_bits(after & far_after)
    )


@inline
def _crossing_cost(
    students: Students, start: int, movers: Lanes, source: int, target: int
) -> Lanes:
    """For one person of each group in a block who trades a class in `source` for one in `target`."""
    busy, layout = students.busy, students.layout
    old_row, new_row = layout[source, _ROW], layout[target, _ROW]
    old_tally, new_tally = start + layout[source, _TALLY], start + layout[target, _TALLY]
    # A student with a class in the target slot loses it to the same chain, and so sees no change.
    movers &= ~load(busy, start + new_row)
    runs = _runs_through(busy, start, new_row, old_row, movers)
    runs -= _runs_through(busy, start, old_row, old_row, movers)
    singles = count_bits(movers & load(busy, new_tally + _NONE))
    singles -= count_bits(movers & load(busy, new_tally + _ONE))
    singles -= count_bits(movers & load(busy, old_tally + _ONE))
    singles += count_bits(movers & load(busy, old_tally + _TWO))
    last_slot = students.last_slot * (layout[target, _LAST] - layout[source, _LAST])
    single_class = students.single_class * (old_tally != new_tally)
    return runs * students.three_in_a_row + singles * single_class + count_bits(movers) * last_slot


@inline
def moving_cost(students: Students, meeting: int, source: int, target: int) -> Lanes:
    """What the soft cost gains, spread over lanes, when the meeting moves as part of a chain."""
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
def gathered_cost(students: Students, first: int, second: int) -> Lanes:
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
def _tally_day(students: Students, start: int, slot: int) -> None:
    busy, tally = students.busy, start + students.layout[slot, _TALLY]
    some = several = many = zeros_for(busy)
    for row in range(start + students.layout[slot, _MORNING], tally - _MARGIN):
        present = load(busy, row)
        many |= several & present
        several |= some & present
        some |= present
    store(busy, tally + _NONE, ~some)
    store(busy, tally + _ONE, some & ~several)
    store(busy, tally + _TWO, several & ~many)


@inline
def toggle_students(students: Students, meeting: int, slot: int) -> None:
    """Put the meeting's students in the slot, or take them out. Tallies are left as they were."""
    for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
        row = students.block[np.uint64(entry)] * students.rows + students.layout[slot, _ROW]
        store(students.busy, row, load(students.busy, row) ^ load(students.attending, entry))


@inline
def move_students(students: Students, meeting: int, source: int, target: int) -> None:
    toggle_students(students, meeting, source)
    toggle_students(students, meeting, target)
    if students.layout[source, _TALLY] != students.layout[target, _TALLY]:
        for entry in range(students.entries[meeting, 0], students.entries[meeting, 1]):
            _tally_day(students, students.block[np.uint64(entry)] * students.rows, source)
            _tally_day(students, students.block[np.uint64(entry)] * students.rows, target)


@inline
def recount_students(students: Students) -> Lanes:
    """Bring every tally up to date, and give the whole cost, spread over lanes."""
    busy = students.busy
    cost = zeros_for(busy)
    for block in range(len(students.people)):
        start, each = block * students.rows, zeros_for(busy)
        for slot in range(len(students.layout)):
            row = start + students.layout[slot, _ROW]
            third = load(busy, row) & load(busy, row - 1) & load(busy, row - 2)
            each += count_bits(third) * students.three_in_a_row
            if students.layout[slot, _LAST]:
                _tally_day(students, start, slot)
                single = load(busy, start + students.layout[slot, _TALLY] + _ONE)
                each += count_bits(single) * students.single_class
                each += count_bits(load(busy, row)) * students.last_slot
        cost += each * students.people[block]
    return cost
