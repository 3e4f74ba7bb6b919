from dataclasses import replace

import numpy as np
import pytest

from islands.checker.score import score
from islands.model.extras import Extras, Unavailability
from islands.model.generate import generate
from islands.model.rules import Rule
from islands.model.timetable import Lock, Timetable
from islands.model.weights import Weights
from islands.solvers.kempe.solver import SOLVER
from islands.solvers.rooms import assignment, settle_rooms
from tests.support.office import make, placing
from tests.support.schools import planted_school, scrambled_school
from tests.support.search import best_of, random_problem
from tests.support.terms import random_term, random_timetable
from tests.support.universities import planted_university, scrambled_university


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
    monkeypatch.setattr(assignment, "_BATCH", 3)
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


LAB, PLAIN = 0, 1


def with_a_lab(events="A", extras=None, **given):
    """The plain room has more features than the laboratory, and is in another building."""
    problem = make(
        events,
        {"Wet lab": 30, "R1": 30},
        {"S": list(events)},
        features=("lab benches", "projector", "whiteboard"),
        offers=[[True, False, False], [False, True, True]],
        **given,
    )
    buildings = {"buildings": ("Science", "Main"), "building": [0, 1]}
    return replace(problem, extras=Extras.build(problem, **buildings | (extras or {})))


def rule(name, kind="event", **given):
    return {"rules": (Rule(type=name, kind=kind, **given),)}


def closed(**given):
    row = Unavailability(kind="room", members=(PLAIN,), slots=(1,), weeks=(1,), **given)
    return {"unavailable": (row,), "duration": [2]}


@pytest.mark.parametrize(
    ("extras", "room"),
    [
        (rule("max_per_day", "student", value=1), PLAIN),
        (rule("max_building_changes", "student"), PLAIN),
        (rule("prefer_rooms", rooms=(LAB, PLAIN), weight=1), PLAIN),
        (rule("prefer_rooms", rooms=(LAB,), weight=1), LAB),
        ({"listed_rooms": [[True, False]]}, LAB),
        ({"reserved_for": [[False] * 3, [False, True, False]]}, LAB),
        (closed(), LAB),
        (closed(weight=1), LAB),
        (closed() | {"weeks": [[True, False]]}, PLAIN),
    ],
)
def test_a_lecture_leaves_the_laboratory_unless_a_rule_keeps_it_there(extras, room):
    assert settle_rooms(with_a_lab(extras=extras), placing((0, LAB))).rooms.tolist() == [room]


def test_a_locked_room_stays_and_so_does_the_lock():
    locked = placing((0, LAB)).with_locks(Lock.ROOM)
    assert settle_rooms(with_a_lab(), locked) == locked
    in_time = settle_rooms(with_a_lab(), locked.with_locks(Lock.TIME))
    assert in_time == placing((0, PLAIN)).with_locks(Lock.TIME)


@pytest.mark.parametrize("name", ["same_room", "same_room_any_week", "max_rooms"])
def test_meetings_that_must_share_a_room_leave_the_laboratory_together_or_not_at_all(name):
    problem = with_a_lab("AB", rule(name, value=int(name == "max_rooms")), meetings=[2, 1])
    assert set(settle_rooms(problem, placing((0, LAB), (3, LAB), (1, LAB))).rooms) == {PLAIN}
    held = placing((0, LAB), (3, LAB), (3, PLAIN)).with_locks([0, 0, Lock.ROOM])
    assert settle_rooms(problem, held) == held


@pytest.mark.parametrize(("start", "room"), [(1, LAB), (2, PLAIN)])
def test_a_lecture_changes_building_only_if_there_is_time_to_get_there(start, room):
    problem = with_a_lab("AB", {"travel": [[0, 1], [1, 0]]}, needs=[[1, 0, 0], [0, 0, 0]])
    assert settle_rooms(problem, placing((0, LAB), (start, LAB))).rooms.tolist() == [LAB, room]


def test_meetings_of_alternate_weeks_share_the_plain_room():
    problem = with_a_lab("AB", {"weeks": [[True, False], [False, True]]})
    assert set(settle_rooms(problem, placing((0, LAB), (0, PLAIN))).rooms) == {PLAIN}


@pytest.mark.parametrize(
    ("planted", "scrambled"),
    [(planted_university, scrambled_university), (planted_school, scrambled_school)],
)
def test_finishing_never_raises_the_score_under_any_rule(planted, scrambled):
    changed = 0
    for seed in range(50):
        problem, given = (planted if seed % 4 else scrambled)(seed)
        settled = settle_rooms(problem, given)
        before, after = score(problem, given), score(problem, settled)
        assert after.hard <= before.hard and after.soft <= before.soft, seed
        changed += not np.array_equal(np.sort(settled.rooms), np.sort(given.rooms))
    assert changed > 12


def test_a_term_that_prices_each_room_keeps_them_all():
    problem = random_term(1)
    timetable = random_timetable(problem, 1)
    assert settle_rooms(problem, timetable) == timetable
