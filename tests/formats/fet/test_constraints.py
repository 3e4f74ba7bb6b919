"""Each constraint means what it does in FET, which is asked too if it is installed."""

import shutil

import numpy as np
import pytest

from benchmarks.fet_cl import run_fet
from islands import read_problem
from islands.checker.score import score
from islands.formats.fet.timetable import write_locked
from islands.formats.timetable import read_timetable
from islands.model.arrays import NO_ROOM
from islands.model.timetable import Timetable
from tests.support.fet import absent, activity, breaks, constraint, fet_text, ids, pin, times

LUNCH = breaks("D1 H2")
PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
APART = [activity(), activity("T2", "G2"), activity("T3", None)]
LAB_THEN_GYM = {"First_Activity_Tag": "lab", "Second_Activity_Tag": "gym"}
LABS = [activity(tag=["lab"]), activity(tag=["lab"]), activity()]


def room(number, name, weight=100):
    return constraint("ActivityPreferredRoom", weight, Activity_Id=number, Room=name)


def home(name, weight=100):
    return constraint("TeacherHomeRoom", weight, Teacher="T1", Room=name)


def days_apart(weight, together, *numbers):
    fields = {"Consecutive_If_Same_Day": together, **ids(*numbers), "MinDays": 1}
    return constraint("MinDaysBetweenActivities", weight, **fields)


def filtered(name, weight=100, students="", tag="", **more):
    names = {"Teacher_Name": "", "Students_Name": students, "Subject_Name": ""}
    return constraint(name, weight, **names, Activity_Tag_Name=tag, **more)


def slots(*listed):
    return times("Number_of_Preferred_Time_Slots", "Preferred_Time_Slot", "Preferred_", *listed)


def starts(*listed):
    names = "Number_of_Preferred_Starting_Times", "Preferred_Starting_Time", "Preferred_Starting_"
    return times(*names, *listed)


def selected(*listed):
    return times("Number_of_Selected_Time_Slots", "Selected_Time_Slot", "Selected_", *listed)


def case(kept, broken, *constraints, activities=None, cost=0):
    """A placement such as "12:R1" is day 1, hour 2 and a room. `broken` may be several."""
    activities = (activities or [activity()] * 9)[: len(kept.split())]
    return pytest.param(kept, broken, constraints, activities, cost, id=constraints[0][0])


