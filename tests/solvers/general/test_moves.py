"""Gains that no class can make alone are found even when the search is too cold to climb."""

from itertools import pairwise

import numpy as np
import pytest

import islands
from islands.checker.score import score
from islands.model.arrays import NO_ROOM
from islands.model.timetable import Timetable
from islands.solvers.general.local_search import LocalSearch
from tests.support.search import best_of

WEEKS = 12
MONDAY, TUESDAY = "10", "01"


def term(tmp_path, courses, distributions="", students=""):
    path = tmp_path / "term.xml"
    path.write_text(
        f'<problem name="term" nrDays="2" slotsPerDay="288" nrWeeks="{WEEKS}">'
        '<optimization time="1" room="1" distribution="1" student="100"/>'
        '<rooms><room id="1" capacity="99"/><room id="2" capacity="99"/></rooms>'
        f"<courses>{courses}</courses><distributions>{distributions}</distributions>"
        f"<students>{students}</students></problem>"
    )
    return islands.read_problem(path)


def course(number, *classes):
    return (
        f'<course id="{number}"><config id="{number}"><subpart id="{number}">'
        f"{''.join(classes)}</subpart></config></course>"
    )


def class_(number, days, rooms=None, weeks="1" * WEEKS, start=100):
    """`days` and `rooms` give each one's penalty."""
    listed = [f'<room id="{room}" penalty="{cost}"/>' for room, cost in (rooms or {}).items()]
    listed += [
        f'<time days="{day}" start="{start}" length="10" weeks="{weeks}" penalty="{cost}"/>'
        for day, cost in days.items()
    ]
    needs_room = "true" if rooms else "false"
    return f'<class id="{number}" limit="60" room="{needs_room}">{"".join(listed)}</class>'


def costs_of_descent(problem, rooms, sections=()):
    """Before and after, starting with each class at its dearest time."""
    options = problem.offerings.time_options
    slots = [
        options.choice[first + options.penalty[first:stop].argmax()]
        for first, stop in pairwise(options.first)
    ]
    sections = np.array(sorted(sections), np.int32).reshape(-1, 2)
    start = Timetable(np.array(slots, np.int32), np.array(rooms, np.int32), sections)
    search = LocalSearch(problem, np.random.SeedSequence(1))
    search.load(start)
    search.anneal(50_000, 0.01, 1e6)
    before, after = score(problem, start), score(problem, search.individual().timetable)
    assert before.feasible
    assert after.feasible
    return before.soft, after.soft


@pytest.mark.parametrize("strength", ['required="true"', 'penalty="5"'])
@pytest.mark.parametrize(
    ("rule", "days", "rooms"),
    [("SameDays", {MONDAY: 1, TUESDAY: 0}, {1: 0}), ("SameRoom", {MONDAY: 0}, {1: 1, 2: 0})],
)
def test_classes_that_a_rule_ties_together_move_together(tmp_path, rule, days, rooms, strength):
    weeks = [("0" * week + "1").ljust(WEEKS, "0") for week in range(WEEKS)]
    courses = [course(n, class_(n, days, rooms, week)) for n, week in enumerate(weeks, 1)]
    members = "".join(f'<class id="{n}"/>' for n in range(1, WEEKS + 1))
    tie = f'<distribution type="{rule}" {strength}>{members}</distribution>'
    problem = term(tmp_path, "".join(courses), tie)
    assert costs_of_descent(problem, [0] * WEEKS) == (WEEKS, 0)


def test_two_sections_trade_times_while_their_students_keep_theirs(tmp_path):
    """Half the students are free only on Monday, and half only on Tuesday."""
    sections = class_(1, {MONDAY: 1, TUESDAY: 0}), class_(2, {MONDAY: 0, TUESDAY: 1})
    others = course(2, class_(3, {TUESDAY: 0})) + course(3, class_(4, {MONDAY: 0}))
    students = "".join(
        f'<student id="{n + 1}"><course id="1"/><course id="{2 + n % 2}"/></student>'
        for n in range(120)
    )
    problem = term(tmp_path, course(1, *sections) + others, students=students)
    enrolled = [(n, first + n % 2) for n in range(120) for first in (0, 2)]
    assert costs_of_descent(problem, [NO_ROOM] * 4, enrolled) == (2, 0)


def test_a_class_moves_though_each_of_its_students_must_change_two_sections(tmp_path):
    """Their section of the second course moves to where they had the third, and that moves on."""
    second = class_(2, {TUESDAY: 0}), class_(3, {TUESDAY: 0}, start=150)
    third = class_(4, {TUESDAY: 0}, start=150), class_(5, {MONDAY: 0})
    courses = course(1, class_(1, {MONDAY: 1, TUESDAY: 0})) + course(2, *second) + course(3, *third)
    taken = "".join(f'<course id="{n}"/>' for n in (1, 2, 3))
    students = "".join(f'<student id="{n + 1}">{taken}</student>' for n in range(10))
    problem = term(tmp_path, courses, students=students)
    enrolled = [(n, event) for n in range(10) for event in (0, 1, 3)]
    assert costs_of_descent(problem, [NO_ROOM] * 5, enrolled) == (1, 0)


@pytest.mark.parametrize("other_days", [{MONDAY: 0}, {MONDAY: 0, TUESDAY: 5}])
def test_a_long_block_that_starts_together_is_a_last_resort(tmp_path, other_days):
    """The checker spares it from MaxBlock, and the written rules do not."""
    courses = course(1, class_(1, {MONDAY: 0})) + course(2, class_(2, other_days))
    members = '<class id="1"/><class id="2"/>'
    rule = f'<distribution type="MaxBlock(4,0)" required="true">{members}</distribution>'
    problem = term(tmp_path, courses, rule)
    found = score(problem, best_of(problem, 20_000).timetable)
    assert (found.feasible, found.soft) == (True, max(other_days.values()))
