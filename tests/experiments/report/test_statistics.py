import json
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from islands.experiments.report import significance
from islands.experiments.report.ranks import holm
from islands.experiments.report.report import build_report
from tests.support.results import store_runs


def report_on(folder, **costs_by_config):
    for config, costs in costs_by_config.items():
        store_runs(folder, costs, config=config)
    return build_report([folder])


def report_across(folder, **costs_by_config):
    """One run of each configuration on each instance."""
    for config, costs in costs_by_config.items():
        for number, cost in enumerate(costs):
            store_runs(folder, [cost], config=config, instance=f"i{number}")
    return build_report([folder])


def test_a_sample_is_summarised(tmp_path):
    (row,) = report_on(tmp_path, one=[9, 2, 4, 5]).summary
    assert (row.runs, row.feasible_share, row.best, row.worst) == (4, 1, 2, 9)
    assert (row.median, row.mean, row.feasible_seconds) == (4.5, 5, 1)
    assert row.std == pytest.approx(math.sqrt(26 / 3))
    margin = 3.182446 * math.sqrt(26 / 3) / 2
    assert (row.ci_low, row.ci_high) == pytest.approx((5 - margin, 5 + margin), abs=1e-5)


def test_infeasible_runs_count_and_rank_last(tmp_path):
    few, most = report_on(tmp_path, few=[None, 10, 20, 60, None], most=[None, 5, None]).summary
    assert (few.runs, few.feasible_runs, few.best, few.median, few.mean) == (5, 3, 10, 60, 30)
    assert (most.best, most.median, most.worst, most.feasible_seconds) == (5, None, None, None)


def test_the_tests_on_an_instance_are_those_of_scipy(tmp_path):
    a, b = [12, 15, 11, 19, 15, 13], [18, 22, 15, 25, 21, 20, 30]
    (test,) = report_on(tmp_path, a=a, b=b).comparisons
    assert (test.t, test.t_p) == pytest.approx(tuple(stats.ttest_ind(a, b)))
    every = stats.PermutationMethod(n_resamples=math.inf)
    assert (test.u, test.u_p) == pytest.approx(tuple(stats.mannwhitneyu(a, b, method=every)))
    assert test.t_p_permutation == pytest.approx(stats.ttest_ind(a, b, method=every).pvalue)
    wins = sum((x < y) + (x == y) / 2 for x in a for y in b)
    assert test.a12 == pytest.approx(wins / 42)
    assert (test.df, test.better) == (11, "a")


def test_few_untied_runs_get_the_exact_p_value(tmp_path):
    (test,) = report_on(tmp_path, a=[5, 6, 7, 8], b=[1, 2, 3, 4]).comparisons
    assert (test.u_p, test.a12, test.better) == (pytest.approx(2 / 70), 0, "b")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("a", "b", "p"),
    [
        ([0, 0, 0], [1, 1, 1], 0.1),
        ([0] * 10, [1], 2 / 11),
        ([0] * 39, [1], 0.05),  # which is not below 0.05
        ([0] * 40, [0] * 35 + [1] * 5, 2 * math.comb(40, 5) / math.comb(80, 5)),
        ([0] * 3, [None] * 3, 0.1),
    ],
)
def test_ties_name_no_false_winner(tmp_path, a, b, p):
    report = report_on(tmp_path, a=a, b=b)
    (test,) = report.comparisons
    assert (test.u_p, test.t_p_permutation) == pytest.approx((p, p))
    assert (test.better, test.u_method) == (None, "exact")
    assert "p-values are exact, with Holm's" in report.to_text()


@pytest.mark.slow
def test_large_samples_get_the_normal_approximation_only_if_few_runs_tie(tmp_path):
    a, b, c = [1, *range(1, 80, 2)], range(12, 92, 2), [*range(20), *[60] * 20]
    spread, tied, _ = report_on(tmp_path, a=a, b=b, c=c).comparisons
    assert (spread.u_method, tied.u_method) == ("normal", "permutation")
    assert spread.u_p == pytest.approx(stats.mannwhitneyu(a, b).pvalue)


