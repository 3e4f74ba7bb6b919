"""All the figures and tests of one study."""

from collections.abc import Iterator
from dataclasses import dataclass

from islands.counting import some_of
from islands.experiments.report.across_instances import Friedman, Wilcoxon
from islands.experiments.report.per_instance import Comparison
from islands.experiments.report.samples import Study
from islands.experiments.report.significance import StudyTests
from islands.experiments.report.standings import Standing, standings_of
from islands.experiments.report.summary import Summary, summarise
from islands.experiments.report.totals import Total, totals_of
from islands.results.published import Published

# The fewest configurations and instances that each test can take.
_FEWEST = {"comparisons": (2, 1), "wilcoxon": (2, 2), "friedman": (3, 2)}


@dataclass(frozen=True, kw_only=True)
class Missing:
    """A sample that lacks some of its runs, or all."""

    instance: str
    config: str
    budget: str
    runs: int
    planned_runs: int
    seeds: list[int]


@dataclass(frozen=True, kw_only=True)
class Untested:
    """A test that was not made, or that had to leave out some of the study."""

    budget: str
    test: str  # its table's name
    reason: str
    for_want_of_runs: bool  # and not because the study is too small for it


@dataclass(frozen=True, kw_only=True)
class Analysis:
    study: Study
    results: list[Standing]
    summary: list[Summary]
    totals: list[Total]
    comparisons: list[Comparison]
    wilcoxon: list[Wilcoxon]
    friedman: list[Friedman]
    missing: list[Missing]
    untested: list[Untested]

    @property
    def shortfall(self) -> str:
        """Such as "14 of 20 runs". Empty if none is missing."""
        made, missing = (
            sum(row.runs for row in self.summary),
            sum(len(m.seeds) for m in self.missing),
        )
        return f"{made:,} of {made + missing:,} runs" if missing else ""


def analyse(study: Study, tests: StudyTests, published: Published) -> Analysis:
    summary = [
        summarise(study, scenario, sample, published)
        for scenario, sample in study.samples
        if sample.runs
    ]
    comparisons, wilcoxon, friedman = tests
    return Analysis(
        study=study,
        results=standings_of(study, summary, comparisons),
        summary=summary,
        totals=totals_of(study.budget, summary),
        comparisons=comparisons,
        wilcoxon=wilcoxon,
        friedman=friedman,
        missing=[
            Missing(
                instance=scenario.instance,
                config=sample.label,
                budget=sample.budget,
                runs=len(sample.runs),
                planned_runs=len(sample.runs) + len(sample.missing),
                seeds=sample.missing,
            )
            for scenario, sample in study.samples
            if sample.missing
        ],
        untested=list(_untested(study, tests)),
    )


def _untested(study: Study, tests: StudyTests) -> Iterator[Untested]:
    run = {(scenario.instance, sample.label) for scenario, sample in study.samples if sample.runs}
    gaps = some_of(
        [
            f"{label} on {scenario.instance}"
            for scenario in study.planned
            for label in study.configs
            if (scenario.instance, label) not in run
        ]
    )
    names = {
        "comparisons": "The test on each instance",
        "wilcoxon": "Wilcoxon's test",
        "friedman": "Friedman's test",
    }
    for test, (configs, instances) in _FEWEST.items():
        name, too_small = f"{names[test]} {study.conditions}", True
        made = bool(getattr(tests, test))
        if len(study.configs) < configs:
            reason = f"{name} needs {configs} configurations, and has {len(study.configs)}."
        elif len(study.planned) < instances:
            reason = f"{name} needs {instances} instances, and has {len(study.planned)}."
        elif gaps and not (made and test == "comparisons"):
            verb = "leaves out some instances" if made else "cannot be made"
            reason, too_small = f"{name} {verb}: there is no finished run of {gaps}.", False
        else:
            continue
        yield Untested(
            budget=study.budget, test=test, reason=reason, for_want_of_runs=not too_small
        )
