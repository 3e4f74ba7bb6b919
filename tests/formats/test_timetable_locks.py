"""The `locked` column, and the cells of a timetable that place nothing."""

from dataclasses import replace

import numpy as np
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.solution import write_solution
from islands.formats.tables.timetable.rows import write_csv, write_sections
from islands.formats.timetable import read_previous, read_timetable
from islands.model.extras import Extras
from islands.model.timetable import Lock
from islands.present.workbook import write_workbook
from tests.present.terms import ITC2019, SOLUTION, college, competition
from tests.support.office import faculty, make, placing


@pytest.fixture
def read(tmp_path):
    def read(text, reader=read_timetable, problem=None):
        (path := tmp_path / "t.csv").write_text(text, "utf-8")
        said = []
        return reader(path, problem or make("A"), said.append), "\n".join(said)

    return read


@pytest.mark.parametrize("example", [college, competition, lambda _: faculty()])
@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_locks_are_written_and_read_back_in_silence(tmp_path, example, form):
    problem, timetable = example(tmp_path)
    timetable = timetable.with_locks(np.arange(problem.meeting_count) % 4)
    (write_csv if form == "csv" else write_workbook)(problem, timetable, tmp_path / f"t.{form}")
    if len(timetable.sections):
        write_sections(problem, timetable, tmp_path / "t.sections.csv")
    for reader in read_timetable, read_previous:
        assert reader(tmp_path / f"t.{form}", problem, pytest.fail) == timetable


@pytest.mark.parametrize(
    ("cell", "lock"),
    [("Time", 1), ("room", 2), ("BOTH", 3), ("time and room", 3), ("x", 3), ("no", 0), ("", 0)],
)
def test_a_lock_may_be_typed_in_several_ways(read, cell, lock):
    timetable, said = read(f"event,day,period,room,Locked?\nA,Mon,1,R1,{cell}\n")
    assert (timetable.held.tolist(), said) == ([lock], "")


@pytest.mark.parametrize("cell", ["day", "time?", "not room", "both but ask"])
def test_a_lock_is_read_whole_or_refused(read, cell):
    with pytest.raises(InputError, match=r'row 2: locked is .* Write "time", "room" or "both"'):
        read(f"event,day,period,room,locked\nA,Mon,1,R1,{cell}\n")


def test_a_lock_keeps_what_is_left_of_an_earlier_place(read):
    timetable, said = read("event,day,period,room,locked\nA,Mon,1,Gone,both\n", read_previous)
    assert timetable.held.tolist() == [Lock.TIME]
    assert "row 2: this meeting has no room to keep, so only its time stays locked" in said


def test_a_lock_stays_with_its_place_when_meetings_are_renumbered_for_a_pin(read):
    problem = make("A", meetings=[2], pinned_slot=[1, -1])
    text = "event,day,period,room,locked\nA,Mon,1,R1,room\nA,Mon,2,R1,\n"
    assert read(text, problem=problem)[0] == placing((1, 0), (0, 0)).with_locks([0, Lock.ROOM])


@pytest.mark.parametrize(
    ("column", "cell", "words"),
    [
        ("start", "11:00", '"start" is not when its "period" starts'),
        ("start", "9:00 or later", '"start" is passed over'),
        ("duration", "2", '"duration" differs from the problem\'s'),
        ("weeks", "odd", '"weeks" differs from the problem\'s'),
        ("teachers", "T-Beta", '"teachers" differs from the problem\'s'),
        ("new room", "Lab", 'the column "new room" is not read'),
    ],
)
def test_an_edit_that_has_no_effect_draws_a_warning(read, column, cell, words):
    text = f"event,day,period,room,{column}\nALG,Mon,1,Hall,{cell}\n"
    assert words in read(text, problem=faculty()[0])[1]


@pytest.mark.parametrize("name", ["#N/A", "Total", "=1+1", "1E+10"])
def test_any_id_of_a_class_or_student_survives_a_table(tmp_path, name):
    for file, text in ("term.xml", ITC2019), ("s.xml", SOLUTION):
        text = text.replace('class id="4"', f'class id="{name}"').replace("9002", name)
        (tmp_path / file).write_text(text)
    problem = read_problem(tmp_path / "term.xml")
    timetable = read_timetable(tmp_path / "s.xml", problem)
    write_csv(problem, timetable, tmp_path / "t.csv")
    write_sections(problem, timetable, tmp_path / "t.sections.csv")
    assert read_timetable(tmp_path / "t.csv", problem, pytest.fail) == timetable


def test_a_room_that_is_optional_may_be_blank(read):
    plain = make("A")
    problem = replace(plain, extras=Extras.build(plain, room_optional=np.ones(1, bool)))
    for reader in read_timetable, read_previous:
        assert read("event,day,period,room\nA,Mon,1,\n", reader, problem) == (placing((0, -2)), "")


def test_a_missing_sections_file_is_noted_for_the_verdict(tmp_path):
    problem, _ = college(tmp_path)
    (tmp_path / "college.sections.csv").unlink()
    timetable = read_timetable(tmp_path / "college.csv", problem, lambda _: None)
    assert timetable.missing_sections == "college.sections.csv"


def test_a_solution_keeps_its_header_until_it_is_searched_again(tmp_path):
    problem, _ = competition(tmp_path)
    header = (
        '<solution name="term" runtime="7.25" cores="3" technique="By hand" author="A &amp; B" '
        'institution="I" country="C">'
    )
    (path := tmp_path / "s.xml").write_text(SOLUTION.replace('<solution name="term">', header))
    timetable = read_timetable(path, problem)
    write_solution(problem, timetable, path)
    assert header in path.read_text()
    write_solution(problem, timetable, path, seconds=2, cores=1)
    assert 'runtime="2.0" cores="1" technique="Island model" author=""' in path.read_text()