def test_runs_that_are_too_few_for_the_number_of_pairs_are_called_so(tmp_path):
    report = report_on(tmp_path, a=[1] * 4, b=[2] * 4, c=[3] * 4)
    assert {test.verdict for test in report.comparisons} == {"too few runs to tell"}


@pytest.mark.parametrize(
    ("costs", "interval"),
    [
        (range(1, 6), (None, None)),
        (range(1, 7), (1, 6)),
        (range(1, 11), (2, 9)),
        ([*range(1, 9), None, None], (2, None)),
    ],
)
def test_the_interval_for_the_median_is_the_one_in_the_binomial_tables(tmp_path, costs, interval):
    (row,) = report_on(tmp_path, one=costs).summary
    assert (row.median_low, row.median_high) == interval


def test_a_low_cost_does_not_make_up_for_infeasible_runs(tmp_path):
    (test,) = report_on(tmp_path, a=[1, *[None] * 9], b=range(500, 510)).comparisons
    assert (test.first_runs, test.better, test.t_on_ranks) == (10, "b", True)
    assert test.a12 == pytest.approx(0.1)
    assert test.t > 0


def test_no_winner_is_named_where_nothing_was_feasible(tmp_path):
    for instance in range(7):
        for config, unplaced in ("far", 9), ("near", 1), ("nearer", 0):
            given = {"config": config, "unplaced": unplaced, "distance": 1 + unplaced}
            store_runs(
                tmp_path, [None] * 5 if instance == 0 else [None], instance=f"i{instance}", **given
            )
    report = build_report([tmp_path])
    tests = [*report.comparisons, *report.wilcoxon, *report.friedman]
    assert {test.verdict for test in tests} == {"none was feasible"}
    assert not any(table.strong for table in report.tables())
    assert "none was feasible" in report.conclusions[0]


@pytest.mark.parametrize(
    ("a", "b", "verdict"),
    [
        ([0] * 5, [0] * 5, "all runs tie"),
        ([None] * 5, [None] * 5, "none was feasible"),
        ([3], [4], "too few runs to tell"),
        ([0] * 5, [1] * 5, "a is better"),
        ([1, 3, 5, 7], [2, 4, 6, 8], "no clear difference"),
    ],
)
def test_degenerate_samples_get_a_verdict(tmp_path, a, b, verdict):
    assert report_on(tmp_path, a=a, b=b).comparisons[0].verdict == verdict


samples = st.lists(st.sampled_from([None, 0, 1, 7]), min_size=1, max_size=2)


@pytest.mark.slow
@settings(max_examples=15)
@given(st.lists(st.lists(samples, min_size=1, max_size=3), min_size=1, max_size=3))
def test_no_mix_of_ties_zeros_and_single_runs_gives_nan(tmp_path_factory, instances):
    folder = tmp_path_factory.mktemp("results")
    for instance, configs in enumerate(instances):
        for config, costs in enumerate(configs):
            store_runs(folder, costs, instance=f"i{instance}", config=f"c{config}", islands=1)
    report = build_report([folder])
    json.dumps(report.as_dict(), allow_nan=False)
    assert not {"nan", "inf", "None"} & set(report.to_text().split())
    report.write_html(folder / "report.html")
    assert not {"NaN", "Infinity"} & set(re.split(r"\W", (folder / "report.html").read_text()))
    assert report.runs == sum(len(costs) for configs in instances for costs in configs)


def test_two_configurations_are_compared_across_instances_by_wilcoxon(tmp_path):
    a, b = [10, 20, 30, 40, 50, 60, 70, 80], [13, 19, 38, 52, 55, 80, 77, 99]
    report = report_across(tmp_path, a=a, b=b)
    (test,) = report.wilcoxon
    assert (test.w, test.p) == pytest.approx(tuple(stats.wilcoxon(a, b)))
    assert (test.wins, test.ties, test.losses, test.better) == (7, 0, 1, "a")
    assert report.friedman == []


def test_across_instances_a_loss_of_feasibility_outranks_any_cost(tmp_path):
    (test,) = report_across(tmp_path, a=[None, 1, 1], b=[5, 900, 800]).wilcoxon
    assert (test.instances, test.wins, test.losses, test.w) == (3, 2, 1, 3)


