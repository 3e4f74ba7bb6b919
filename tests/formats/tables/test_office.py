"""From tables to a timetable that an office would publish."""

from collections import defaultdict

import numpy as np
import pytest

import islands
from islands.checker.score import score
from islands.formats.tables.example import write_example
from islands.formats.timetable import read_timetable
from islands.model.arrays import row

pytestmark = pytest.mark.slow


@pytest.fixture
def office(save, tables):
    def office(**given):
        least = {"rooms": "room,capacity\nA,30\nB,30\nC,30\n", "enrolments": "student,event\n"}
        return save(**dict.fromkeys(tables) | least | given)

    return office


def solved(path, steps=100_000):
    result = islands.solve(path, steps=steps, islands=1)
    assert result.feasible
    return result


def used(result, column):
    """The values of a column of the timetable, by event."""
    values = defaultdict(list)
    for meeting in result.rows():
        values[meeting["event"]].append(meeting[column])
    return values


def test_a_wish_against_gaps_puts_a_students_classes_back_to_back(office):
    folder = office(
        events="event,meetings\nX,3\nY,3\nZ,2\n",
        enrolments="student,event\nS,X|Y|Z\n",
        rules="rule,kind,value,weight\nmax_gaps_per_day,student,0,1\n",
    )
    days = defaultdict(list)
    for meeting in solved(folder).rows():
        days[meeting["day"]].append(meeting["period"])
    assert all(max(periods) - min(periods) + 1 == len(periods) for periods in days.values())


def test_a_limit_on_a_teachers_run_is_checked_and_kept(office, tmp_path):
    folder = office(
        events="event,meetings,teachers\nX,7,T\n",
        week="day,period\nMon,1 to 9\n",
        rules="rule,kind,value\nmax_in_a_row,teacher,3\n",
    )
    rows = "".join(f"X,Mon,{period},A\n" for period in range(1, 8))
    (tmp_path / "plan.csv").write_text(f"event,day,period,room\n{rows}")
    problem = islands.read_problem(folder)
    assert not score(problem, read_timetable(tmp_path / "plan.csv", problem)).feasible
    periods = set(used(solved(folder), "period")["X"])
    assert not any(periods >= set(range(start, start + 4)) for start in periods)


def test_a_lecture_stays_out_of_the_lab(office):
    folder = office(
        events="event,meetings,size,features\nTALK,3,20,\nLAB,1,20,benches\n",
        rooms="room,capacity,features,reserved_for\nLab,24,benches,benches\nHall,90,,\n",
    )
    assert used(solved(folder), "room") == {"TALK": ["Hall"] * 3, "LAB": ["Lab"]}


def test_an_event_meets_on_different_days(office):
    rules = "rule,kind,value\ndays_apart,event,1\n"
    events, enrolments = "event,meetings\nX,3\nY,2\n", "student,event\nP,X\nQ,Y\n"
    days = used(solved(office(events=events, enrolments=enrolments, rules=rules)), "day")
    assert [len(set(days[event])) for event in "XY"] == [3, 2]


def test_an_event_keeps_one_room(office):
    folder = office(
        events="event,meetings\nX,2\nY,2\nZ,2\n",
        pins="event,day,period\nX,Mon,1\nY,Mon,1\nY,Mon,2\nZ,Mon,2\nZ,Mon,3\nX,Mon,3\n",
        rules="rule,kind,weight\nsame_room,event,1\n",
    )
    assert [len(set(rooms)) for rooms in used(solved(folder), "room").values()] == [1, 1, 1]


def test_the_example_gets_a_timetable_with_none_of_those_faults(tmp_path):
    write_example(tmp_path / "faculty")
    result = solved(tmp_path / "faculty", steps=1_000_000)
    problem, timetable = result.problem, result.timetable
    extras, week = problem.extras, problem.week
    for event, rooms in used(result, "room").items():
        needs = problem.needs[problem.events.index(event)]
        special = {problem.features[at] for at in np.flatnonzero(needs)} - {"projector"}
        assert len(set(rooms)) == 1
        assert str(rooms[0]).endswith("Lab") == bool(special)
    assert all(len(set(days)) == len(days) for days in used(result, "day").values())

    def diaries(events):
        """For each day of each week, a mark for each period of class and a space for others."""
        busy = np.zeros((extras.weeks.shape[1], len(week.days), 25), bool)
        for meeting in np.flatnonzero(np.isin(problem.event_of, events)):
            day, start = week.day[timetable.slots[meeting]], week.number[timetable.slots[meeting]]
            weeks = extras.weeks[problem.event_of[meeting]]
            busy[weeks, day, start : start + extras.duration[meeting]] = True
        return ["".join(np.where(day, "x", " ")).strip() for day in busy.reshape(-1, 25)]

    for teacher in range(len(problem.teachers)):
        assert not any("x" * 5 in day for day in diaries(row(problem.teaching, teacher)))
    for student in range(len(problem.students)):
        chosen = timetable.sections[timetable.sections[:, 0] == student, 1]
        events = [*row(problem.enrolment, student), *chosen]
        assert not any(" " * 3 in day for day in diaries(events))
