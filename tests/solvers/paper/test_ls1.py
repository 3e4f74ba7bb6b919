"""LS1 on cases worked out by hand. Its list is shuffled, so each runs on several seeds."""

import pytest

from tests.support.paper import Kernels, small_problem

pytestmark = pytest.mark.parametrize("seed", range(6))


def test_n1_takes_the_next_slot_that_helps_wrapping_round_the_week(seed):
    """From 42, slots 43, 44, 0 and 1 are tried in vain. Slot 30 would do too, but comes later."""
    done = Kernels(small_problem(1, only={0: [2, 30]}), seed).ls1([42])
    assert (done.slots, done.tried, done.kept) == ([2], {"n1": 5}, {"n1": 1})


def test_the_first_improvement_is_made_though_a_later_one_is_better(seed):
    """Three students have event 0 alone. Tuesday helps one of them, and Wednesday two."""
    problem = small_problem(3, [[0, 1], [0, 2], [0, 2]], only={1: [9], 2: [18]})
    kernels = Kernels(problem, seed)
    assert kernels.hold([0, 9, 18]).soft == 6
    assert kernels.hold([19, 9, 18]).soft == 2
    done = kernels.ls1([0, 9, 18], moves=1)
    assert (done.slots, done.soft) == ([10, 9, 18], 4)


def test_n1_comes_before_a_swap_that_would_also_help(seed):
    done = Kernels(small_problem(2, days=[3], rooms=[9], only={0: [1, 2]}), seed).ls1([0, 1])
    assert (done.slots, done.tried) == ([2, 1], {"n1": 2})


def test_n2_swaps_when_no_slot_has_a_room_free(seed):
    """Moving event 0 alone trades its unavailable slot for a shared room, which is no gain."""
    done = Kernels(small_problem(2, days=[2], rooms=[9], only={0: [1]}), seed).ls1([0, 1])
    assert (done.slots, done.hard) == ([1, 0], 0)
    assert (done.tried, done.kept) == ({"n1": 1, "n2": 1}, {"n2": 1})


@pytest.mark.parametrize(
    ("only", "rotated"),
    [({0: [1], 1: [1, 2], 2: [2, 0]}, [1, 2, 0]), ({0: [2], 1: [1, 0], 2: [2, 1]}, [2, 0, 1])],
)
def test_n3_rotates_either_way_once_every_move_and_swap_has_failed(seed, only, rotated):
    """Event 0 wants a slot whose holder cannot take slot 0, but can take the third event's."""
    done = Kernels(small_problem(3, days=[3], rooms=[9], only=only), seed).ls1([0, 1, 2])
    assert (done.slots, done.hard, done.kept) == (rotated, 0, {"n3": 1})
    assert (done.tried["n1"], done.tried["n2"]) == (2, 2)


def test_phase_one_lowers_hard_violations_whatever_the_soft_cost(seed):
    problem = small_problem(2, [[0, 1]], only={0: [17], 1: [1]})
    kernels = Kernels(problem, seed)
    assert (kernels.hold([0, 1]).hard, kernels.soft) == (1, 0)
    done = kernels.ls1([0, 1])
    assert (done.slots, done.hard, done.soft) == ([17, 1], 0, 3)  # two lone classes, one last


def test_soft_cost_is_left_alone_while_a_hard_violation_remains(seed):
    """Event 0 is available nowhere. Event 1 could leave its last period, but is not asked to."""
    done = Kernels(small_problem(2, [[1]], only={0: []}), seed).ls1([0, 8])
    assert (done.slots, done.hard, done.soft, done.kept) == ([0, 8], 1, 2, {})


def test_phase_two_passes_over_gains_that_break_a_hard_rule(seed):
    """Of the slots that end both lone classes, 0 is a clash, 1 has no room and 2 is unavailable."""
    only = {0: [9, 0, 1, 3], 1: [0], 2: [1]}
    done = Kernels(small_problem(3, [[0, 1]], rooms=[9], only=only), seed).ls1([9, 0, 1])
    assert (done.slots, done.hard, done.soft) == ([3, 0, 1], 0, 0)


def test_a_move_that_gains_nothing_is_not_made(seed):
    done = Kernels(small_problem(1, [[0]]), seed).ls1([3])
    assert (done.slots, done.soft, done.tried) == ([3], 1, {"n1": 44})


def test_the_scan_restarts_for_an_event_that_was_stuck_before(seed):
    """Event 0 must follow event 1, and can only once that has left the day's last slot."""
    problem = small_problem(2, days=[3], only={0: [0, 2], 1: [1]}, order=[[1, 0]])
    done = Kernels(problem, seed).ls1([0, 2])
    assert (done.slots, done.hard) == ([2, 1], 0)


def test_it_stops_at_a_limit_on_moves_or_on_trials(seed):
    """Each of four events needs two trials to reach its only slot."""
    kernels = Kernels(small_problem(4, only={event: [2] for event in range(4)}), seed)
    assert kernels.ls1([0] * 4).hard == 0
    assert (kernels.ls1([0] * 4, moves=3).hard, kernels.tried) == (1, {"n1": 6})
    assert (kernels.ls1([0] * 4, trials=3).hard, kernels.tried) == (3, {"n1": 3})
