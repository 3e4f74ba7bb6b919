"""LS2 on cases worked out by hand."""

import pytest

from tests.support.paper import Kernels, small_problem


def test_every_event_leaves_the_slot_with_most_penalty():
    """Each event is a lone class in a last period: slot 8 has two of them, and slot 17 one."""
    done = Kernels(small_problem(3, [[0], [1], [2]])).ls2([8, 8, 17])
    assert (done.slots, done.soft, done.kept) == ([9, 9, 17], 4, {"ls2": 1, "ls2_n1": 2})


@pytest.mark.parametrize(("group", "slots"), [(1, [0, 0, 8]), (2, [3, 3, 9])])
def test_hard_and_soft_penalties_are_added_to_find_the_worst_slot(group, slots):
    """Slot 3 has 2 hard points and 1 soft. Slot 8 has 2 soft points for each of a group."""
    problem = small_problem(3, [[0], [2]], only={0: [0], 1: [0]}, group_size=[1, group])
    assert Kernels(problem).ls2([3, 3, 8]).slots == slots


@pytest.mark.parametrize("seed", range(10))
def test_only_the_sampled_slots_are_candidates(seed):
    """Event n is unavailable in its slot n, and has n students with nothing else to attend."""
    problem = small_problem(
        44,
        [[event] for event in range(1, 44)],
        group_size=range(1, 44),
        only={event: [44] for event in range(44)},
    )
    done = Kernels(problem, seed).ls2(range(44), sample=9)
    sampled = set(done.state.sampled[:9].tolist())
    assert len(sampled) == 9
    worst = max(sampled - {44}, key=lambda slot: slot * (2 if slot % 9 == 8 else 1))
    assert [event for event, slot in enumerate(done.slots) if slot != event] == [worst]


def test_an_event_goes_to_its_best_slot_rather_than_the_next():
    done = Kernels(small_problem(2, [[0, 1]])).ls2([8, 30])
    assert (done.slots, done.soft) == ([27, 30], 0)


@pytest.mark.parametrize(("group", "slots", "soft"), [(3, [9, 17, 1], 6), (1, [8, 8, 1], 3)])
def test_the_moves_are_kept_or_undone_together(group, slots, soft):
    """Event 0 saves a point for each of its group. Event 1 loses 2, by leaving event 2's day."""
    problem = small_problem(3, [[0], [1, 2]], group_size=[group, 1], only={1: [8, 17]})
    kernels = Kernels(problem)
    assert kernels.hold([8, 8, 1]).soft == 2 * group + 1
    done = kernels.ls2([8, 8, 1])
    assert (done.slots, done.tried) == (slots, {"ls2": 1, "ls2_n1": 2 * 44})
    assert done.soft == soft


def test_a_lower_soft_cost_does_not_pay_for_a_hard_violation():
    done = Kernels(small_problem(1, [[0]], only={0: [8]})).ls2([8])
    assert (done.slots, done.hard, done.tried["ls2"], done.kept) == ([8], 0, 1, {})


def test_fewer_hard_violations_are_kept_at_a_higher_soft_cost():
    done = Kernels(small_problem(1, [[0]], only={0: [8]})).ls2([3])
    assert (done.slots, done.hard, done.soft) == ([8], 0, 2)


def test_nothing_moves_if_no_sampled_slot_has_a_penalty():
    done = Kernels(small_problem(2, [[0, 1]])).ls2([0, 1])
    assert (done.slots, done.tried) == ([0, 1], {})
