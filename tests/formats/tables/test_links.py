"""Tags, times with days, sections that go with others, further codes and optional rooms."""

import numpy as np
import pytest

from islands.formats.problem import read_problem

WEEK = "day,period\nMon-Wed,1-3\n"
SECTIONS = "event,section_of,with\nE1,C,\nE2,C,\nB1,B,{}\nB2,B,E2\n"


def test_they_reach_the_problem(only):
    events = """event,section_of,with,also,tags,rooms,starts
E1,C,,,Lecture,R1|none,Tue 2-3|Wed
E2,C,,,lecture|late,,
B1,B,E1,X1|X2,,,
B2,B,E2,,,,
"""
    rules = "rule,kind,value,periods,tags,allowance\nmax_per_day,student,1,Mon 3,LATE,2\n"
    enrolments = "student,event\nS1,C|B\nS2,X2\n"
    problem = read_problem(only(events=events, enrolments=enrolments, rules=rules, week=WEEK))
    extras, [rule] = problem.extras, problem.extras.rules
    assert extras.goes_with.tolist() == [-1, -1, 0, 1]
    assert problem.enrolment.toarray().tolist() == [[0, 0, 0, 0], [0, 0, 1, 0]]
    assert problem.tagged(rule.tags).tolist() == [False, True, False, False]
    assert (rule.slots, rule.allowance) == ((2,), 2)
    assert (extras.room_optional[0], extras.roomless[0], extras.listed_rooms[0, 0]) == (1, 0, 1)
    assert np.flatnonzero(extras.starts[0]).tolist() == [4, 5, 6, 7, 8]


@pytest.mark.parametrize(
    ("days", "cell", "slots"),
    [
        ("Mon-Wed", "2", (1, 4, 7)),
        ("Mon-Wed", "Mon-Tue 1,3", (0, 2, 3, 5)),
        ("Mon-Wed", "Mon 1, Wed 2 to 3", (0, 7, 8)),
        ("1 to 3", "2 3", (5,)),
        ("Mon 1|Mon 2", "Mon 2|Mon 1 3", (2, 3, 4, 5)),
        ("2030-03-04 to 2030-03-05", "2030-03-05 10:00", (4,)),
    ],
)
def test_times_may_name_days(only, days, cell, slots):
    rules = f'rule,kind,periods\nprefer_starts,event,"{cell}"\n'
    problem = read_problem(only(week=f"day,period,start,end\n{days},1-3,9:00,12:00\n", rules=rules))
    assert (problem.extras.rules[0].slots, problem.warnings) == (slots, ())


@pytest.mark.parametrize("heading", ["Tags", "With", "Also"])
def test_notes_under_these_headings_change_nothing(only, heading):
    problem = read_problem(only(events=f"event,teachers,{heading}\nE1,T1,E2\nE2,T2,slides\n"))
    assert problem.fingerprint == read_problem(only()).fingerprint
    assert problem.skipped or problem.warnings


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"events": SECTIONS.format("E1|E2")}, "a section goes with only one"),
        ({"events": SECTIONS.format("B2")}, "one of its own alternatives"),
        ({"events": SECTIONS.format("E1") + "Z,,E1\n"}, "only a section can go"),
        ({"rules": "rule,kind\nprefer_starts,event\n"}, "needs the periods"),
        ({"rules": "rule,kind,allowance\none_day,event,1\n"}, "takes no allowance"),
        ({"events": "event,starts\nE1,Mon 4\nE2,\n"}, "is not a list of the week's times"),
    ],
)
def test_one_mistake_gives_one_message(only, mistakes, given, message):
    [found] = mistakes(only(week=WEEK, **given))
    assert message in found


def test_a_period_after_another_days_is_not_silently_for_every_day(only):
    [warning] = read_problem(only(events="event,starts\nE1,Mon 1|2\nE2,\n")).warnings
    assert "counts on every day" in warning
