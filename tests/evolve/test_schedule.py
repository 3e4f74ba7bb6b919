from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from islands.evolve.rota import new_rota
from islands.evolve.schedule import Schedule
from islands.evolve.temperatures import cooling_curve
from islands.model.generate import generate
from islands.model.weights import Weights
from tests.support.office import make

CURVE = np.array([100.0, 0.1])


def follow(schedule, level_at):
    """The share of the budget at which each cooling began."""
    starts = set()
    for progress in np.linspace(0, 1, 20_001)[:-1]:
        temperature = schedule.temperature(progress)
        schedule.observe(progress, temperature, level_at(temperature))
        starts.add(schedule.start)
    return sorted(starts)


def test_short_coolings_double_and_leave_most_of_the_budget_to_the_last():
    lengths = np.diff([*follow(Schedule(CURVE, 200_000), lambda heat: 50 * heat), 1])
    assert lengths[:-1] == pytest.approx([0.005, 0.01, 0.02, 0.04], abs=1e-4)
    assert lengths[-1] > 0.9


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
def test_the_rota_allows_any_chain_between_any_slots_and_no_round_repeats_a_slot(week):
    rota = new_rota(make("A", week=week), kempe_chains=True)
    unlimited = {frozenset(pair[:2]) for pair in rota.pairs.tolist() if pair[2] == 255}
    assert unlimited == set(map(frozenset, combinations(range(sum(week)), 2)))
    for pairs in np.split(rota.pairs[:, :2], rota.first_pair[1:-1]):
        assert len(np.unique(pairs)) == pairs.size
