"""The general solver on an island: what it finds, and how it repeats, resumes and re-plans."""

from dataclasses import replace

import numpy as np
import pytest

import islands
from islands.checker.changes import changes
from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.model.arrays import NOWHERE, relation
from islands.model.extras import Extras
from islands.model.generate import generate
from islands.model.problem import Problem
from islands.model.term_generator.generate import generate_term
from islands.solvers.general.local_search import LocalSearch
from islands.solvers.registry import choose_solver, new_island
from tests.support.universities import planted_university

CONFIG = load_config()


@pytest.fixture(scope="module")
def term():
    return generate_term(0.15, seed=1)


def island_for(problem, steps=300_000, seed=1):
    return new_island(problem, CONFIG, Budget(steps=steps), seed, 0)


def best_of(problem, steps=300_000, seed=1):
    return island_for(problem, steps, seed).advance(1, np.inf).best


def test_a_problem_goes_to_the_fastest_solver_that_can_take_it(term):
    plain = generate("small")[0]
    assert choose_solver(plain, CONFIG).name == "kempe"
    assert choose_solver(term[0], CONFIG).name == "general"
    assert (
        choose_solver(plain, load_config("default", ["search.operators=general"])).name == "general"
    )
    with pytest.raises(islands.InputError, match="cannot honour"):
        choose_solver(term[0], load_config("paper"))


def test_it_costs_a_plain_problem_as_the_checker_does():
    problem = generate("small")[0]
    config = load_config("default", ["search.operators=general"])
    best = new_island(problem, config, Budget(steps=100_000), 1, 0).advance(1, np.inf).best
    assert (best.feasible, best.cost) == (True, score(problem, best.timetable).soft)


@pytest.mark.parametrize("seed", range(25))
def test_it_does_at_least_as_well_as_a_planted_timetable(seed):
    problem, planted = planted_university(seed)
    found = score(problem, best_of(problem).timetable)
    assert found.feasible
    assert found.soft <= score(problem, planted).soft


def test_it_beats_a_generated_terms_own_timetable_by_crossing_and_annealing(term):
    problem, planted = term
    status = island_for(problem, 2_000_000).advance(1, np.inf)
    found = score(problem, status.best.timetable)
    assert (found.feasible, found.soft) == (True, status.best.cost)
    assert found.soft < score(problem, planted).soft / 2
    assert status.counts["crossovers_improved"] > 0


def test_a_restored_island_takes_the_same_course(term):
    unbroken, restored = island_for(term[0]), island_for(term[0])
    for share in 0.1, 0.45:  # within a quench, and outside one
        unbroken.advance(share, np.inf)
        restored.restore(unbroken.snapshot())
        ends = [island.advance(share + 0.2, np.inf) for island in (unbroken, restored)]
        assert ends[0].steps == ends[1].steps
        assert unbroken.emigrants(1)[0].timetable == restored.emigrants(1)[0].timetable


def test_more_budget_begins_another_cooling_and_loses_nothing(term):
    short, longer = island_for(term[0], 200_000), island_for(term[0], 2_000_000)
    before = short.advance(1, np.inf)
    longer.restore(short.snapshot())
    assert longer.advance(0.9, np.inf).counts["coolings"] == 2  # children come later
    after = longer.advance(1, np.inf)
    assert after.best.cost < before.best.cost


@pytest.mark.parametrize("given_as", ["start", "partial start", "previous"])
def test_a_given_timetable_is_built_on_and_not_melted(term, given_as):
    problem, good = term[0], best_of(term[0], 600_000)
    start = good.timetable
    if given_as == "partial start":
        start = replace(
            start, slots=np.where(np.arange(len(start.slots)) < 3, NOWHERE, start.slots)
        )
    if given_as == "previous":
        free = problem.weights.model_copy(update={"moved": 0})
        problem = replace(problem, previous=start, weights=free)
    starts = [] if given_as == "previous" else [start]

    def course(island):
        return [island.advance(n / 20, np.inf) and island.members[0].cost for n in range(1, 21)]

    built_on = new_island(problem, CONFIG, Budget(steps=600_000), 2, 0, starts=starts)
    highest, melted = max(course(built_on)), max(course(island_for(term[0], 600_000)))
    assert highest - good.cost < (melted - good.cost) / 5
    assert built_on.advance(1, np.inf).best.fitness < good.fitness


def test_a_child_takes_what_is_better_from_each_parent(term):
    problem, search = term[0], LocalSearch(term[0], np.random.SeedSequence(1))
    ancestor = best_of(problem)

    def relative():
        search.load(ancestor.timetable)
        search.anneal(5000, search.scales.hot / 4, 1e6)
        return search.individual()

    for _ in range(3):
        parent, donor = relative(), relative()
        search.load(parent.timetable)
        search.recombine(donor.timetable)
        child = score(problem, search.individual().timetable)
        assert child.feasible
        assert child.soft < min(parent.cost, donor.cost)


