from itertools import permutations

import numpy as np
import pytest

from islands.checker.score import score
from tests.support.office import make, placing

cpsat = pytest.importorskip("benchmarks.cpsat", reason="OR-Tools is an optional extra")


def test_the_model_finds_the_optimum_that_enumeration_does():
    students = {"S1": "ABCD", "S2": "ABCD", "S3": "AB", "S4": "BDE"}
    away = np.zeros((5, 6), bool)
    away[0, :2] = True
    problem = make("ABCDE", {"R": 9}, students, week=(3, 3), order=[(1, 0)], event_unavailable=away)
    scores = [
        score(problem, placing(*((slot, 0) for slot in slots)))
        for slots in permutations(range(6), 5)
    ]
    found = score(problem, cpsat.solve(problem, seconds=600, workers=1, seed=1))
    assert found.feasible
    assert found.soft == min(each.soft for each in scores if each.feasible) > 0
