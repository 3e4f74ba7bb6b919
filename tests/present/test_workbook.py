import os
import subprocess
import sys

import pytest
from openpyxl import load_workbook
from openpyxl.worksheet.cell_range import CellRange

from islands.formats.timetable import read_timetable
from islands.present import workbook
from islands.present.workbook import write_workbook
from tests.present.terms import college, competition
from tests.support.office import HOSTILE, faculty, hostile, make, placing


def written_book(problem, timetable, folder):
    write_workbook(problem, timetable, folder / "t.xlsx")
    return load_workbook(folder / "t.xlsx")


def week_of(sheet, title):
    """The classes in one grid, by the cells that they fill. Its title is in row 1."""
    top = next(cell.row for cell in sheet["A"] if cell.value == title)
    bottom = min(page.id for page in sheet.row_breaks.brk if page.id > top)
    merged = {cells.start_cell.coordinate: cells for cells in sheet.merged_cells.ranges}
    found = {}
    for row in sheet.iter_rows(top + 2, bottom, 2):
        for cell in filter(lambda cell: cell.value, row):
            cells = CellRange(str(merged.get(cell.coordinate, cell.coordinate)))
            cells.shift(row_shift=1 - top)
            found[cells.coord] = cell.value
    return found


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


def test_long_classes_are_merged_and_alternate_weeks_sit_side_by_side(tmp_path):
    book = written_book(*college(tmp_path), tmp_path)
    assert week_of(book["by student"], "Group 1A") == {
        "B3:C4": "LEC Mechanics\nHall · T1",
        "B5:C5": "LAB-A\nLab · T3",
        "D4": "ODD Optics\nLab · T2 · odd weeks",
        "E4": "EVEN Acoustics\nLab · T2 · even weeks",
    }
    year = week_of(book["by student"], "Group Year 1")
    assert (year["B3:C4"], year["B5:C5"]) == ("LEC Mechanics\nHall · T1", "LAB-A\nLab · T3 · 1A")
    walk = week_of(book["by teacher"], "Teacher T1")["F3:G5"]
    assert walk == "WALK Field walk\nno room · 1B · weeks 1–2, 4"
    assert list(book["sections"].values)[:2] == [("student", "event"), ("1A", "LAB-A")]


def test_more_than_two_classes_at_once_share_a_cell(tmp_path):
    book = written_book(make("ABC"), placing((1, 0), (1, 0), (1, 0)), tmp_path)
    assert week_of(book["by room"], "Room R1") == {"B4": "A\nperiod 2\nB\nperiod 2\nC\nperiod 2"}


def test_a_competition_grid_has_a_row_between_each_two_clock_times(tmp_path):
    sheet = written_book(*competition(tmp_path), tmp_path)["by room"]
    assert [cell.value for cell in sheet["A"][2:5]] == ["09:00–09:50", "09:50–10:30", "10:30–13:00"]
    assert week_of(sheet, "Room 1")["C5"] == "Class 3 Course 7, part 2\n10:30–13:00 · even weeks"


FILLING_UP = """
import gc, resource, sys
from pathlib import Path
from openpyxl import load_workbook
from islands.errors import IslandsError
from islands.present.workbook import write_workbook
from tests.support.office import hostile

case, path = hostile(), Path(sys.argv[1])
for size in (300, 3_000, 6_000, 9_000, 14_000, 10**6):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
    try:
        write_workbook(*case, path)
        print(len(load_workbook(path).sheetnames), "sheets")
    except IslandsError as error:
        print(error)
    gc.collect()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_disk_that_fills_at_any_point_gives_one_error_and_no_traceback(tmp_path):
    command = [sys.executable, "-B", "-c", FILLING_UP, tmp_path / "t.xlsx"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    result = subprocess.run(command, capture_output=True, text=True, env=environment)
    *failures, success = result.stdout.splitlines()
    assert (result.stderr, success) == ("", "5 sheets")
    assert all("t.xlsx" in line and "the disk is full" in line for line in failures)
    assert [path.name for path in tmp_path.iterdir()] == ["t.xlsx"]
