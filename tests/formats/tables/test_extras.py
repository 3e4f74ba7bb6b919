"""Durations, weeks, sections, subgroups, rules and the rest, as they reach the problem."""

import numpy as np
import pytest

from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from islands.model.extras import Parent, Unavailability
from islands.model.rules import Rule


def test_the_columns_of_events_and_rooms_reach_the_problem(term, told):
    problem, notes = told(term())
    extras = problem.extras
    assert notes.startswith("Loaded")
    assert problem.meetings.tolist() == [2, 1, 1, 2]
    assert extras.duration.tolist() == [2, 1, 2, 2, 1, 1]
    assert np.flatnonzero(extras.starts[0]).tolist() == [0, 2, 4, 6, 8]
    assert extras.weeks.astype(int).tolist() == [
        [1, 1, 1, 1, 1, 1],
        [1, 0, 1, 0, 1, 0],
        [0, 1, 0, 1, 1, 1],
        [1, 1, 1, 1, 1, 1],
    ]
    assert extras.open_ended.tolist() == [True, True, False, True]
    assert extras.roomless.tolist() == [False, False, False, True]
    assert problem.suitable.astype(int).tolist() == [[1, 1], [0, 1], [0, 1], [0, 0]]
    assert [extras.buildings[at] for at in extras.building] == ["Main", "Annex"]
    assert extras.travel.tolist() == [[0, 1], [1, 0]]


def test_subgroups_attend_their_parents_events_and_choose_sections(term):
    problem = read_problem(term())
    extras = problem.extras
    assert (problem.students, problem.group_size.tolist()) == (("A", "B", "S1"), [10, 12, 1])
    assert problem.enrolment.toarray().tolist() == [[1, 0, 0, 0], [1, 0, 0, 1], [0, 0, 1, 1]]
    assert extras.parents == (
        Parent("Faculty", (0, 1)),
        Parent("Web", (1,)),
        Parent("Year", (0, 1)),
    )
    assert (extras.courses, extras.section_of.tolist()) == (("LAB",), [-1, 0, 0, -1])
    assert extras.section_size.tolist() == [-1, 12, -1, -1]
    assert extras.requests.toarray().tolist() == [[1], [1], [0]]
    assert problem.seats.tolist() == [22, 12, 1, 13]


def test_pins_wishes_and_rules_reach_the_problem(term):
    problem = read_problem(term())
    extras, every_week = problem.extras, tuple(range(6))
    assert extras.pinned_day.tolist() == [-1, 1, -1, -1, -1, -1]
    assert extras.pinned_period.tolist() == [-1, -1, -1, -1, 2, -1]
    assert problem.pinned_room.tolist() == [-1, -1, 1, -1, -1, -1]
    assert np.argwhere(problem.teacher_unavailable).tolist() == [[0, 7]]

    def away(row, kind, members, slots, weeks, weight):
        fields = {"kind": kind, "members": members, "slots": slots, "weeks": weeks}
        return Unavailability(**fields, weight=weight, place=f"unavailable.csv, row {row}")

    assert extras.unavailable == (
        away(3, "student", (0, 1), (1, 2, 9), every_week, 3),
        away(4, "room", (1,), (8, 9), (1, 3, 5), None),
        away(5, "all", (), (4,), (0,), 7),
    )

    def rule(row, name, kind, **fields):
        return Rule(type=name, kind=kind, place=f"rules.csv, row {row}", **fields)

    assert extras.has_rules_table
    assert extras.rules == (
        rule(2, "max_per_day", "teacher", value=4),
        rule(3, "free_periods", "student", members=(0, 1, 2), value=1, periods=(2, 4), weight=5),
        rule(4, "consecutive", "event", members=(3, 0), weight=2),
        rule(5, "prefer_rooms", "event", members=(0,), rooms=(1,), weight=1),
        rule(6, "enough_seats", "event", members=(0,), weight=9),
    )


def test_enrolment_in_a_section_by_name_settles_the_choice(term):
    problem = read_problem(term("enrolments", "S1,WEB", "S1,WEB\nA,LAB1"))
    assert problem.extras.requests.toarray().tolist() == [[0], [1], [0]]


def test_a_course_may_have_the_name_of_its_lecture(term):
    events = term.tables["events"].replace(",LAB\n", ",LEC\n")
    problem = read_problem(term("enrolments", "Faculty,LAB\n", "", events=events))
    assert problem.enrolment.toarray()[:, 0].tolist() == [1, 1, 0]
    assert problem.extras.requests.toarray().tolist() == [[1], [1], [0]]


