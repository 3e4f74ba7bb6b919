"""Hard rules made tight: the search finds a timetable, or else the fullest that it can."""

from dataclasses import replace

import numpy as np
import pytest

from islands.checker.score import score
from islands.model.arrays import relation
from islands.model.extras import Extras
from islands.model.problem import Problem
from islands.model.rules import Rule
from islands.model.timetable import Timetable
from islands.model.week import Week
from islands.solvers.general.local_search import LocalSearch
from tests.solvers.general.dense import EVENT_RULES, PEOPLE_RULES, dense_school
from tests.support.search import best_of

TOGETHER = [("min_per_day", "max_gaps_per_day"), ("max_days", "max_gaps", "max_per_day")]


def one_teacher(meetings, week, *rules):
    plain = Problem.build(
        enrolment=relation([], [], (0, meetings)),
        teaching=relation([0] * meetings, range(meetings), (1, meetings)),
        capacity=[10],
        week=week,
    )
    return replace(plain, extras=Extras.build(plain, rules=rules))


@pytest.mark.parametrize("names", [*zip(PEOPLE_RULES | EVENT_RULES), *TOGETHER], ids="+".join)
def test_a_timetable_is_found_where_one_was_planted(names):
    for seed in range(3):
        problem, planted = dense_school(names, seed)
        assert problem.extras.rules
        assert score(problem, planted).feasible
        assert score(problem, best_of(problem, 20_000_000).timetable).feasible, seed


def test_deep_insertion_fills_a_school_in_far_fewer_steps():
    def steps_to_place(problem, place):
        search = LocalSearch(problem, np.random.SeedSequence(1))
        search.load(Timetable.empty(problem.meeting_count))
        steps = 0
        while not search.is_complete and steps < 5_000_000:
            steps += place(search, 100_000)
        assert score(problem, search.individual().timetable).feasible == search.is_complete
        return steps

    schools = [dense_school(TOGETHER[0], seed)[0] for seed in range(5)]
    deep, usual = (
        sum(steps_to_place(school, place) for school in schools)
        for place in (LocalSearch.place_deeply, LocalSearch.place)
    )
    assert deep < usual / 2


@pytest.mark.parametrize(("meetings", "periods"), [(13, 7), (10, 9)])
def test_short_days_are_emptied_or_filled(meetings, periods):
    """At least 5 a day: 4, 4 and 5 must become 6 and 7; and 9 and 1 must become 5 and 5."""
    rule = Rule(type="min_per_day", kind="teacher", value=5)
    problem = one_teacher(meetings, Week.of_lengths(*[periods] * 4), rule)
    assert all(best_of(problem, 100_000, seed=seed).feasible for seed in range(5))


@pytest.mark.parametrize(
    ("name", "value", "meetings", "left_out"),
    [("max_per_day", 2, 7, 1), ("min_per_day", 4, 11, 3), ("max_days", 1, 7, 3)],
)
def test_an_impossible_rule_leaves_the_fewest_out_and_is_not_broken(
    name, value, meetings, left_out
):
    rule = Rule(type=name, kind="teacher", value=value)
    problem = one_teacher(meetings, Week.of_lengths(4, 4, 4), rule)
    found = score(problem, best_of(problem, 100_000).timetable)
    assert (found.hard, found.unplaced) == (0, left_out)


def test_a_school_that_runs_out_of_time_keeps_most_of_its_meetings():
    """With all the rules at once, leaving one meeting out breaks somebody else's day."""
    problem, _ = dense_school(PEOPLE_RULES, 1, groups=5)
    found = score(problem, best_of(problem, 2_000_000).timetable)
    assert found.hard == 0
    assert found.unplaced < problem.meeting_count / 2
