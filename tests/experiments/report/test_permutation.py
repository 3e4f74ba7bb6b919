"""Each test against a count of every arrangement of the data."""

from itertools import combinations, permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from islands.experiments.report import permutation
from islands.experiments.report.permutation import blocked_test, paired_test, two_sample_tests
from islands.experiments.report.ranks import doubled_ranks


def two_sample(a, b):
    (test,) = two_sample_tests([(np.array(a), np.array(b))])
    return test


def counted_two_sample(a, b):
    sums = np.array([sum(subset) for subset in combinations([*a, *b], len(a))])
    return min(1, 2 * np.mean(sums <= sum(a)), 2 * np.mean(sums >= sum(a)))


def ranked(blocks):
    return np.array([doubled_ranks(np.array(block)) for block in blocks])


def chi_squared(blocks):
    """As the textbooks have it, but for the correction for ties, which no shuffle changes."""
    n, k = np.shape(blocks)[-2:]
    sums = stats.rankdata(blocks, axis=-1).sum(axis=-2)
    return 12 / (n * k * (k + 1)) * np.square(sums).sum(axis=-1) - 3 * n * (k + 1)


def near(estimate, exact):
    """Within four standard errors."""
    return abs(estimate - exact) < 4 * np.sqrt(2 * exact / permutation.RESAMPLES) + 1e-4


# The large costs are too far apart for a table of sums.
samples = st.lists(st.sampled_from([0, 0, 1, 2, 5, 9, 3_000_001]), min_size=1, max_size=6)


@given(samples, samples)
def test_two_samples_get_the_counted_p_on_costs_and_on_ranks(a, b):
    ranks = np.split(doubled_ranks(np.array([*a, *b])), [len(a)])
    for pair in (a, b), ranks:
        assert two_sample(*pair) == (pytest.approx(counted_two_sample(*pair)), "exact")


@given(st.lists(st.integers(-6, 6), min_size=1, max_size=8))
def test_pairs_get_the_counted_p(differences):
    sums = np.array(list(product((1, -1), repeat=len(differences)))) @ differences
    counted = np.mean(np.abs(sums) >= abs(sum(differences)))
    assert paired_test(np.array(differences)) == (pytest.approx(counted), "exact")


def blocks_of(treatments, most):
    block = st.lists(st.integers(0, 3), min_size=treatments, max_size=treatments)
    return st.lists(block, min_size=1, max_size=most)


@settings(max_examples=40)
@given(blocks_of(3, most=4) | blocks_of(4, most=2))
def test_blocks_get_the_counted_p(blocks):
    every = chi_squared(np.array(list(product(*map(permutations, blocks)))))
    counted = np.mean(every >= chi_squared(blocks) - 1e-9)
    assert blocked_test(ranked(blocks)) == (pytest.approx(counted), "exact")


def test_thirty_untied_runs_of_each_get_scipys_exact_p():
    a, b = np.arange(0, 60, 2), np.arange(11, 71, 2)
    ranks = np.split(doubled_ranks(np.concatenate([a, b])), 2)
    exact = stats.mannwhitneyu(a, b, method="exact").pvalue
    assert two_sample(*ranks) == (pytest.approx(exact), "exact")


def test_many_runs_at_one_cost_get_fishers_exact_p():
    fisher = stats.fisher_exact([[2000, 0], [1996, 4]]).pvalue
    assert two_sample([0] * 2000, [0] * 1996 + [7] * 4) == (pytest.approx(fisher), "exact")


def test_random_permutations_come_close_to_the_exact_p_and_repeat(monkeypatch):
    rng = np.random.default_rng(1)
    a, b = rng.integers(6, size=12), rng.integers(2, 7, size=15)
    differences, ranks = rng.integers(-6, 10, size=25), ranked(rng.integers([3, 3, 5], size=(9, 3)))

    def tests():
        return two_sample(a, b), paired_test(differences), blocked_test(ranks)

    exact = tests()
    for limit in "_MOST_TABLE_UPDATES", "_MOST_SIGNS", "_MOST_RANK_SUM_VECTORS":
        monkeypatch.setattr(permutation, limit, 0)
    assert [test.method for test in exact + tests()] == ["exact"] * 3 + ["permutation"] * 3
    assert all(near(ours.p, right.p) for ours, right in zip(tests(), exact, strict=True))
    assert tests() == tests()
    assert two_sample_tests([(b, b[:12]), (a, b)] * 100)[1] == two_sample(a, b)


def test_an_estimate_is_never_zero():
    assert two_sample(range(100), range(100, 200)) == (0.0001, "permutation")
