"""The week table, and the ways in which other tables name days and periods."""

import numpy as np
import pytest

from islands.formats.problem import read_problem

HOURS = "day,period,start,end\n" + "".join(
    f"Mon-Thu,{number},{8 + number}:00,{8 + number}:50\n" for number in (1, 2, 3, 5)
)


@pytest.fixture
def week(save):
    def week(text, closed=None):
        away = closed and f"kind,day,period\nall,{closed}\n"
        return save(week=text, unavailable=away, pins=None)

    return week


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("day,start,end\nMon,9:00,9:50\nMon,10:00,10:50\nMon,12:00,12:50\n", [1, 2, 4]),
        ("Day,Start time\nMon,1 pm\nMon,9:00\nMon,10:00\n", [1, 2, 4]),
        ("day,time\nMon|Tue,9:00-10:15\nMon,10:30-11:45\n", [1, 2, 1]),
        ("day,period\nMon,9:00\nMon,10:00\nTue,10:00\n", [1, 2, 2]),
        ("day,start,end\nMon,9,10\nMon,10,11\nTue,9:30,11\nTue,11,12:30\n", [1, 2, 1, 2]),
    ],
)
def test_a_week_of_clock_times_is_numbered_with_its_breaks(week, told, text, numbers):
    problem, notes = told(week(text))
    assert problem.week.number.tolist() == numbers
    assert "numbered the periods by their times" in notes


@pytest.mark.parametrize(
    ("closed", "slots"),
    [
        ("Mon-Wed,1", [0, 4, 8]),
        ("Tuesday to Friday,5", [7, 11, 15]),
        ('"Mon, Wed-Thu",2', [1, 9, 13]),
        ("every day,3", [2, 6, 10, 14]),
        ('Mon,"1,2"', [0, 1]),
        ("Mon,3-5", [2, 3]),
        ("Tue,10:00", [5]),
        ("Tue,9:30-11:00|1 pm", [4, 5, 7]),
        ("Mon,1-3 pm", [3]),
    ],
)
def test_days_and_periods_may_be_ranges_lists_or_times(week, closed, slots):
    assert np.flatnonzero(read_problem(week(HOURS, closed)).closed).tolist() == slots


@pytest.mark.parametrize(
    ("closed", "message"),
    [
        ("Wed-Mon,1", '"Wed-Mon" is no range of the days'),
        ("Mon-Frx,1", 'Its days are "Mon", "Tue", "Wed", "Thu"; separate several with "|".'),
        ("Mon,1 2", 'Write a list like "1|3"'),
        ("Mon,04-Jan", "a spreadsheet has turned into a date"),
        ("Mon,9:30", 'there is no period at "9:30". Periods start at 09:00, 10:00'),
    ],
)
def test_advice_on_days_and_periods_drops_none(week, mistakes, closed, message):
    [found] = mistakes(week(HOURS, closed))
    assert message in found


def test_a_time_that_is_another_period_on_another_day_is_refused(week, mistakes):
    text = "day,period,start\nMon,1,9:00\nMon,2,10:00\nTue,1,10:00\n"
    [found] = mistakes(week(text, "Mon,10:00"))
    assert "is not the same period on every day" in found


def test_a_day_with_and_without_its_accent_is_one_day(week):
    text = "day,period\nLunes,1\nMiércoles,1\nMiercoles,2\nJueves,1\n"
    problem = read_problem(week(text, "lunes a miercoles,"))
    assert problem.week.days == ("Lunes", "Miércoles", "Jueves")
    assert problem.closed.tolist() == [True, True, True, False]


def test_days_that_differ_in_an_accent_stay_two_if_both_have_a_period(week):
    problem = read_problem(week("day,period\nSt,1\nŠt,1\n", "Št,"))
    assert problem.closed.tolist() == [False, True]
    assert "count as different days" in problem.warnings[0]


def test_a_range_of_foreign_days_is_not_taken_for_one_day(week, mistakes):
    [found] = mistakes(week("day,period\nLunes-Viernes,1\n"))
    assert 'is a range of days. List them, separated by "|".' in found
    days = read_problem(week("day,period\nsegunda-feira|terça-feira,1\n")).week.days
    assert days == ("segunda-feira", "terça-feira")
