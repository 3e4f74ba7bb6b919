import csv

import pytest

from islands.formats.tables.timetable.pins import match_pins
from islands.formats.tables.timetable.rows import write_csv
from islands.formats.timetable import read_timetable
from islands.present.workbook import write_workbook
from tests.present.terms import PLAN, college
from tests.support.office import faculty, hostile, placing, scrambled

WRITERS = {"csv": write_csv, "xlsx": write_workbook}


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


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


def test_a_row_gives_a_long_meeting_its_end_and_a_roomless_one_no_room(tmp_path):
    write_csv(*college(tmp_path), tmp_path / "t.csv")
    table = csv_rows(tmp_path / "t.csv")
    assert ["|".join(table[row]) for row in (0, 2, 4, 6)] == [
        "event|meeting|day|period|room|start|end|duration|weeks|name|teachers|students|capacity",
        "ODD|1|Tue|2|Lab|10:00|10:50|1|odd|Optics|T2|10|25",
        "WALK|1|Wed|1||09:00|11:50|3|1–2, 4|Field walk|T1|12|",
        "LAB-B|1|Mon|4|Lab|12:00|12:50|1|all||T3|13|25",
    ]


def test_a_meeting_put_too_late_ends_with_its_day(tmp_path):
    write_csv(*college(tmp_path, PLAN.replace("LEC,Mon,1", "LEC,Mon,4")), tmp_path / "t.csv")
    assert csv_rows(tmp_path / "t.csv")[1][5:8] == ["12:00", "12:50", "2"]
