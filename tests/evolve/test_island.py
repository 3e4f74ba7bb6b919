"""The island's loop, with a solver so simple that each outcome can be foreseen."""

from dataclasses import replace

import numpy as np
import pytest

from islands.config.budget import Budget
from islands.config.settings import Config, MigrationSettings, PopulationSettings
from islands.evolve.individual import Individual
from islands.evolve.island import Island
from islands.evolve.migration import finalists
from islands.evolve.operators import Operators
from islands.model.timetable import Timetable


def timetable(*slots):
    return Timetable(np.array(slots, np.int32), np.zeros(len(slots), np.int32))


def individual(*slots):
    return Individual(timetable(*slots), hard=0, unplaced=0, distance=0, cost=int(sum(slots)))


class Descent(Operators):
    """A timetable costs the sum of its slots, and local search lowers one of them by 1."""

    population_size = 3

    def __init__(self, seed):
        super().__init__()
        self.stream = seed.generate_state(1, np.uint32).astype(np.int64)
        self.heard = []

    def draw(self):
        random = np.random.default_rng(self.stream)
        self.stream = random.integers(2**32, size=1)
        return random

    def create(self):
        return individual(*self.draw().integers(50, 100, 4))

    def adopt(self, timetable):
        return individual(*timetable.slots)

    def cross(self, first, second):
        self.statistics.counts["crossed"] += 1
        return individual(*first.timetable.slots[:2], *second.timetable.slots[2:])

    def mutate(self, parent):
        self.statistics.counts["mutated"] += 1
        return individual(*self.draw().permutation(parent.timetable.slots))

    def improve(self, member):
        self.statistics.steps += 1
        slots = member.timetable.slots.copy()
        slots[self.draw().integers(4)] -= 1
        return individual(*slots.clip(0))

    def recombine(self, first, second):
        self.statistics.steps += 1
        return individual(*np.minimum(first.timetable.slots, second.timetable.slots))

    def pace(self, pace):
        self.heard.append((pace.budget, pace.progress))

    def snapshot(self):
        return {"stream": self.stream}

    def restore(self, snapshot):
        self.stream = snapshot["stream"]


class WithElite(Descent):
    population_size, elite_size, generation = 1, 3, 0.1


def island_of(operators=Descent, steps=100, index=0, starts=(), **settings):
    return Island(operators, PopulationSettings(**settings), Budget(steps=steps), 1, index, starts)


def test_the_population_is_filled_first_and_then_each_child_is_a_generation():
    island = island_of(crossover=1.0, mutation=1.0)
    assert island.advance(0.03, np.inf).generations == 0
    status = island.advance(1, np.inf)
    assert len(island.members) == 3
    assert status.generations == status.counts["crossed"] == status.counts["mutated"] == 97
    assert status.best.cost <= min(member.cost for member in island.members)


def test_between_children_the_members_take_turns_at_local_search():
    island = island_of(WithElite, steps=1000, size=4)
    island.advance(0.004, np.inf)
    before = [member.cost for member in island.members]
    island.advance(0.012, np.inf)
    assert [member.cost + 2 for member in island.members] == before


def test_the_shortest_call_still_gives_a_timetable_and_an_optimum_ends_the_search():
    assert island_of().advance(0, 0).best is not None
    status = island_of(steps=10**9).advance(1, np.inf)
    assert (status.optimal, status.best.cost) == (True, 0)
    assert status.steps < 10_000


STARTS = [timetable(*(1 if each == own else 9 + own for each in range(4))) for own in range(4)]


@pytest.mark.parametrize("starts", [(), STARTS])
def test_neither_slices_nor_snapshots_change_the_course(starts):
    def new():
        return island_of(WithElite, 40, starts=starts, size=2, crossover=0.5, mutation=0.5)

    whole, island = new().advance(1, np.inf), new()
    for step in range(41):
        status, snapshot = island.advance(step / 40, np.inf), island.snapshot()
        island = new()
        island.restore(snapshot)
    assert replace(status, busy_seconds=0) == replace(whole, busy_seconds=0)


def test_a_copy_of_another_island_takes_a_course_of_its_own():
    first, copy = island_of(), island_of(index=1)
    halfway = first.advance(0.5, np.inf)
    copy.restore(first.snapshot())
    assert copy.advance(0.5, np.inf).best == halfway.best
    assert copy.advance(1, np.inf).best != first.advance(1, np.inf).best


def test_the_best_start_is_the_first_result_and_then_all_are_crossed():
    island = island_of(WithElite, starts=STARTS[::-1])
    assert island.advance(0, 0).best.timetable == STARTS[0]
    assert island.advance(0.08, np.inf).best.cost <= 4
    assert island.members[0].cost <= 4


def test_starts_are_members_of_a_population_that_is_filled_up_as_usual():
    island = island_of(starts=STARTS[:2])
    island.advance(0.01, np.inf)
    assert [member.timetable for member in island.members[:2]] == STARTS[:2]
    assert len(island.members) == 3


def test_a_migrant_takes_a_place_only_as_the_replacement_rule_allows():
    island = island_of()
    island.advance(0.1, np.inf)
    bad, good = individual(999, 0, 0, 0), individual(1, 0, 0, 0)
    assert island.receive([bad, good], "worse") == [False, True]
    assert island.emigrants(1) == [good] == [island.advance(0, 0).best]
    assert island.receive([bad], "worst") == [True]


def test_a_new_budget_is_passed_on_with_progress_as_a_share_of_it():
    operators = Descent(np.random.SeedSequence(1))
    island = island_of(lambda _: operators)
    island.advance(0.5, np.inf)
    island.budget = Budget(steps=200)
    assert island.advance(0, 0).progress == 0.25
    assert operators.heard[-1] == (Budget(steps=200), 0.25)


def test_an_island_stops_at_the_step_at_which_it_meets_its_target():
    island = island_of()
    island.budget = Budget(steps=10**9, target=100)
    status = island.advance(1, np.inf)
    assert (status.best.cost, status.optimal) == (100, False)


def test_the_leader_ends_with_what_is_best_in_every_islands_result():
    islands = [island_of(WithElite, starts=[start]) for start in [*STARTS, STARTS[1]]]
    bests = [island.advance(0, 0).best for island in islands]
    last = finalists(Config(), [None, replace(individual(0, 0, 0, 0), unplaced=1), *bests])
    assert [each.timetable for each in last] == STARTS
    islands[0].receive(last, "worse")
    assert islands[0].advance(0, 0).best.cost == 4
    assert not finalists(Config(migration=MigrationSettings(topology="none")), bests)
