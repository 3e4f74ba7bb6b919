from dataclasses import replace

import numpy as np
import pytest

from benchmarks.campus import campus
from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.evolve.operators import Pace
from islands.model.generate import generate
from islands.model.weights import Weights
from islands.solvers.kempe.operators import KempeOperators
from islands.solvers.rooms import settle_rooms
from tests.support.office import make, planted
from tests.support.search import (
    assert_honest,
    best_of,
    island_for,
    moves_made,
    random_problem,
    search_for,
)

BREEDING = "population.size=3", "population.crossover=0.5", "population.mutation=0.5"


@pytest.fixture(scope="module")
def medium():
    return generate("medium")[0]


@pytest.mark.parametrize("seed", range(24))
def test_the_checker_agrees_with_every_member_and_with_the_best(seed):
    problem = random_problem(seed)
    island = island_for(problem, 20_000, *BREEDING)
    best = island.advance(1, np.inf).best
    for individual in (best, *island.members, *island.elite):
        assert_honest(problem, individual)
    assert_honest(problem, replace(best, timetable=settle_rooms(problem, best.timetable)))


@pytest.mark.parametrize("seed", range(60))
def test_a_tight_problem_with_a_hidden_timetable_is_completed(seed):
    island = island_for(planted(seed)[0], 20_000)
    island.budget = Budget(steps=20_000, until_feasible=True)
    assert island.advance(1, np.inf).best.feasible


@pytest.mark.parametrize("seed", range(3))
def test_an_easy_optimum_ends_even_a_vast_budget_early(seed):
    status = island_for(generate("small", seed=seed, students=30)[0], 10**11).advance(1e-4, np.inf)
    assert status.optimal
    assert status.best.cost == 0


@pytest.mark.slow
def test_more_steps_give_a_better_timetable(medium):
    costs = [best_of(medium, steps).cost for steps in (10**4, 10**5, 5 * 10**5)]
    assert costs[0] > costs[1] > costs[2]


@pytest.mark.slow
def test_multiplying_every_weight_changes_nothing_but_the_cost(medium):
    heavy = replace(medium, weights=Weights(last_slot=64, three_in_a_row=64, single_class=64))
    plain, scaled = best_of(medium, 300_000), best_of(heavy, 300_000)
    assert scaled.timetable == plain.timetable
    assert scaled.cost == 64 * plain.cost


@pytest.mark.slow
def test_a_heavy_weight_drives_its_rule_down(medium):
    heavy = replace(medium, weights=Weights(three_in_a_row=100))
    plain, weighted = (score(medium, best_of(each, 300_000).timetable) for each in (medium, heavy))
    assert weighted.three_in_a_row < plain.three_in_a_row / 3


@pytest.mark.parametrize("settings", [(), BREEDING])
@pytest.mark.slow
def test_snapshots_and_slices_do_not_change_the_course(medium, settings):
    whole = island_for(medium, 200_000, *settings).advance(1, np.inf)
    island = island_for(medium, 200_000, *settings)
    for until in (0.001, 0.1, 0.2, 0.37, 0.9, 1):
        status, snapshot = island.advance(until, np.inf), island.snapshot()
        island = island_for(medium, 200_000, *settings)
        island.restore(snapshot)
    assert status.best == whole.best
    assert (status.steps, status.counts) == (whole.steps, whole.counts)


def test_breeding_is_counted(medium):
    status = island_for(medium, 200_000, *BREEDING).advance(1, np.inf)
    assert status.generations > 20
    assert status.counts["crossovers"] > 0 < status.counts["mutations"]


def test_without_kempe_chains_fewer_long_moves_are_made(medium):
    counts = [
        island_for(medium, 100_000, f"search.kempe_chains={on}").advance(1, np.inf).counts
        for on in ("true", "false")
    ]
    assert counts[1]["kempe_chains"] < counts[0]["kempe_chains"] / 2


def test_a_better_migrant_is_taken_unless_it_is_only_colder(medium):
    island = island_for(medium, 100_000)
    island.advance(0.6, np.inf)
    (member,) = island.emigrants(1)
    worse, better = (replace(member, mean_cost=member.mean_cost + change) for change in (1, -1))
    colder = replace(better, temperature=member.temperature / 10)
    assert island.receive([worse, colder, better], "worse") == [False, False, True]
    assert island.emigrants(1) == [better]


