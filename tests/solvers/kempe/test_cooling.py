from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from islands.model.generate import generate
from islands.model.weights import Weights
from islands.solvers.kempe.cooling import Schedule
from islands.solvers.kempe.move_selector import new_move_selector
from islands.solvers.kempe.temperatures import cooling_curve
from tests.support.office import make

CURVE = np.array([100.0, 0.1])


def follow(schedule, mean_cost_at):
    """The share of the budget at which each cooling began."""
    starts = set()
    for progress in np.linspace(0, 1, 20_001)[:-1]:
        temperature = schedule.temperature(progress)
        schedule.observe(progress, temperature, mean_cost_at(temperature))
        starts.add(schedule.start)
    return sorted(starts)


def test_short_coolings_double_and_leave_most_of_the_budget_to_the_last():
    lengths = np.diff([*follow(Schedule(CURVE, 200_000), lambda heat: 50 * heat), 1])
    assert lengths == pytest.approx([0.01, 0.02, 0.04, 0.08, 0.85], abs=3e-4)


@pytest.mark.parametrize("steps_per_meeting", [None, 20_000, 10**7])
@pytest.mark.parametrize("loosening", [0, 0.05, 0.2, 0.6])
def test_loosening_is_a_share_of_the_budget(loosening, steps_per_meeting):
    schedule, relaxed = Schedule(CURVE, steps_per_meeting, loosening), []
    for progress in np.linspace(0, 1, 20_001)[:-1]:
        schedule.temperature(progress)
        relaxed.append(schedule.share(progress) < schedule.relaxed)
    assert np.mean(relaxed) == pytest.approx(loosening, abs=0.002)


def test_only_the_long_cooling_refines_and_one_that_follows_a_freeze_is_relaxed():
    schedule, coolings = Schedule(CURVE, 20_000, 0.2), {}
    for progress in np.linspace(0, 1, 20_001)[:-1]:
        temperature = schedule.temperature(progress)
        coolings[schedule.coolings] = schedule.refines, schedule.relaxed
        schedule.observe(progress, temperature, 50 * max(temperature, 30))
    short, long = (False, 0.75), (True, 0)
    assert list(coolings.values())[:4] == [short, short, long, short]


@pytest.mark.parametrize("stored", [5, 6], ids=["first release", "present"])
@pytest.mark.parametrize(("progress", "refines"), [(0.1, False), (0.5, True)])
def test_a_restored_schedule_goes_on_with_the_same_cooling(progress, refines, stored):
    schedule, restored = Schedule(CURVE, 20_000, 0.2), Schedule(CURVE, 20_000, 0.2)
    for earlier in np.linspace(0, progress, 100):
        schedule.temperature(earlier)
    restored.restore(schedule.snapshot()[:stored])
    assert restored.refines is refines
    assert restored.temperature(progress + 0.01) == schedule.temperature(progress + 0.01)


def test_a_cooling_that_freezes_early_starts_again():
    assert len(follow(Schedule(CURVE, 10), lambda heat: 50 * heat)) == 1
    assert len(follow(Schedule(CURVE, 10), lambda heat: 50 * max(heat, 30))) > 3


def test_temperatures_that_the_user_set_are_one_plain_cooling():
    schedule = Schedule(CURVE, None)
    assert [schedule.temperature(share) for share in (0, 1 / 3, 1)] == pytest.approx([100, 10, 0.1])
    assert follow(Schedule(CURVE, None), lambda _: 7) == [0]


def test_temperatures_fall_and_scale_with_weights_and_with_groups():
    problem = generate("small")[0]
    curve = cooling_curve(problem, 0)
    assert np.all(np.diff(curve) <= 0)
    heavier = replace(problem, weights=Weights(last_slot=7, three_in_a_row=7, single_class=7))
    grouped = replace(problem, group_size=problem.group_size * 7)
    for scaled in (heavier, grouped):
        assert cooling_curve(scaled, 0) == pytest.approx(7 * curve)


@pytest.mark.parametrize("week", [(1,), (2,), (3,), (9,) * 5, (4, 1, 7), (24,) * 7])
def test_the_selector_allows_any_chain_between_any_slots_and_no_round_repeats_a_slot(week):
    selector = new_move_selector(make("A", week=week), kempe_chains=True)
    unlimited = {frozenset(pair[:2]) for pair in selector.pairs.tolist() if pair[2] == 255}
    assert unlimited == set(map(frozenset, combinations(range(sum(week)), 2)))
    for pairs in np.split(selector.pairs[:, :2], selector.first_pair[1:-1]):
        assert len(np.unique(pairs)) == pairs.size
