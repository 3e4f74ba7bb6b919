"""The figures for one instance, configuration and budget."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from islands.experiments.report.samples import Sample, Scenario, Study
from islands.results.published import Published, PublishedCost

CONFIDENCE = 0.95


@dataclass(frozen=True, kw_only=True)
class Summary:
    """None stands for a figure that does not exist, such as one run's standard deviation."""

    instance: str
    config: str
    budget: str
    instance_hash: str
    config_hash: str
    budget_seconds: float | None
    budget_steps: int | None
    islands: int
    runs: int
    feasible_runs: int
    feasible_share: float
    best: int | None
    median: float | None  # of all runs; None if the middle one is infeasible
    worst: int | None  # None if any run is infeasible
    mean: float | None  # this and the next three are of the feasible runs
    std: float | None
    ci_low: float | None  # Student's interval for the mean
    ci_high: float | None
    feasible_seconds: float | None  # median of all runs; None if the middle one never got there
    search_seconds: float | None  # median
    published_best: float | None
    published_best_solver: str | None
    gap_best: float | None  # ours less theirs
    published_median: float | None
    published_median_solver: str | None
    gap_median: float | None
    published_mean: float | None
    published_mean_solver: str | None
    gap_mean: float | None
    median_low: int | None  # an exact interval for the median; None where that end is infeasible
    median_high: int | None
    ratio_to_best: float | None  # our mean ÷ the published best, unless that is 0
    published_set: str | None
    published_best_source: str | None
    published_median_source: str | None
    published_mean_source: str | None
    measure: str  # what the costs are
    weights: str | None  # unless they are the problem's own
    planned_runs: int
    overrun_runs: int


def summarise(study: Study, scenario: Scenario, sample: Sample, published: Published) -> Summary:
    key, costs, runs = sample.key, sample.costs, len(sample.runs)
    best = costs[0] if costs else None
    median = _median(costs, runs)
    mean = statistics.fmean(costs) if costs else None
    std = ci_low = ci_high = None
    if mean is not None and len(costs) > 1:
        std = float(np.std(costs, ddof=1))
        margin = _t_quantile(len(costs) - 1) * std / math.sqrt(len(costs))
        ci_low, ci_high = mean - margin, mean + margin
    median_low, median_high = _median_interval(costs, runs)
    name = published_name(scenario, published)
    lowest = published.of(name) if name else {}
    by_best, by_median, by_mean = map(lowest.get, ("best", "median", "mean"))
    return Summary(
        instance=scenario.instance,
        config=sample.label,
        budget=sample.budget,
        instance_hash=key.instance_hash,
        config_hash=key.config_hash,
        budget_seconds=key.budget_seconds,
        budget_steps=key.budget_steps,
        islands=key.islands,
        runs=runs,
        feasible_runs=len(costs),
        feasible_share=len(costs) / runs,
        best=best,
        median=median,
        worst=costs[-1] if sample.all_feasible else None,
        mean=mean,
        std=std,
        ci_low=ci_low,
        ci_high=ci_high,
        feasible_seconds=_median([r.feasible_seconds for r in sample.runs if r.feasible], runs),
        search_seconds=_median([run.search_seconds for run in sample.runs], runs),
        published_best=by_best.cost if by_best else None,
        published_best_solver=by_best.solver if by_best else None,
        gap_best=_gap(best, by_best),
        published_median=by_median.cost if by_median else None,
        published_median_solver=by_median.solver if by_median else None,
        gap_median=_gap(median, by_median),
        published_mean=by_mean.cost if by_mean else None,
        published_mean_solver=by_mean.solver if by_mean else None,
        gap_mean=_gap(mean, by_mean),
        median_low=median_low,
        median_high=median_high,
        ratio_to_best=mean / by_best.cost
        if mean is not None and by_best and by_best.cost
        else None,
        published_set=published.set_of(name) if name else None,
        published_best_source=by_best.source if by_best else None,
        published_median_source=by_median.source if by_median else None,
        published_mean_source=by_mean.source if by_mean else None,
        measure=study.measure,
        weights=study.weights or None,
        planned_runs=runs + len(sample.missing),
        overrun_runs=len(sample.overruns),
    )


def published_name(scenario: Scenario, published: Published) -> str | None:
    """The name under which the instance has published figures, if any apply to these runs."""
    return next(filter(published.of, scenario.names), None) if scenario.standard else None


def _median(values: Sequence[float | None], runs: int) -> float | None:
    """The runs that have no value come last."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    middle = statistics.median([*known, *[math.inf] * (runs - len(known))])
    return float(middle) if math.isfinite(middle) else None


def _median_interval(costs: Sequence[int], runs: int) -> tuple[int | None, int | None]:
    """The k-th lowest and k-th highest cost, which assumes no distribution. It takes 6 runs."""
    k, ranked = _median_rank(runs), [*costs, *[None] * (runs - len(costs))]
    return (ranked[k - 1], ranked[-k]) if k else (None, None)


@cache
def _median_rank(runs: int) -> int:
    """The median is below the k-th lowest only if fewer than k of the runs fell below it."""
    return int(np.sum(special.bdtr(np.arange(runs), runs, 0.5) <= (1 - CONFIDENCE) / 2))


def _gap(ours: float | None, theirs: PublishedCost | None) -> float | None:
    return None if ours is None or theirs is None else round(ours - theirs.cost, 9)


@cache
def _t_quantile(degrees_of_freedom: int) -> float:
    return float(special.stdtrit(degrees_of_freedom, (1 + CONFIDENCE) / 2))