def test_the_smallest_class_is_left_out_when_not_all_fit():
    students = {f"S{n}": ["A", "B", "C"][: 1 + n % 3] for n in range(9)}
    best = best_of(make("ABC", {"R": 99}, students, week=(2,)), 20_000)
    assert best.timetable.placed.tolist() == [True, True, False]


@pytest.mark.parametrize("rooms", [{}, {"R": 9}])
@pytest.mark.parametrize("events", ["", "A"])
@pytest.mark.parametrize("week", [(1,), (2,)])
def test_the_emptiest_problems_are_searched_without_fault(rooms, events, week):
    problem = make(events, rooms, week=week)
    best = best_of(problem, 1000, *BREEDING)
    assert best.feasible == bool(rooms or not events)
    assert settle_rooms(problem, best.timetable) == best.timetable


def test_replanning_unchanged_data_moves_nothing_and_stops(medium):
    earlier = best_of(medium, 50_000).timetable
    problem = replace(medium, previous=earlier)
    status = island_for(problem, 10**9).advance(0.001, np.inf)
    assert status.optimal
    assert settle_rooms(problem, status.best.timetable) == earlier


def test_replanning_round_a_closed_slot_moves_few_beyond_those_in_it():
    problem, earlier = generate("small")
    slot = np.bincount(earlier.slots).argmax()
    problem = replace(problem, closed=np.arange(45) == slot, previous=earlier)
    best = best_of(problem, 300_000)
    assert best.feasible
    assert moves_made(problem, best.timetable) == np.sum(earlier.slots == slot)


def test_by_default_an_island_keeps_several_finished_timetables_and_crosses_them(medium):
    island = island_for(medium, 100_000)
    status = island.advance(1, np.inf)
    assert len(island.elite) == 3
    assert status.counts["crossovers"] >= 3
    assert status.best.cost <= island.elite[0].cost
    unmixed = island_for(medium, 100_000, "population.recombine=false").advance(1, np.inf)
    assert "crossovers" not in unmixed.counts


def test_the_last_generations_are_bred_and_snapshots_do_not_change_them(medium):
    whole, broken = island_for(medium, 5_200_000), island_for(medium, 5_200_000)
    cooled = whole.advance(0.979, np.inf)
    broken.restore(whole.snapshot())
    for until in np.arange(0.98, 1, 0.003):
        broken.advance(until, np.inf)
        snapshot, broken = broken.snapshot(), island_for(medium, 5_200_000)
        broken.restore(snapshot)
    end, other = whole.advance(1, np.inf), broken.advance(1, np.inf)
    assert "mutations" not in cooled.counts
    assert end.counts["mutations"] >= 2
    assert end.generations > cooled.generations + 2
    assert (end.best, end.counts) == (other.best, other.counts)
    assert_honest(medium, end.best)


def test_a_finished_migrant_is_recombined_and_does_not_end_the_cooling():
    (one, perfect_one), (two, perfect_two) = (generate("medium", seed=seed) for seed in (1, 2))
    problem = campus([one, two])
    island, search = island_for(problem, 50_000), search_for(problem)
    own = island.advance(0.5, np.inf).best.timetable.slots
    members, migrants = island.members, []
    for slots in ([*perfect_one.slots, *own[400:]], [*own[:400], *perfect_two.slots]):
        search.load(np.array(slots, np.int32))
        migrants.append(search.individual())
    assert island.receive(migrants, "worse") == [True, True]
    assert min(migrant.cost for migrant in migrants) > island.elite[0].cost == 0
    assert island.members == members


@pytest.mark.slow
def test_a_finished_island_given_more_steps_cools_again_and_improves(medium):
    short, long = island_for(medium, 20_000), island_for(medium, 400_000)
    before = short.advance(1, np.inf)
    long.restore(short.snapshot())
    after = long.advance(1, np.inf)
    assert after.counts["coolings"] > before.counts["coolings"]
    assert after.best.cost < 0.9 * before.best.cost


def test_an_island_that_joins_a_timed_run_late_works_in_stretches_of_useful_length(medium):
    operators = KempeOperators(medium, load_config(), Budget(seconds=60), np.random.SeedSequence(1))
    operators.pace(Pace(Budget(seconds=60), 0.5))
    member = operators.improve(operators.create())
    operators.improve(member)
    assert operators.statistics.steps > 10_000


@pytest.mark.slow
def test_a_large_run_stopped_halfway_is_about_as_good_as_one_asked_for_half():
    large = generate("medium", 2)[0]
    stopped = island_for(large, 1_200_000).advance(0.5, np.inf).best
    assert stopped.cost < 1.15 * best_of(large, 600_000).cost
