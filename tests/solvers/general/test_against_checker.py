"""The kernels' running figures, against the independent checker, on problems with every rule."""

from itertools import product

import numpy as np
import pytest

from islands.checker.score import score
from islands.solvers.general.local_search import FULL_WEEKS, LocalSearch
from islands.solvers.rooms.numbering import numbered
from tests.solvers.general.long_weeks import longest_week
from tests.support.schools import planted_school
from tests.support.terms import random_term
from tests.support.universities import planted_university, random_university

PROBLEMS = {
    "term": random_term,
    "soft term": lambda seed: random_term(seed, required=False),
    "university": random_university,
    "school": lambda seed: planted_school(seed)[0],
    "long week": lambda seed: longest_week(*planted_school(seed), seed)[0],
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


@pytest.mark.parametrize(
    ("kind", "first"), [*product(list(PROBLEMS)[:-1], (0, 20)), ("long week", 0)]
)
def test_after_any_moves_the_cost_and_the_verdict_are_the_checkers(kind, first):
    feasible = 0
    for seed in range(first, first + 20):
        problem = PROBLEMS[kind](seed)
        search = placed_search(problem, seed)
        search.place_deeply(3000)
        assert_honest(problem, search.individual())
        if seed % 2:
            search.improving = FULL_WEEKS
        for heat in 10, 1, 0.05:
            stretch = search.anneal(3000, heat * search.scales.hot, 8 * search.scales.hot)
            assert abs(stretch.drift) < 0.01, seed
            assert_honest(problem, search.individual())
        best = search.incumbent()
        assert_honest(problem, best)
        feasible += best.feasible
    assert feasible >= (3 if kind == "term" else 10)


@pytest.mark.parametrize("kind", ["university", "school", "long week"])
def test_a_feasible_timetable_is_taken_whole_at_the_checkers_cost(kind):
    for seed in range(12 if kind == "long week" else 60):
        problem, planted = (planted_university if kind == "university" else planted_school)(seed)
        if kind == "long week":
            problem, planted = longest_week(problem, planted, seed)
        planted = numbered(problem, planted)
        search = LocalSearch(problem, np.random.SeedSequence(seed))
        search.load(planted)
        loaded, checked = search.individual(), score(problem, planted)
        assert checked.feasible, seed
        assert loaded.timetable == planted, seed
        assert (loaded.feasible, loaded.cost) == (True, checked.soft), seed
