"""What a reader must know before trusting the tables."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from islands.counting import counted, some_of
from islands.experiments.experiment import spell_seeds
from islands.experiments.report.analysis import Analysis
from islands.experiments.report.identity import method_of
from islands.experiments.report.labels import differing
from islands.experiments.report.ranks import MOST_PAIRED
from islands.experiments.report.samples import Sample, Scenario, Study
from islands.experiments.report.stored_runs import CUT_SHORT, NOT_BEGUN, StoredRun, counts_moves
from islands.experiments.report.summary import published_name
from islands.results.published import Published

Samples = Sequence[tuple[Scenario, Sample]]


def notes_on(
    analyses: Sequence[Analysis], unfinished: Sequence[StoredRun], published: Published | None
) -> list[str]:
    studies = [analysis.study for analysis in analyses]
    samples = [pair for study in studies for pair in study.samples]
    notes = [
        *_unfinished(unfinished),
        *(note for analysis in analyses for note in _incomplete(analysis)),
        *_other_names(samples),
        *_repeats(samples),
        *_overruns(samples),
        *_releases_and_machines([run for _, sample in samples for run in sample.runs]),
        *(note for study in studies for note in _conditions(study, len(studies) == 1)),
    ]
    if published is not None:
        scenarios = [scenario for study in studies for scenario in study.scenarios]
        if unmatched := [
            each.instance for each in scenarios if not published_name(each, published)
        ]:
            notes.append(f"No published figure applies to {_list(unmatched)}.")
    return list(dict.fromkeys(notes))


def _unfinished(unfinished: Sequence[StoredRun]) -> Iterator[str]:
    for status, count in sorted(Counter(run.status for run in unfinished).items()):
        runs = [run for run in unfinished if run.status == status]
        names = _list(sorted(f"{run.key.instance} with {run.key.config}" for run in runs))
        if status == CUT_SHORT:
            yield (
                f"Not counted: {counted(count, 'run')} that did not have the stated budget, being "
                f"told to finish early or given other islands ({names}). A sweep makes them again."
            )
        elif status != NOT_BEGUN:
            error = f" The first error: {runs[0].error}" if runs[0].error else ""
            remedy = "repeat the sweep" if status == "failed" else "resume, or repeat the sweep"
            yield (
                f"Not counted, as they did not finish: {counted(count, f'{status} run')} "
                f"({names}). To complete the sample, {remedy}.{error}"
            )


def _incomplete(analysis: Analysis) -> Iterator[str]:
    if analysis.missing:
        gaps = [
            f"{row.instance} with {row.config} (seed{'s' * (len(row.seeds) > 1)} "
            f"{spell_seeds(row.seeds)})"
            for row in analysis.missing
        ]
        runs = (run for _, sample in analysis.study.samples for run in sample.stored)
        plans = [str(run.folder / "plans" / run.run_id) for run in runs if run.status == NOT_BEGUN]
        otherwise = f"; if they are no longer wanted, delete {_list(plans)}" if plans else ""
        yield (
            f"Only {analysis.shortfall} {analysis.study.conditions} count. Missing: "
            f"{some_of(gaps, 10)}. Repeat the sweep to make them{otherwise}."
        )
    yield from (test.reason for test in analysis.untested if test.for_want_of_runs)


def _other_names(samples: Samples) -> Iterator[str]:
    instances, configs, hashes = (defaultdict[str, set[str]](set) for _ in range(3))
    for scenario, sample in samples:
        instances[scenario.instance].update(scenario.names)
        configs[sample.label].update(run.key.config for run in sample.stored)
        hashes[sample.key.instance].add(sample.key.instance_hash)
    for known, sameness in (instances, "are the same problem"), (configs, "have the same settings"):
        for label, names in known.items():
            if len(names) > 1:
                yield f"{_list(sorted(names))} {sameness}, and count as one: {label}."
    if namesakes := [name for name, digests in hashes.items() if len(digests) > 1]:
        yield f"Different problems share a name, and are told apart by a hash: {_list(namesakes)}."


def _repeats(samples: Samples) -> Iterator[str]:
    count, disagreements = 0, []
    for scenario, sample in samples:
        for seed, tries in sample.tries.items():
            count += len(tries) - 1
            if len(tries) > 1 and len({run.cost for run in tries}) > 1:
                costs = ("infeasible" if run.cost is None else str(run.cost) for run in tries)
                disagreements.append(
                    f"{scenario.instance} with {sample.label}, seed {seed} ({' then '.join(costs)})"
                )
    if count:
        yield (
            f"Not counted: {counted(count, 'run')} with the instance, configuration, "
            "budget and seed of an earlier one."
        )
    if disagreements:
        yield (
            f"Repeats disagree, and the earliest counts: {some_of(disagreements)}. Timed runs "
            "differ by chance; runs with --steps should not, and `islands rerun` checks one."
        )


def _overruns(samples: Samples) -> Iterator[str]:
    over = [(scenario, sample) for scenario, sample in samples if sample.overruns]
    names = [
        f"{scenario.instance} with {sample.label} (up to {max(sample.overruns):.2f} times "
        f"{'the steps' if sample.key.budget_steps else 'the time'})"
        for scenario, sample in over
    ]
    if over:
        count = sum(len(sample.overruns) for _, sample in over)
        yield f"{counted(count, 'run')} overran the budget, and may be flattered: {some_of(names)}."


def _releases_and_machines(runs: Sequence[StoredRun]) -> Iterator[str]:
    if len(versions := {run.version for run in runs if run.version}) > 1:
        yield (
            f"The runs come from different releases: {some_of(sorted(versions))}. Their defaults "
            "may differ, so runs are pooled only if the first two numbers agree."
        )
    machines = defaultdict(set)
    for cpu, platform, timed in {(run.cpu, run.platform, not run.key.budget_steps) for run in runs}:
        words = (platform or "").split()  # the system, its kernel's version and the architecture
        if cpu:
            machines[f"{cpu} ({words[0]} {words[-1]})" if words else cpu].add(timed)
    if len(machines) > 1:
        timed = any(True in budgets for budgets in machines.values())
        yield (
            f"The runs were made on different machines: {some_of(sorted(machines))}. Seconds on "
            "different processors are not comparable"
            + (", and nor are the costs of timed runs." if timed else "; steps are.")
        )
    if crowded := [r for r in runs if r.key.budget_seconds and r.cores and r.key.islands > r.cores]:
        yield (
            f"In {counted(len(crowded), 'timed run')} there were more islands than cores, so each "
            f"had less than the time stated: {_list(run.key.config for run in crowded)}."
        )


def _conditions(study: Study, alone: bool) -> Iterator[str]:
    first = study.planned[0].planned[0].first
    if not first.standard_weights:
        rest = "published costs" if alone else "the others, and have their own tables"
        yield (
            f"Runs of {_list(study.configs)} on {_list(s.instance for s in study.planned)} have "
            f"other weights than the problem's own, so they are not ranked with {rest}."
        )
    if counts_moves(first.key, first.settings):
        yield (
            "For re-planned runs, tables and charts give what the search minimised: the soft cost "
            "plus moves, each move at the price of weights.moved."
        )
    keys = [sample.key for _, sample in study.samples]
    if len(study.configs) > 1 and any(k.until_feasible or k.target is not None for k in keys):
        yield (
            f"The costs {study.conditions} say little, since runs stopped on reaching that goal. "
            "Compare their times, in the chart of time to target."
        )
    if any(len(scenario.samples) > MOST_PAIRED for scenario in study.scenarios):
        yield f"With over {MOST_PAIRED} configurations, only the leader is compared with the rest."
    if idle := [each.instance for each in study.scenarios if not each.any_feasible]:
        yield f"No run was feasible on {_list(idle)} {study.conditions}, so none wins there."
    yield from _unlike_settings(study)


def _unlike_settings(study: Study) -> Iterator[str]:
    """Under one label, or under one hash."""
    by_label, by_hash = defaultdict(set), defaultdict(set)
    for _, sample in study.samples:
        by_label[sample.label].add(settings := method_of(sample.first).settings)
        by_hash[sample.key.config_hash].add(settings)
    for label, texts in by_label.items():
        if keys := differing([json.loads(text) for text in texts]):
            yield f"{label} does not have the same {some_of(keys)} on every instance."
    changed = {key for texts in by_hash.values() for key in differing([*map(json.loads, texts)])}
    if changed:
        yield (
            "The same settings were run under different defaults, and are told apart. "
            f"The releases differ in {some_of(sorted(changed))}."
        )


def _list(names: Iterable[str]) -> str:
    return some_of(list(dict.fromkeys(names)))
