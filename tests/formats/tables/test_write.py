from dataclasses import replace

import openpyxl
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.tables.write import write_tables
from islands.model.arrays import relation
from islands.model.problem import Problem


@pytest.mark.parametrize("name", ["copy", "copy.xlsx"])
def test_written_tables_read_back_with_awkward_names_intact(save, tmp_path, name):
    problem = replace(
        read_problem(save()),
        events=("=1+1", "a;b|c", "007"),
        titles=('<b>A&B</b> "x"', "two\nlines\x07", "_x000A_"),
        rooms=("../x", "'=A1"),
        students=("-1", "@Zoë"),
    )
    write_tables(problem, tmp_path / name)
    copy = read_problem(tmp_path / name)
    assert copy.fingerprint == problem.fingerprint
    assert (copy.titles, copy.week) == (problem.titles, problem.week)


def test_no_name_is_written_as_a_formula(save, tmp_path):
    problem = replace(read_problem(save()), rooms=("=1+1", "B"))
    write_tables(problem, tmp_path / "copy")
    assert "\n'=1+1," in (tmp_path / "copy/rooms.csv").read_text()
    write_tables(problem, tmp_path / "copy.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "copy.xlsx")["rooms"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_nothing_of_an_earlier_problem_is_left_in_the_folder(save):
    problem = Problem.build(enrolment=relation(range(12), [0] * 12, (12, 1)), capacity=[20])
    write_tables(problem, folder := save())
    assert read_problem(folder).fingerprint == problem.fingerprint


def test_a_teacher_who_would_read_back_as_two_is_refused(save, tmp_path):
    with pytest.raises(InputError, match='"A;B" cannot be an item of a list'):
        write_tables(replace(read_problem(save()), teachers=("A;B", "C")), tmp_path / "copy")
