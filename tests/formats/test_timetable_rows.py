import csv

import pytest
from openpyxl import load_workbook

from islands.formats.tables.timetable import match_pins
from islands.formats.timetable import read_timetable
from islands.formats.timetable_rows import write_csv
from islands.present import workbook
from islands.present.workbook import write_workbook
from tests.support.office import HOSTILE, faculty, hostile, make, placing, scrambled

WRITERS = {"csv": write_csv, "xlsx": write_workbook}


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def written_book(problem, timetable, folder):
    write_workbook(problem, timetable, folder / "t.xlsx")
    return load_workbook(folder / "t.xlsx")


def test_a_row_gives_the_place_and_what_helps_a_reader(tmp_path):
    problem, _ = faculty()
    write_csv(problem, placing((1, 0), (-1, -1), (3, 1), (4, 1)), tmp_path / "t.csv")
    assert [",".join(row) for row in csv_rows(tmp_path / "t.csv")[:4]] == [
        "event,meeting,day,period,room,start,end,name,teachers,students,capacity",
        "ALG,1,Mon,2,Hall,10:00,10:50,Algebra,T-Alpha,21,60",
        "ALG,2,,,,,,Algebra,T-Alpha,21,",
        "BIO,1,Mon,4,Lab,12:00,12:50,Écologie,T-Beta,20,25",
    ]


@pytest.mark.parametrize("form", WRITERS)
def test_an_export_reads_back_unchanged_and_without_warnings(form, tmp_path):
    path, warnings = tmp_path / f"t.{form}", []
    for problem, timetable in hostile(), *map(scrambled, range(10)):
        WRITERS[form](problem, timetable, path)
        # Scrambling may leave a pin to another meeting of its event, which then takes its number.
        assert read_timetable(path, problem, warnings.append) == match_pins(problem, timetable)
    assert warnings == []


def test_no_cell_of_the_csv_starts_like_a_formula(tmp_path):
    write_csv(*hostile(), tmp_path / "t.csv")
    cells = [cell for row in csv_rows(tmp_path / "t.csv") for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_names_in_the_workbook_are_text_exactly_as_given(tmp_path):
    book = written_book(*hostile(), tmp_path)
    assert [cell.value for cell in book["timetable"]["A"]] == ["event", *HOSTILE]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_characters_that_xml_forbids_survive_the_workbook(tmp_path):
    problem, timetable = make(["a\x07b", "_x0041_"], name="caf\udce9"), placing((0, 0), (1, 1))
    write_workbook(problem, timetable, tmp_path / "t.xlsx")
    assert read_timetable(tmp_path / "t.xlsx", problem) == timetable
    assert load_workbook(tmp_path / "t.xlsx")["summary"]["A1"].value == "caf?"


def test_the_workbook_has_a_week_grid_to_a_page(tmp_path):
    book = written_book(*faculty(), tmp_path)
    assert book.sheetnames == ["timetable", "by room", "by teacher", "by student", "summary"]
    rooms = book["by room"]
    assert [rooms[cell].value for cell in ("A1", "B2", "A4", "B4", "A8")] == [
        *("Room Hall", "Mon", "2  (10:00)", "ALG Algebra\nT-Alpha · year-1", "Room Lab")
    ]
    assert [page.id for page in rooms.row_breaks.brk] == [7, 14]
    assert ("Soft cost", None, None, 63) in book["summary"].values


def test_with_many_students_only_groups_get_grids(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_GRIDS", 1)
    book = written_book(*faculty(), tmp_path)
    assert book["by room 2"]["A1"].value == "Room Lab"
    assert book["by student"]["A1"].value == "Group year-1"
    assert "by student 2" not in book
