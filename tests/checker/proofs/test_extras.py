from dataclasses import replace

import numpy as np
import pytest

from islands.checker.diagnose import diagnose
from islands.checker.score import score
from islands.formats.problem import read_problem
from islands.model.arrays import relation
from islands.model.extras import Unavailability
from tests.checker.offices import extended, rule
from tests.support.office import make
from tests.support.universities import planted_university

SEEDS = 60
TEACHER = {"teachers": {"T1": "AB"}}


def only(problem):
    (finding,) = diagnose(problem)
    return finding.message


def tightened(problem, timetable):
    """Each event may use only the periods and the rooms that it has, so every count is tight."""
    extras, number = problem.extras, problem.week.number
    starts = extras.starts & (problem.meetings == 0)[:, None]
    np.logical_or.at(starts, problem.event_of, number[timetable.slots, None] == number)
    rooms, housed = np.zeros_like(extras.listed_rooms), timetable.rooms >= 0
    rooms[problem.event_of[housed], timetable.rooms[housed]] = True
    return replace(problem, extras=replace(extras, starts=starts, listed_rooms=rooms))


@pytest.mark.slow
def test_a_problem_with_a_timetable_is_never_called_impossible():
    for seed in range(SEEDS):
        problem, timetable = planted_university(seed)
        problem = tightened(problem, timetable) if seed % 2 else problem
        assert score(problem, timetable).feasible, seed
        assert diagnose(problem) == [], seed


def test_real_universities_with_a_witness_pass(shared):
    witnesses = sorted((shared / "universities/witnesses").glob("*.csv"))
    assert witnesses
    for witness in witnesses:
        assert diagnose(read_problem(shared / "universities" / witness.stem)) == [], witness.stem


def test_a_class_longer_than_any_day_is_found():
    assert only(extended(make("A"), duration=[4])) == (
        "A lasts 4 periods, but no day has so many in a row."
    )


def test_time_is_counted_in_periods_and_week_by_week():
    problem = make("ABC", teachers={"T1": "ABC"})
    assert diagnose(extended(problem, duration=[3, 3, 3], weeks=[[1, 1], [1, 0], [0, 1]])) == []
    assert only(extended(problem, duration=[3, 3, 1], weeks=[[1, 1], [1, 1], [0, 1]])).startswith(
        "Teacher T1 has 7 periods of class in even weeks, but the week has only 6 slots."
    )


def test_unavailability_counts_only_in_its_weeks():
    away = Unavailability(kind="teacher", members=(0,), slots=tuple(range(6)), weeks=(1,))
    problem = make("A", teachers={"T1": "A"})
    assert diagnose(extended(problem, weeks=[[1, 0]], unavailable=(away,))) == []
    assert (
        "unavailable to teacher T1" in diagnose(extended(problem, unavailable=(away,)))[0].message
    )


def test_roomless_classes_need_no_room_and_lists_confine_the_others():
    assert diagnose(extended(make("AB", {}), roomless=[1, 1])) == []
    listed = extended(make("ABC"), duration=[3, 3, 1], listed_rooms=[[1, 0]] * 3)
    assert "only room R1, which has 6 room-slots: 1 too few" in only(listed)
    small = extended(make("A", {"R1": 5, "R2": 99}, seats=[9]), listed_rooms=[[1, 0]])
    assert only(small) == "No room on its list suits A: R1 has 5 of the 9 seats needed."


def test_students_whose_clashes_are_a_cost_are_not_overloaded():
    problem = make("AB", students={"S1": "AB"}, meetings=[4, 4])
    assert diagnose(extended(problem, rule("no_clash", "student", weight=1))) == []


