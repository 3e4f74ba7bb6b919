import openpyxl
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.timetable import read_previous, read_timetable

WRITTEN = """event,meeting,day,period,room,name
MATH101,1,Mon,1,Hall,Cálculo
MATH101,2,Tue,1,Hall,Cálculo
MATH102,1,,,,Algebra
007,1,Tue,2,C2,Lab
"""
PLACES = [(0, 0), (3, 0), (-1, -1), (4, 1)]


@pytest.fixture
def read(tmp_path, save):
    def read(text, reader=read_timetable, name="timetable.csv", **changes):
        if text is not None:
            (tmp_path / name).write_text(text, "utf-8")
        notes = []
        timetable = reader(tmp_path / name, read_problem(save(**changes)), notes.append)
        return list(zip(timetable.slots, timetable.rooms, strict=True)), "\n".join(notes)

    return read


@pytest.mark.parametrize("reader", [read_timetable, read_previous])
@pytest.mark.parametrize("name", ["timetable.csv", "timetable.txt"])
def test_a_written_timetable_reads_back_in_silence(read, reader, name):
    assert read(WRITTEN, reader, name) == (PLACES, "")


def test_a_timetable_edited_by_hand_reads_the_same(read):
    edited = (
        "Draft\nRoom;Day;Period;Event\nC2;tuesday;2.0;7\nHall;MON;1;MATH101\nhall;Tue;1;MATH101"
    )
    places, notes = read(edited)
    assert places == PLACES
    assert '1 meeting with no row, so unplaced: "MATH102"' in notes


def test_the_sheet_is_found_by_its_columns(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Final")
    for line in WRITTEN.splitlines():
        sheet.append(line.split(","))
    book.save(tmp_path / "plan.xlsx")
    assert read(None, name="plan.xlsx") == (PLACES, "")


def test_a_meeting_without_a_room_is_unplaced(read):
    places, notes = read(WRITTEN.replace("C2", ""))
    assert places[3] == (-1, -1)
    assert "row 5: a meeting with no room counts as unplaced" in notes


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("MATH102", "MATH1O2", 'row 4: no event is called "MATH1O2". Did you mean "MATH102"'),
        ("C2", "C3", 'row 5: no room is called "C3"'),
        ("Tue,2", "Tue,3", "row 5: Tue has no period 3"),
        ("Tue,2", "Tue,", 'row 5: "period" is empty'),
        ("MATH101,2", "MATH101,1", 'row 3: meeting 1 of "MATH101" is a duplicate of row 2'),
        ("007,1", "007,2", 'row 5: this would be meeting 2 of "007"'),
        ("room", "place", 'row 1: the column "room" is missing'),
        (WRITTEN, "", "it has no row for any event"),
    ],
)
def test_a_mistake_is_named_with_its_row(read, old, new, message):
    with pytest.raises(InputError, match=f"1 mistake:\n.*{message}"):
        read(WRITTEN.replace(old, new))


def test_an_earlier_timetable_survives_changes_to_the_problem(read):
    earlier = WRITTEN.replace("C2", "Annexe").replace("Mon", "Sat").replace("MATH102", "OLD")
    places, notes = read(earlier + "007,2,Mon,2,Hall\n", read_previous)
    assert places == [(-1, -1), (3, 0), (-1, -1), (4, -1)]
    assert '2 meetings no longer in the problem: "OLD", "007 (meeting 2)"' in notes
    assert '1 meeting at a time no longer in the week: "Sat 1"' in notes
    assert '1 meeting in a room that no longer exists: "Annexe"' in notes
    assert '1 meeting with no row, so new: "MATH102"' in notes


@pytest.mark.parametrize("reader", [read_timetable, read_previous])
def test_a_pin_is_kept_by_whichever_meeting_is_at_its_time(read, reader):
    places, _ = read(WRITTEN, reader, pins="event,day,period\nMATH101,Tue,1\n")
    assert places[:2] == [(3, 0), (0, 0)]


def test_another_problems_timetable_is_refused_as_a_start(read):
    with pytest.raises(InputError, match="no row for any event of faculty"):
        read("event,day,period,room\nX,Mon,1,Hall\n", read_previous)
