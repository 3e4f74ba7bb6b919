"""Configurations over all the instances run at one budget: Wilcoxon's and Friedman's tests."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from islands.experiments.report.ranks import ALPHA, dense_ranks, holm, pairs
from islands.experiments.report.samples import Contest, Sample

Standing = tuple[float, float]
Block = dict[str, Standing]  # one instance, by configuration


@dataclass(frozen=True, kw_only=True)
class Wilcoxon:
    budget: str
    first: str
    second: str
    instances: int  # that both were run on
    wins: int  # for the first
    ties: int
    losses: int
    w: float
    p: float
    p_holm: float  # among this budget's pairs
    better: str | None
    verdict: str


@dataclass(frozen=True, kw_only=True)
class Friedman:
    budget: str
    instances: int  # that every configuration was run on
    mean_ranks: dict[str, float]  # best first
    chi_squared: float
    df: int
    p: float
    verdict: str


def compare_across(contests: Sequence[Contest]) -> tuple[list[Wilcoxon], list[Friedman]]:
    budgets = defaultdict(list)
    for contest in contests:
        if len(contest.samples) > 1:
            budgets[contest.budget].append({s.label: _standing(s) for s in contest.samples})
    wilcoxon, friedman = [], []
    for budget, blocks in budgets.items():
        overall = _friedman(budget, blocks)
        friedman += [overall] if overall else []
        wilcoxon += _wilcoxon(budget, blocks, overall)
    return wilcoxon, friedman


def _standing(sample: Sample) -> Standing:
    """The share of infeasible runs comes first, and then the mean cost of the others.

    With no feasible run, the mean number of faults takes the place of the cost.
    """
    faults = [(run.hard or 0) + (run.unplaced or 0) for run in sample.runs]
    return 1 - len(sample.costs) / len(sample.runs), statistics.fmean(sample.costs or faults)


def _labels(blocks: Sequence[Block]) -> list[str]:
    return list(dict.fromkeys(label for block in blocks for label in block))


def _friedman(budget: str, blocks: Sequence[Block]) -> Friedman | None:
    labels = _labels(blocks)
    complete = [block for block in blocks if len(block) == len(labels)]
    if len(labels) < 3 or len(complete) < 2:
        return None
    places = [dense_ranks([block[label] for label in labels]) for block in complete]
    ranks = stats.rankdata(places, axis=1)
    if np.ptp(ranks) == 0:
        chi_squared, p, verdict = 0.0, 1.0, "all instances tie"
    else:
        chi_squared, p = map(float, stats.friedmanchisquare(*ranks.T))
        verdict = "the configurations differ" if p < ALPHA else "no clear difference"
    means = zip(labels, ranks.mean(axis=0).tolist(), strict=True)
    return Friedman(
        budget=budget,
        instances=len(complete),
        mean_ranks=dict(sorted(means, key=lambda mean: mean[1])),
        chi_squared=chi_squared,
        df=len(labels) - 1,
        p=p,
        verdict=verdict,
    )


def _wilcoxon(budget: str, blocks: Sequence[Block], overall: Friedman | None) -> list[Wilcoxon]:
    labels = _labels(blocks)
    leader = (
        next(iter(overall.mean_ranks)) if overall else min(blocks[0], key=blocks[0].__getitem__)
    )
    tests = []
    for a, b in pairs(len(labels), labels.index(leader)):
        first, second = labels[a], labels[b]
        shared = [(x[first], x[second]) for x in blocks if first in x and second in x]
        if len(shared) > 1:
            differences = _signed_ranks(shared)
            tests.append((first, second, differences, *_signed_rank_test(differences)))

    rows = []
    adjusted = holm([test[-1] for test in tests])
    for (first, second, differences, w, p), p_holm in zip(tests, adjusted, strict=True):
        wins, losses = int(np.sum(differences < 0)), int(np.sum(differences > 0))
        better = None if p_holm >= ALPHA else first if differences.sum() < 0 else second
        rows.append(
            Wilcoxon(
                budget=budget,
                first=first,
                second=second,
                instances=len(differences),
                wins=wins,
                ties=len(differences) - wins - losses,
                losses=losses,
                w=w,
                p=p,
                p_holm=p_holm,
                better=better,
                verdict=_verdict(wins + losses, better),
            )
        )
    return rows


def _signed_ranks(shared: Sequence[tuple[Standing, Standing]]) -> np.ndarray:
    """Below 0 where the first is better. A difference in feasibility outranks any in cost."""
    # Rounded, so that equal differences tie whatever floating point made of them.
    gaps = [(round(a[0] - b[0], 9), round(a[1] - b[1], 9)) for a, b in shared]
    sizes = dense_ranks([(abs(share), 0 if share else abs(cost)) for share, cost in gaps])
    signs = np.sign([share or cost for share, cost in gaps])
    ranks = np.zeros(len(gaps))
    ranks[signs != 0] = stats.rankdata(sizes[signs != 0])
    return np.asarray(signs * ranks)


def _signed_rank_test(differences: np.ndarray) -> tuple[float, float]:
    untied = differences[differences != 0]
    if len(untied) == 0:
        return 0.0, 1.0
    test = stats.wilcoxon(untied)
    return float(test.statistic), float(test.pvalue)


def _verdict(untied: int, better: str | None) -> str:
    if better is not None:
        return f"{better} is better"
    if untied == 0:
        return "all instances tie"
    # Even if one won on every instance, that could be chance.
    return "too few instances to tell" if 2 * 0.5**untied >= ALPHA else "no clear difference"