def test_sections_with_too_few_places_are_found():
    def lab(sizes, groups):
        problem = make("AB", students={"G1": "", "G2": ""}, group_size=groups, seats=sizes)
        requests = relation([0, 1], [0, 0], (2, 1))
        return extended(
            problem, courses=("Lab",), section_of=[0, 0], section_size=sizes, requests=requests
        )

    assert diagnose(lab([10, 10], [10, 10])) == []
    assert "Lab has 21 students to place, but its sections (A and B) have 20" in only(
        lab([10, 10], [10, 11])
    )
    assert "too few for group G2" in only(lab([10, 10], [5, 11]))


def test_loose_pins_and_order_know_about_lengths():
    assert only(extended(make("A"), duration=[2], pinned_period=[3])) == (
        "A is pinned to period 3, which does not leave it 2 periods in a row."
    )
    assert "they share teacher T1" in only(
        extended(make("AB", pinned_slot=[0, 1], **TEACHER), duration=[2, 1])
    )
    assert "cannot be kept" in only(extended(make("AB", week=(4,), order=[0, 1]), duration=[3, 2]))


@pytest.mark.parametrize(
    ("rules", "meetings", "words"),
    [
        (
            [("max_per_day", 2), ("max_in_a_row", 3)],
            [3, 2],
            "only 4 under the rule max_per_day 2 (rules.csv, row 2).",
        ),
        ([("max_per_day", 2), ("max_days", 1)], [2, 1], "row 2) and the rule max_days 1"),
        ([("max_in_a_row", 1)], [3, 2], "5 meetings, but time for only 4"),
        ([("min_per_day", 3)], [1, 1], "at most 2 meetings, too little"),
        ([("isolated", 0)], [1, 0], "at most 1 meeting, too little"),
    ],
)
def test_a_person_whose_rules_leave_too_little_time_is_told_which(rules, meetings, words):
    rows = [rule(name, "teacher", value) for name, value in rules]
    assert words in only(extended(make("AB", meetings=meetings, **TEACHER), *rows))


def test_a_free_period_and_a_long_class_count_against_limits():
    lunch = rule("free_periods", "teacher", 1, periods=(2, 3))
    assert "time for only 4" in only(extended(make("AB", meetings=[3, 2], **TEACHER), lunch))
    long = extended(make("AB", **TEACHER), rule("max_in_a_row", "teacher", 2), duration=[3, 1])
    assert "A, which lasts 3 periods and breaks the rule max_in_a_row 2" in only(long)


@pytest.mark.parametrize(
    ("row", "given", "words"),
    [
        (rule("days_apart", "event", 2), {}, "only 1 can be so far apart"),
        (rule("min_days", "event", 3), {}, "only 2 meetings"),
        (rule("one_day", "event"), {"pinned_day": [0, 1]}, "no day suits"),
        (rule("same_start", "event"), {"pinned_period": [1, 2]}, "no period suits"),
        (rule("same_time", "event"), {"pinned_day": [0, 1]}, "no slot suits"),
        (rule("same_room", "event"), {"listed_rooms": np.eye(2)}, "no room suits"),
        (
            rule("no_overlap", "event"),
            {"duration": [2, 2], "starts": [[1, 0, 0, 0, 0, 0]] * 2},
            "fill 4",
        ),
        (rule("consecutive", "event"), {"duration": [2, 2]}, "no day has 4 periods"),
        (rule("prefer_rooms", "event", rooms=(0,)), {"roomless": [1, 0]}, "none of those rooms"),
    ],
)
def test_a_rule_that_its_events_cannot_keep_is_found(row, given, words):
    row = replace(row, members=(0, 1))
    message = only(extended(make("AB"), row, **given))
    assert message.startswith(f"A and B cannot keep the rule {row.type}") and words in message
    assert diagnose(extended(make("AB"), replace(row, weight=1), **given)) == []


def test_rules_that_contradict_each_other_are_both_named():
    rules = rule("days_apart", "event", 1), rule("consecutive", "event", members=(0,))
    message = only(extended(make("A", meetings=[2]), *rules))
    assert "row 2" in message and "row 3" in message
