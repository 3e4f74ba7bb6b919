"""Regions and teams, against the independent checker."""

import math
from dataclasses import replace

import numpy as np
import pytest

from islands.checker.score import score
from islands.model.term_generator.generate import generate_term
from islands.run import dispatch
from islands.run.local import LocalEngine
from islands.run.runner import run_job
from islands.run.worker import Worker
from islands.solvers.general import annealer, regional, regions
from islands.solvers.general.local_search import LocalSearch
from islands.solvers.general.ties import Ties
from tests.solvers.general.dense import EVENT_RULES, PEOPLE_RULES, dense_school
from tests.support.runs import job_of
from tests.support.search import island_for, migrate, run_together
from tests.support.universities import planted_university


def cut_up(problem, monkeypatch, count=4, tangled=1):
    """However tiny and tangled it is."""
    monkeypatch.setattr(regional, "LARGE", 0)
    monkeypatch.setattr(regional, "_TANGLED", tangled)
    for name, value in {"LARGE": 0, "_SMALL": 0, "_MOST_COUPLING": 1}.items():
        monkeypatch.setattr(regions, name, value)
    monkeypatch.setattr(regions, "_REGION", 1.3 * problem.meeting_count / count)


@pytest.fixture(scope="module")
def term():
    """Four departments, whose students take some of each other's courses."""
    return generate_term(events=600, students=600, rooms=54)[0]


def team_of(problem, steps, count, starts=()):
    settings = "migration.interval=0.05", "search.operators=general"
    return [island_for(problem, steps, *settings, index=n, starts=starts) for n in range(count)]


def assert_parts_join_into_feasible_timetables(problem, team):
    joined = 0
    for epoch in range(1, 20):
        for island in team:
            island.advance(epoch / 20, np.inf)
        sent = [island.emigrants(1)[0] for island in team]
        migrate(team)
        if all(each.part and each.feasible for each in sent):
            joint, checked = team[0].members[0], score(problem, team[0].members[0].timetable)
            assert (checked.feasible, checked.soft) == (True, joint.cost)
            assert all(island.members[0].timetable == joint.timetable for island in team)
            joined += any(len(each.part.meetings) for each in sent[1:])
    assert joined > 3


def test_regions_follow_a_terms_departments_and_divide_no_course(term, monkeypatch):
    cut_up(term, monkeypatch)
    ties = Ties(term, LocalSearch(term, np.random.SeedSequence(1)).state)
    region = regions.split_units(ties)[ties.unit]
    assert all(np.bincount(own).max() > len(own) / 2 for own in region.reshape(4, -1))
    assert len(set(zip(term.courses.course, region, strict=True))) == len(term.courses.names)


@pytest.mark.parametrize("is_full", [False, True])
def test_a_school_with_full_weeks_is_annealed_whole_by_deep_insertion(is_full, monkeypatch):
    problem, planted = dense_school(["max_gaps"], 0, groups=6)
    problem = replace(problem, weights=problem.weights.model_copy(update={"three_in_a_row": 1}))
    cut_up(problem, monkeypatch, 3, tangled=0.1)
    monkeypatch.setattr(annealer, "_FULL", 100 * is_full)
    (island,) = team_of(problem, 300_000, 1, [planted])
    status = island.advance(0.5, np.inf)
    assert (island.emigrants(1)[0].part is None) == is_full
    assert (status.counts["insertions"] > 0) == is_full


def test_a_terms_parts_join_with_their_students(term, monkeypatch):
    cut_up(term, monkeypatch)
    assert_parts_join_into_feasible_timetables(term, team_of(term, 400_000, 3))


@pytest.mark.parametrize("seed", range(6))
def test_a_tangled_universitys_parts_never_break_a_rule_between_them(seed, monkeypatch):
    problem, _ = planted_university(seed)
    cut_up(problem, monkeypatch, 2)
    assert_parts_join_into_feasible_timetables(problem, team_of(problem, 40_000, 2))


@pytest.mark.parametrize("name", [*PEOPLE_RULES, *EVENT_RULES])
def test_a_schools_parts_never_break_a_tight_rule_between_them(name, monkeypatch):
    problem, planted = dense_school([name], 0, groups=6)
    problem = replace(problem, weights=problem.weights.model_copy(update={"three_in_a_row": 1}))
    cut_up(problem, monkeypatch, 3)
    assert_parts_join_into_feasible_timetables(problem, team_of(problem, 60_000, 2, [planted]))


