"""Two configurations on one instance: Student's t-test, and Mann–Whitney with an effect size."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from islands.experiments.report.ranks import ALPHA, dense_ranks, holm, pairs
from islands.experiments.report.samples import Contest, Sample

_EXACT_UP_TO = 8  # SciPy's own rule, applied here pair by pair because pairs go in batches
Ranks = NDArray[np.int64]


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
    t_p: float | None
    t_on_ranks: bool  # an infeasible run has a rank, but no cost that could be averaged
    u: float
    u_p: float
    u_p_holm: float  # among this instance's pairs
    a12: float  # the chance that a run of the first beats one of the second; a tie counts half
    better: str | None  # if u_p_holm is below ALPHA
    verdict: str


def compare_within(contests: Sequence[Contest]) -> list[Comparison]:
    matches = [_matches(contest) for contest in contests]
    tests = iter(_mann_whitney([(a, b) for found in matches for _, _, a, b in found]))
    comparisons = []
    for contest, found in zip(contests, matches, strict=True):
        results = list(islice(tests, len(found)))
        adjusted = holm([p for _, p in results])
        for (first, second, a, b), (u, p), p_holm in zip(found, results, adjusted, strict=True):
            on_ranks = not (first.all_feasible and second.all_feasible)
            values = _midranks(a, b) if on_ranks else (first.costs, second.costs)
            t, t_p = _t_test(*values)
            a12 = 1 - u / (len(a) * len(b))
            better = None if p_holm >= ALPHA else first.label if a12 > 0.5 else second.label
            comparisons.append(
                Comparison(
                    instance=contest.instance,
                    budget=contest.budget,
                    first=first.label,
                    second=second.label,
                    first_runs=len(a),
                    second_runs=len(b),
                    t=t,
                    df=len(a) + len(b) - 2,
                    t_p=t_p,
                    t_on_ranks=on_ranks,
                    u=u,
                    u_p=p,
                    u_p_holm=p_holm,
                    a12=a12,
                    better=better,
                    verdict=_verdict(a, b, better),
                )
            )
    return comparisons


def _matches(contest: Contest) -> list[tuple[Sample, Sample, Ranks, Ranks]]:
    samples = contest.samples
    if len(samples) < 2:
        return []
    pooled = dense_ranks([run.standing for sample in samples for run in sample.runs])
    ranks = np.split(pooled, np.cumsum([len(sample.runs) for sample in samples])[:-1])
    leader = int(np.argmin([sample.mean() for sample in ranks]))
    return [(samples[a], samples[b], ranks[a], ranks[b]) for a, b in pairs(len(samples), leader)]


def _mann_whitney(matches: Sequence[tuple[Ranks, Ranks]]) -> list[tuple[float, float]]:
    """(U, p) for each. A SciPy call costs as much as many tests, so like shapes share one."""
    results = [(len(a) * len(b) / 2, 1.0) for a, b in matches]  # stands where every run ties
    batches = defaultdict(list)
    for index, (a, b) in enumerate(matches):
        distinct = len({*a.tolist(), *b.tolist()})
        exact = distinct == len(a) + len(b) and min(len(a), len(b)) <= _EXACT_UP_TO
        if distinct > 1:
            batches[len(a), len(b), "exact" if exact else "asymptotic"].append(index)
    for (_, _, method), indices in batches.items():
        firsts, seconds = (np.array([matches[i][side] for i in indices]) for side in (0, 1))
        test = stats.mannwhitneyu(firsts, seconds, axis=1, method=method)
        for index, u, p in zip(indices, test.statistic, test.pvalue, strict=True):
            results[index] = float(u), float(p)
    return results


def _midranks(a: Ranks, b: Ranks) -> list[Any]:
    return np.split(stats.rankdata(np.concatenate([a, b])), [len(a)])


def _t_test(a: Any, b: Any) -> tuple[float | None, float | None]:
    """With pooled variance, as in Jat and Yang's paper."""
    if len(a) + len(b) < 3:
        return None, None
    if max(a) == min(a) and max(b) == min(b):
        return (0.0, 1.0) if a[0] == b[0] else (None, None)  # a difference over no spread at all
    t, p = stats.ttest_ind_from_stats(*_moments(a), *_moments(b))
    return float(t), float(p)


def _moments(values: Any) -> tuple[float, float, int]:
    mean = math.fsum(values) / len(values)
    squares = math.fsum((value - mean) ** 2 for value in values)
    return mean, math.sqrt(squares / max(1, len(values) - 1)), len(values)


def _verdict(a: Ranks, b: Ranks, better: str | None) -> str:
    if better is not None:
        return f"{better} is better"
    if a[0] == a[-1] == b[0] == b[-1]:
        return "all runs tie"
    # Even if every run of one beat every run of the other, that could be chance.
    if 2 / math.comb(len(a) + len(b), len(a)) >= ALPHA:
        return "too few runs to tell"
    return "no clear difference"
