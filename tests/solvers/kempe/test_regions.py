"""Regions and teams, against the independent checker."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.campus import campus
from islands.model.generate import generate
from islands.solvers.kempe import regional
from islands.solvers.kempe.partition import split_events, ties
from islands.solvers.teams.partition import coupling
from tests.support.search import assert_honest, island_for, migrate, random_problem, run_together


def cut_up(problem, monkeypatch):
    """Into about four regions, however tiny and tangled it is."""
    per_slot = problem.meeting_count / problem.week.slots
    monkeypatch.setattr(regional, "_MEETINGS_PER_SLOT", per_slot / 3)
    monkeypatch.setattr(regional, "_MOST_COUPLING", 1)


@pytest.fixture(scope="module")
def faculties():
    return [generate("medium", seed=seed)[0] for seed in range(4)]


@pytest.mark.parametrize("share", [0, 0.2])
def test_regions_follow_faculties_that_share_few_students(faculties, share):
    problem = campus(faculties, share)
    region = split_events(problem, largest=585, seed=0)
    assert region.max() == 3
    assert all(np.bincount(own).max() > 380 for own in region.reshape(4, -1))
    assert coupling(ties(problem), region) == pytest.approx(share / 10, abs=share / 20)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_whatever_regions_share_a_teams_timetables_break_no_rule_and_cost_what_they_say(
    seed, monkeypatch
):
    problem = replace(random_problem(seed), previous=None)
    cut_up(problem, monkeypatch)
    settings = "migration.interval=0.1", f"search.loosening={[0, 0.3][seed % 2]}"
    team = [island_for(problem, 4000, *settings, index=index) for index in range(3)]
    for island in team:
        island.advance(0, 0)
    for epoch in range(1, 11):
        for island in team:
            island.advance(epoch / 10, np.inf)
        migrate(team)
        assert_honest(problem, team[epoch % 3].members[0])
    assert_honest(problem, team[0].advance(1, np.inf).best)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1, 4])
def test_a_tangled_teams_parts_join_into_one_honest_timetable(seed, monkeypatch):
    problem = generate("small", seed=seed, events=160, rooms=4, students=60)[0]
    order = np.random.default_rng(seed).permutation(160)[:30].reshape(-1, 2).astype(np.int32)
    problem = replace(problem, order=order)
    cut_up(problem, monkeypatch)
    team = [
        island_for(problem, 10_000, "search.loosening=0", index=index) for index in range(2 + seed)
    ]
    for epoch in range(1, 11):
        statuses = [island.advance(epoch * 0.02, np.inf) for island in team]
        migrate(team)
        assert_honest(problem, team[-1].members[0])
    assert all(island.members[0].timetable == team[0].members[0].timetable for island in team)
    assert statuses[0].counts["crossovers"] > 3


@pytest.mark.slow
def test_islands_that_recombine_beat_islands_that_only_select(faculties):
    problem = campus(faculties, 0.05)
    recombined, selected = (
        run_together(problem, 4, 100_000, f"population.recombine={on}") for on in ("true", "false")
    )
    assert_honest(problem, recombined)
    assert recombined.cost < 0.9 * selected.cost


@pytest.mark.slow
def test_snapshots_do_not_change_a_teams_course(faculties):
    problem, settings = campus(faculties[:2], 0.05), ("migration.interval=0.1",)
    plain, restored = (
        [island_for(problem, 30_000, *settings, index=index) for index in range(2)] for _ in "ab"
    )
    for epoch in range(1, 11):
        for index in range(2):
            plain[index].advance(epoch * 0.1, np.inf)
            restored[index].advance(epoch * 0.1 - 0.05, np.inf)
            if epoch % 3 == index:
                snapshot = restored[index].snapshot()
                restored[index] = island_for(problem, 30_000, *settings, index=index)
                restored[index].restore(snapshot)
            restored[index].advance(epoch * 0.1, np.inf)
        migrate(plain)
        migrate(restored)
    assert plain[1].members == restored[1].members


def test_an_island_whose_team_is_lost_takes_on_every_region(faculties):
    problem = campus(faculties[:2])
    team = [island_for(problem, 50_000, index=index) for index in range(2)]
    for epoch in range(1, 4):
        for island in team:
            island.advance(0.5 + epoch * 0.02, np.inf)
        migrate(team)
    (part,) = team[1].emigrants(1)
    assert part.part is not None
    before = team[1].members[0].timetable.slots
    team[1].advance(0.6, np.inf)
    assert (before != team[1].members[0].timetable.slots).reshape(2, -1).any(axis=1).sum() == 1
    team[1].advance(0.8, np.inf)
    assert (before != team[1].members[0].timetable.slots).reshape(2, -1).any(axis=1).all()


def test_a_slot_with_more_meetings_than_the_fast_path_holds_is_still_searched():
    problem, _ = generate("small", events=300, rooms=70, students=300)
    unavailable = np.zeros((300, 45), bool)
    unavailable[:60, 1:] = True  # sixty meetings can only be in the first slot
    enrolment = problem.enrolment.multiply(np.arange(300) >= 60).tocsr().astype(np.int32)
    enrolment.eliminate_zeros()
    needs, seats = np.zeros_like(problem.needs), np.zeros(300, np.int32)
    problem = replace(
        problem, enrolment=enrolment, event_unavailable=unavailable, needs=needs, seats=seats
    )
    island = island_for(problem, 20_000)
    first, last = island.advance(0, 0).best, island.advance(1, np.inf).best
    assert_honest(problem, last)
    assert last.feasible
    assert last.cost < first.cost / 2
