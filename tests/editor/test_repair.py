"""Swaps, chains and the solver."""

from itertools import combinations, product
from threading import Event

import numpy as np
import pytest

from islands.editor.editor import Editor, RefusedError
from islands.model.timetable import Lock
from tests.support.office import faculty, make, placing, planted


def crowded(seed):
    """Six meetings fill two rooms at three times, and random pairs share a teacher."""
    random, slots = np.random.default_rng(seed), [0, 0, 1, 1, 2, 2]
    pairs = [(a, b) for a, b in combinations(range(6), 2) if slots[a] != slots[b]]
    pairs = [pair for pair in pairs if random.random() < 0.45]
    teachers = {f"T{a}{b}": ["ABCDEF"[a], "ABCDEF"[b]] for a, b in pairs}
    timetable = placing(*zip(slots, [0, 1] * 3, strict=True))
    return Editor(make("ABCDEF", teachers=teachers, week=(3,)), timetable), pairs


def test_room_is_made_by_moving_the_fewest_that_any_timetable_does():
    lengths = set()
    for seed in range(12):
        editor, pairs = crowded(seed)
        counts = [
            np.count_nonzero(editor.timetable.slots != slots)
            for slots in product([1], *[range(3)] * 5)
            if max(np.bincount(slots)) == 2 and all(slots[a] != slots[b] for a, b in pairs)
        ]
        proposal = editor.repair((0, 1, None))
        assert (proposal.score.feasible, proposal.timetable.slots[0]) == (True, 1)
        assert len(proposal.moved) == min(counts)
        assert proposal.change == proposal.score.soft - editor.score.soft
        lengths.add(min(counts))
    assert len(lengths) > 1


def test_a_swap_is_suggested_for_a_time_that_is_taken():
    editor = Editor(make("AB", teachers={"T": "AB"}, week=(2,)), placing((0, 0), (1, 0)))
    (swap,) = editor.suggestions(0)
    assert swap.description.startswith("Swap: move A to Mon period 2")
    editor.accept(swap)
    assert (editor.timetable.slots.tolist(), editor.timetable.held.tolist()) == ([1, 0], [3, 0])
    with pytest.raises(RefusedError, match="has changed since"):
        editor.accept(swap)


def test_what_is_locked_does_not_make_way():
    timetable = placing((0, 0), (1, 0)).with_locks([0, Lock.BOTH])
    editor = Editor(make("AB", teachers={"T": "AB"}), timetable)
    assert editor.suggestions(0) == []
    with pytest.raises(RefusedError, match="unless something is unlocked"):
        editor.move(0, 1, repair=True)


def test_a_meeting_whose_time_is_locked_may_give_up_its_room():
    editor = Editor(make("AB"), placing((0, 0), (1, 0)).with_locks([0, Lock.TIME]))
    editor.move(0, 1, 0, repair=True)
    assert editor.timetable == placing((1, 0), (1, 1)).with_locks([Lock.BOTH, Lock.TIME])


def test_a_clash_and_a_gap_are_repaired_by_two_moves():
    editor = Editor(make("ABCD", teachers={"T": "ABC"}), placing((0, 0), (0, 1), (-1, -1), (2, 0)))
    proposal = editor.repair()
    assert (proposal.score.feasible, len(proposal.moved)) == (True, 2)


@pytest.mark.slow
def test_the_solver_repairs_what_no_short_chain_can():
    events = "ABCDEFGHIJKL"
    problem = make(events, teachers={"T": events}, week=(6, 6))
    timetable = placing(*[(0, 0)] * 12).with_locks([0] * 11 + [Lock.BOTH])
    proposal = Editor(problem, timetable).repair(steps=20_000)
    assert (proposal.score.feasible, proposal.moved) == (True, [*range(11)])


@pytest.mark.slow
def test_improving_lowers_the_cost_of_what_is_not_locked():
    problem, timetable = faculty()
    editor = Editor(problem, timetable.with_locks([3, 0, 0, 1]))
    proposal = editor.improve(steps=20_000)
    assert proposal.change < 0
    editor.accept(proposal)
    new = editor.timetable
    assert (new.slots[0], new.rooms[0], new.slots[3], new.held.tolist()) == (1, 0, 4, [3, 0, 0, 1])


@pytest.mark.slow
def test_a_cancelled_search_proposes_nothing_worse():
    editor, stop = Editor(*planted(1)), Event()
    proposal = editor.improve(time="1h", stop=stop, on_progress=lambda *_: stop.set())
    assert proposal.score.feasible
    assert proposal.change <= 0
