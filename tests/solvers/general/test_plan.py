"""The population, and how a run chooses between it, one chain and the Kempe-chain solver."""

import math
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from islands.checker.score import score
from islands.config.budget import Budget
from islands.model.extras import Extras
from islands.model.generate import generate
from islands.model.rules import Rule
from islands.model.term_generator.generate import generate_term
from islands.solvers.general import stages
from islands.solvers.general.local_search import LocalSearch
from islands.solvers.general.plan import END, LAST_CHILD, Plan, Stage, Strategy
from tests.support.search import best_of, island_for


def course_of(strategy, cost_of):
    """The share of the budget for each run of like stages, if each comes to the cost given."""
    plan, progress, cost, best, passed = Plan(), 0.0, math.inf, 100, []
    plan.begin(0.0, strategy)
    while (end := plan.advance(progress, cost, best)) is not None:
        passed.append((plan.stage, end - progress))
        progress, cost = end, cost_of[plan.stage]
        best = min(best, cost)
    assert progress == pytest.approx(LAST_CHILD if strategy.breeds else END, abs=0.01)
    return [(stage, sum(n for _, n in run)) for stage, run in groupby(passed, lambda s: s[0])]


@pytest.mark.parametrize(
    ("strategy", "trial", "most"),
    [
        (Strategy.BREED, 40, Stage.LONG),
        (Strategy.BREED, 60, Stage.CHILD),
        (Strategy.DELEGATE, 40, Stage.LONG),
        (Strategy.DELEGATE, 60, Stage.PLAIN),
    ],
)
def test_most_of_the_budget_goes_to_whichever_wins_the_trial(strategy, trial, most):
    course = course_of(strategy, dict.fromkeys(Stage, 50) | {Stage.TRIAL: trial})
    least = 0.5 if most == Stage.CHILD else 0.65  # breeding leaves a third for a long cooling
    assert sum(share for stage, share in course if stage == most) > least


def after_founders(costs):
    """A plan whose founders came to these costs."""
    plan, progress, cost = Plan(), 0.0, math.inf
    plan.begin(0.0, Strategy.BREED, may_discount=True)
    while (progress := plan.advance(progress, cost, 100)) and plan.stage == Stage.FOUNDER:
        cost = costs[plan.discounts]
    return plan


@pytest.mark.parametrize(("plain", "discounted"), [(100, 110), (110, 100), (math.inf, 100)])
def test_later_coolings_discount_conflicts_unless_the_founders_that_did_were_worse(
    plain, discounted
):
    plan = after_founders({False: plain, True: discounted})
    assert plan.discounts == (discounted < plain)


def test_unless_the_trial_wins_by_far_breeding_comes_first_and_then_a_long_cooling():
    course = course_of(Strategy.BREED, dict.fromkeys(Stage, 50) | {Stage.TRIAL: 49})
    assert [stage for stage, _ in course[2:]] == [Stage.CHILD, Stage.LONG, Stage.CHILD]


def test_after_a_long_cooling_a_child_changes_only_its_neighbourhood():
    problem = generate_term(0.3, seed=1)[0]
    island, shares = island_for(problem, 8_000_000), []
    long = island.advance(0.96, np.inf)
    for until in np.arange(0.966, 0.99, 0.002):
        parent = island.advance(until, np.inf).best.timetable
        child = island.members[0].timetable
        shares.append(np.mean((child.slots != parent.slots) | (child.rooms != parent.rooms)))
    end = island.advance(1, np.inf)
    assert 0 < np.median(shares) < 0.1
    assert end.temperature < long.temperature * 1.5  # the best is polished, not reheated
    assert end.counts["mutations"] > 1 > long.counts.get("mutations", 0)
    assert end.best.cost == score(problem, end.best.timetable).soft


@pytest.fixture
def term(monkeypatch):
    monkeypatch.setattr(stages, "_WORTH_FOUNDING", 0)
    return generate_term(0.1, seed=1)[0]


