from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from islands.model.generate import generate
from islands.model.weights import Weights
from islands.solvers.kempe.cooling import Mobility, Schedule, temperature_at
from islands.solvers.kempe.move_selector import new_move_selector
from islands.solvers.kempe.temperatures import cooling_curve
from tests.support.office import make

MOMENTS = np.linspace(0, 1, 10_001)[:-1]


def follow(schedule, moments=MOMENTS, verdict=Mobility.UNDECIDED):
    """Each cooling's end and whether it refines; and the share of the time that was relaxed."""
    coolings, relaxed = [], []
    for progress in moments:
        if schedule.is_over(progress):
            if schedule.is_test:
                schedule.mobility = verdict
            schedule.begin(progress)
            coolings.append((round(schedule.end, 3), schedule.refines))
        relaxed.append(schedule.share(progress) < schedule.relaxed)
    return coolings, np.mean(relaxed)


def test_rounds_double_and_end_a_little_before_a_half_and_a_quarter():
    coolings, _ = follow(Schedule(100_000, is_large=True))
    assert [end for end, _ in coolings] == [0.01, 0.02, 0.04, 0.1, 0.22, 0.46, 0.98, 1]


def test_children_follow_the_last_round_and_shorten_it_unless_the_budget_is_brief():
    ends = [end for end, _ in follow(Schedule(100_000, may_breed=True))[0]]
    assert ends[-4:] == [0.98, 0.986, 0.992, 1]
    ends = [end for end, _ in follow(Schedule(300_000, may_breed=True))[0]]
    assert ends[ends.index(0.94) :] == pytest.approx([*np.arange(0.94, 0.996, 0.006), 1], abs=0.002)
    assert [end for end, _ in follow(Schedule(2000, may_breed=True))[0]][-2:] == [0.98, 1]


def test_only_a_brief_run_of_a_small_problem_joins_its_last_two_rounds():
    assert [end for end, _ in follow(Schedule(100_000))[0]][-3:] == [0.22, 0.98, 1]
    assert [end for end, _ in follow(Schedule(300_000))[0]][-3:] == [0.46, 0.98, 1]


@pytest.mark.parametrize("steps_per_meeting", [None, 20_000, 10**7])
@pytest.mark.parametrize("loosening", [0, 0.05, 0.2, 0.6, 0.8])
def test_a_fixed_loosening_is_a_share_of_the_budget(loosening, steps_per_meeting):
    _, relaxed = follow(Schedule(steps_per_meeting, loosening))
    assert relaxed == pytest.approx(loosening, rel=0.08)


def test_a_trapped_search_is_mostly_relaxed_and_a_free_one_never():
    coolings, relaxed = follow(Schedule(50_000, 0.2, adaptive=True), verdict=Mobility.TRAPPED)
    assert coolings[-3:] == [(0.86, False), (0.98, True), (1, True)]
    assert relaxed > 0.5
    assert follow(Schedule(50_000, 0.2, adaptive=True), verdict=Mobility.FREE)[1] == 0


def test_in_doubt_only_a_small_problems_early_rounds_are_relaxed():
    coolings, _ = follow(Schedule(50_000, 0.2, adaptive=True))
    assert coolings[-4:] == [(0.2, False), (0.22, True), (0.98, True), (1, True)]
    assert follow(Schedule(50_000, 0.2, adaptive=True, is_large=True))[1] == 0


def test_a_budget_too_short_to_relax_in_only_refines():
    assert follow(Schedule(400, 0.2, adaptive=True))[1] == 0


@pytest.mark.parametrize("stopped", [0.13, 0.3, 0.7])
def test_added_time_carries_a_cooling_on_from_its_temperature_and_then_adds_rounds(stopped):
    schedule = Schedule(50_000, 0.2, adaptive=True)
    follow(schedule, MOMENTS[stopped >= MOMENTS])
    fallen = schedule.fallen(stopped)
    schedule.rescale(stopped, stopped / 3)
    assert schedule.fallen(stopped / 3) == pytest.approx(fallen)
    assert follow(schedule, MOMENTS[stopped / 3 < MOMENTS])[0][-2:] == [(0.98, True), (1, True)]


def test_time_added_to_a_finished_run_is_a_new_round():
    schedule = Schedule(50_000)
    follow(schedule)
    schedule.rescale(1, 0.5)
    assert follow(schedule, MOMENTS[MOMENTS >= 0.5])[0] == [(0.98, True), (1, True)]


@pytest.mark.parametrize(
    ("stored", "refines"),
    [([0.1, 0.27, 2, 9, 9], False), ([0.27, 1, 3, 9, 9], True), ([0.27, 1, 3, 9, 9, 0], False)],
)
def test_a_version_1_schedule_goes_on_with_the_same_cooling(stored, refines):
    schedule = Schedule(20_000, 0.2, adaptive=True)
    schedule.restore(np.array(stored))
    assert schedule.refines is refines
    assert schedule.share((stored[0] + stored[1]) / 2) == pytest.approx(0.5)


def test_temperatures_that_the_user_set_are_one_plain_cooling():
    schedule, curve = Schedule(None), np.array([100.0, 0.1])
    assert follow(schedule)[0] == [(1, False)]
    temperatures = [temperature_at(curve, schedule.fallen(share)) for share in (0, 1 / 3, 1)]
    assert temperatures == pytest.approx([100, 10, 0.1])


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


@pytest.mark.parametrize("verdict", [Mobility.TRAPPED, Mobility.FREE])
@pytest.mark.parametrize("now", [0.7, 0.96, 0.995])
def test_in_a_budget_cut_short_the_cooling_goes_on_from_its_temperature_to_the_end(now, verdict):
    schedule = Schedule(50_000, 0.2, adaptive=True)
    follow(schedule, MOMENTS[MOMENTS <= 0.3], verdict)
    fallen, coolings = schedule.fallen(0.3), schedule.coolings
    schedule.rescale(0.3, now)
    assert schedule.fallen(now) == pytest.approx(fallen)
    assert schedule.end - now > (1 - now) / 2
    follow(schedule, MOMENTS[now < MOMENTS])
    assert schedule.polishes
    assert schedule.coolings == coolings + (verdict == Mobility.TRAPPED)


def test_a_start_gets_less_heat_while_coolings_lose_and_the_usual_coolings_once_they_gain():
    schedule = Schedule(50_000, 0.2, adaptive=True)
    schedule.spare_start()
    assert follow(schedule, MOMENTS[MOMENTS < 0.2])[1] == 0
    first = schedule.fallen(schedule.start)
    schedule.adapt_reheating(has_lost=True)
    assert schedule.fallen(schedule.start) > first > 0
    for _ in range(4):
        schedule.adapt_reheating(has_lost=False)
    assert schedule.fallen(schedule.start) == 0
