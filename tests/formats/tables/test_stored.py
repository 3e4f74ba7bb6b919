"""Tables written by the first release. The figures are those that it gave."""

import pytest

from islands.checker.score import score
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable
from tests.support.office import RELEASED


@pytest.mark.parametrize("name", ["faculty", "faculty.xlsx"])
def test_the_first_example_keeps_its_fingerprint_and_score(name):
    problem = read_problem(RELEASED / name)
    assert (problem.extras, problem.warnings) == (None, ())
    assert problem.fingerprint == "207cb7f5e9df14185e6d481d6d99f13c2a28405a72e9c72b214a2f40e69a8c21"
    result = score(problem, read_timetable(RELEASED / "timetable.csv", problem))
    assert (result.feasible, result.soft) == (True, 1153)
    parts = result.last_slot, result.three_in_a_row, result.single_class, result.same_day
    assert parts == (170, 249, 276, 458)
