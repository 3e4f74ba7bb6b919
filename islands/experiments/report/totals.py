"""One configuration over a set of instances, beside the published costs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from islands.experiments.report.summary import Summary


@dataclass(frozen=True, kw_only=True)
class Total:
    """The sums and the ratio are over the instances on which every run was feasible."""

    budget: str
    config: str
    set: str
    instances: int  # that were run and have a published figure
    feasible_instances: int
    sum_best: float | None
    sum_mean: float | None
    published_sum_best: float | None  # None unless each of the instances has one
    published_sum_mean: float | None
    ratio_to_best: float | None  # the geometric mean of the instances' ratios
    ratio_instances: int  # that have a ratio, which takes a published best above 0


def totals_of(budget: str, summaries: Iterable[Summary]) -> list[Total]:
    groups = defaultdict(list)
    for row in summaries:
        if row.published_set is not None:
            groups[budget, row.published_set, row.config].append(row)
    return [_total(*key, rows) for key, rows in groups.items()]


def mean_ratio(ratios: Sequence[float]) -> float | None:
    """The geometric mean, so that no one instance outweighs the rest."""
    if not ratios:
        return None
    return geometric_mean(ratios) if all(ratios) else 0.0


def _total(budget: str, its_set: str, config: str, rows: Sequence[Summary]) -> Total:
    feasible = [row for row in rows if row.feasible_runs == row.runs]
    ratios = [row.ratio_to_best for row in feasible if row.ratio_to_best is not None]
    return Total(
        budget=budget,
        config=config,
        set=its_set,
        instances=len(rows),
        feasible_instances=len(feasible),
        sum_best=_sum([row.best for row in feasible]),
        sum_mean=_sum([row.mean for row in feasible]),
        published_sum_best=_sum([row.published_best for row in feasible]),
        published_sum_mean=_sum([row.published_mean for row in feasible]),
        ratio_to_best=mean_ratio(ratios),
        ratio_instances=len(ratios),
    )


def _sum(costs: Sequence[float | None]) -> float | None:
    known = [cost for cost in costs if cost is not None]
    return round(math.fsum(known), 9) if known and len(known) == len(costs) else None
