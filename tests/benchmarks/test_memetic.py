import numpy as np

from benchmarks.campus import campus
from benchmarks.memetic import worth_of
from islands.checker.score import score
from islands.model.generate import generate
from islands.model.timetable import Timetable


def test_an_uncoupled_campus_has_its_faculties_timetables_and_a_coupled_one_has_visitors():
    (one, first), (two, second) = (generate("medium", seed=seed) for seed in (1, 2))
    joined = Timetable(
        np.append(first.slots, second.slots), np.append(first.rooms, second.rooms + len(one.rooms))
    )
    checked = score(campus([one, two]), joined)
    assert (checked.feasible, checked.soft) == (True, 0)
    attends = campus([one, two], 0.1).enrolment.toarray().reshape(400, 2, 400).any(axis=2)
    assert attends.all(axis=1).sum() == 40


def test_worth_is_interpolated_and_never_extrapolated():
    alone = {1: 799, 4: 199}
    assert [worth_of(cost, alone) for cost in (900, 399, 100)] == ["under 1", "2.0", "over 4"]
    assert worth_of(100, {2.4567: 199, 0.3: 799}) == "over 2.46"
