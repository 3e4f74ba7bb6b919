from dataclasses import replace

import numpy as np
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.model import offerings_validation
from islands.model.offerings import Distribution
from islands.model.offerings_validation import parent_cycle
from tests.support.samples import SAMPLES


@pytest.fixture(scope="module")
def problem():
    return read_problem(SAMPLES / "spring.xml")


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("weeks", 61, "weeks holds 61"),
        ("weeks", 2, "times.weeks holds 7"),
        ("slots_per_day", 200, "the end of times holds 202"),
        ("limit", [1, 1], "limit has shape"),
        ("time_options.choice", [0, 1, 2, 4, 0], "time_options.choice holds 4"),
        ("time_options.first", [0, 0, 3, 4, 5], "count of times holds 0"),
        ("room_options.first", [0, 1, 2, 3, 4], "roomless class's count of rooms holds 1"),
        ("room_options.penalty", [0, -1, 0, 0], "penalty holds -1"),
        ("closed_room", [2], "closed_room holds 2"),
        ("travel", [[0, 1], [2, 0]], "the same in both directions"),
        ("subpart_of", [0, 0, 0, 2], "each subpart needs a class"),
        ("course_of", [0, 0], "asked for needs a config"),
        ("parent", [-1, 3, 0, -1], "another subpart of its child's config"),
        ("parent", [1, 0, 0, -1], "its own ancestor"),
        ("distributions", (Distribution("SameDays", (), (0, 4), 1),), "classes holds 4"),
        ("distributions", (Distribution("SameDays", (), (0, 0), 1),), "only once"),
        ("distributions", (Distribution("MinGap", (), (0, 1), 1),), "with its parameters"),
    ],
)
def test_nothing_out_of_range_can_reach_a_kernel(problem, field, value, message):
    field, _, part = field.partition(".")
    value = np.array(value, np.int32) if isinstance(value, list) else value
    if part:
        value = getattr(problem.offerings, field)._replace(**{part: value})
    with pytest.raises(InputError, match=message):
        replace(problem, offerings=replace(problem.offerings, **{field: value}))


def test_a_problem_whose_cost_could_overflow_is_refused(problem, monkeypatch):
    monkeypatch.setattr(offerings_validation, "MAX_COST", 100)
    with pytest.raises(InputError, match="Divide the weights or the penalties"):
        replace(problem)


def test_a_cycle_is_found_at_the_end_of_a_long_line_of_parents():
    parents = np.arange(-1, 999, dtype=np.int32)
    assert parent_cycle(parents) is None
    parents[0] = 2
    assert parent_cycle(parents) in (0, 1, 2)
