import numpy as np
import pytest

from islands.checker.score import score
from islands.errors import InputError
from islands.model.term_generator.generate import generate_term

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def term():
    return generate_term(0.5)


def test_the_planted_timetable_is_feasible(term):
    assert score(*term).feasible


@pytest.mark.parametrize(
    ("classes", "rooms", "students"), [(1, 1, 1), (2, 9, 0), (20, 1, 700), (200, 10, 30)]
)
def test_any_counts_are_met_exactly_and_feasibly(classes, rooms, students):
    problem, planted = generate_term(seed=classes, events=classes, rooms=rooms, students=students)
    assert (len(problem.events), len(problem.rooms)) == (classes, rooms)
    assert len(problem.students) == students
    assert score(problem, planted).feasible


def test_a_term_uses_what_real_ones_do(term):
    offerings = term[0].offerings
    assert len(offerings.courses) < len(offerings.configs) < len(offerings.subparts)
    assert (offerings.parent >= 0).any()
    assert 0 < offerings.roomless.mean() < 0.15
    assert offerings.travel.any()
    assert len(offerings.closed_room)
    assert len(set(offerings.times.weeks[offerings.time_options.choice])) == 5
    assert 10 < np.diff(offerings.time_options.first).mean() < 30
    hard = {rule.type for rule in offerings.distributions if rule.penalty is None}
    soft = {rule.type for rule in offerings.distributions if rule.penalty is not None}
    assert min(len(hard), len(soft)) >= 8


def test_students_of_one_programme_share_courses(term):
    requests = term[0].offerings.requests.toarray()
    near, far = ((requests * np.roll(requests, n, axis=0)).sum(axis=1).mean() for n in (1, 1000))
    assert far < 0.5 < 2 < near


def test_the_seed_decides_the_term():
    first, again, other = (generate_term(0.05, seed)[0].fingerprint for seed in (4, 4, 5))
    assert first == again != other


def test_too_few_rooms_are_refused():
    with pytest.raises(InputError, match="900 classes need at least 45 rooms"):
        generate_term(rooms=44)