NO_GAPS = constraint("StudentsMaxGapsPerWeek", Max_Gaps=0)
CHANGE = room(1, "R1"), room(2, "R3")
CASES = [
    case("11", "12", pin(1, "D1 H1")),
    case("13", "11", LUNCH, activities=[activity(duration=2)]),
    case("12", "11", constraint("TeacherNotAvailableTimes", Teacher="T1", **absent("D1 H1"))),
    case("12", "11", constraint("StudentsSetNotAvailableTimes", Students="G1b", **absent("D1 H1"))),
    case("11 21", "11 13", days_apart(100, False, 1, 2)),
    case("11 12", "11 13", days_apart(95, True, 1, 2), cost=95),
    case("13 14", "11 13", days_apart(0, True, 1, 2), LUNCH, cost=1),
    case("11 13 21", "11 12 13", days_apart(50, False, 1, 2, 3), cost=50),
    case("11 21", "11 31", constraint("MaxDaysBetweenActivities", **ids(1, 2), MaxDays=1)),
    case("11 13", "13 14", constraint("MinGapsBetweenActivities", **ids(1, 2), MinGaps=1), LUNCH),
    case("11 13", "13 11, 13 15, 15 21", constraint("TwoActivitiesConsecutive", **PAIR), LUNCH),
    case("13 11", "13 15, 15 21", constraint("TwoActivitiesGrouped", **PAIR), LUNCH),
    case("15 21", "21 15", constraint("TwoActivitiesOrdered", **PAIR)),
    case("21 15", "", constraint("TwoActivitiesOrdered", 80, **PAIR), cost=80),
    case("11 12", "11 11", constraint("ActivitiesNotOverlapping", **ids(1, 2)), activities=APART),
    case("11 11", "11 21", constraint("ActivitiesSameStartingTime", **ids(1, 2)), activities=APART),
    case("11 12 13", "", constraint("ActivitiesSameStartingDay", 50, **ids(1, 2, 3))),
    case("11 12 13", "", constraint("ActivitiesSameStartingHour", 50, **ids(1, 2, 3)), cost=150),
    case(
        "11 11 13",
        "11 12 13",
        constraint(
            "ActivitiesOccupyMaxTimeSlotsFromSelection",
            **ids(1, 2, 3),
            **selected("D1 H1", "D1 H2"),
            Max_Number_of_Occupied_Time_Slots=1,
        ),
        activities=APART,
    ),
    case(
        "11 12 12",
        "11 11 12",
        constraint(
            "ActivitiesMaxSimultaneousInSelectedTimeSlots",
            **ids(1, 2, 3),
            **selected("D1 H1"),
            Max_Number_of_Simultaneous_Activities=1,
        ),
        activities=APART,
    ),
    case("21", "11", filtered("ActivitiesPreferredStartingTimes", students="Y", **starts("D2 H1"))),
    case("11", "", filtered("ActivitiesPreferredStartingTimes", 70, **starts("D2 H1")), cost=70),
    case(
        "11",
        "",
        filtered("ActivitiesPreferredTimeSlots", 50, students="G1a", **slots("D2 H1")),
        activities=[activity(duration=2)],
        cost=100,
    ),
    case(
        "11 21",
        "21 11",
        filtered("SubactivitiesPreferredTimeSlots", Component_Number=2, **slots("D2 H1")),
        activities=[activity(split=1, Total_Duration=2)] * 2,
    ),
    case("12 22 11", "11 22 12", filtered("ActivitiesEndStudentsDay", tag="lab"), activities=LABS),
    case("12 11", "11 12", constraint("ActivityEndsStudentsDay", Activity_Id=1)),
    case("11 13", "13 15", NO_GAPS, LUNCH),
    case("11 13", "11 14", constraint("TeachersMaxGapsPerDay", Max_Gaps=1)),
    case("11 21", "11 13", constraint("TeachersMaxHoursDaily", Maximum_Hours_Daily=1)),
    case("11 13", "", constraint("StudentsMaxHoursDaily", 80, Maximum_Hours_Daily=1), cost=160),
    case(
        "11 21 12",
        "11 13 21",
        constraint("StudentsActivityTagMaxHoursDaily", Activity_Tag="lab", Maximum_Hours_Daily=1),
        activities=LABS,
    ),
    case(
        "11 13",
        "13 14",
        constraint("TeachersMaxHoursContinuously", Maximum_Hours_Continuously=1),
        LUNCH,
    ),
    case(
        "11 21 31",
        "11 21 22",
        constraint(
            "StudentsSetMinHoursDaily", Minimum_Hours_Daily=1, Students="G1", Allow_Empty_Days=False
        ),
    ),
    case(
        "11 12",
        "11 21",
        constraint(
            "TeacherMinHoursDaily", Teacher_Name="T1", Minimum_Hours_Daily=2, Allow_Empty_Days=True
        ),
    ),
    case(
        "11 21",
        "11 12",
        constraint("TeacherMinDaysPerWeek", Teacher_Name="T1", Minimum_Days_Per_Week=2),
    ),
    case("11 12", "11 21", constraint("TeachersMaxDaysPerWeek", Max_Days_Per_Week=1)),
    case(
        "14 23",
        "14 25",
        constraint(
            "TeachersIntervalMaxDaysPerWeek",
            Interval_Start_Hour="H4",
            Interval_End_Hour="",
            Max_Days_Per_Week=1,
        ),
    ),
    case(
        "13 21",
        "14 21, 13 22",
        constraint("StudentsEarlyMaxBeginningsAtSecondHour", Max_Beginnings_At_Second_Hour=1),
        NO_GAPS,
        LUNCH,
    ),
    case(
        "11 13 21 22",
        "11 14 21 22, 11 13 21 23",
        constraint("TeachersMaxSpanPerDay", Max_Span=2, Allow_One_Day_Exception_of_Plus_One=True),
    ),
    case(
        "14 22",
        "14 21",
        constraint("TeachersMinRestingHours", Minimum_Resting_Hours=2, Circular=False),
        breaks("D1 H5", "D2 H5", "D3 H5"),
    ),
    case(
        "34 12",
        "34 11",
        constraint("StudentsMinRestingHours", Minimum_Resting_Hours=2, Circular=True),
    ),
    case(
        "11 13 12",
        "11 12 13",
        constraint("StudentsMinGapsBetweenOrderedPairOfActivityTags", **LAB_THEN_GYM, MinGaps=1),
        activities=[activity(tag=["lab"]), activity(tag=["gym"]), activity()],
    ),
    case(
        "12 11 22 21",
        "12 13 22 21",
        constraint(
            "TeacherMinGapsBetweenOrderedPairOfActivityTags",
            Teacher="T1",
            **LAB_THEN_GYM,
            MinGaps=2,
        ),
        activities=[activity(who, tag=[tag]) for who in ("T1", "T2") for tag in ("lab", "gym")],
    ),
    case("11:R1", "11, 11:R3", room(1, "R1")),
    case("11:R1 11", "11:R1 11:R3", room(1, "R1"), room(2, "R1", 50), activities=APART, cost=50),
    case("11:R3", "11:R1", home("R1"), room(1, "R3")),
    case(
        "11:R1 11:R3",
        "11 11:R3",
        *(home("R1"), room(1, "R3", 50), room(2, "R3")),
        activities=APART,
        cost=50,
    ),
    case("11", "11:R1", home("R1"), activities=[activity(["T1", "T2"])]),
    case("11", "11:R1", constraint("StudentsSetHomeRoom", Students="Y", Room="R1")),
    case(
        "11:R1",
        "11:R2",
        constraint(
            "SubjectPreferredRooms",
            Subject="S1",
            Number_of_Preferred_Rooms=2,
            Preferred_Room=["R1", "R2"],
        ),
        activities=[activity(students="Y")],
    ),
    case(
        "11:R1",
        "",
        constraint("RoomNotAvailableTimes", 50, Room="R1", **absent("D1 H1")),
        room(1, "R1"),
        cost=50,
    ),
    case(
        "11:R1 13:R3",
        "13:R1 14:R3",
        constraint("TeachersMinGapsBetweenBuildingChanges", Min_Gaps_Between_Building_Changes=1),
        *(*CHANGE, LUNCH),
    ),
    case(
        "11:R1 21:R3 12",
        "11:R1 13:R3 12",
        constraint("StudentsMaxBuildingChangesPerWeek", Max_Building_Changes_Per_Week=0),
        *CHANGE,
    ),
    case(
        "11:R1 13:R3",
        "13:R1 14:R3",
        constraint("ActivitiesSameRoomIfConsecutive", **ids(1, 2)),
        *(*CHANGE, LUNCH),
    ),
    case(
        "11:R1 12:R1 13",
        "11:R1 12:R3 13",
        constraint(
            "ActivitiesOccupyMaxDifferentRooms", **ids(1, 2, 3), Max_Number_of_Different_Rooms=1
        ),
        room(1, "R1"),
        constraint(
            "ActivityPreferredRooms",
            Activity_Id=2,
            Number_of_Preferred_Rooms=2,
            Preferred_Room=["R1", "R3"],
        ),
    ),
]
each_case = pytest.mark.parametrize(("kept", "broken", "constraints", "activities", "cost"), CASES)


