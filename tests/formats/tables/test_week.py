"""The week table, and the ways in which other tables name days and periods."""

import numpy as np
import pytest

from islands.formats.problem import read_problem

HOURS = "day,period,start,end\n" + "".join(
    f"Mon-Thu,{number},{8 + number}:00,{8 + number}:50\n" for number in (1, 2, 3, 5)
)


@pytest.fixture
def week(only):
    def week(text, closed=None):
        away = closed and f"kind,day,period\nall,{closed}\n"
        return only(week=text, unavailable=away)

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
        ("weekdays,1", [0, 4, 8, 12]),
        ("TTh,1", [4, 12]),
        ("Mon,all day", [0, 1, 2, 3]),
        ("Mon,9.00-11.00", [0, 1]),
        ("Mon,10.00", [1]),
        ("Mon,0900-1100", [0, 1]),
        ("Mon,2.00", [1]),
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
        ("Mon,11-2", "or, if they are hours, write times"),
        ("Mon,morning", "A time needs a colon, as in 9:00"),
        ("MonWed,1", 'Its days are "Mon"'),
        ("Mon,13", "For the time, write 13:00."),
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


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("Mon/Wed/Fri", "Mon|Wed|Fri"),
        ("Mon Tue Wed", "Mon|Tue|Wed"),
        ("Monday - Tuesday & Friday", "Mon|Tue|Fri"),
        ("Weekdays", "Mon|Tue|Wed|Thu|Fri"),
        ("M-F", "Mon|Tue|Wed|Thu|Fri"),
        ("MWF|TR", "Mon|Tue|Wed|Thu|Fri"),
        ("1-3", "1|2|3"),
        ("Days 1 to 3", "Day 1|Day 2|Day 3"),
        ("1-1|1-2|2-1", "1-1|1-2|2-1"),
        ("Lun, Mar, Mié", "Lun|Mar|Mié"),
        ("Thứ Ba|Thứ Tư", "Thứ Ba|Thứ Tư"),
        ("01-03|02-03", "01-03|02-03"),
        ("Pn|Wt|Śr", "Pn|Wt|Śr"),
        ("Mon-Tue A|Mon B to Tue B", "Mon A|Tue A|Mon B|Tue B"),
        ("Week 1 Monday-Tuesday", "Week 1 Mon|Week 1 Tue"),
        ("2027-02-25 to 2027-02-26|Mon, 1 March 2027", "2027-02-25|2027-02-26|Mon, 1 March 2027"),
    ],
)
def test_several_days_are_never_read_as_one(only, cell, days):
    problem = read_problem(only(week=f'day,period\n"{cell}",1\n'))
    assert (problem.week.days, problem.warnings) == (tuple(days.split("|")), ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("day,period\nall,1\n", "does not say plainly which days"),
        ("day,period\nMon-Fri except Wed,1\n", "does not say plainly which days"),
        ("day,period\nL-V,1\n", "is a range of days"),
        ("day,period\n1/3/2027 to 5/3/2027,1\n", "is a range of days"),
        ("day,start\nMon,9:00\nMon,11:00\nMon,1:00\n", "Use the 24-hour clock: 13:00"),
        ("day,period,start,end\nMon,1-7,9:00,10:00\n", "that divide into 7 equal parts"),
    ],
)
def test_a_week_that_cannot_be_meant_is_refused(week, mistakes, text, message):
    [found] = mistakes(week(text))
    assert message in found


@pytest.mark.parametrize(
    ("text", "closed", "doubt"),
    [
        ("day,period\nWerktags,1\n", None, 'the week has one day, called "Werktags"'),
        ("day,start\nMon,1:00\nMon,2:00\nMon,9:00\n", None, "starts at 01:00, in the night"),
        ("day,period,start\nMon,1,2:00\n", None, "starts at 02:00, in the night"),
        ("day,period\n2027-03-04 to 2027-03-09,1\n", None, 'takes in the weekend: "2027-03-06"'),
        ("day,period,start,end\nMon,1-9,9:00,18:00\n", "Mon,9.00", "could be a time"),
        ("day,period\nLun/Mié,1\nMar/Jue,1\n", None, "the days are taken in the order listed"),
        ("day,period\nMon,11\nMon,12\nMon,1\n", None, "If they are hours"),
        ("day,period,start,end\nMon,1,9,10\nMon,2,10,23\n", None, "a period lasts 13 hours"),
        (HOURS, ">Tue,1", '">Tue" has a sign or a remark that is not read'),
        (HOURS, "Tue-,1", '"Tue-" has a sign'),
    ],
)
def test_a_week_that_may_not_be_meant_is_doubted(week, text, closed, doubt):
    [warning] = read_problem(week(text, closed)).warnings
    assert doubt in warning


def test_a_dotted_time_is_settled_by_the_way_the_week_writes_its_own(only):
    week, pins = "day,period,start,end\nMon,1-9,9.00,18.00\n", "event,day,period\nE1,Mon,9.00\n"
    problem = read_problem(only(week=week, pins=pins))
    assert (problem.pinned_slot[0], problem.warnings) == (0, ())
    assert read_problem(only(week=week, pins=pins + "E2,Mon,2.00\n")).pinned_slot.tolist() == [8, 1]


def test_quarter_hours_take_one_row_and_durations_may_be_times(only, mistakes):
    week = "day,period,start,end\nMon-Tue,1 to 8|11 to 12,9:00,12:00\n"
    events = "event,duration,starts\nE1,1:30|45 min,9:15\nE2,0.5 h,\n"
    problem = read_problem(only(week=week, events=events))
    assert [(p.start, p.end) for p in problem.week.periods[7:9]] == [(645, 660), (690, 705)]
    assert problem.extras.duration.tolist() == [6, 3, 2]
    problem = read_problem(only(week=week, events="event,Duration (hours)\nE1,1\nE2,1\n"))
    assert problem.extras.duration.tolist() == [4, 4]
    [found] = mistakes(only(week=week, events="event,Duration (min)\nE1,50\nE2,60\n"))
    assert "which start every 15 minutes" in found


def test_a_fortnight_is_put_in_order_and_a_weekday_stands_for_both(week, mistakes, only):
    days = [f"{day} {label}" for label in "AB" for day in ("Mon", "Tue", "Wed", "Thu", "Fri")]
    text = "day,period\n" + "".join(f"{day},1\n" for day in sorted(days))
    problem = read_problem(week(text, "Fri|Week B Monday to Tuesday,"))
    assert problem.week.days == tuple(days)
    assert np.flatnonzero(problem.closed).tolist() == [4, 5, 6, 9]
    [found] = mistakes(only(week=text, pins="event,day\nE1,Fri\n"))
    assert 'is several days. Write one of "Fri A", "Fri B".' in found


def test_the_longest_week_can_be_written_in_one_row_or_row_by_row(week, mistakes):
    text = "day,period,start,end\n2027-03-01 to 2027-04-11,1 to 96,0:00,24:00\n"
    problem = read_problem(week(text, "Sun,23:30-24:00"))
    assert (problem.week.slots, int(problem.closed.sum())) == (42 * 96, 6 * 2)
    rows = (f"{day},{n // 4}:{n % 4 * 15:02}\n" for day in problem.week.days for n in range(96))
    again = read_problem(week("day,start\n" + "".join(rows), "2027-03-07,1"))
    assert (again.week.number.tolist(), again.warnings) == (problem.week.number.tolist(), ())
    [found] = mistakes(week(text.replace("04-11", "04-12")))
    assert "a week has at most 42 days" in found
