from dataclasses import replace

import openpyxl
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.tables.problem.write import write_tables
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.rule_types import RULE_TYPES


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


@pytest.mark.parametrize("name", ["copy", "copy.xlsx"])
@pytest.mark.parametrize("weeks", ["2|4 to 6", "all|9", "even|3"])
def test_everything_beyond_a_plain_problem_reads_back(term, tmp_path, name, weeks):
    problem = read_problem(term("events", "2|4 to 6", weeks))
    write_tables(problem, tmp_path / name)
    copy = read_problem(tmp_path / name)
    assert (copy.fingerprint, copy.warnings) == (problem.fingerprint, ())
    assert copy.extras.parents == problem.extras.parents
    assert copy.extras.open_ended.tolist() == problem.extras.open_ended.tolist()


def test_real_universities_read_back(shared, tmp_path):
    for name in "craiova", "sharif":
        problem = read_problem(shared / "universities" / name)
        write_tables(problem, tmp_path / name)
        assert read_problem(tmp_path / name).fingerprint == problem.fingerprint


def test_the_rules_of_an_earlier_problem_do_not_outlive_it(save, term):
    problem = read_problem(save())
    write_tables(problem, folder := term())
    assert read_problem(folder).fingerprint == problem.fingerprint


def test_a_student_whose_name_looks_like_a_list_reads_back_as_one(save, tmp_path):
    problem = replace(read_problem(save()), students=("A", "A;B"))
    write_tables(problem, tmp_path / "copy")
    assert read_problem(tmp_path / "copy").fingerprint == problem.fingerprint


def test_a_workbook_offers_fixed_choices_and_keeps_typed_ranges_as_text(term, tmp_path):
    write_tables(read_problem(term()), tmp_path / "copy.xlsx")
    book = openpyxl.load_workbook(tmp_path / "copy.xlsx")

    def choices(title):
        lists = book[title].data_validations.dataValidation
        return {str(each.sqref)[0]: each.formula1.strip('"').split(",") for each in lists}

    names = f"'drop-down lists'!$A$1:$A${len(RULE_TYPES)}"
    assert choices("rules") == {"A": [names], "B": ["teacher", "student", "event"]}
    assert [cell.value for cell in book["drop-down lists"]["A"]] == list(RULE_TYPES)
    assert choices("pins") == {"C": ["Mon", "Tue", "Wed"]}
    assert choices("unavailable").keys() == {"A", "C", "F"}
    assert book["events"]["I1"].value == "weeks"
    assert book["events"].column_dimensions["I"].number_format == "@"
    assert book["events"]["I2"].number_format == "@"
