"""Exports in the shapes, and under the headings, that other systems give them."""

import logging

import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem

PLAIN = {
    "events": "event,name,teachers,size\nE1,Algebra,T1|T2,\nE2,Botany,T1,9\nE3,Cells,,\n",
    "rooms": "room,capacity\nR1,30\n",
    "enrolments": "student,event\nS1,E1\nS1,E2\nS2,E2\nS2,E3\n",
}


@pytest.fixture
def export(only):
    return lambda **changes: only(**PLAIN | changes)


def headed(table, header):
    return {table: header + "\n" + PLAIN[table].split("\n", 1)[1]}


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        (
            headed("events", "Course Code,Course Title,Instructor(s),Enrollment"),
            '"Course Code" for "event"; "Course Title" for "name"; "Instructor(s)" for "teachers"',
        ),
        (headed("events", "event,Title,Lecturer,size"), '"Lecturer" for "teachers"'),
        (headed("rooms", "Room No.,Seats"), '"Room No." for "room"; "Seats" for "capacity"'),
        (headed("enrolments", "EMPLID,CRN"), '"EMPLID" for "student"'),
        (headed("enrolments", "Spring 2027\nstudent_id,module_code"), "as a title"),
        (
            {"rooms": "Room Name,Room ID,Capacity\nOld Library,R1,30\n"},
            '"Room ID" for "room"',
        ),
        (
            {"events": "event,teacher1,teacher2,size\nE1,T1,T2,\nE2,,T1,9\nE3,,,\n"},
            '"teacher1", "teacher2" for "teachers"',
        ),
        (
            {"events": "event,Teacher,Teacher (2),size\nE1,T1,T2,\nE2,T1,,9\nE3,,,\n"},
            "2 teachers",
        ),
        (
            {"enrolments": "Student,Course 1,Course 2,Course 3\nS1,E1,E2,\nS2,E2,,E3\n"},
            '"Course 1", "Course 2", "Course 3" for "event"',
        ),
        ({"enrolments": 'student,event\nS1,"E1, E2"\nS2,E2 / E3\n'}, "4 enrolments"),
        ({"enrolments": "event,student\nE1,S1\nE2,S1;S2\nE3,S2\n"}, "2 students"),
        ({"enrolments": ",E1,E2,E3\nS1,x,X,\nS2,,x,x\n"}, "a student in each row"),
        (
            {"enrolments": "Name;ID;E1;E2;E3;Total\nA;S1;1;1;0;2\nB;S2;0;1;1;2\n;Total;1;2;1;4\n"},
            'these columns are not read: "Name"',
        ),
        ({"enrolments": "Course,S1,S2\nE1,yes,no\nE2,yes,yes\nE3,,yes\n"}, "an event in each row"),
        ({"events": None, "Courses": PLAIN["events"]}, '"Courses.csv" for the events table'),
    ],
)
def test_an_export_reads_like_our_own_tables_and_says_how(export, told, changes, note):
    problem, notes = told(export(**changes))
    assert problem.fingerprint == read_problem(export()).fingerprint
    assert note in notes


def test_two_columns_that_could_be_meant_are_asked_about(export, mistakes):
    folder = export(enrolments="Student ID,Person ID,Course\n1,S1,E1|E2\n2,S2,E2|E3\n")
    assert mistakes(folder) == [
        'enrolments.csv, row 1: the columns "Student ID", "Person ID" each stand for "student". '
        'Keep one, or choose with --column enrolments.student="Student ID".'
    ]
    problem = read_problem(folder, columns={"enrolments.student": "Person ID"})
    assert problem.fingerprint == read_problem(export()).fingerprint


def test_advice_on_a_second_column_of_teachers_keeps_the_first(export):
    folder = export(events="event,teachers,Tutor,size\nE1,T1,T2,\nE2,T1,,9\nE3,,,\n")
    [warning] = read_problem(folder).warnings
    assert '--column events.teachers="teachers|Tutor"' in warning
    problem = read_problem(folder, columns={"events.teachers": "teachers|Tutor"})
    assert problem.fingerprint == read_problem(export()).fingerprint


def test_the_user_names_columns_or_leaves_them_out(export, mistakes):
    folder = export(**headed("rooms", "Estates list\nSPC_REF,OCC"))
    assert 'with --column rooms.room="HEADING"' in mistakes(folder)[0]
    columns = {"rooms.room": "spc_ref", "Rooms.Capacity": "OCC", "events.teachers": ""}
    problem = read_problem(folder, columns=columns)
    assert (problem.rooms, problem.capacity.tolist(), problem.teachers) == (("R1",), [30], ())
    assert not problem.warnings
    [found] = mistakes(folder, columns=columns | {"rooms.room": "SPC_RF"})
    assert 'no column "SPC_RF", which --column names. Did you mean "SPC_REF"?' in found
    with pytest.raises(InputError, match=r'no such column\. Did you mean "rooms\.capacity"'):
        read_problem(folder, columns={"rooms.capcity": "OCC"})


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        (",E1,E2,E33\nS1,x,x,\nS2,,x,x\n", 'row 3: no event is called "E33". Did you mean "E3"?'),
        (",E1,E2,E3\nS1,x,x,\nS2,,?,x\n", 'row 3: "?" under "E2" is neither a tick nor a blank'),
        (",E1,E2,E3\nS1,x,x,\n,,,x\n", 'row 3: "student" is empty'),
    ],
)
def test_no_tick_of_a_grid_is_lost(export, mistakes, grid, message):
    [found] = mistakes(export(enrolments=grid))
    assert message in found


def test_events_called_1_and_0_do_not_make_a_grid(export):
    folder = export(events="event\n1\n0\n", enrolments="Student ID,Course\nA,1\nB,1\nC,0\n")
    assert read_problem(folder).enrolment.toarray().tolist() == [[1, 0], [1, 0], [0, 1]]


def test_advice_on_a_list_never_drops_part_of_it(export, mistakes):
    [found] = mistakes(export(enrolments='student,event\nS1,"E1, E22"\n'))
    assert found.endswith('If it is several, separate them with "|".')


def test_without_notify_warnings_are_logged_and_doubts_stay_with_the_problem(export, caplog):
    with caplog.at_level(logging.WARNING, "islands"):
        problem = read_problem(export(**headed("events", "event,Notes,Prof in charge,size")))
    [warning] = problem.warnings
    assert '"Prof in charge" is not read. Did you mean "teachers"?' in warning
    assert caplog.messages == [
        'Warning: events.csv: the column "Notes" is not read.',
        f"Warning: {warning}",
    ]
