"""The paper's operators and presets, alone and on an island."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.config.settings import PaperSettings
from islands.errors import InputError
from islands.evolve.individual import Individual
from islands.model.generate import generate
from islands.model.timetable import Timetable
from islands.run.runner import make_job
from islands.solvers.paper.operators import PaperOperators
from islands.solvers.registry import new_island
from tests.support.office import make
from tests.support.paper import small_problem


def operators_for(problem, **settings):
    return PaperOperators(problem, PaperSettings(**settings), np.random.SeedSequence(1))


def individual(slots):
    slots = np.array(slots, np.int32)
    return Individual(Timetable(slots, np.zeros_like(slots)), 0, 0, 0, 0)


def finished(problem, preset, steps):
    island = new_island(problem, load_config(preset), Budget(steps=steps), seed=1, index=0)
    return island.advance(1, np.inf)


def test_a_new_individual_has_uniformly_random_slots_and_may_break_hard_rules():
    operators = operators_for(small_problem(45, [range(45)]))
    created = [operators.create() for _ in range(200)]
    counts = np.bincount(np.concatenate([each.timetable.slots for each in created]))
    assert len(counts) == 45
    assert 140 < counts.min() <= counts.max() < 260  # 200 expected, with a deviation of 14
    assert all(each.hard > 0 and each.unplaced == 0 for each in created)


def test_crossover_takes_each_slot_from_either_parent_independently_and_matches_rooms():
    operators = operators_for(small_problem(3))
    children = [operators.cross(individual([1] * 3), individual([2] * 3)) for _ in range(800)]
    counts = Counter(tuple(child.timetable.slots.tolist()) for child in children)
    assert set(counts) == {(a, b, c) for a in (1, 2) for b in (1, 2) for c in (1, 2)}
    assert 65 < min(counts.values()) <= max(counts.values()) < 135
    assert all(child.hard == 0 for child in children)  # the parents had everyone in room 0


def test_mutation_makes_one_move_from_n1_n2_or_n3_with_equal_chances():
    operators, parent = operators_for(small_problem(3, days=[4])), individual([0, 1, 2])
    counts = Counter(tuple(operators.mutate(parent).timetable.slots.tolist()) for _ in range(900))
    n1 = {(1, 1, 2), (2, 1, 2), (3, 1, 2), (0, 0, 2), (0, 2, 2), (0, 3, 2)}
    n1 |= {(0, 1, 0), (0, 1, 1), (0, 1, 3)}
    n2, n3 = {(1, 0, 2), (2, 1, 0), (0, 2, 1)}, {(1, 2, 0), (2, 0, 1)}
    assert set(counts) == n1 | n2 | n3
    for moves in n1, n2, n3:
        assert 245 < sum(counts[move] for move in moves) < 355
    assert parent.timetable.slots.tolist() == [0, 1, 2]


def test_mutation_moves_one_event_when_all_share_a_slot():
    operators = operators_for(small_problem(3))
    for _ in range(20):
        assert np.count_nonzero(operators.mutate(individual([0, 0, 0])).timetable.slots) == 1


@pytest.mark.parametrize(
    ("size_class", "s_max"), [("small", 200), ("medium", 1000), ("large", 2000)]
)
def test_s_max_is_the_papers_figure_for_the_class(size_class, s_max):
    operators = operators_for(generate(size_class)[0], step="trial", ls2=False)
    operators.improve(operators.create())
    assert operators.statistics.steps == s_max


def test_s_max_counts_moves_made_by_default():
    operators = operators_for(generate("small")[0], s_max=7, ls2=False)
    operators.improve(operators.create())
    assert sum(operators.statistics.counts[f"{move}_accepted"] for move in ("n1", "n2", "n3")) == 7


def test_ls2_samples_a_fifth_of_the_slots():
    """LS1 can do nothing for the one event, and LS2 tries only if it samples its slot."""
    operators = operators_for(small_problem(1, [[0]]))
    for _ in range(2000):
        operators.improve(individual([3]))
    assert 340 < operators.statistics.counts["ls2_tried"] < 460
    assert operators.statistics.steps == 44 * (2000 + operators.statistics.counts["ls2_tried"])


@pytest.mark.parametrize(
    ("problem", "named"),
    [
        (small_problem(2, pinned_slot=[3, -1]), "pins"),
        (replace(small_problem(2), previous=Timetable.empty(2)), "--from"),
        (small_problem(2, rooms=[9] * 65), "65 rooms"),
        (small_problem(2001, rooms=[9]), "2,001 meetings"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(problem, named):
    with pytest.raises(InputError, match=f"{named}.*default configuration"):
        operators_for(problem)


@pytest.mark.parametrize("slots", [[0, -1], [0, 45], [0]])
def test_a_timetable_that_would_overrun_the_kernels_is_refused(slots):
    with pytest.raises(InputError, match="a slot of this week"):
        operators_for(small_problem(2)).improve(individual(slots))


def test_the_presets_hold_the_papers_figures_and_differ_only_in_ls2():
    memetic = load_config("paper")
    population = memetic.population
    assert (population.size, population.tournament) == (50, 2)
    assert (population.crossover, population.mutation) == (0.8, 0.5)
    assert (memetic.paper.ls2, memetic.paper.ls2_sample) == (True, 0.2)
    assert load_config("paper-ea") == load_config("paper", ["paper.ls2=false", "name=paper-ea"])


def test_a_child_replaces_the_worst_member_even_if_it_is_worse():
    """With a population of one and LS1 all but off, mutation is a random walk."""
    config = load_config("paper-ea", ["population.size=1", "paper.s_max=1", "paper.step=trial"])
    island, course = new_island(generate("small")[0], config, Budget(steps=100), 1, 0), []
    for step in range(1, 101):
        island.advance(step / 100, np.inf)
        course.append(island.emigrants(1)[0].fitness)
    assert any(later > earlier for earlier, later in pairwise(course))


@pytest.mark.parametrize("preset", ["paper", "paper-ea"])
def test_an_island_evolves_a_better_timetable_than_it_starts_with(preset):
    problem, _ = generate("small")
    started = finished(problem, preset, 1)
    status = finished(problem, preset, 4_000_000)
    scored = score(problem, status.best.timetable)
    assert scored.feasible
    assert scored.soft == status.best.cost < started.best.cost
    assert status.generations > 0
    assert (status.counts["ls2_tried"] > 0) == (preset == "paper")


def test_a_restored_island_takes_the_same_course():
    problem, _ = generate("medium", 0.25)
    arguments = problem, load_config("paper", ["population.size=4"]), Budget(steps=1_000_000), 1, 0
    unbroken, restored = new_island(*arguments), new_island(*arguments)
    halfway = unbroken.advance(0.5, np.inf)
    restored.restore(unbroken.snapshot())
    first, second = unbroken.advance(1, np.inf), restored.advance(1, np.inf)
    assert first.generations > halfway.generations
    assert (first.counts, first.best) == (second.counts, second.best)
    assert unbroken.emigrants(4) == restored.emigrants(4)


def test_a_refusal_comes_when_the_job_is_made_and_so_before_any_compiling():
    pinned = make("A", pinned_slot=[0])
    with pytest.raises(InputError, match="cannot honour pins"):
        make_job(pinned, load_config("paper"), Budget(steps=1), islands=1, seed=1)
