import numpy as np

from islands.evolve.elite import Elite
from islands.evolve.individual import Individual
from islands.model.timetable import Timetable


def at(place, cost):
    return Individual(Timetable(np.array([place]), np.array([0])), 0, 0, 0, cost)


def elite_of(*members):
    elite = Elite(3, lambda one, other: abs(one.timetable.slots[0] - other.timetable.slots[0]))
    assert all(map(elite.admit, members))
    return elite


def costs(elite):
    return [member.cost for member in elite.members]


def test_a_better_newcomer_replaces_the_worst_and_a_worse_one_nobody():
    elite = elite_of(at(0, 10), at(100, 30), at(200, 20))
    assert not elite.admit(at(300, 40))
    assert elite.admit(at(300, 5))
    assert costs(elite) == [5, 10, 20]


def test_a_near_copy_competes_only_with_its_twin():
    elite = elite_of(at(0, 10), at(100, 30), at(200, 20))
    assert not elite.admit(at(0, 10))
    assert not elite.admit(at(1, 11))
    assert elite.admit(at(1, 9))
    assert costs(elite) == [9, 20, 30]


def test_fitness_puts_hard_rules_before_people_left_out_before_soft_cost():
    figures = [(0, 0, 0, 900), (0, 3, 5, 0), (0, 1, 6, 0), (1, 0, 0, 0)]
    ranked = [Individual(Timetable.empty(0), *each).fitness for each in figures]
    assert ranked == sorted(ranked)