def test_a_discount_lowers_only_the_cost_of_students_conflicts_and_only_while_it_lasts(term):
    problem, search = term[0], LocalSearch(term[0], np.random.SeedSequence(1))
    search.load(term[1])
    with search.discounted(0.25) as factor:
        search.anneal(20_000, search.scales.hot, 1e6)
        meanwhile = search.individual()
    checked = score(problem, meanwhile.timetable)
    saved = (1 - factor) * checked.soft_by_rule["student"]
    assert 0 < checked.soft - meanwhile.cost == pytest.approx(saved)
    assert search.individual().cost == checked.soft


def test_a_child_takes_the_donors_sections(term):
    problem, search = term[0], LocalSearch(term[0], np.random.SeedSequence(1))
    donor = best_of(problem)
    search.load(replace(donor.timetable, sections=np.zeros((0, 2), np.int32)))
    assert search.individual().cost > 1.2 * donor.cost  # sectioned afresh, and anyhow
    search.recombine(donor.timetable)
    child = score(problem, search.individual().timetable)
    assert child.feasible
    assert child.soft <= donor.cost


def test_a_migrant_in_mid_cooling_is_crossed_with_the_member_and_not_copied(term):
    home, away = (island_for(term[0], 3_000_000, seed) for seed in (1, 2))
    home.advance(0.55, np.inf)
    away.restore(home.snapshot() | {"operators_stream": away.snapshot()["operators_stream"]})
    parents = [island.advance(0.6, np.inf) and island.members[0] for island in (home, away)]
    assert home.receive(away.emigrants(1), "worse") == [True]
    (child,) = home.members
    assert child.cost < min(parent.cost for parent in parents)
    assert child.temperature == parents[0].temperature


def test_however_many_migrants_arrive_crossover_leaves_most_steps_to_annealing(term):
    home, away = (island_for(term[0], 3_000_000, seed) for seed in (1, 2))
    for share in np.arange(0.25, 0.4, 0.002):
        status = home.advance(share, np.inf)
        away.advance(share, np.inf)
        for _ in range(10):
            home.receive(away.emigrants(1), "worse")
    assert 0.1 < status.counts["crossover_steps"] / status.steps < 0.2


def test_replanning_moves_nothing_if_nothing_has_changed(term):
    problem, planted = term
    status = island_for(replace(problem, previous=planted)).advance(1, np.inf)
    assert status.optimal
    assert status.best.timetable == planted


@pytest.mark.parametrize("seed", range(3))
def test_replanning_places_new_classes_and_leaves_the_rest_and_their_students(term, seed):
    problem, planted = term
    slots, rooms = planted.slots.copy(), planted.rooms.copy()
    slots[:5] = rooms[:5] = NOWHERE
    problem = replace(problem, previous=replace(planted, slots=slots, rooms=rooms))
    best = best_of(problem, seed=seed)
    assert best.feasible
    assert [change.kind for change in changes(problem, best.timetable)] == ["new"] * 5
    assert np.array_equal(best.timetable.sections, planted.sections)


def lectures_with_labs(*lab_takers):
    """Labs 2 and 3 go with lecture 0, and labs 4 and 5 with lecture 1. All are full."""
    plain = Problem.build(enrolment=relation([], [], (12, 6)), capacity=[9, 9], meetings=[2] * 6)
    students, courses = [*range(12), *lab_takers], [0] * 12 + [1] * len(lab_takers)
    extras = Extras.build(
        plain,
        courses=("LEC", "LAB"),
        section_of=[0, 0, 1, 1, 1, 1],
        section_size=[6, 6, 3, 3, 3, 3],
        requests=relation(students, courses, (12, 2)),
        goes_with=[NOWHERE, NOWHERE, 0, 0, 1, 1],
    )
    return replace(plain, extras=extras)


def test_each_student_gets_a_lab_that_goes_with_their_lecture():
    problem = lectures_with_labs(*range(12))
    best = best_of(problem, 50_000)
    found = score(problem, best.timetable)
    assert (found.feasible, found.soft) == (True, best.cost)
    lecture, lab = best.timetable.sections[:, 1].reshape(-1, 2).T
    assert np.array_equal(lab // 2 - 1, lecture)


def test_labs_that_only_some_of_a_lectures_students_take_are_refused_by_name():
    with pytest.raises(islands.InputError, match="2 going with 0, since not the same students"):
        choose_solver(lectures_with_labs(0, 1), CONFIG)


def test_more_times_on_offer_than_the_limit_are_refused(monkeypatch):
    monkeypatch.setattr("islands.solvers.general.lowering.times.MOST_OPTIONS", 500)
    with pytest.raises(islands.InputError, match="more than 500 times on offer"):
        island_for(lectures_with_labs(*range(12)))  # 12 meetings and 45 slots


def test_a_problem_with_no_meetings_is_solved():
    plain = Problem.build(enrolment=relation([], [], (0, 1)), capacity=[1], meetings=[0])
    assert best_of(replace(plain, extras=Extras.build(plain))).feasible
