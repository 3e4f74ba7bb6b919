import json
from dataclasses import replace
from math import ceil

import numpy as np
import pytest

from islands.checker.rules.problem import CHECKERS
from islands.checker.score import score
from islands.checker.verdict import judge
from islands.model.arrays import relation
from islands.model.extras import Unavailability
from islands.model.rule_types import ALL_RULES
from islands.model.weights import Weights
from tests.checker.offices import UNPLACED, extended, rule
from tests.support.office import make, placing, scrambled
from tests.support.schools import scrambled_school
from tests.support.terms import random_term, random_timetable
from tests.support.universities import scrambled_university

SEEDS = 20
ODD, EVEN, ALWAYS = [1, 0, 1, 0], [0, 1, 0, 1], [1, 1, 1, 1]


def scrambled_term(seed):
    problem = random_term(seed)
    return problem, random_timetable(problem, seed, unplaced=0.2)


def test_every_rule_that_is_declared_has_a_checker():
    assert CHECKERS.keys() == ALL_RULES.keys()


def test_the_weights_keep_their_names_order_and_defaults():
    assert Weights().model_dump_json() == (
        '{"last_slot":1,"three_in_a_row":1,"single_class":1,"same_day":1,"moved":"auto"}'
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "case", [scrambled, scrambled_university, scrambled_term, scrambled_school]
)
def test_the_lists_account_for_the_whole_score(case):
    for seed in range(SEEDS):
        problem, timetable = case(seed)
        verdict = judge(problem, timetable, findings=[])
        total, wishes = verdict.score, verdict.wishes
        assert {found.rule for found in verdict.violations} == total.hard_by_rule.keys(), seed
        unplaced = sorted(meeting for found in verdict.blocked for meeting in found.meetings)
        assert unplaced == np.flatnonzero(~timetable.placed).tolist()
        assert ceil(wishes.cost.sum() - 1e-6) == total.soft == sum(p.cost for p in verdict.parts)
        for key, cost in total.soft_by_rule.items():
            assert abs(wishes.of_rule(key).cost.sum() - cost) < 1, (seed, key)
        costs = [wish["cost"] for wish in json.loads(json.dumps(verdict.as_dict()))["wishes"]]
        assert costs == sorted(costs, reverse=True)
        assert verdict.lines()[-1] == total.headline


def test_a_limit_is_told_in_the_offices_words():
    problem = make("AB", teachers={"T7": "AB"}, week=(8, 8))
    limit = rule("max_per_day", "teacher", 6)
    words = "T7 teaches 8 periods on Tue; the limit is 6 (rules.csv, row 2)."
    timetable = placing((8, 0), (12, 0))
    hard = judge(extended(problem, limit, duration=[4, 4]), timetable)
    assert ([*map(str, hard.violations)], hard.score.hard_by_rule) == ([words], {"max_per_day": 2})
    (wish,) = judge(extended(problem, replace(limit, weight=5), duration=[4, 4]), timetable).wishes
    assert (wish.message, wish.kind, wish.name) == (words, "teacher", "T7")
    assert (wish.breaches, wish.cost, wish.meetings) == (2, 10, (0, 1))


def test_unlike_weeks_cost_their_mean_rounded_up_once():
    problem = make("ABC", students={"S1": "ABC"}, week=(5,), group_size=[3])
    gaps = rule("max_gaps_per_day", "student", weight=1)
    late = Unavailability(kind="all", members=(), slots=(4,), weeks=(1,), weight=1)
    problem = extended(problem, gaps, weeks=[ALWAYS, ODD, EVEN], unavailable=(late,))
    verdict = judge(problem, placing((0, 0), (1, 0), (4, 0)))
    # Three people have three gaps in two weeks of four, and one period is unwanted in one week.
    assert (verdict.score.soft, verdict.wishes.cost.tolist()) == (5, [4.5, 0.25])
    assert [*map(str, verdict.wishes)] == [
        "S1 has 3 idle periods on Mon in even weeks; the limit is 0 (rules.csv, row 2).",
        "C has 1 period on Mon that should be kept free in week 2.",
    ]
    assert verdict.wishes.cost_by_owner("student").tolist() == [4.5]
    assert len(verdict.wishes.of_owner("event", 2)) == 1