def written(folder, activities, constraints):
    (path := folder / "school.fet").write_text(fet_text(activities, constraints))
    return path, read_problem(path)


def placed(problem, text):
    slots = {f"{p.day + 1}{p.number}": slot for slot, p in enumerate(problem.week.periods)}
    places = [place.partition(":") for place in text.split()]
    rooms = [problem.rooms.index(name) if name else NO_ROOM for _, _, name in places]
    return Timetable(np.int32([slots[time] for time, _, _ in places]), np.int32(rooms))


@each_case
def test_the_checker_holds_a_timetable_to_it(tmp_path, kept, broken, constraints, activities, cost):
    _, problem = written(tmp_path, activities, constraints)
    total = score(problem, placed(problem, kept))
    assert (total.feasible, total.soft, problem.skipped) == (True, cost, ())
    for wrong in filter(None, broken.split(", ")):
        assert not score(problem, placed(problem, wrong)).feasible


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("fet-cl"), reason="FET is not installed")
@each_case
def test_fet_and_the_checker_accept_each_others_timetables(
    tmp_path, kept, broken, constraints, activities, cost
):
    path, problem = written(tmp_path, activities, constraints)
    write_locked(problem, placed(problem, kept), locked := tmp_path / "locked.fet")
    verdict = run_fet(locked, 20)
    assert verdict.timetable, verdict.log
    assert 100 * verdict.conflicts == pytest.approx(cost, abs=1)
    (theirs := tmp_path / "activities.xml").write_bytes(run_fet(path, 20).timetable)
    assert score(problem, read_timetable(theirs, problem)).feasible
