import numpy as np
import pytest

from islands.budget import Budget
from islands.model.generate import generate
from islands.search_settings import SearchSettings
from islands.solvers.kempe.local_search import Workbench
from islands.solvers.kempe.operators import AnnealingOperators
from islands.solvers.kempe.relaxation import Loosener
from islands.solvers.kempe.temperatures import cooling_curve


def test_a_loosening_leaves_many_out_then_only_tightens_until_none_is():
    problem, planted = generate("medium")
    bench = Workbench(problem, True, np.random.SeedSequence(1))
    bench.lay_out(planted.slots)
    loosener, temperature = Loosener(bench), cooling_curve(problem, 0)[0]
    left_out, pressures = [], []
    for share in np.linspace(0, 1.2, 61):
        stretch = loosener.anneal(10_000, temperature, share)
        assert stretch.cost == bench.recount()
        left_out.append(bench.individual().unplaced / problem.meeting_count)
        pressures.append(loosener.pressure)
    assert 0.15 < np.mean(left_out[5:10]) < 0.35
    assert np.mean(left_out[45:50]) < 0.06
    assert left_out[-1] == 0
    assert pressures[10:] == sorted(pressures[10:])


def test_a_search_that_is_not_loosened_starts_five_times_as_hot():
    def first_temperature(settings):
        problem, seed = generate("medium")[0], np.random.SeedSequence(1)
        operators = AnnealingOperators(problem, settings, Budget(steps=10**7), seed)
        return operators.improve(operators.create()).temperature

    plain, loosened = map(first_temperature, (SearchSettings(loosening=0), SearchSettings()))
    assert plain == pytest.approx(5 * loosened)
