"""Two configurations on one instance: Mann–Whitney with an effect size, and Student's t."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np
from scipy import special

from islands.experiments.report.permutation import Method, PValue, Scores, two_sample_tests
from islands.experiments.report.ranks import (
    ALPHA,
    NONE_FEASIBLE,
    dense_ranks,
    doubled_ranks,
    holm,
    pairs,
)
from islands.experiments.report.samples import Sample, Scenario

# U is close to normal when both samples are larger than this, and the largest tie, which sets the
# gaps between its possible values, is at most this share of its standard deviation.
_NORMAL_ABOVE_RUNS = 30
_NORMAL_TIE_SHARE = 0.04


@dataclass(frozen=True, kw_only=True)
class Comparison:
    instance: str
    budget: str
    first: str
    second: str
    first_runs: int
    second_runs: int
    t: float | None  # below 0 when the first is better
    df: int
    t_p: float | None  # from Student's distribution, which assumes normal costs
    t_on_ranks: bool  # an infeasible run has a rank, but no cost that could be averaged
    u: float
    u_p: float
    u_p_holm: float  # among this instance's pairs
    a12: float  # the chance that a run of the first beats one of the second; a tie counts half
    better: str | None  # if u_p_holm is below ALPHA
    verdict: str
    u_method: Method
    t_p_permutation: float  # which assumes no distribution
    t_method: Method


@dataclass(frozen=True)
class _Pair:
    first: Sample
    second: Sample
    ranks: tuple[Scores, Scores]  # of each one's runs among both, doubled

    @property
    def on_ranks(self) -> bool:
        return not (self.first.all_feasible and self.second.all_feasible)

    @cached_property
    def values(self) -> tuple[Scores, Scores]:
        """What the t-test compares."""
        if self.on_ranks:
            return self.ranks
        return np.array(self.first.costs), np.array(self.second.costs)

    @property
    def u(self) -> float:
        runs = len(self.first.runs)
        return (int(self.ranks[0].sum()) - runs * (runs + 1)) / 2

    @property
    def lowest_p(self) -> float:
        """If every run of one beat every run of the other."""
        runs = len(self.first.runs)
        return 2 / math.comb(runs + len(self.second.runs), runs)


def compare_per_instance(scenarios: Sequence[Scenario]) -> list[Comparison]:
    groups = [_pairs(scenario) for scenario in scenarios]
    every = [pair for group in groups for pair in group]
    t_tests = iter(two_sample_tests([pair.values for pair in every]))
    u_tests = _mann_whitney(every)
    comparisons = []
    for scenario, group in zip(scenarios, groups, strict=True):
        tests = list(islice(u_tests, len(group)))
        adjusted = holm([test.p for test in tests])
        lowest = holm([pair.lowest_p for pair in group])
        for pair, test, p_holm, lowest_p in zip(group, tests, adjusted, lowest, strict=True):
            comparisons.append(_comparison(scenario, pair, next(t_tests), test, p_holm, lowest_p))
    return comparisons


def _comparison(
    scenario: Scenario, pair: _Pair, t_test: PValue, u_test: PValue, p_holm: float, lowest_p: float
) -> Comparison:
    first, second = pair.first, pair.second
    t, t_p = _students_t(*pair.values)
    a12 = 1 - pair.u / (len(first.runs) * len(second.runs))
    better = None if p_holm >= ALPHA else first.label if a12 > 0.5 else second.label
    if better is not None:
        verdict = f"{better} is better"
    elif not (first.costs or second.costs):
        verdict = NONE_FEASIBLE
    elif np.ptp(np.concatenate(pair.ranks)) == 0:
        verdict = "all runs tie"
    else:
        verdict = "too few runs to tell" if lowest_p >= ALPHA else "no clear difference"
    return Comparison(
        instance=scenario.instance,
        budget=scenario.budget,
        first=first.label,
        second=second.label,
        first_runs=len(first.runs),
        second_runs=len(second.runs),
        t=t,
        df=len(first.runs) + len(second.runs) - 2,
        t_p=t_p,
        t_on_ranks=pair.on_ranks,
        u=pair.u,
        u_p=u_test.p,
        u_p_holm=p_holm,
        a12=a12,
        better=better,
        verdict=verdict,
        u_method=u_test.method,
        t_p_permutation=t_test.p,
        t_method=t_test.method,
    )


def _pairs(scenario: Scenario) -> list[_Pair]:
    samples = scenario.samples
    if len(samples) < 2:
        return []
    pooled = dense_ranks([run.rank_key for sample in samples for run in sample.runs])
    places = np.split(pooled, np.cumsum([len(sample.runs) for sample in samples])[:-1])
    leader = int(np.argmin([sample.mean() for sample in places]))
    found = []
    for a, b in pairs(len(samples), leader):
        ranks, runs = doubled_ranks(np.concatenate([places[a], places[b]])), len(places[a])
        found.append(_Pair(samples[a], samples[b], (ranks[:runs], ranks[runs:])))
    return found


def _mann_whitney(every: Sequence[_Pair]) -> Iterator[PValue]:
    normal = [_normal_approximation(pair) for pair in every]
    rest = [pair.ranks for pair, test in zip(every, normal, strict=True) if test is None]
    permuted = iter(two_sample_tests(rest))
    return (test or next(permuted) for test in normal)


def _normal_approximation(pair: _Pair) -> PValue | None:
    """None unless it can be trusted. It is corrected for ties and for continuity."""
    n, m = map(len, pair.ranks)
    if min(n, m) <= _NORMAL_ABOVE_RUNS:
        return None
    ranks = np.concatenate(pair.ranks) / 2
    deviation = math.sqrt(n * m / (n + m - 1) * ranks.var())
    if np.unique(ranks, return_counts=True)[1].max() > _NORMAL_TIE_SHARE * deviation:
        return None
    z = (abs(pair.u - n * m / 2) - 0.5) / deviation
    return PValue(min(1.0, 2 * float(special.ndtr(-z))), "normal")


def _students_t(a: Scores, b: Scores) -> tuple[float | None, float | None]:
    """(t, p) with pooled variance, as in Jat and Yang's paper."""
    df = len(a) + len(b) - 2
    if df < 1:
        return None, None
    variance = (len(a) * a.var() + len(b) * b.var()) / df
    if variance == 0:
        return (0.0, 1.0) if a[0] == b[0] else (None, None)
    t = float(a.mean() - b.mean()) / math.sqrt(variance * (1 / len(a) + 1 / len(b)))
    return t, 2 * float(special.stdtr(df, -abs(t)))
