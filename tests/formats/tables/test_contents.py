"""A column is judged by what it holds as well as by its heading, and a row by what it is."""

import pytest

from islands.formats.problem import read_problem

AWAY = "kind,name,day\nteacher,T1,Mon\n"
CATALOGUE = "Subject,Catalog Nbr,Title\nMATH,101,Sets\nPHYS,101,Heat\n"


@pytest.mark.parametrize(
    ("events", "unavailable"),
    [
        ("event,Lecturer Id,Lecturer name\nE1,,T1\nE2,,T2\n", None),
        ("event,Lecturer Id,Lecturer name\nE1,-,T1\nE2,NULL,T2\n", None),
        ("Subject,Course Code,Section,Lecturer\nE,1,1,T1\nE,2,1,T2\n", None),
        ("event,teachers,Instructor\nE1,,T1\nE2,,T2\n", None),
        ("event,Tutor,Lecturer\nE1,,T1\nE2,,T2\n", None),
        ("event,Staff ID,Staff name\nE1,71,T1\nE2,72,T2\n", AWAY),
        ("event,Mode,Led by\nE1,live,T1\nE2,live,T2\n", AWAY),
        ("Course ID,Course Code,Lecturer\n1,E1,T1\n2,E2,T2\n", None),
        ("ID,Kürzel,Lecturer\n1,E1,T1\n2,E2,T2\n", None),
        ("Event,Event code,teachers\nSets,E1,T1\nHeat,E2,T2\n", None),
        ("Subject,Module,Lecturer\nMaths,E1,T1\nMaths,E2,T2\n", None),
        ("Subject,Catalog Nbr,Lecturer\nE,1,T1\nE,2,T2\n", None),
    ],
)
def test_the_column_that_is_full_and_matches_wins(only, told, events, unavailable):
    problem, notes = told(only(events=events, unavailable=unavailable))
    assert problem.fingerprint == read_problem(only(unavailable=unavailable)).fingerprint
    assert "took " in notes and not problem.warnings


def test_rooms_and_enrolments_are_judged_likewise(only):
    pins = "event,room\nE1,R2\n"
    rooms = "Room ID,Room name,Seats\n7,R1,30\n8,R2,30\n"
    enrolments = "Student ID,Student name,Course,Module\n,S1,BSc,E1\n,S2,BSc,E2\n"
    problem = read_problem(only(rooms=rooms, enrolments=enrolments, pins=pins))
    assert problem.fingerprint == read_problem(only(pins=pins)).fingerprint


@pytest.mark.parametrize(
    ("events", "enrolments", "names"),
    [
        (CATALOGUE, "ID,Subject,Catalog Nbr\n7,MATH,101\n7,PHYS,101\n", ("MATH 101", "PHYS 101")),
        (CATALOGUE, "student,event\nS,MATH-101|PHYS-101\n", ("MATH-101", "PHYS-101")),
        (CATALOGUE, "student,event\nS,MATH|PHYS\n", ("MATH", "PHYS")),
        ("Dept,Course No\nA,1\nB,2\n", "ID,Dept,Course No\n7,A,1\n7,B,2\n", ("1", "2")),
        (
            "Subj,Crse,Sec\nA,1,1\nA,1,2\n",
            "ID,Subj,Crse,Sec\n7,A,1,1\n7,A,1,2\n",
            ("A 1 1", "A 1 2"),
        ),
        ("CRN,Subj,Crse\n8,A,1\n9,A,1\n", "ID,CRN,Subj,Crse\n7,8,A,1\n7,9,A,1\n", ("8", "9")),
    ],
)
def test_a_code_in_parts_is_joined_unless_one_column_serves(only, events, enrolments, names):
    problem = read_problem(only(events=events, enrolments=enrolments))
    assert (problem.events, problem.enrolment.toarray().tolist()) == (names, [[1, 1]])


def test_the_user_may_name_the_parts_of_a_code(only):
    folder = only(rooms="Block,No,Seats\nA,1,30\nB,1,30\n")
    assert read_problem(folder, columns={"rooms.room": "Block+No"}).rooms == ("A 1", "B 1")


def test_a_room_may_need_its_building_and_a_period_may_be_two_times(only):
    problem = read_problem(
        only(
            rooms="Building,Room,Capacity\nA,101,30\nB,101,30\n",
            week="day,period,start,end\nMon,1-4,9:00,13:00\n",
            unavailable="kind,name,day,From,To\nroom,B 101,Mon,10:00,12:00\n",
        )
    )
    assert problem.rooms == ("A 101", "B 101")
    assert problem.room_unavailable[1].tolist() == [False, True, True, False]


def test_rivals_that_both_match_give_one_question(only, mistakes):
    events, enrolments = "Course ID,Course Code\n1,E1\n2,E2\n", "ID,Course ID,Course Code\n7,1,E1\n"
    found = mistakes(only(events=events, enrolments=enrolments))
    assert all('"Course ID", "Course Code" each stand for "event"' in line for line in found)


