"""Timetables are written for one problem, and compared after it has changed."""

import json
from dataclasses import replace

import pytest

from islands.checker.changes import changes, compare, summarise_changes
from islands.formats.problem import read_problem
from islands.formats.tables.timetable.rows import write_csv, write_sections
from islands.formats.timetable import read_previous, read_timetable
from islands.results.problem_store import pack_problem, unpack_problem
from tests.present.terms import ITC2019, PLAN, SECTIONS, SOLUTION, TABLES, college, competition
from tests.support.office import make, placing

EVENTS = TABLES["events"]


def said(found):
    return [str(change) for change in found.changes]


def told(found):
    return {notice.name: [each.kind for each in notice.changes] for notice in found.notices}


@pytest.fixture
def replan(tmp_path):
    """Compares the college's timetable, as it was written, with one for the changed tables."""
    old = tmp_path / "old.csv"
    write_csv(*college(tmp_path), old)
    write_sections(*college(tmp_path), tmp_path / "old.sections.csv")

    def replan(plan=PLAN, sections=SECTIONS, **tables):
        for name, text in tables.items():
            (tmp_path / "college" / f"{name}.csv").write_text(text)
        (tmp_path / "new.csv").write_text(plan)
        (tmp_path / "new.sections.csv").write_text(sections)
        problem = read_problem(tmp_path / "college")
        new = read_timetable(tmp_path / "new.csv", problem)
        return compare(problem, read_previous(old, problem), new)

    return replan


def test_each_kind_of_change_is_listed_with_both_places():
    before = placing((0, 0), (1, 0), (2, 0), (3, -1), (-1, -1), (5, 0))
    after = placing((0, 0), (4, 0), (2, 1), (3, 0), (1, 1), (-1, -1))
    found = changes(make("ABCDEF", previous=before), after)
    assert [str(change) for change in found] == [
        "F: Tue period 3 in room R1 -> unplaced",
        "B: Mon period 2 in room R1 -> Tue period 2 in room R1",
        "C: Mon period 3 in room R1 -> Mon period 3 in room R2",
        "D: Tue period 1 in a room that has gone -> Tue period 1 in room R1",
        "E: not placed -> Mon period 2 in room R2",
    ]
    assert "1 meeting moved to another time; 2 meetings changed room" in summarise_changes(found)


def test_an_unchanged_timetable_moves_nothing(replan):
    found = replan()
    assert (found.summary, found.notices) == ("Nothing moved.", [])


def test_an_events_meetings_are_interchangeable():
    problem, old = make("A", meetings=[3]), placing((0, 0), (1, 0), (2, 0))
    assert said(compare(problem, old, placing((2, 0), (0, 0), (1, 0)))) == []
    assert said(compare(problem, old, placing((2, 0), (0, 0), (4, 0)))) == [
        "A (meeting 3): Mon period 2 in room R1 -> Tue period 2 in room R1"
    ]


def test_a_move_is_told_to_its_teacher_and_to_a_group_as_its_people(replan):
    found = replan(
        PLAN.replace("ODD,Tue,2", "ODD,Mon,4").replace("Mon,4,Lab\nEV", "Mon,4,Hall\nEV")
    )
    assert told(found) == {"T2": ["time"], "1A": ["time"]}
    report = json.loads(json.dumps(found.as_dict()))
    assert (report["teachers_to_tell"], report["students_to_tell"]) == (1, 10)
    assert report["cost"]["change"] == sum(report["cost"]["by_rule"].values()) != 0


@pytest.mark.parametrize(
    ("old", "new", "line", "people"),
    [
        ("Optics,1,odd", "Optics,2,odd", "ODD: 1 period -> 2 periods", {"T2", "1A"}),
        ("Optics,1,odd", "Optics,1,1-3", "ODD: odd weeks -> weeks 1–3", {"T2", "1A"}),
        ("odd,,,T2", "odd,,,T9", "ODD: taught by T2 -> taught by T9", {"T2", "T9", "1A"}),
        ("1,odd,,", "1,odd,none,", "ODD: Tue period 2 in room Lab -> Tue period 2", {"T2", "1A"}),
    ],
)
def test_a_change_in_the_problem_alone_is_a_change(replan, old, new, line, people):
    plan = PLAN.replace("ODD,Tue,2,Lab", "ODD,Tue,2,") if "none" in new else PLAN
    found = replan(plan, events=EVENTS.replace(old, new))
    assert (said(found), set(told(found))) == ([line], people)


def test_a_period_at_other_hours_has_moved(replan):
    found = replan(
        week=TABLES["week"].replace("Mon,3,11:00", "Mon,3,11:10").replace("3,11:00", "3,11:10")
    )
    assert said(found) == [
        "LAB-A: Mon period 3 at 11:00–11:50 in room Lab -> Mon period 3 at 11:10–11:50 in room Lab"
    ]