def with_column(text, heading, cell):
    header, *rows = text.splitlines()
    return "\n".join([f"{header},{heading}", *(f"{row},{cell}" for row in rows)])


@pytest.mark.parametrize(
    ("table", "heading", "cell"),
    [
        ("events", "duration,starts,weeks,rooms,section_of", ",,,,"),
        ("events", "duration,starts,weeks", "1,1-3,all"),
        ("events", "weeks", "1-12"),
        ("events", "Room,Start,Credits,Equipment", "Hall,2026-09-01,5,board"),
        ("rooms", "building,reserved_for", "Main,"),
        ("groups", "parent", ""),
        ("week", "Time", "morning"),
        ("unavailable", "weight,weeks", ",all"),
    ],
)
def test_columns_that_say_nothing_new_leave_the_problem_plain(save, tables, table, heading, cell):
    problem = read_problem(save(**{table: with_column(tables[table], heading, cell)}))
    assert problem.extras is None
    assert problem.fingerprint == read_problem(save()).fingerprint


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("events", "2|1", "2+1"),
        ("events", "2|1", '"2, 1"'),
        ("events", "1|4", '"1,4"'),
        ("events", "odd", "Odd weeks"),
        ("events", "2|4 to 6", '"wk 2, 4–6"'),
        ("events", "none", "No room"),
        ("events", "Hall|C2", '"hall, C2"'),
        ("events", "section_of", "Section of"),
        ("events", "rooms,", "Room,"),
        ("groups", "Year|Web", "year\nB,,Web"),
        ("pins", "LEC,2,Tue,,", "lec,2,Tuesday"),
        ("rules", "max_per_day,teacher,", "Max per day,Teachers,all"),
        ("rules", "weight", "Penalty"),
        ("rules", "Year|S1", "A|Faculty|S1"),
        ("travel", "Main,Annex,1", "annex,MAIN,1.0\nMain,Annex,1"),
        ("unavailable", "Mon|Wed", "Mon & Wed"),
    ],
)
def test_other_ways_to_say_it_mean_the_same(term, table, old, new):
    assert read_problem(term(table, old, new)).fingerprint == read_problem(term()).fingerprint


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("events", "LEC,,", "LEC,3,", "row 2: there are 2 durations for 3 meetings"),
        ("events", "1,2,T2", '1,"1,5",T2', 'row 3: duration "1,5" is not a whole number'),
        ("events", "1,2,T2", "1,90,T2", "It counts periods, not minutes"),
        ("events", "1,2,T2", "1,02-Jan,T2", 'row 3: duration "02-Jan" looks like a range'),
        ("events", "duration", "Duration (min)", "does not count the week's periods"),
        ("events", "odd", "2026-01-12", "a spreadsheet has turned into a date"),
        ("events", "odd", "12/01/2026", "a spreadsheet has turned into a date"),
        ("events", "odd", "46034", "a spreadsheet has turned into a date"),
        ("events", "odd", "1.3", 'row 3: week "1.3" is not a whole number. Write a list'),
        ("events", "odd", "12 weeks", 'row 3: "12 weeks" does not say which weeks'),
        ("events", "odd", "fortnightly", 'row 3: "fortnightly" is not a list of weeks'),
        ("events", "odd", "1-61", "row 3: week is 61, but must be from 1 to 60"),
        ("events", "1|4", "1|9", "row 2: no day has a period 9"),
        ("events", "1|4", "9:00", 'row 2: there is no period at "9:00"'),
        ("events", "Hall|C2", "Hal|C2", 'row 2: no room is called "Hal". Did you mean "Hall"?'),
        ("events", "WEB,2", "LAB,1,,,,,,,,LAB\nWEB,2", 'row 5: "LAB" names both this section'),
        ("enrolments", "S1,WEB", "A,LAB1|LAB2", '"A" takes one section of "LAB", but is enrolled'),
        ("groups", "Faculty", "Faculty\nFaculty,,A", "is part of itself, through"),
        ("groups", "A,10,Year", "A,10,Year|A", 'row 2: "A" is part of itself.'),
        ("groups", "Faculty", "Faculty|Facullty", 'row 4: no group is called "Facullty". Did you'),
        ("groups", "Faculty", "Faculty\nA,11,Web", 'row 5: student "A" is a duplicate of row 2'),
        ("pins", "Tue", "", "row 2: it pins nothing"),
        ("pins", ",2,\n", ",3,\n", "row 3: no day has a period 3"),
        ("pins", ",2,\n", ",2,Hall\n", 'row 3: this event\'s rooms are "none"'),
        ("pins", "Tue", "Mon-Tue", 'row 2: "Mon-Tue" is several days'),
        ("travel", "Annex", "Anex", 'row 2: no building is called "Anex". Did you mean "Annex"?'),
        ("travel", "Annex", "Main", "row 2: travel is between two different buildings"),
        ("travel", "Annex,1", "Annex,1\nAnnex,Main,2", "row 3: row 2 gives another time"),
        ("unavailable", ",3,", ",0.5,", 'row 3: weight "0.5" is not a whole number'),
        ("unavailable", ",3,", ",-3,", "row 3: weight is -3, but must be from 0"),
        ("rules", "max_per_day", "max_per_dya", 'Did you mean "max_per_day"?'),
        ("rules", "max_per_day", "zzz", 'row 2: no rule is called "zzz". The rules are "max_per'),
        ("rules", "day,teacher", "day,event", "row 2: max_per_day does not apply to events"),
        ("rules", "day,teacher", "day,room", 'row 2: "room" is not a kind. Write teacher, student'),
        ("rules", "teacher,,", "teacher,T11,", 'row 2: no teacher is called "T11"'),
        ("rules", ",4,,", ",four,,", 'row 2: value "four" is not a whole number'),
        ("rules", "LEC,,,2", "LEC,,1-2,2", "row 4: consecutive takes no periods"),
        ("rules", ",4,,", ",4,,hard", 'row 2: weight "hard" is not a number'),
        ("rules", "1,2|4", "1,", "row 3: free_periods needs the periods"),
        ("rules", "1,2|4", "3,2|4", "row 3: free_periods asks for 3 among 2 periods"),
        ("rules", "LEC,,,2", "LEC,2,,", 'row 4: consecutive takes no value, but has "2"'),
        ("rules", "WEB|LEC", "WEB|LAB", 'no event is called "LAB". Did you mean "LAB1|LAB2"?'),
        ("rules", "LEC,C2", "LEC,", "row 5: prefer_rooms needs a list of rooms"),
        ("rules", ",,,9", ",,,", "row 6: enough_seats needs a weight"),
    ],
    ids=lambda text: text[:20],
)
def test_one_mistake_gives_one_message(term, mistakes, table, old, new, message):
    [found] = mistakes(term(table, old, new))
    assert found.startswith(f"{table}.csv")
    assert message in found