def test_each_generation_is_a_child_and_the_population_stays_diverse(term, monkeypatch):
    monkeypatch.setattr("islands.solvers.general.plan._BY_FAR", 0)
    island = island_for(term, 30_000_000)
    status = island.advance(0.6, np.inf)
    assert 20 <= status.counts["mutations"] < status.generations <= status.counts["coolings"] + 2
    assert len({member.cost for member in island.elite}) == 6
    for member in island.elite:
        checked = score(term, member.timetable)
        assert (checked.feasible, checked.soft) == (True, member.cost)


def with_rule(problem, **rule):
    return replace(problem, extras=Extras.build(problem, rules=(Rule(**rule),)))


@pytest.fixture(scope="module")
def plain():
    return generate("medium")[0]


@pytest.mark.parametrize(
    "rule",
    [
        {"type": "same_room", "kind": "event", "members": (3, 77), "weight": 5},
        {"type": "days_apart", "kind": "event", "members": (1, 2, 3), "value": 2},
        {"type": "max_per_day", "kind": "student", "value": 8},
    ],
    ids=lambda rule: rule["type"],
)
def test_one_rule_does_not_lose_the_quicker_solver(plain, rule):
    problem = with_rule(plain, **rule)
    best, alone = (best_of(problem, 400_000, *s) for s in ([], ["search.operators=general"]))
    checked = score(problem, best.timetable)
    assert (checked.feasible, checked.soft) == (True, best.cost)
    without = best_of(plain, 400_000).cost
    assert best.cost - without < (alone.cost - without) / 4


@pytest.mark.parametrize("way", ["founds", "cools once", "delegates"])
def test_snapshots_do_not_change_the_course_of_any_stage(term, plain, way, monkeypatch):
    delegates = way == "delegates"
    if way == "cools once":
        monkeypatch.setattr(stages, "_WORTH_FOUNDING", math.inf)
    problem = with_rule(plain, type="same_room", kind="event", members=(3, 77), weight=5)
    problem, steps = (problem, 300_000) if delegates else (term, 1_000_000)
    island = island_for(problem, steps)
    for until in 0.01, 0.05, 0.075, 0.3, 0.93, 0.95, 0.965, 0.98:
        island.advance(until, np.inf)
        snapshot, island = island.snapshot(), island_for(problem, steps)
        island.restore(snapshot)
    broken, whole = (each.advance(1, np.inf) for each in (island, island_for(problem, steps)))
    assert (broken.best, broken.steps, broken.counts) == (whole.best, whole.steps, whole.counts)
    assert bool(whole.counts.get("plain_steps")) == delegates


def test_added_time_goes_to_the_quicker_solver_too(plain):
    island = island_for(
        with_rule(plain, type="same_room", kind="event", members=(3, 77), weight=5), 300_000
    )
    before = island.advance(1, np.inf)
    island.budget = Budget(steps=1_500_000)
    after = island.advance(1, np.inf)
    assert after.counts["plain_steps"] > before.counts["plain_steps"] + 1_000_000
    assert after.best.cost < 0.9 * before.best.cost


def test_a_nearly_plain_problem_crosses_only_related_timetables(plain):
    problem = with_rule(plain, type="same_room", kind="event", members=(3, 77), weight=5)
    home, away = (island_for(problem, 300_000, seed=seed) for seed in (1, 2))
    before, unrelated = home.advance(1, np.inf), away.advance(1, np.inf).best
    assert home.elite[0].fitness == before.best.fitness
    home.receive([replace(unrelated, temperature=None, mean_cost=None)], "worse")
    assert home.advance(1, np.inf).steps == before.steps
    search = LocalSearch(problem, np.random.SeedSequence(1))
    search.load(before.best.timetable)
    search.anneal(2000, 2.0, 1000.0)
    relative = search.individual()
    assert 0 < np.mean(relative.timetable.slots != before.best.timetable.slots) < 0.2
    home.receive([relative], "worse")
    assert home.advance(1, np.inf).steps > before.steps