def test_a_closed_section_is_cancelled_and_its_students_change_section(replan):
    found = replan(
        PLAN.replace("LAB-B,Mon,4,Lab\n", ""),
        SECTIONS.replace("LAB-B", "LAB-A"),
        events=EVENTS.replace("LAB-B,,1,,,LAB,T3\n", ""),
    )
    assert said(found) == [
        "LAB-B: Mon period 4 in room Lab -> cancelled",
        "Group 1B (12 people): LAB-B -> LAB-A",
        "Student S-001: LAB-B -> LAB-A",
    ]
    assert found.summary == "1 meeting cancelled; 13 students changed section."
    both = ["cancelled", "section"]
    assert told(found) == {"T3": ["cancelled"], "1B": both, "S-001": both}
    stored = unpack_problem(pack_problem(replace(found.problem, previous=found.old)))
    assert changes(stored, found.new) == found.changes


def test_a_renamed_room_or_day_leaves_the_true_earlier_place(replan):
    found = replan(
        PLAN.replace("Hall", "Aula").replace("Wed", "Thu"),
        rooms=TABLES["rooms"].replace("Hall", "Aula"),
        week=TABLES["week"].replace("Wed", "Thu"),
        unavailable=TABLES["unavailable"].replace("Wed", "Thu"),
    )
    assert said(found) == [
        "WALK: Wed period 1 -> Thu period 1",
        "LEC: Mon period 1 in room Hall -> Mon period 1 in room Aula",
    ]


def test_an_event_is_known_again_by_its_name_and_otherwise_is_another(replan):
    texts = {"plan": PLAN, "events": EVENTS, "enrolments": TABLES["enrolments"]}
    texts = {key: text.replace("ODD", "OPT") for key, text in texts.items()}
    assert said(replan(**texts)) == [
        "OPT: ODD, Tue period 2 in room Lab -> OPT, Tue period 2 in room Lab"
    ]
    found = replan(**texts | {"events": texts["events"].replace("Optics", "Lasers")})
    assert found.summary == "1 meeting cancelled; 1 meeting added."
    assert found.changes[0].before == "Tue period 2 in room Lab"
    assert (found.changes[0].people, found.unreachable) == (10, ["ODD"])


def test_the_meeting_that_is_cancelled_is_the_one_whose_time_is_left(tmp_path):
    write_csv(make("A", meetings=[3]), placing((0, 0), (1, 0), (2, 0)), tmp_path / "old.csv")
    problem = make("A", meetings=[2])
    found = compare(problem, read_previous(tmp_path / "old.csv", problem), placing((0, 0), (2, 0)))
    assert said(found) == ["A (meeting 2): Mon period 2 in room R1 -> cancelled"]


def test_a_plain_problems_timetable_had_one_period_in_all_weeks(tmp_path):
    tables = {"events": "event\nA\n", "rooms": "room,capacity\nR,9\n"}
    for name, text in (tables | {"enrolments": "student,event\nS,A\n"}).items():
        (tmp_path / f"{name}.csv").write_text(text)
    write_csv(read_problem(tmp_path), placing((0, 0)), old := tmp_path / "old" / "t.csv")
    (tmp_path / "events.csv").write_text("event,duration,weeks\nA,2,even\n")
    problem = read_problem(tmp_path)
    assert said(compare(problem, read_previous(old, problem), placing((0, 0)))) == [
        "A: 1 period -> 2 periods",
        "A: all weeks -> even weeks",
    ]


@pytest.mark.parametrize("old", ["solution.xml", "old.csv"])
@pytest.mark.parametrize(
    ("was", "now", "lines"),
    [
        ('weeks="0110"', 'weeks="0111"', ["class 4: weeks 2–3 -> weeks 2–4"]),
        ('start="114"', 'start="120"', ["class 4: Wed 09:30 -> Wed 10:00–11:00 in weeks 2–3"]),
        ('class id="4"', 'class id="5"', None),
    ],
)
def test_a_class_whose_list_has_changed_keeps_its_earlier_time(tmp_path, old, was, now, lines):
    write_csv(*competition(tmp_path), tmp_path / "old.csv")
    write_sections(*competition(tmp_path), tmp_path / "old.sections.csv")
    (tmp_path / "term.xml").write_text(ITC2019.replace(was, now))
    (tmp_path / "new.xml").write_text(SOLUTION.replace(was, now))
    problem = read_problem(tmp_path / "term.xml")
    new = read_timetable(tmp_path / "new.xml", problem)
    found = compare(problem, read_previous(tmp_path / old, problem), new)
    assert list(told(found)) == ["9001"]
    if lines:
        assert said(found) == lines
    else:  # only the table has the name that the class is known again by
        kinds = ["renamed"] if old == "old.csv" else ["cancelled", "new", "section"]
        assert told(found)["9001"] == kinds
