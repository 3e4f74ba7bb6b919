import numpy as np
import pytest

from islands.budget import Budget
from islands.model.generate import generate
from islands.search_settings import SearchSettings
from islands.solvers.kempe.local_search import LocalSearch
from islands.solvers.kempe.operators import AnnealingOperators
from islands.solvers.kempe.relaxation import Relaxation
from islands.solvers.kempe.temperatures import cooling_curve


def test_a_relaxation_leaves_many_out_then_only_tightens_until_none_is():
    problem, planted = generate("medium")
    search = LocalSearch(problem, True, np.random.SeedSequence(1))
    search.load(planted.slots)
    relaxation, temperature = Relaxation(search), cooling_curve(problem, 0)[0]
    left_out, penalties = [], []
    for share in np.linspace(0, 1.2, 61):
        stretch = relaxation.anneal(10_000, temperature, share)
        assert stretch.cost == search.recount()
        left_out.append(search.individual().unplaced / problem.meeting_count)
        penalties.append(relaxation.penalty)
    assert 0.15 < np.mean(left_out[5:10]) < 0.35
    assert np.mean(left_out[45:50]) < 0.06
    assert left_out[-1] == 0
    assert penalties[10:] == sorted(penalties[10:])


def test_a_search_that_is_not_relaxed_starts_five_times_as_hot():
    def first_temperature(settings):
        problem, seed = generate("medium")[0], np.random.SeedSequence(1)
        operators = AnnealingOperators(problem, settings, Budget(steps=10**7), seed)
        return operators.improve(operators.create()).temperature

    plain, relaxed = map(first_temperature, (SearchSettings(loosening=0), SearchSettings()))
    assert plain == pytest.approx(5 * relaxed)
