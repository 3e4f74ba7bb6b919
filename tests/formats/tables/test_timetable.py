"""Timetable tables with long and roomless meetings, loose pins and sections."""

import openpyxl
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_previous, read_timetable
from islands.model.arrays import NO_ROOM

TIMETABLE = """event,meeting,day,period,room
LEC,1,Tue,1,Hall
LEC,2,Mon,1,Hall
LAB1,1,Mon,4,C2
LAB2,1,Tue,4,C2
WEB,1,Wed,1,
WEB,2,Wed,2,none
"""
SECTIONS = "student,event\nB,LAB2\nA,LAB1\nS1,LAB2\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "plan.csv").write_text(TIMETABLE)
    return tmp_path / "plan.csv"


def test_only_meetings_of_one_length_are_renumbered_to_fit_a_pin(term, path):
    timetable = read_timetable(path, read_problem(term()))
    assert timetable.slots.tolist() == [4, 0, 2, 6, 9, 8]
    assert timetable.rooms.tolist() == [0, 0, 1, 1, NO_ROOM, NO_ROOM]


def test_each_loose_pin_gets_a_meeting_of_its_own(term, path):
    problem = read_problem(term(pins="event,day,period\nWEB,Wed,\nWEB,,1\n"))
    assert read_timetable(path, problem).slots[4:].tolist() == [9, 8]


def test_sections_are_found_beside_the_timetable_or_where_they_are_said_to_be(term, path):
    problem, notes = read_problem(term()), []
    assert not len(read_timetable(path, problem, notes.append).sections)
    assert "no plan.sections.csv beside it, so nobody is in a section" in notes[0]
    path.with_name("plan.sections.csv").write_text(SECTIONS)
    assert read_timetable(path, problem).sections.tolist() == [[0, 1], [1, 2]]
    (other := path.with_name("other.csv")).write_text("Group;Section\nYear;LAB2\n")
    assert read_timetable(path, problem, sections=other).sections.tolist() == [[0, 2], [1, 2]]


def test_a_workbook_holds_its_own_sections(term, tmp_path):
    book = openpyxl.Workbook()
    for title, text in ("Sections", SECTIONS), ("plan", TIMETABLE):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(tmp_path / "plan.xlsx")
    timetable = read_timetable(tmp_path / "plan.xlsx", read_problem(term()))
    assert timetable.placed.all()
    assert timetable.sections.tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize(
    ("row", "message"),
    [("Z,LAB1", 'no student is called "Z"'), ("A,LEC", '"LEC" is no section'), ("A,", "is empty")],
)
def test_a_wrong_section_is_a_mistake_but_an_outdated_one_is_dropped(term, path, row, message):
    path.with_name("plan.sections.csv").write_text(f"{SECTIONS}{row}\n")
    problem, notes = read_problem(term()), []
    with pytest.raises(InputError, match=f"plan.sections.csv, row 5: .*{message}"):
        read_timetable(path, problem)
    if row != "A,":
        assert read_previous(path, problem, notes.append).sections.tolist() == [[0, 1], [1, 2]]
        assert "dropped 1 place in sections" in notes[0]
