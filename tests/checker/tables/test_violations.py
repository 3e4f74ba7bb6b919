import numpy as np
import pytest

from islands.checker.score import score
from islands.checker.violations import violations
from tests.support.office import make, placing, scrambled

HARD_RULES = (
    *("unsuitable_rooms", "unavailable", "misordered", "broken_pins"),
    *("student_clashes", "teacher_clashes", "room_clashes", "event_clashes"),
)


def messages(problem, *pairs):
    return [str(found) for found in violations(problem, placing(*pairs))]


@pytest.mark.slow
def test_leaving_out_the_meetings_named_leaves_no_violation():
    for seed in range(80):
        problem, timetable = scrambled(seed)
        found, total = violations(problem, timetable), score(problem, timetable)
        assert {one.rule for one in found} == {rule for rule in HARD_RULES if getattr(total, rule)}
        for one in found:
            timetable.slots[list(one.meetings)] = -1
        assert score(problem, timetable).hard == 0


def test_a_clash_names_the_events_the_time_and_what_they_share():
    problem = make("AB", students={"S1": "AB", "S2": "AB", "S3": "A"}, teachers={"T1": "AB"})
    assert messages(problem, (4, 0), (4, 0)) == [
        "A and B clash on Tue period 2: they share teacher T1.",
        "A and B clash on Tue period 2: they share students S1 and S2.",
        "A and B clash on Tue period 2: they share room R1.",
    ]


def test_an_unsuitable_room_says_what_it_lacks():
    lab = {"features": ("fume hood",), "needs": [[1]], "offers": [[0]], "seats": [48]}
    assert messages(make("A", {"C2": 40}, **lab), (0, 0)) == [
        'A is in room C2, which has 40 of the 48 seats needed and lacks "fume hood".'
    ]


def test_an_unavailable_slot_says_who_is_away():
    problem = make("A", teachers={"T1": "A", "T2": "A"}, teacher_unavailable=np.eye(2, 6))
    assert messages(problem, (1, 0)) == [
        "A is on Mon period 2, which is unavailable to teacher T2."
    ]


def test_order_and_pins_say_where_the_meetings_are():
    problem = make("AB", order=[0, 1], pinned_slot=[0, -1], pinned_room=[1, -1])
    assert messages(problem, (3, 0), (1, 0)) == [
        "A is pinned to Mon period 1 in room R2, but is on Tue period 1 in room R1.",
        "A on Tue period 1 must come before B on Mon period 2.",
    ]