@pytest.mark.slow
def test_a_team_beats_islands_that_only_select(term, monkeypatch):
    cut_up(term, monkeypatch)
    together, selected = (
        run_together(term, 4, 300_000, f"population.recombine={on}") for on in ("true", "false")
    )
    assert together.cost == score(term, together.timetable).soft < 0.95 * selected.cost


def test_snapshots_do_not_change_a_teams_course(term, monkeypatch):
    cut_up(term, monkeypatch)
    plain, restored = team_of(term, 200_000, 2), team_of(term, 200_000, 2)
    for epoch in range(1, 8):
        for index in range(2):
            plain[index].advance(epoch / 20, np.inf)
            restored[index].advance(epoch / 20 - 0.025, np.inf)
            if epoch % 4 == index + 2:
                snapshot = restored[index].snapshot()
                restored[index] = team_of(term, 200_000, 2)[index]
                restored[index].restore(snapshot)
            restored[index].advance(epoch / 20, np.inf)
        migrate(plain)
        migrate(restored)
    assert plain[1].emigrants(1)[0].part.meetings.size
    assert plain[1].members == restored[1].members


def test_an_island_sends_only_its_share_and_takes_on_all_when_its_team_is_lost(term, monkeypatch):
    cut_up(term, monkeypatch)
    team = team_of(term, 1_000_000, 2)
    for epoch in range(1, 4):
        for island in team:
            island.advance(epoch / 20, np.inf)
        migrate(team)
    before = team[1].members[0].timetable.slots
    team[1].advance(0.2, np.inf)
    (sent,) = team[1].emigrants(1)
    moved = np.flatnonzero(before != team[1].members[0].timetable.slots)
    assert 50 < len(moved) <= len(sent.part.meetings) < 400
    assert np.isin([*moved, *sent.timetable.sections[:, 1]], sent.part.meetings).all()
    team[1].advance(0.6, np.inf)
    assert (before != team[1].members[0].timetable.slots).reshape(4, -1).any(axis=1).all()


def sends_a_part(problem, steps, count, starts=()):
    (island,) = team_of(problem, steps, 1, starts)
    island.advance(min(0.5, 400_000 / steps), np.inf, islands=count)
    return island.emigrants(1)[0].part is not None


def test_shares_with_students_in_common_form_a_team_only_for_short_epochs(term, monkeypatch):
    cut_up(term, monkeypatch)
    monkeypatch.setattr(regional, "_MOST_STALE", 1)
    assert sends_a_part(term, 100_000, 4)
    assert not sends_a_part(term, 2_000_000, 4)


def test_shares_that_only_hard_rules_tie_form_a_team_however_long_the_epochs(monkeypatch):
    problem, planted = dense_school(["max_gaps"], 0, groups=6)
    problem = replace(problem, weights=problem.weights.model_copy(update={"three_in_a_row": 1}))
    cut_up(problem, monkeypatch, 3)
    monkeypatch.setattr(regional, "_MOST_STALE", 0)
    monkeypatch.setattr(annealer, "_FULL", 0)
    assert sends_a_part(problem, 300_000, 3, [planted])


def test_a_runs_islands_cross_migrants_where_a_team_would_not_pay(term, monkeypatch):
    cut_up(term, monkeypatch)
    monkeypatch.setattr(regional, "_MOST_STALE", 0)
    run = run_job(job_of(term, steps=200_000), LocalEngine(2)).run
    # Every part of a team's is accepted, by every island.
    assert 0 < run.counts["migrants_accepted"] < run.counts["migrants_offered"] <= 100


def test_only_a_teams_first_island_quenches(term, monkeypatch):
    cut_up(term, monkeypatch)
    team = team_of(term, 1_000_000, 2)
    for epoch in range(1, 12):
        statuses = [island.advance(epoch / 20, np.inf) for island in team]
        migrate(team)
    assert [status.generations for status in statuses] == [4, 0]


def test_a_timed_teams_island_does_not_search_while_its_part_awaits_the_others(term, monkeypatch):
    cut_up(term, monkeypatch)
    monkeypatch.setattr(dispatch, "TEAM_PATIENCE", math.inf)
    work, has_sent, was_answered = Worker.work, {}, []

    def noting(worker, request):
        if has_sent.get(worker) and request.seconds:
            was_answered.append(any(migrant.part for migrant in request.migrants))
        report = work(worker, request)
        has_sent[worker] = any(emigrant.part for emigrant in report.emigrants)
        return report

    monkeypatch.setattr(Worker, "work", noting)
    run_job(job_of(term, seconds=3, migration__interval=0.05), LocalEngine(2))
    assert was_answered
    assert all(was_answered)
