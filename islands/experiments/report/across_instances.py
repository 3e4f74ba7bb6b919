"""Configurations over all the instances run at one budget: Wilcoxon's and Friedman's tests."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from islands.experiments.report.permutation import Method, Scores, blocked_test, paired_test
from islands.experiments.report.ranks import (
    ALPHA,
    NONE_FEASIBLE,
    dense_ranks,
    doubled_ranks,
    holm,
    pairs,
)
from islands.experiments.report.samples import Sample, Study

RankKey = tuple[float, float]  # lower is better
Block = dict[str, RankKey]  # one instance, by configuration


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
    method: Method


@dataclass(frozen=True, kw_only=True)
class Friedman:
    budget: str
    instances: int  # that every configuration was run on
    mean_ranks: dict[str, float]  # best first
    chi_squared: float
    df: int
    p: float
    verdict: str
    method: Method


def compare_across_instances(study: Study) -> tuple[list[Wilcoxon], list[Friedman]]:
    blocks = [
        {sample.label: rank_key(sample) for sample in scenario.samples}
        for scenario in study.scenarios
        if len(scenario.samples) > 1
    ]
    if not blocks:
        return [], []
    labels = [label for label in study.configs if any(label in block for block in blocks)]
    overall = _friedman(study.budget, labels, blocks)
    return _wilcoxon(study.budget, labels, blocks, overall), [overall] if overall else []


def rank_key(sample: Sample) -> RankKey:
    """The share of infeasible runs comes first, and then the mean cost of the others."""
    return 1 - len(sample.costs) / len(sample.runs), statistics.fmean(sample.costs or [0])


def _friedman(budget: str, labels: list[str], blocks: Sequence[Block]) -> Friedman | None:
    complete = [block for block in blocks if len(block) == len(labels)]
    if len(labels) < 3 or len(complete) < 2:
        return None
    ranks = np.array([doubled_ranks(dense_ranks([b[label] for label in labels])) for b in complete])
    test = blocked_test(ranks)
    if np.ptp(ranks) == 0:
        chi_squared = 0.0
        verdict = _tie([key for block in complete for key in block.values()])
    else:
        centred = ranks - ranks.mean()
        spread = np.square(centred.sum(axis=0)).sum() / np.square(centred).sum()
        chi_squared = (len(labels) - 1) * float(spread)
        verdict = "the configurations differ" if test.p < ALPHA else "no clear difference"
    means = zip(labels, (ranks.mean(axis=0) / 2).tolist(), strict=True)
    return Friedman(
        budget=budget,
        instances=len(complete),
        mean_ranks=dict(sorted(means, key=lambda mean: mean[1])),
        chi_squared=chi_squared,
        df=len(labels) - 1,
        p=test.p,
        verdict=verdict,
        method=test.method,
    )


def _wilcoxon(
    budget: str, labels: list[str], blocks: Sequence[Block], overall: Friedman | None
) -> list[Wilcoxon]:
    leader = (
        next(iter(overall.mean_ranks)) if overall else min(blocks[0], key=blocks[0].__getitem__)
    )
    tests = []
    for a, b in pairs(len(labels), labels.index(leader)):
        first, second = labels[a], labels[b]
        shared = [(x[first], x[second]) for x in blocks if first in x and second in x]
        if len(shared) > 1:
            differences = _signed_ranks(shared)
            tests.append((first, second, shared, differences, paired_test(differences)))

    rows = []
    adjusted = holm([test.p for *_, test in tests])
    # What each p would be if one configuration had won on every instance that is not tied.
    lowest = holm([2 * 0.5 ** np.count_nonzero(differences) for *_, differences, _ in tests])
    for (first, second, shared, differences, test), p_holm, lowest_p in zip(
        tests, adjusted, lowest, strict=True
    ):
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
                w=int(np.abs(differences).sum() - abs(differences.sum())) / 4,
                p=test.p,
                p_holm=p_holm,
                better=better,
                verdict=_verdict(lowest_p, better)
                if wins + losses
                else _tie([a for a, _ in shared]),
                method=test.method,
            )
        )
    return rows


def _signed_ranks(shared: Sequence[tuple[RankKey, RankKey]]) -> Scores:
    """Doubled, and below 0 where the first is better. Feasibility outranks any gap in cost."""
    # Rounded, so that equal differences tie whatever floating point made of them.
    gaps = [(round(a[0] - b[0], 9), round(a[1] - b[1], 9)) for a, b in shared]
    sizes = dense_ranks([(abs(share), 0 if share else abs(cost)) for share, cost in gaps])
    signs = np.sign([share or cost for share, cost in gaps]).astype(np.int64)
    ranks = np.zeros(len(gaps), np.int64)
    ranks[signs != 0] = doubled_ranks(sizes[signs != 0])
    return signs * ranks


def _tie(keys: Sequence[RankKey]) -> str:
    return NONE_FEASIBLE if all(infeasible == 1 for infeasible, _ in keys) else "all instances tie"


def _verdict(lowest_p: float, better: str | None) -> str:
    if better is not None:
        return f"{better} is better"
    return "too few instances to tell" if lowest_p >= ALPHA else "no clear difference"
