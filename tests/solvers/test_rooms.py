from dataclasses import replace

import pytest

from islands.checker.score import score
from islands.model.generate import generate
from islands.model.timetable import Timetable
from islands.model.weights import Weights
from islands.solvers import rooms
from islands.solvers.kempe.solver import SOLVER
from islands.solvers.rooms import settle_rooms
from tests.support.office import make, placing
from tests.support.search import best_of, random_problem


def test_a_lecture_is_not_put_in_a_laboratory_while_a_plain_room_is_free():
    problem = make("A", {"Lab": 10, "Hall": 90, "Room": 30}, offers=[[True], [False], [False]])
    assert settle_rooms(problem, placing((0, 0))).rooms.tolist() == [2]


@pytest.mark.parametrize(
    ("features", "needed"),
    [(("lab benches", "projector"), False), (("sinks", "projector"), True)],
    ids=["by name", "by need"],
)
def test_a_special_room_goes_last_however_well_it_fits(features, needed):
    problem = make(
        "AB",
        {"Snug": 32, "Large": 40},
        features=features,
        offers=[[True, False], [False, True]],
        needs=[[False, False], [needed, False]],
        seats=[20, 20],
    )
    assert settle_rooms(problem, placing((0, 0), (1, 0))).rooms[0] == 1


def test_each_event_keeps_one_room_where_that_takes_a_room_more():
    problem = make("ABC", {"R1": 30, "R2": 30, "R3": 30}, week=(1, 1, 1), meetings=[2, 2, 2])
    hopping = placing((0, 0), (1, 0), (1, 1), (2, 0), (0, 1), (2, 1))
    by_event = settle_rooms(problem, hopping).rooms.reshape(3, 2)
    assert sorted(by_event.tolist()) == [[0, 0], [1, 1], [2, 2]]


def test_an_events_meetings_follow_its_pinned_room():
    pins = {"pinned_slot": [0, -1], "pinned_room": [1, -1]}
    problem = make("A", {"Snug": 5, "Large": 90}, meetings=[2], **pins)
    assert settle_rooms(problem, placing((0, 1), (4, 0))).rooms.tolist() == [1, 1]


def test_crowded_slots_are_settled_in_batches_and_keep_earlier_rooms(monkeypatch):
    monkeypatch.setattr(rooms, "_BATCH", 3)
    problem, planted = generate("medium")
    settled = settle_rooms(problem, planted)
    assert score(problem, settled).feasible
    assert settled != planted
    assert settle_rooms(replace(problem, previous=planted), settled) == planted


def test_a_timetable_with_too_few_rooms_is_left_as_it_is():
    crowded = placing((0, 0), (0, 0))
    assert settle_rooms(make("AB", {"R": 9}), crowded) == crowded


@pytest.mark.parametrize(("single_class", "days"), [(0, 3), (1, 2), (2, 1)])
def test_meetings_spread_over_the_days_only_as_far_as_is_free(single_class, days):
    weights = Weights(same_day=min(1, single_class), single_class=single_class)
    problem = make("A", students={"S": ["A"]}, week=(6, 6, 6), meetings=[3], weights=weights)
    bunched = placing((0, 0), (2, 0), (4, 0))
    spread = SOLVER.finish(problem, bunched)
    assert len(set(problem.week.day[spread.slots])) == days
    assert score(problem, spread).soft == score(problem, bunched).soft


@pytest.mark.parametrize("seed", range(30))
def test_finishing_changes_no_score(seed):
    problem = random_problem(seed)
    found: Timetable = best_of(problem, 1).timetable
    before, after = score(problem, found), score(problem, SOLVER.finish(problem, found))
    assert (after.hard, after.unplaced, after.soft) == (0, before.unplaced, before.soft)
