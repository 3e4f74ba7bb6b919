"""What every solver owes an island: locks, starts, changes of budget and long weeks."""

from dataclasses import replace

import numpy as np
import pytest

from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.errors import InputError
from islands.model.generate import generate
from islands.model.holding import holding
from islands.model.problem import Problem
from islands.model.timetable import Lock, Timetable
from islands.model.week import Week
from islands.solvers.registry import choose_solver
from tests.support.office import make
from tests.support.search import assert_honest, best_of, island_for, random_problem
from tests.support.terms import random_term
from tests.support.universities import planted_university

KEMPE, GENERAL, PAPER = (f"search.operators={name}" for name in ("anneal", "general", "paper"))


def solver_for(problem, setting=KEMPE):
    return choose_solver(problem, load_config("default", [setting]))


@pytest.fixture(scope="module")
def small():
    """It has no timetable of cost 0 within reach, which would end a search early."""
    return generate("medium", 0.25)[0]


def solved(kind):
    if kind == "university":
        return planted_university(5)
    if kind == "plain":
        return generate("small")
    term = random_term(3, required=False)
    return term, best_of(term, 1).timetable


@pytest.mark.parametrize("lock", [Lock.TIME, Lock.ROOM, Lock.BOTH])
@pytest.mark.parametrize("kind", ["plain", "university", "term"])
def test_what_is_locked_stays_through_search_and_finishing_and_the_rest_is_free(kind, lock):
    problem, given = solved(kind)
    locked = (np.arange(problem.meeting_count) % 3 > 0) & given.placed
    held = holding(problem, given.with_locks(locked * lock))
    found = solver_for(held).finish(held, best_of(held, 20_000).timetable)
    assert score(problem, found).unplaced <= score(problem, given).unplaced
    for part, before, after in (
        (Lock.TIME, given.slots, found.slots),
        (Lock.ROOM, given.rooms, found.rooms),
    ):
        if part in lock:
            assert np.array_equal(before[locked], after[locked])
        elif kind == "plain":
            assert not np.array_equal(before[locked], after[locked])


@pytest.mark.parametrize("lock", [Lock.TIME, Lock.ROOM])
def test_the_papers_solver_refuses_locks_and_does_not_ignore_them(lock):
    problem, given = generate("small")
    with pytest.raises(InputError, match="locks"):
        solver_for(holding(problem, given.with_locks(lock)), PAPER)


@pytest.mark.parametrize("solver", [KEMPE, GENERAL, PAPER])
def test_the_result_is_no_worse_than_the_best_start_whatever_the_others_are(solver, small):
    good = best_of(small, 50_000)
    crowded = replace(good.timetable, slots=np.zeros_like(good.timetable.slots))
    starts = crowded, good.timetable, Timetable.empty(small.meeting_count)
    island = island_for(small, 2000, solver, starts=starts)
    assert island.advance(0, 0).best.fitness == good.fitness
    best = island.advance(1, np.inf).best
    assert best.fitness <= good.fitness
    assert_honest(small, best)


@pytest.mark.parametrize(("solver", "share"), [(KEMPE, 1 / 3), (GENERAL, 0.6)])
def test_a_start_is_not_melted(solver, share, small):
    """It goes only this share of the way to a fresh run's cost. One seed varies by half of that."""

    def usual_cost(*starts):
        return np.mean([median_cost(starts, seed) for seed in range(1, 5)])

    def median_cost(starts, seed):
        island = island_for(small, 100_000, solver, "search.loosening=0", seed=seed, starts=starts)
        costs = [island.advance(n / 50, np.inf) and island.members[0].cost for n in range(1, 16)]
        return np.median(costs)

    good = best_of(small, 200_000, solver)
    assert usual_cost(good.timetable) - good.cost < share * (usual_cost() - good.cost)


@pytest.mark.parametrize("solver", [KEMPE, GENERAL])
def test_a_budget_cut_short_cools_from_where_it_was_to_the_very_end(solver, small):
    coldest = island_for(small, 20_000, solver, "search.loosening=0").advance(1, np.inf).temperature
    island = island_for(small, 600_000, solver, "search.loosening=0")
    before = island.advance(0.14, np.inf)
    island.budget = Budget(steps=before.steps + 21_000)
    heat = [island.advance(until, np.inf).temperature for until in np.linspace(0.815, 1, 9)]
    assert heat == sorted(heat, reverse=True)
    assert heat[0] == pytest.approx(before.temperature, rel=0.3)
    assert heat[-1] == pytest.approx(coldest, rel=0.2)


@pytest.mark.parametrize("solver", [KEMPE, GENERAL])
def test_a_budget_that_grows_live_takes_the_course_of_one_that_grows_on_resuming(solver, small):
    live, resumed = island_for(small, 20_000, solver), island_for(small, 50_000, solver)
    live.advance(0.7, np.inf)
    resumed.restore(live.snapshot())
    live.budget = resumed.budget
    first, second = live.advance(1, np.inf), resumed.advance(1, np.inf)
    assert (first.best, first.steps) == (second.best, second.steps)


@pytest.mark.parametrize(
    ("days", "periods", "setting", "name"),
    [
        (42, 6, KEMPE, "kempe"),
        (5, 51, KEMPE, "kempe"),
        (4, 62, KEMPE, "kempe"),
        (4, 63, KEMPE, "general"),
        (8, 32, KEMPE, "general"),
        (42, 96, KEMPE, "general"),
        (42, 31, PAPER, "paper's"),
    ],
)
def test_the_longest_weeks_that_a_solver_takes_cost_what_the_checker_says(
    days, periods, setting, name
):
    """Most slots are closed, so that meetings crowd the places where bytes and words end."""
    week = Week.of_lengths(*[periods] * days)
    edges = np.isin(week.day, [0, 7, 8, 31, 32, days - 1])
    edges &= np.isin(week.number, [1, *range(30, 35), *range(61, 67)]) | (week.number > periods - 3)
    for seed in (0, 6, 10):
        problem = replace(random_problem(seed, week), closed=~edges, previous=None)
        if setting == PAPER:
            enrolment = generate("small", seed=seed)[0].enrolment
            problem = Problem.build(
                enrolment=enrolment, capacity=[99] * 9, week=week, closed=~edges
            )
        solver = solver_for(problem, setting)
        best = best_of(problem, 5000, setting, "population.size=1", seed=seed)
        scored = score(problem, solver.finish(problem, best.timetable))
        assert solver.name == name
        assert (scored.hard, scored.unplaced, scored.soft) == (best.hard, best.unplaced, best.cost)
        assert best.cost > 0 and best.timetable.slots.max() >= week.slots - 3


def test_the_papers_solver_refuses_a_day_that_does_not_fit_its_word():
    with pytest.raises(InputError, match="32 periods a day"):
        solver_for(make("A", week=(32,)), PAPER)
