import numpy as np
import pytest

from benchmarks.campus import campus
from islands.checker.score import score
from islands.model.generate import generate
from islands.solvers.kempe.crossover import partition_crossover
from islands.solvers.kempe.itemised import day_costs, event_costs
from islands.solvers.kempe.placing import place_waiting
from tests.support.office import make, placing
from tests.support.search import assert_honest, best_of, random_problem, search_for


def loaded(search, slots):
    search.load(np.asarray(slots, np.int32))
    return search.individual()


@pytest.mark.parametrize("seed", range(40))
def test_itemised_costs_add_up_and_a_child_is_honest_and_no_worse_than_its_parents(seed):
    problem = random_problem(seed)
    search, parents = search_for(problem, seed), []
    place_waiting(search, 3000, hurried=True)
    for _ in range(2):
        search.anneal(10, 3.0, search.recount(), bound=-1)
        parents.append(search.individual())
    slots = parents[0].timetable.slots
    by_item = day_costs(problem, slots).sum() + event_costs(problem, slots, search.move_cost).sum()
    assert_honest(problem, parents[0])
    assert by_item == parents[0].cost
    child = partition_crossover(problem, search, *parents)
    assert_honest(problem, child)
    assert child.fitness <= min(parent.fitness for parent in parents)


def test_each_faculty_comes_from_the_parent_in_which_it_is_cheaper():
    (one, perfect_one), (two, perfect_two) = (generate("small", seed=seed) for seed in (1, 2))
    poor_one, poor_two = (best_of(each, 1).timetable for each in (one, two))
    problem = campus([one, two])
    search = search_for(problem)
    first = loaded(search, [*perfect_one.slots, *poor_two.slots])
    second = loaded(search, [*poor_one.slots, *perfect_two.slots])
    assert min(first.cost, second.cost) > 0
    child = partition_crossover(problem, search, first, second)
    assert (child.feasible, score(problem, child.timetable).soft) == (True, 0)


def test_two_gains_that_need_the_same_room_are_not_both_taken():
    problem = make("AB", {"R": 9}, {"S": ["A"], "T": ["B"]}, week=(2, 1))
    search = search_for(problem)
    first, second = loaded(search, [0, 1]), loaded(search, [2, 0])
    child = partition_crossover(problem, search, first, second)
    assert child.timetable == placing((0, 0), (1, 0))