@pytest.mark.parametrize(
    ("table", "text", "doubt"),
    [
        (
            "events",
            "event,Staff ID,Staff name\nE1,7,T\nE2,,T\n",
            'row 3: "Staff ID" is blank where',
        ),
        ("events", "event,teachers,Second lecturer\nE1,A,B\nE2,B,\n", 'If it adds to "teachers"'),
        ("events", "event,teachers,Shadow\nE1,A,B\nE2,B,\n", 'If it adds to "teachers"'),
        ("events", "event,Module leader\nE1,A\nE2,A\n", 'Did you mean "teachers"?'),
        ("events", "event,Staff ID,Staff name\nE1,7,T\nE2,8,T\n", 'though both are "T"'),
        ("events", "event,Staff ID,Staff name\nE1,0,A\nE2,0,B\n", "is the same in every row"),
        ("unavailable", "kind,day\n;all,Mon\n", "has a sign or a remark that is not read"),
        ("enrolments", "ID,Name,Course\n1,S,E1\n2,S,E2\n", '"ID" differs in every row'),
        ("events", "event,weeks (not taught)\nE1,1-3\nE2,\n", 'is read as "weeks" alone'),
        ("events", "event,meetings (per term)\nE1,12\nE2,1\n", 'is read as "meetings" alone'),
        ("events", "event,Duration in weeks\nE1,2\nE2,1\n", 'is read as "duration" alone'),
        ("events", "event,size %\nE1,80\nE2,\n", 'is read as "size" alone'),
        ("events", "event,# Teachers\nE1,1\nE2,2\n", 'is read as "teachers" alone'),
        ("rooms", "R1,30\nroom,capacity\nR2,30\n", "If it belongs to the table, move it down"),
        ("rooms", "room,capacity\nR1,30\n#R2,30\n", 'row 3: "#R2" is read as a name'),
        ("rules", "rule,kind,name\n#same_time,event,E1|E2\n", "row 2: skipped a row that starts"),
        ("pins", "event,day\n#E1,Mon\nE2,Mon\n", "row 2: skipped a row that starts"),
        ("events", "event,teachers\nE1,A\nCourse,Lecturer\nE2,B\n", "row 3: this looks like a sec"),
        ("unavailable", "kind,day,period,weight\nall,Mon,1,2,\n", "row 2: there are more cells"),
    ],
    ids=lambda text: text[:30],
)
def test_what_may_hide_a_clash_is_doubted(only, table, text, doubt):
    [warning] = read_problem(only(**{table: text})).warnings
    assert doubt in warning


@pytest.mark.parametrize(
    "rooms",
    [
        "room,Capacity (seats)\nR1,30\nR2,30\n",
        "room,capacity\nR1,30,\nR2,30,\n",
        "room,capacity,building\nR1,30,A\nSum,30,A\nroom,capacity,building\nR2,30,B\nSum,30,B\n",
        "room,capacity\nR1,30\n# closed for works, until May, or so\nR2,30\n// R3,30\n",
        "room,capacity\nR1,30\nRoom,Capacity,\nR2,30\n",
    ],
)
def test_what_changes_nothing_is_not_doubted(only, rooms):
    problem = read_problem(only(rooms=rooms))
    assert (problem.rooms, problem.warnings) == (("R1", "R2"), ())


def test_names_may_start_with_a_hash(only):
    rooms, pins = "room,capacity\n#1,30\n#2,30\n", "room,event\n#2,E1\n"
    problem = read_problem(only(rooms=rooms, pins=pins))
    assert (problem.pinned_room.tolist(), problem.warnings) == ([1, -1], ())


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("unavailable", AWAY + "\nkind,name,day,period\nroom,R1,Tue,1\n"),
        ("unavailable", "kind,name,day,period\nroom,R1,Tue,1\n\n" + AWAY),
        ("enrolments", "student,event\nS1,E1\n\nevent,student\nE2,S2\n"),
        ("rules", "rule,kind\nsame_room,event\n\nrule,kind,value\nmax_days,teacher,2\n"),
    ],
)
def test_a_second_header_is_one_mistake(only, mistakes, table, text):
    [found] = mistakes(only(**{table: text}))
    assert "row 4: this is a second header" in found and "header in row 1" in found


@pytest.mark.parametrize(
    "pattern", ["faculty - {}", "{}-Table 1", "0{n}_{}", "{}_2027", "Copy of {}"]
)
def test_what_the_names_of_the_files_share_is_passed_over(save, tables, told, pattern):
    renamed = {pattern.format(name, n=n): text for n, (name, text) in enumerate(tables.items())}
    problem, notes = told(save(**dict.fromkeys(tables) | renamed))
    assert problem.fingerprint == read_problem(save()).fingerprint
    assert "for the events table" in notes


def test_an_old_copy_of_a_table_is_not_read_for_it(only):
    problem = read_problem(only(**{"old unavailable": AWAY}))
    assert not problem.teacher_unavailable.any()
    assert "If it is the unavailable table" in problem.warnings[0]
