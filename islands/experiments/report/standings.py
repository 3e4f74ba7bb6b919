"""Who won on each instance: the rows of the results table."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from islands.experiments.report.across_instances import rank_key
from islands.experiments.report.per_instance import Comparison
from islands.experiments.report.samples import Study
from islands.experiments.report.summary import Summary


@dataclass(frozen=True, kw_only=True)
class Standing:
    instance: str
    budget: str
    measure: str
    weights: str | None  # unless they are the problem's own
    best_known: float | None
    means: dict[str, float | None]  # by configuration, of its feasible runs
    winners: list[str]  # feasible most often, and then lowest on average; none if all tie
    significant: list[str]  # the winner, if it is significantly better than every other
    worse: list[str]  # those that are significantly worse than a winner


def standings_of(
    study: Study, summary: Sequence[Summary], comparisons: Sequence[Comparison]
) -> list[Standing]:
    figures = {(row.instance, row.config): row for row in summary}
    beaten = defaultdict[tuple[str, str], set[str]](set)
    for test in comparisons:
        if test.better is not None:
            beaten[test.instance, test.better] |= {test.first, test.second} - {test.better}
    standings = []
    for scenario in study.scenarios:
        keys = {sample.label: rank_key(sample) for sample in scenario.samples}
        rows = [figures[scenario.instance, label] for label in keys]
        lowest, highest = min(keys.values()), max(keys.values())
        winners = [label for label, key in keys.items() if key == lowest != highest]
        losers = [beaten[scenario.instance, winner] for winner in winners]
        standings.append(
            Standing(
                instance=scenario.instance,
                budget=scenario.budget,
                measure=study.measure,
                weights=study.weights or None,
                best_known=rows[0].published_best,
                means={row.config: row.mean for row in rows},
                winners=winners,
                significant=winners if [len(each) for each in losers] == [len(keys) - 1] else [],
                worse=[label for label in keys if any(label in each for each in losers)],
            )
        )
    return standings
