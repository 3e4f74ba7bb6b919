from dataclasses import replace

import pytest

from cli.convert import convert as command
from islands.checker.score import score
from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.tables.problem.convert import convert
from islands.formats.tables.problem.write import write_tables
from islands.formats.timetable import read_timetable
from islands.model.weights import Weights
from tests.support.samples import SAMPLES
from tests.support.schools import planted_school


def scored(problem, timetable):
    """At the weights that the configuration gives a problem with rules."""
    weights = Weights(last_slot=0, three_in_a_row=0, single_class=0, same_day=0)
    return score(replace(problem, weights=weights), timetable)


def test_a_benchmark_keeps_its_cost_and_nothing_is_overwritten(tmp_path):
    command(SAMPLES / "school.ctt", tmp_path / "school.xlsx")
    problem, copy = read_problem(SAMPLES / "school.ctt"), read_problem(tmp_path / "school.xlsx")
    timetable = read_timetable(SAMPLES / "school.sol", problem)
    assert copy.fingerprint == problem.fingerprint
    assert scored(copy, timetable) == scored(problem, timetable)
    with pytest.raises(InputError, match="exists already"):
        command(SAMPLES / "school.ctt", tmp_path / "school.xlsx")


@pytest.mark.parametrize("seed", range(8))
def test_every_rule_and_column_reads_back(tmp_path, seed):
    problem, timetable = planted_school(seed)
    write_tables(problem, tmp_path / "first")
    first = read_problem(tmp_path / "first")
    assert scored(first, timetable) == scored(problem, timetable)
    convert(first, tmp_path / "second")
    assert read_problem(tmp_path / "second").fingerprint == first.fingerprint


def test_a_term_that_ends_in_a_week_with_no_class_keeps_its_length(only, tmp_path):
    problem = read_problem(only(events="event,weeks\nE1,1 to 6 odd\nE2,\n"))
    convert(problem, tmp_path)
    assert read_problem(tmp_path).fingerprint == problem.fingerprint


def test_days_that_would_be_misread_are_numbered(save, tmp_path):
    problem, notes = read_problem(save()), []
    convert(
        replace(problem, week=replace(problem.week, days=("Tue", "Mon"))), tmp_path, notes.append
    )
    copy = read_problem(tmp_path)
    assert (copy.week.days, copy.fingerprint) == (("Day 1", "Day 2"), problem.fingerprint)
    assert "the days are numbered" in notes[0]


def test_names_that_a_list_cannot_hold_are_changed(only, tmp_path):
    notes = []
    convert(replace(read_problem(only()), teachers=("A, B", " A;B")), tmp_path, notes.append)
    assert read_problem(tmp_path).teachers == ("A, B", "A, B (2)")
    assert '"A, B (2)"' in notes[0]


def test_what_would_not_read_back_is_not_written(only, tmp_path):
    with pytest.raises(InputError, match="this row of rooms would not read back as it is: Total"):
        convert(replace(read_problem(only()), rooms=("R1", "Total")), tmp_path)
    with pytest.raises(InputError, match="is an ITC-2019 problem"):
        convert(read_problem(SAMPLES / "spring.xml"), tmp_path)
    assert not list(tmp_path.iterdir())
