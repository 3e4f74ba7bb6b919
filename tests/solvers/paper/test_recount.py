"""Incremental costs and choices against a plain recount, on random small problems."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from islands.checker.score import score
from islands.config.settings import PaperSettings
from islands.solvers.paper.operators import PaperOperators
from islands.solvers.paper.tables import SOFT
from tests.support.paper import Kernels, Plain, random_problems

seeds = st.integers(0, 1000)


def random_slots(problem, seed):
    random = np.random.default_rng(seed)
    return random.integers(problem.week.slots, size=problem.meeting_count).tolist()


def running_costs(kernels):
    return kernels.state.totals[:SOFT].sum(), kernels.state.totals[SOFT]


@settings(max_examples=100)
@given(random_problems(), seeds, st.lists(st.sampled_from(["cross", "mutate", "improve"])))
def test_any_sequence_of_operators_reports_the_independent_score(problem, seed, sequence):
    operators = PaperOperators(problem, PaperSettings(s_max=3), np.random.SeedSequence(seed))
    individual = operators.create()
    for name in ["improve", *sequence]:
        mates = [operators.create()] if name == "cross" else []
        individual = getattr(operators, name)(individual, *mates)
        scored = score(problem, individual.timetable)
        assert (individual.hard, individual.cost, 0) == (scored.hard, scored.soft, scored.unplaced)


@settings(max_examples=150)
@given(random_problems(), seeds)
def test_ls1_makes_the_first_improving_move_in_the_papers_order(problem, seed):
    """Move by move down to a local optimum, so no short cut may hide or invent a gain."""
    kernels, plain = Kernels(problem, seed), Plain(problem)
    slots, before = random_slots(problem, seed), None
    while slots != before:
        before, (hard, soft) = slots, plain.costs(slots)
        involved = plain.involved(slots, kernels.hold(slots).state.room.tolist())
        slots = kernels.ls1(slots, moves=1).slots
        listed = kernels.state.listed.tolist()
        expected, tried = before, 0
        for trial in (
            trial
            for place, meeting in enumerate(listed)
            if meeting in involved
            for trial in plain.trials(before, listed, place)
        ):
            tried += 1
            if plain.costs(trial) < ((hard, 0) if hard else (0, soft)):
                expected = trial
                break
        assert (slots, sum(kernels.tried.values())) == (expected, tried)
        assert running_costs(kernels) == plain.costs(slots)


@settings(max_examples=150)
@given(random_problems(), seeds)
def test_ls2_empties_one_slot_greedily_for_a_gain_or_changes_nothing(problem, seed):
    kernels, plain = Kernels(problem, seed), Plain(problem)
    before, week = random_slots(problem, seed), problem.week.slots
    after = kernels.ls2(before).slots
    assert running_costs(kernels) == plain.costs(after)
    if not kernels.kept:
        assert after == before
        return
    assert plain.costs(after) < plain.costs(before)
    (emptied,) = {old for old, new in zip(before, after, strict=True) if old != new}
    expected = before
    for meeting in np.flatnonzero(np.array(before) == emptied):
        others = ((emptied + step) % week for step in range(1, week))
        trials = [[*expected[:meeting], slot, *expected[meeting + 1 :]] for slot in others]
        expected = min(trials, key=plain.costs)
    assert after == expected
