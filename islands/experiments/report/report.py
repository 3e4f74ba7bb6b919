"""Everything a report says, before it is given a form."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from islands.counting import counted, some_of
from islands.errors import InputError
from islands.experiments.report.across import Friedman, Wilcoxon, compare_across
from islands.experiments.report.outcomes import Outcome, Outcomes, read_outcomes
from islands.experiments.report.ranks import MOST_PAIRED
from islands.experiments.report.samples import Contest, contests_of
from islands.experiments.report.summary import Summary, summarise
from islands.experiments.report.within import Comparison, compare_within
from islands.results.published import Records


@dataclass(frozen=True, kw_only=True)
class Report:
    contests: list[Contest]  # the runs themselves
    summary: list[Summary]
    comparisons: list[Comparison]
    wilcoxon: list[Wilcoxon]
    friedman: list[Friedman]
    unfinished: list[Outcome]
    skipped: dict[Path, str]  # why each file was not read
    notes: list[str]

    @property
    def runs(self) -> int:
        return sum(row.runs for row in self.summary)


def build_report(folders: Iterable[Path], published: Records | None = None) -> Report:
    outcomes = read_outcomes(map(Path, folders))
    if not outcomes.finished and not outcomes.unfinished:
        reasons = "".join(f"\n  {path}: {reason}" for path, reason in outcomes.skipped.items())
        raise InputError(f"There is no readable run to report on.{reasons}")
    contests = contests_of(outcomes.finished)
    records = published or Records()
    wilcoxon, friedman = compare_across(contests)
    return Report(
        contests=contests,
        summary=[summarise(c, sample, records) for c in contests for sample in c.samples],
        comparisons=compare_within(contests),
        wilcoxon=wilcoxon,
        friedman=friedman,
        unfinished=outcomes.unfinished,
        skipped=outcomes.skipped,
        notes=[*_left_out(outcomes), *_cautions(contests, published)],
    )


def _left_out(outcomes: Outcomes) -> Iterable[str]:
    for status, count in sorted(Counter(run.status for run in outcomes.unfinished).items()):
        runs = [run for run in outcomes.unfinished if run.status == status]
        names = some_of(sorted({f"{run.key.instance} with {run.key.config}" for run in runs}))
        error = f" The first error: {runs[0].error}" if runs[0].error else ""
        remedy = "repeat the sweep" if status == "failed" else "resume, or repeat the sweep"
        yield (
            f"Not counted, as they did not finish: {counted(count, f'{status} run')} "
            f"({names}). To complete the sample, {remedy}.{error}"
        )
    if outcomes.repeats:
        yield (
            f"Not counted: {counted(outcomes.repeats, 'run')} with the instance, configuration, "
            "budget and seed of an earlier one."
        )


def _cautions(contests: Sequence[Contest], published: Records | None) -> Iterable[str]:
    runs = [run for contest in contests for sample in contest.samples for run in sample.runs]
    if len(versions := {run.version for run in runs if run.version}) > 1:
        yield f"The runs come from different releases: {some_of(sorted(versions))}."
    if len(cpus := {run.cpu for run in runs if run.cpu and run.key.budget_seconds}) > 1:
        yield f"Timed runs were made on different processors: {some_of(sorted(cpus))}."
    if any(len(contest.samples) > MOST_PAIRED for contest in contests):
        yield f"With over {MOST_PAIRED} configurations, only the leader is compared with the rest."
    if published is not None:
        unmatched = dict.fromkeys(
            contest.instance
            for contest in contests
            if not (contest.standard and published.of(contest.samples[0].key.instance))
        )
        if unmatched:
            yield f"No published figure applies to {some_of(list(unmatched))}."
