"""Everything a report says, before it is given a form."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from islands.counting import counted, some_of
from islands.errors import InputError
from islands.experiments.report.across_instances import Friedman, Wilcoxon, compare_across_instances
from islands.experiments.report.per_instance import Comparison, compare_per_instance
from islands.experiments.report.ranks import MOST_PAIRED
from islands.experiments.report.samples import Scenario, scenarios_of
from islands.experiments.report.stored_runs import StoredRun, StoredRuns, read_runs
from islands.experiments.report.summary import Summary, summarise
from islands.experiments.report.totals import Total, totals_of
from islands.results.published import Published


@dataclass(frozen=True, kw_only=True)
class Report:
    scenarios: list[Scenario]  # the runs themselves
    summary: list[Summary]
    totals: list[Total]
    comparisons: list[Comparison]
    wilcoxon: list[Wilcoxon]
    friedman: list[Friedman]
    unfinished: list[StoredRun]
    skipped: dict[Path, str]  # why each file was not read
    notes: list[str]

    @property
    def runs(self) -> int:
        return sum(row.runs for row in self.summary)


def build_report(folders: Iterable[Path], published: Published | None = None) -> Report:
    stored = read_runs(map(Path, folders))
    if not stored.finished and not stored.unfinished:
        reasons = "".join(f"\n  {path}: {reason}" for path, reason in stored.skipped.items())
        raise InputError(f"There is no readable run to report on.{reasons}")
    scenarios = scenarios_of(stored.finished)
    known = published or Published()
    summary = [summarise(each, sample, known) for each in scenarios for sample in each.samples]
    wilcoxon, friedman = compare_across_instances(scenarios)
    return Report(
        scenarios=scenarios,
        summary=summary,
        totals=totals_of(summary),
        comparisons=compare_per_instance(scenarios),
        wilcoxon=wilcoxon,
        friedman=friedman,
        unfinished=stored.unfinished,
        skipped=stored.skipped,
        notes=[*_left_out(stored), *_cautions(scenarios, published)],
    )


def _left_out(stored: StoredRuns) -> Iterable[str]:
    for status, count in sorted(Counter(run.status for run in stored.unfinished).items()):
        runs = [run for run in stored.unfinished if run.status == status]
        names = some_of(sorted({f"{run.key.instance} with {run.key.config}" for run in runs}))
        error = f" The first error: {runs[0].error}" if runs[0].error else ""
        remedy = "repeat the sweep" if status == "failed" else "resume, or repeat the sweep"
        yield (
            f"Not counted, as they did not finish: {counted(count, f'{status} run')} "
            f"({names}). To complete the sample, {remedy}.{error}"
        )
    if stored.repeats:
        yield (
            f"Not counted: {counted(stored.repeats, 'run')} with the instance, configuration, "
            "budget and seed of an earlier one."
        )


def _cautions(scenarios: Sequence[Scenario], published: Published | None) -> Iterable[str]:
    runs = [run for scenario in scenarios for sample in scenario.samples for run in sample.runs]
    if len(versions := {run.version for run in runs if run.version}) > 1:
        yield f"The runs come from different releases: {some_of(sorted(versions))}."
    if len(cpus := {run.cpu for run in runs if run.cpu and run.key.budget_seconds}) > 1:
        yield f"Timed runs were made on different processors: {some_of(sorted(cpus))}."
    if any(len(scenario.samples) > MOST_PAIRED for scenario in scenarios):
        yield f"With over {MOST_PAIRED} configurations, only the leader is compared with the rest."
    if published is not None:
        unmatched = dict.fromkeys(
            scenario.instance
            for scenario in scenarios
            if not (scenario.standard and published.of(scenario.samples[0].key.instance))
        )
        if unmatched:
            yield f"No published figure applies to {some_of(list(unmatched))}."