def test_the_configured_rules_count_periods_and_meetings_of_long_classes():
    problem = make("AB", students={"S1": "AB"}, week=(4, 4), meetings=[1, 2], group_size=[10])
    problem = extended(problem, duration=[4, 2, 1], weights=Weights())
    total = score(problem, placing((0, 0), (4, 0), (6, 0)))
    assert total.soft_by_rule == {
        "last_slot": 10,
        "three_in_a_row": 30,
        "single_class": 10,
        "same_day": 10,
    }


def test_missing_seats_cost_for_those_put_in_a_section():
    problem = make("AB", {"R": 4}, {"S1": "", "S2": ""}, group_size=[3, 4])
    sections = {"courses": ("Lab",), "section_of": [0, 0]}
    sections["requests"] = relation([0, 1], [0, 0], (2, 1))
    timetable = replace(placing((0, 0), (1, 0)), sections=np.array([[0, 0], [1, 0]], np.int32))
    (violation,) = judge(extended(problem, **sections), timetable).violations
    assert violation.message == "A is in room R, which has 4 of the 7 seats needed."
    total = score(extended(problem, rule("enough_seats", "event", weight=2), **sections), timetable)
    assert (total.feasible, total.soft) == (True, 6)


def test_warnings_stand_beside_the_verdict():
    verdict = judge(make("A", warnings=("T1 and t1 may be one teacher.",)), placing((0, 0)))
    assert verdict.lines()[-2:] == ["  T1 and t1 may be one teacher.", verdict.score.headline]
    assert verdict.as_dict()["warnings"] == ["T1 and t1 may be one teacher."]


def test_json_lists_the_dearest_wishes_and_counts_them_all():
    problem = make("A", students={f"S{number}": "A" for number in range(1200)})
    verdict = judge(problem, placing((0, 0)))
    assert (len(verdict.as_dict()["wishes"]), verdict.as_dict()["unmet_wishes"]) == (1000, 1200)
    assert len(verdict.as_dict(everything=True)["wishes"]) == 1200


def test_the_rule_that_alone_keeps_a_class_out_is_blamed_first():
    problem = make("ABC", teachers={"T1": "ABC"}, week=(3, 3), order=[0, 2])
    problem = replace(problem, teacher_unavailable=np.array([[0, 0, 0, 0, 0, 1]], bool))
    problem = extended(problem, rule("max_per_day", "teacher", 1), rule("max_days", "teacher", 2))
    verdict = judge(problem, placing((1, 0), (3, 0), UNPLACED))
    assert verdict.blocked[0].message == (
        "C: unplaced. Of 6 slots, 1 is unavailable to teacher T1; 2 are too early to follow A; "
        "1 is busy for teacher T1; 2 are ruled out by the rule max_per_day 1 (rules.csv, row 2). "
        "It would fit on Tue period 1 but for B."
    )
    assert verdict.blame[0].message == (
        "The rule max_per_day 1 (rules.csv, row 2): it alone closes a place to C."
    )
    assert not any("max_days" in found.row for found in verdict.blame)


def test_a_pin_in_the_way_and_a_broken_rule_are_blamed():
    problem = make("AB", {"R": 9}, week=(3,), pinned_slot=[1, -1])
    (found,) = judge(extended(problem, duration=[1, 2]), placing((1, 0), UNPLACED)).blame
    assert (found.row, found.meetings) == ("the pin of A to Mon period 2", (1,))
    problem = extended(make("AB", teachers={"T1": "AB"}), rule("max_gaps", "teacher"))
    (found,) = judge(problem, placing((0, 0), (2, 0))).blame
    assert found.message == "The rule max_gaps 0 (rules.csv, row 2): broken 1 time."
    assert judge(problem, placing((0, 0), (1, 0))).blame == []


def test_students_who_changed_section_are_listed():
    problem = make("AB", students={"S1": "", "S2": "", "S3": ""})
    requests = relation([0, 1, 2], [0, 0, 0], (3, 1))
    problem = extended(problem, courses=("Lab",), section_of=[0, 0], requests=requests)
    before, after = (
        replace(placing((0, 0), (1, 0)), sections=np.array(pairs, np.int32))
        for pairs in ([[0, 0], [1, 0]], [[0, 0], [1, 1], [2, 1]])
    )
    verdict = judge(replace(problem, previous=before), after)
    assert [*map(str, verdict.changes)] == ["Student S2: A -> B"]
    assert "1 student changed section." in verdict.lines()
    assert verdict.as_dict()["changes"][0]["student"] == "S2"
