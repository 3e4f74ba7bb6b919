"""Exports of problems with durations, weeks and sections, and of the competitions' formats."""

import zipfile

import pytest
from typer.testing import CliRunner

from cli.app import app
from islands.errors import InputError
from islands.formats.timetable import read_timetable
from tests.present.terms import TABLES, college, competition

TERM = "--term-start 2027-01-11 --term-end 2027-04-02 --time-zone Europe/Madrid"
CTT = """Name: Tiny
Courses: 1
Rooms: 1
Days: 2
Periods_per_day: 2
Curricula: 1
Constraints: 0

COURSES:
c1 t1 2 2 10

ROOMS:
r1 20

CURRICULA:
q1 1 c1

UNAVAILABILITY_CONSTRAINTS:

END.
"""


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return college(tmp_path), competition(tmp_path)


def export(line):
    result = CliRunner().invoke(app, ["export", *line.split()], catch_exceptions=False)
    assert result.exit_code == 0
    return result


def test_sections_follow_a_timetable_through_every_table_format(office, tmp_path):
    problem, timetable = office[0]
    (tmp_path / "college.sections.csv").rename(tmp_path / "labs.csv")
    export("college college.csv --sections labs.csv --out a.xlsx")
    assert "b.csv and b.sections.csv" in export("college a.xlsx --out b.csv").stderr
    assert read_timetable("b.csv", problem) == timetable


def test_a_competition_solution_survives_every_table_format(office):
    problem, timetable = office[1]
    for source, target in ("solution.xml", "a.xlsx"), ("a.xlsx", "b.csv"), ("b.csv", "c.xml"):
        export(f"term.xml {source} --out {target}")
    assert read_timetable("c.xml", problem) == timetable


def test_a_curriculum_solution_survives_a_workbook(tmp_path):
    (tmp_path / "tiny.ctt").write_text(CTT)
    (tmp_path / "a.sol").write_text("c1 r1 0 1\nc1 r1 1 0\n")
    export("tiny.ctt a.sol --out b.xlsx")
    export("tiny.ctt b.xlsx --out c.sol")
    assert (tmp_path / "c.sol").read_text() == (tmp_path / "a.sol").read_text()


def test_a_column_can_be_named(tmp_path):
    (tmp_path / "college/rooms.csv").write_text(TABLES["rooms"].replace("capacity", "Zitplaatsen"))
    export("college college.csv --column rooms.capacity=Zitplaatsen --out a.csv")
    assert (tmp_path / "a.csv").read_text("utf-8").splitlines()[1].endswith(",60")


@pytest.mark.parametrize(
    ("given", "forms", "name"),
    [
        ("college college.csv", ("html", "csv", "xlsx"), b"S-001"),
        ("term.xml solution.xml", ("html", "csv", "xlsx", "xml"), b"9001"),
    ],
)
def test_hidden_students_are_in_no_file(given, forms, name, tmp_path):
    # A second spelling gives a warning that quotes both, and has no section, which breaks a rule.
    (tmp_path / "college/enrolments.csv").write_text(TABLES["enrolments"] + "S-001.,LAB\n")

    def names_them(form, *options):
        folder = tmp_path / f"{form}{len(options)}"
        export(f"{given} --out {folder.name}/t.{form} {' '.join(options)}")
        if form != "xlsx":
            return any(name in path.read_bytes() for path in folder.iterdir())
        with zipfile.ZipFile(folder / "t.xlsx") as book:
            return any(name + b"<" in book.read(part) for part in book.namelist())

    for form in forms:
        assert (names_them(form), names_them(form, "--hide-students")) == (True, False)


def test_hidden_students_get_no_calendar(tmp_path):
    export(f"college college.csv --format ics --by student --hide-students --out cal {TERM}")
    assert sorted(path.stem for path in tmp_path.glob("cal/*/*")) == ["1A", "1B", "Year 1"]


def test_weekdays_and_holiday_weeks_reach_the_calendars(tmp_path):
    options = "--weekdays Fri,Sat,Sun --holiday 2027-01-22..2027-01-24 --holiday-weeks skip"
    export(f"college college.csv --only EVEN --out a.ics {options} {TERM}")
    assert "DTSTART;TZID=Europe/Madrid:20270130T100000" in (tmp_path / "a.ics").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("college college.csv --out a.sln", "which section .* Use csv or xlsx"),
        ("college college.csv --out a.xml", "only for an ITC-2019 problem"),
        ("term.xml solution.xml --out a.sln", "clock times. Use xml, csv or xlsx"),
        ("term.xml solution.xml --out a.sol", "only for a .ctt problem"),
        ("term.xml solution.xml --out term.xml", "being read"),
        ("college college.csv --out college.sections.csv", "being read"),
        ("college college.csv --out a.html --weekdays Mon", "--format ics"),
    ],
)
def test_an_export_that_would_lose_something_is_refused(line, words, tmp_path):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    before = files()
    with pytest.raises(InputError, match=words):
        export(line)
    assert files() == before
