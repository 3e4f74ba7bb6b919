from dataclasses import replace

import pytest

from islands.checker import blocked as explaining
from islands.checker.blocked import explain_unplaced
from islands.checker.score import score
from islands.model.arrays import NO_ROOM
from islands.model.timetable import Timetable
from tests.checker.offices import UNPLACED, extended, rule
from tests.support.office import make, placing
from tests.support.universities import planted_university

SEEDS = 40


def moved(timetable, meeting, slot, room):
    copy = Timetable(timetable.slots.copy(), timetable.rooms.copy(), timetable.sections)
    copy.slots[meeting], copy.rooms[meeting] = slot, room
    return copy


@pytest.mark.slow
def test_a_meeting_taken_out_of_a_feasible_timetable_is_told_a_place_that_works():
    tried = 0
    for seed in range(SEEDS):
        problem, timetable = planted_university(seed)
        meeting = seed % problem.meeting_count
        partial = moved(timetable, meeting, *UNPLACED)
        if score(problem, partial).hard:  # its absence leaves a gap, or too short a day
            continue
        (blocked,) = explain_unplaced(problem, partial)
        when, _, room = blocked.message.split("It fits on ")[1].rstrip(".").partition(" in room ")
        slot = [*map(problem.week.label, range(problem.week.slots))].index(when)
        room = problem.rooms.index(room) if room else NO_ROOM
        assert score(problem, moved(partial, meeting, slot, room)).feasible, (seed, blocked)
        tried += 1
    assert tried > SEEDS / 2


def test_lengths_starts_and_travel_are_accounted_for():
    problem = make("AB", teachers={"T1": "AB"}, week=(6,))
    places = {"buildings": ("North", "South"), "building": [0, 1], "travel": [[0, 2], [2, 0]]}
    problem = extended(
        problem,
        duration=[1, 2],
        starts=[[1] * 6, [1, 1, 1, 0, 0, 1]],
        listed_rooms=[[1, 0], [0, 1]],
        **places,
    )
    (blocked,) = explain_unplaced(problem, placing((0, 0), UNPLACED))
    assert blocked.message.startswith(
        "B: unplaced. Of 6 slots, 1 is too near a break or the day's end for 2 periods; 2 are not "
        "among its starts; 1 is busy for teacher T1; 2 are ruled out by the travel time between "
        "North and South."
    )


def test_classes_of_other_weeks_are_not_in_the_way():
    problem = extended(make("AB", {"R": 9}, {"S1": "AB"}, week=(1,)), weeks=[[1, 0], [0, 1]])
    (blocked,) = explain_unplaced(problem, placing((0, 0), UNPLACED))
    assert blocked.message.endswith("It fits on Mon period 1 in room R.")
    problem = replace(problem, extras=replace(problem.extras, weeks=problem.extras.weeks | True))
    assert "but for A" in explain_unplaced(problem, placing((0, 0), UNPLACED))[0].message


def test_no_place_is_promised_when_the_rules_were_not_tried(monkeypatch):
    monkeypatch.setattr(explaining, "MOST_WORK", 0)
    problem = extended(make("A", teachers={"T1": "A"}), rule("max_per_day", "teacher", 0))
    (blocked,) = explain_unplaced(problem, placing(UNPLACED))
    assert blocked.message.endswith("Its hard rules were not tried.")