def test_more_configurations_get_friedman_and_holm(tmp_path):
    a, b, c = [1, 2, 3, 4, 5, 6, 7], [3, 1, 8, 7, 9, 12, 14], [9, 11, 13, 15, 17, 19, 21]
    report = report_across(tmp_path, a=a, b=b, c=c)
    (test,) = report.friedman
    assert test.chi_squared == pytest.approx(stats.friedmanchisquare(a, b, c).statistic)
    # All seven instances in one order, or all but one that swaps two neighbours.
    assert test.p == pytest.approx(6 * (1 + 7 * 2) / 6**7)
    assert test.mean_ranks == pytest.approx({"a": 8 / 7, "b": 13 / 7, "c": 3})
    assert [pair.p_holm for pair in report.wilcoxon] == pytest.approx([3 * 2 / 128] * 3)


def test_friedman_on_three_instances_with_ties_finds_no_difference(tmp_path):
    report = report_across(tmp_path, a=[0, 0, 0], b=[1, 1, 1], c=[1, 1, 1])
    (test,) = report.friedman
    assert (test.chi_squared, test.p) == pytest.approx((6, 1 / 9))
    assert "p = 0.111 (exact); no clear difference" in report.to_text()


def test_wilcoxon_on_equal_gaps_is_the_sign_test(tmp_path):
    (test,) = report_across(tmp_path, a=[1] * 14, b=[2] * 11 + [0] * 3).wilcoxon
    assert (test.p, test.better) == (pytest.approx(stats.binomtest(3, 14).pvalue), None)


def test_instances_that_all_tie_say_so(tmp_path):
    report = report_across(tmp_path, a=[0, 0], b=[0, 0], c=[0, 0])
    tests = [*report.friedman, *report.wilcoxon]
    assert [(test.p, test.verdict) for test in tests] == [(1, "all instances tie")] * 4


def test_holm_steps_down_and_keeps_the_order():
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_many_configurations_are_compared_with_the_leader_alone(tmp_path):
    report = report_on(tmp_path, **{f"c{n}": [abs(n - 4)] for n in range(11)})
    assert [test.first for test in report.comparisons] == ["c4"] * 10


@pytest.mark.parametrize(
    ("costs", "sentence"),
    [
        (
            {"a": [1, 2, 3, 4, 5], "b": [6, 7, 8, 9, 10]},
            "a is best (on alpha it was feasible in 5 of 5 runs, at a mean soft cost of 3.0), and "
            "significantly better than b (Mann–Whitney, p = 0.008).",
        ),
        ({"a": [3, 4], "b": [1, 2]}, "lead over a is not established (Mann–Whitney: too few runs"),
        ({"a": [1, None, None], "b": [7, 8, 9]}, "b is ahead"),
        ({"a": [1], "b": [1], "c": [2]}, "a, b share the lead"),
        ({"a": [0], "b": [0]}, "they tie"),
    ],
)
def test_the_conclusion_claims_no_more_than_the_tests_show(tmp_path, costs, sentence):
    assert sentence in report_on(tmp_path, **costs).conclusions[0]


def test_the_conclusion_across_instances_names_the_rivals_that_are_not_beaten(tmp_path):
    report = report_across(tmp_path, a=[1] * 8, b=[0, *[2] * 6, 0], c=[9] * 8)
    assert (
        "a is ahead (it wins on 6 of 8 instances), but its lead over b is" in report.conclusions[0]
    )


def test_tests_are_remembered_only_for_the_same_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(significance, "FEWEST_RUNS", 1)
    first = report_across(tmp_path, a=[1, 2], b=[3, 4], c=[5, None]).as_dict()
    with monkeypatch.context() as patch:
        patch.setattr(significance, "compare_per_instance", pytest.fail)
        assert build_report([tmp_path]).as_dict() == first
    store_runs(tmp_path, [1, 9], config="a", instance="i0")
    assert build_report([tmp_path]).comparisons[0].first_runs == 2
