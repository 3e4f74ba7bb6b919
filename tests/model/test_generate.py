"""Generated problems, and the timetables planted in them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from islands.checker.score import score
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.model.generate import generate

# Events, rooms, features, students, most events a student, most students an event.
PAPER_CLASSES = {
    "small": (100, 5, 5, 80, 20, 20),
    "medium": (400, 10, 5, 200, 20, 50),
    "large": (400, 10, 10, 400, 20, 100),
}
classes, seeds = st.sampled_from(list(PAPER_CLASSES)), st.integers(0, 2**64)


def sizes(problem):
    return len(problem.events), len(problem.rooms), len(problem.features), len(problem.students)


def assert_costs_nothing(problem, planted):
    scored = score(problem, planted)
    assert (scored.feasible, scored.soft) == (True, 0)


@given(classes, seeds)
def test_a_class_has_the_papers_sizes_and_a_timetable_of_cost_zero(size_class, seed):
    problem, planted = generate(size_class, seed=seed)
    *counts, busiest, largest = PAPER_CLASSES[size_class]
    assert sizes(problem) == tuple(counts)
    assert problem.enrolment.sum(axis=1).max() <= busiest
    assert problem.people.max() <= largest
    assert_costs_nothing(problem, planted)


@given(classes, st.floats(0.001, 4), seeds)
def test_the_planted_timetable_costs_nothing_at_any_scale(size_class, scale, seed):
    assert_costs_nothing(*generate(size_class, scale, seed))


@given(classes, st.integers(1, 120), st.integers(3, 70), st.integers(1, 300))
def test_it_costs_nothing_with_any_counts(size_class, events, rooms, students):
    problem, planted = generate(size_class, events=events, rooms=rooms, students=students)
    assert sizes(problem) == (events, rooms, PAPER_CLASSES[size_class][2], students)
    assert_costs_nothing(problem, planted)


def test_scale_multiplies_events_rooms_and_students_but_not_a_students_week():
    single, tenfold = generate("medium")[0], generate("medium", 10)[0]
    assert sizes(tenfold) == (4000, 100, 5, 2000)
    assert tenfold.enrolment.nnz == pytest.approx(10 * single.enrolment.nnz, rel=0.02)


def test_the_seed_decides_the_problem():
    first, again, other = (generate("small", seed=seed)[0].fingerprint for seed in (1, 1, 2))
    assert first == again != other


def test_event_numbers_do_not_give_the_planted_slots_away():
    slots = generate("medium", 5)[1].slots
    assert abs(np.corrcoef(np.arange(len(slots)), slots)[0, 1]) < 0.1
    for gap in 1, 40:
        assert np.mean(slots[gap:] == slots[:-gap]) < 0.05


@pytest.mark.parametrize(
    ("size_class", "files"), [("small", "easy*"), ("medium", "medium*"), ("large", "hard*")]
)
def test_enrolments_and_conflicts_are_within_a_tenth_of_the_public_range(shared, size_class, files):
    def measures(problem):
        return np.array([problem.enrolment.nnz, (problem.enrolment.T @ problem.enrolment).nnz])

    public = [measures(read_problem(path)) for path in (shared / "instances/socha").glob(files)]
    generated = measures(generate(size_class)[0])
    assert (generated > 0.9 * np.min(public, axis=0)).all()
    assert (generated < 1.1 * np.max(public, axis=0)).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"size_class": "medum"}, 'Did you mean "medium"'),
        ({"scale": 0}, "scale must be above 0"),
        ({"scale": float("nan")}, "scale must be above 0"),
        ({"scale": float("inf")}, "scale must be above 0"),
        ({"scale": 1000}, "400,000 events is more than the limit"),
        ({"seed": -1}, "seed must be 0 or more"),
        ({"students": 0}, "students must be 1 or more"),
        ({"events": 10**400}, "events is more than the limit"),
        ({"rooms": 9}, "400 events need at least 10 rooms"),
    ],
)
def test_what_cannot_be_generated_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(**{"size_class": "medium"} | arguments)
