from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from islands.checker.diagnose import diagnose
from islands.checker.proofs import shortage
from islands.checker.score import score
from islands.formats.problem import read_problem
from islands.model.generate import generate
from tests.support.office import make, planted


def only(problem):
    (finding,) = diagnose(problem)
    return finding


def unavailable(*free, slots=6):
    """A row for each list of the only slots left free."""
    return [[slot not in own for slot in range(slots)] for own in free]


@pytest.mark.slow
def test_a_problem_with_a_timetable_is_never_called_impossible():
    for seed in range(200):
        problem, timetable = planted(seed)
        assert score(problem, timetable).feasible
        assert diagnose(problem) == [], seed


@pytest.mark.parametrize("edges", [3, shortage.EDGES_PER_ROUND])
@pytest.mark.slow
def test_rooms_are_called_too_few_exactly_when_no_matching_exists(edges, monkeypatch):
    monkeypatch.setattr(shortage, "EDGES_PER_ROUND", edges)
    outcomes = set()
    for seed in range(120):
        random = np.random.default_rng(seed)
        problem = make(
            map(str, range(random.integers(6, 15))), {"S": 10, "M": 20, "L": 30}, week=(3, 2)
        )
        events = len(problem.events)
        problem = replace(
            problem,
            seats=random.integers(1, 26, events, np.int32),
            event_unavailable=random.random((events, 5)) < 0.4,
            room_unavailable=random.random((3, 5)) < 0.15,
        )
        fits = problem.suitable[:, :, None] & problem.available[:, None] & ~problem.room_unavailable
        matched = maximum_bipartite_matching(csr_array(fits.reshape(events, -1)), "column")
        possible = bool(np.all(matched >= 0))
        assert (not diagnose(problem)) == possible, seed
        outcomes.add(possible)
    assert outcomes == {True, False}


def test_an_event_with_no_room_is_told_the_nearest_one():
    lab = {"features": ("fume hood",), "needs": [[1]], "offers": [[1], [0]], "seats": [48]}
    assert only(make(["Lab"], {"C2": 40, "Hall": 99}, **lab)).message == (
        'Lab needs a room with "fume hood" and 48 seats. The largest such room, C2, has 40.'
    )
    lab["offers"] = [[0], [0]]
    assert 'no room has "fume hood"' in only(make(["Lab"], **lab)).message
    assert "there are none" in only(make("A", {})).message


def test_an_event_that_never_meets_needs_nothing():
    assert diagnose(make("A", seats=[1000], meetings=[0], order=[0, 0])) == []


def test_an_event_whose_people_are_never_free_together_names_them():
    away = {"teacher_unavailable": unavailable([0]), "student_unavailable": unavailable([1])}
    finding = only(make("A", students={"S1": "A"}, teachers={"T1": "A"}, **away))
    assert (finding.kind, finding.teachers, finding.students) == ("no_slot", ("T1",), ("S1",))
    assert "teacher T1 and student S1" in finding.message


@pytest.mark.parametrize("who", ["students", "teachers"])
def test_a_person_with_more_meetings_than_slots_is_named(who):
    finding = only(make("AB", meetings=[4, 3], **{who: {"P1": "AB", "P2": "A"}}))
    assert getattr(finding, who) == ("P1",)
    assert "P1 has 7 meetings, but the week has only 6 slots" in finding.message


def test_meetings_crowded_into_part_of_a_persons_week_are_found():
    mornings = unavailable([0, 3], [0, 3], [0, 3], range(6))
    finding = only(make("ABCD", teachers={"T1": "ABCD"}, event_unavailable=mornings))
    assert (finding.events, finding.teachers) == (("A", "B", "C"), ("T1",))
    assert "only 2 slots between them: Mon period 1 and Tue period 1" in finding.message


def test_a_class_of_rooms_with_too_few_slots_is_named():
    finding = only(make("ABC", {"Big": 50, "Small": 10}, meetings=[4, 3, 2], seats=[40, 31, 5]))
    assert (finding.events, finding.rooms) == (("A", "B"), ("Big",))
    assert finding.message.startswith("7 meetings need 31 seats or more.")
    assert "6 room-slots" in finding.message


def test_an_order_cycle_is_spelled_out():
    finding = only(make("ABCD", order=[(0, 1), (1, 2), (2, 0), (2, 3)]))
    assert "A before B before C before A" in finding.message
    assert "A before A" in only(make("A", order=[0, 0])).message


def test_an_order_longer_than_the_week_is_found():
    finding = only(make("ABC", meetings=[3, 3, 1], order=[(0, 1), (1, 2)]))
    assert (finding.kind, finding.events) == ("order_chain", ("A", "B", "C"))
    assert only(make("AB", order=[0, 1], pinned_slot=[4, 2])).kind == "order_chain"


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"pinned_room": [1, 1]}, "share room R2"),
        ({"teachers": {"T1": "AB"}}, "share teacher T1"),
        ({"students": {"S1": "AB"}}, "share student S1"),
        ({"rooms": {"R1": 9}}, "1 room-slot"),
        ({"event_unavailable": unavailable([0], [2])}, "unavailable to the event"),
        (
            {"rooms": {"R1": 1, "R2": 9}, "seats": [5, 0], "pinned_room": [0, -1]},
            "1 of the 5 seats",
        ),
    ],
)
def test_pins_that_cannot_be_kept_are_reported_once(rules, words):
    assert words in only(make("AB", pinned_slot=[2, 2], **rules)).message


@pytest.mark.slow
def test_a_shortage_is_found_among_thousands_of_events():
    problem, _ = generate("medium", scale=10)
    assert diagnose(problem) == []
    capacity, seats, needs = problem.capacity.copy(), problem.seats.copy(), problem.needs.copy()
    capacity[7], seats[:46], needs[:46] = 5000, 5000, False
    finding = only(replace(problem, capacity=capacity, seats=seats, needs=needs))
    assert (len(finding.events), finding.rooms) == (46, ("7",))


def test_udine01_is_explained_by_its_large_rooms(shared):
    message = only(read_problem(shared / "tables/udine01")).message
    assert message.startswith("64 meetings need 31 seats or more.")
    assert "rooms rB and rC, which have 60 room-slots" in message


@pytest.mark.parametrize("name", ["udine02", "udine05", "udine07", "udine11", "purdue"])
def test_real_faculties_that_can_be_timetabled_pass(shared, name):
    assert diagnose(read_problem(shared / "tables" / name)) == []
