import numpy as np
import pytest

from islands.model.generate import generate
from islands.solvers.kempe.relaxation import Relaxation
from islands.solvers.kempe.temperatures import cooling_curve
from tests.support.search import island_for, search_for


def test_a_relaxation_leaves_many_out_then_only_tightens_until_none_is():
    problem, planted = generate("medium")
    search = search_for(problem, 1)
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
    def first_temperature(*settings):
        return island_for(generate("medium")[0], 10**8, *settings).advance(2e-5, np.inf).temperature

    assert first_temperature("search.loosening=0") == pytest.approx(5 * first_temperature(), 0.01)
