"""The kernels' running figures, against the independent checker, on problems with every rule."""

import numpy as np
import pytest

from islands.checker.score import score
from islands.solvers.general.local_search import LocalSearch
from islands.solvers.rooms.numbering import numbered
from tests.support.terms import random_term
from tests.support.universities import planted_university, random_university

PROBLEMS = {
    "term": random_term,
    "soft term": lambda seed: random_term(seed, required=False),
    "university": random_university,
}


def placed_search(problem, seed):
    search = LocalSearch(problem, np.random.SeedSequence(seed))
    search.place(30_000)
    return search


def assert_honest(problem, individual):
    checked = score(problem, individual.timetable)
    assert checked.unplaced == individual.unplaced
    if individual.feasible:
        assert checked.feasible, checked.hard_by_rule
        assert checked.soft == individual.cost, checked.soft_by_rule


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize("first", range(0, 60, 20))
def test_after_any_moves_the_cost_and_the_verdict_are_the_checkers(kind, first):
    feasible = 0
    for seed in range(first, first + 20):
        problem = PROBLEMS[kind](seed)
        search = placed_search(problem, seed)
        for heat in 10, 1, 0.05:
            stretch = search.anneal(3000, heat * search.scales.hot, 8 * search.scales.hot)
            assert abs(stretch.drift) < 0.01, seed
            assert_honest(problem, search.individual())
        best = search.incumbent()
        assert_honest(problem, best)
        feasible += best.feasible
    assert feasible >= (3 if kind == "term" else 10)


@pytest.mark.parametrize("seed", range(60))
def test_a_feasible_timetable_is_taken_whole_at_the_checkers_cost(seed):
    problem, planted = planted_university(seed)
    planted = numbered(problem, planted)
    search = LocalSearch(problem, np.random.SeedSequence(seed))
    search.load(planted)
    loaded = search.individual()
    assert loaded.timetable == planted
    assert (loaded.feasible, loaded.cost) == (True, score(problem, planted).soft)