def test_a_misspelt_weight_column_does_not_make_every_rule_hard(term, mistakes):
    found = mistakes(term("rules", "weight", "wieght"))
    assert found[0] == 'rules.csv, row 1: the column "wieght" is not read. Did you mean "weight"?'


@pytest.mark.parametrize(
    ("table", "old", "new", "warning"),
    [
        ("events", "starts", "strats", 'the column "strats" is not read. Did you mean'),
        ("events", "T1,,,,,none", "T1,hood,,,,none", "so its features count for nothing"),
        ("rooms", "Main,", "Main,hood", 'row 2: the room is reserved for "hood", which is not'),
        ("groups", "A,10,", "A,,", 'row 2: 1 group with no size, so of one person: "A"'),
        ("groups", "Year,,", "Year,30,", 'row 4: "Year" counts as the 22 in its subgroups'),
        ("groups", "A,10,Year", "A,10,Arts", 'row 2: the parent "Arts" has no row'),
        ("groups", "A,10,Year", "A,10,Year\nC,5,", 'row 3: 1 group with no events: "C"'),
        ("rules", ",4,,", ",,,", "row 2: max_per_day has no value, which counts as 0"),
        ("rules", "consecutive,event,WEB|LEC", "no_overlap,event,", "no_overlap has no effect"),
        ("rules", "weight", "weight,priority", 'the column "priority" is not read'),
    ],
    ids=lambda text: text[:20],
)
def test_what_may_be_a_slip_gets_a_warning(term, told, table, old, new, warning):
    assert warning in told(term(table, old, new))[1]


def test_a_count_of_weeks_is_not_silently_taken_for_one_week(term):
    events = term.tables["events"].replace("odd", "12").replace("2|4 to 6", "6")
    [warning] = read_problem(term(events=events)).warnings
    assert 'row 3: weeks "12" means week 12 alone' in warning


def test_real_universities_and_their_timetables_load(shared):
    folders = [path.parent for path in (shared / "universities").glob("*/events.csv")]
    assert len(folders) >= 11
    for folder in folders:
        problem = read_problem(folder)
        assert problem.extras.rules and not problem.warnings
        if (witness := shared / "universities/witnesses" / f"{folder.name}.csv").exists():
            assert read_timetable(witness, problem).placed.all()
