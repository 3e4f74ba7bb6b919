import re
from dataclasses import replace

import numpy as np
import pytest

from islands.checker.blocked import explain_unplaced
from islands.checker.score import score
from islands.model.timetable import Timetable
from tests.support.office import make, placing, planted

UNPLACED = (-1, -1)


def message(problem, *pairs):
    (blocked,) = explain_unplaced(problem, placing(*pairs))
    return blocked.message


def test_every_slot_is_accounted_for():
    problem = make(
        "XABCD",
        {"Big": 50, "Small": 5},
        {"S1": "XB"},
        {"T1": "XA"},
        week=(5,),
        seats=[40, 1, 1, 40, 1],
        order=[4, 0],
        teacher_unavailable=[[0, 0, 0, 0, 1]],
    )
    assert message(problem, UNPLACED, (1, 1), (2, 1), (3, 0), (0, 0)) == (
        "X: unplaced. Of 5 slots, 1 is unavailable to teacher T1; 1 is too early to follow D; "
        "1 is busy for teacher T1; 1 is busy for student S1; 1 is booked in room Big. "
        "It would fit on Mon period 2 but for A."
    )


def test_an_event_that_fits_no_room_says_so():
    assert "The largest room, R1, has 99." in message(make("A", seats=[100]), UNPLACED)


def test_a_pinned_meeting_is_explained_at_its_pin():
    problem = make("AB", students={"S1": "AB"}, pinned_slot=[4, -1])
    assert "pinned to Tue period 2, which is busy for student S1" in message(
        problem, UNPLACED, (4, 0)
    )


@pytest.mark.slow
def test_each_suggested_place_works_once_the_meetings_named_are_taken_out():
    tried = 0
    for seed in range(200):
        problem, timetable = planted(seed)
        problem = replace(problem, events=tuple(f"<{name}>" for name in problem.events))
        random = np.random.default_rng(seed)
        timetable.slots[:] = random.permutation(timetable.slots)
        partial = Timetable.empty(problem.meeting_count)
        for meeting in range(problem.meeting_count):
            partial = fitted(problem, partial, meeting, timetable.slots[meeting]) or partial
        explained = explain_unplaced(problem, partial)
        named = sorted(meeting for blocked in explained for meeting in blocked.meetings)
        assert named == np.flatnonzero(~partial.placed).tolist()
        labels = [problem.label(meeting) for meeting in range(problem.meeting_count)]
        for blocked in explained[:3]:
            advice = re.search(r"fits? on (\w+ period \d+) (?:but for (.*)|in room)", str(blocked))
            if advice:
                slot = [*map(problem.week.label, range(problem.week.slots))].index(advice[1])
                stays = [label not in (advice[2] or "") for label in labels]
                cleared = replace(partial, slots=np.where(stays, partial.slots, -1))
                assert fitted(problem, cleared, blocked.meetings[0], slot), blocked.message
                tried += bool(advice[2])
        if tried > 12:
            return
    raise AssertionError("too few suggestions were tried")


def fitted(problem, timetable, meeting, slot):
    for room in np.flatnonzero(problem.suitable[problem.event_of[meeting]]):
        attempt = Timetable(timetable.slots.copy(), timetable.rooms.copy())
        attempt.slots[meeting], attempt.rooms[meeting] = slot, room
        if score(problem, attempt).hard == 0:
            return attempt
    return None
