"""Sorting runs into samples, scenarios and studies."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from islands.counting import counted
from islands.experiments.report.identity import (
    Objective,
    ProblemKey,
    method_of,
    objective_of,
    problem_key,
)
from islands.experiments.report.labels import (
    budget_label,
    config_labels,
    instance_labels,
    natural_order,
    states_budget,
)
from islands.experiments.report.samples import Sample, Scenario, Study
from islands.experiments.report.stored_runs import StoredRun, StoredRuns, content_of
from islands.results.identity import RunKey

_VARIED = "each configuration's own budget"

Layout = dict[ProblemKey, tuple[str, list[Sample]]]  # each scenario's budget and samples


def studies_of(stored: StoredRuns) -> list[Study]:
    """Those under the problems' own weights first, and then by budget."""
    # A run whose problem could not be read belongs to no instance. It is named as failed.
    runs = [run for run in (*stored.finished, *stored.unfinished) if run.key.instance_hash]
    samples = _pool(runs)
    instances = instance_labels([sample.key for sample in samples])
    return [
        _study(objective, layout, instances, stored.planned)
        for objective, layout in _join(_by_budget(samples))
    ]


def _pool(runs: Sequence[StoredRun]) -> list[Sample]:
    """In the order of their first runs, and as yet without labels."""
    pools: dict[Any, list[StoredRun]] = {}
    known: dict[Any, list[StoredRun]] = {}  # saves working out the pool again for each seed
    for run in runs:
        likeness = run.key._replace(seed=0), run.settings, run.version, run.standard_weights
        if likeness not in known:
            content = content_of(likeness[0]), method_of(run), objective_of(run)
            known[likeness] = pools.setdefault(content, [])
        known[likeness].append(run)
    return [Sample("", budget_label(pool[0].key), pool) for pool in pools.values()]


def _by_budget(samples: Sequence[Sample]) -> list[tuple[Objective, Layout]]:
    """Unlike budgets are compared only where names say what they are, as after `--vary time=`."""

    def place(sample: Sample) -> tuple[ProblemKey, Objective, str]:
        return problem_key(sample.key), objective_of(sample.first), sample.budget

    varied = {
        place(sample)
        for sample in samples
        if any(map(states_budget, {run.key.config for run in sample.stored}))
    }
    layouts: defaultdict[tuple[Objective, str], Layout] = defaultdict(dict)
    for sample in sorted(samples, key=lambda sample: _size(sample.key)):
        problem, objective, budget = place(sample)
        budget = _VARIED if (problem, objective, budget) in varied else budget
        layouts[objective, budget].setdefault(problem, (budget, []))[1].append(sample)
    ordered = sorted(layouts.items(), key=lambda item: item[0][0])
    return [(objective, layout) for (objective, _), layout in ordered]


def _size(key: RunKey) -> tuple[Any, ...]:
    rules = key.until_feasible, key.target is not None, key.stall_seconds is not None
    return *rules, key.budget_steps or 0, key.budget_seconds or 0


def _join(layouts: list[tuple[Objective, Layout]]) -> list[tuple[Objective, Layout]]:
    """Budgets share a study if they have a configuration in common and no instance."""

    def names(layout: Layout) -> set[str]:
        samples = (sample for _, samples in layout.values() for sample in samples)
        return {name for sample in samples for name in (sample.key.config, sample.key.config_hash)}

    joined: list[tuple[Objective, Layout]] = []
    for objective, layout in layouts:
        for its_objective, other in joined:
            alike = its_objective == objective and names(other) & names(layout)
            if alike and other.keys().isdisjoint(layout):
                other.update(layout)
                break
        else:
            joined.append((objective, layout))
    return joined


def _study(
    objective: Objective, layout: Layout, instances: dict[ProblemKey, str], planned: set[RunKey]
) -> Study:
    rivals = [samples for _, samples in layout.values()]
    mixed = any(len({sample.key.islands for sample in samples}) > 1 for samples in rivals)
    varied = any(budget == _VARIED for budget, _ in layout.values())
    labels = iter(config_labels([each for samples in rivals for each in samples], mixed, varied))
    scenarios = []
    for problem, (budget, samples) in layout.items():
        islands = "" if mixed else f" on {counted(samples[0].key.islands, 'island')}"
        named = [
            replace(
                sample,
                label=next(labels),
                budget=sample.budget + islands,
                absent=_absent_seeds(sample, samples, planned),
            )
            for sample in samples
        ]
        named.sort(key=lambda sample: natural_order(sample.label))
        scenarios.append(Scenario(instances[problem], budget + islands, named))
    scenarios.sort(key=lambda scenario: natural_order(scenario.instance))
    configs = {sample.label for scenario in scenarios for sample in scenario.planned}
    measure = "soft cost plus moves" if objective.moves else "soft cost"
    weights = ", ".join(filter(None, objective))
    return Study(measure, weights, sorted(configs, key=natural_order), scenarios)


def _absent_seeds(sample: Sample, rivals: Sequence[Sample], planned: set[RunKey]) -> list[int]:
    """Earlier releases stored no plan. Their sweeps went seed by seed, which still shows a gap."""
    if content_of(sample.key)._replace(seed=0) in planned:
        return []
    fullest = max((rival.tries.keys() for rival in rivals), key=len)
    return sorted(fullest - sample.tries.keys()) if sample.tries.keys() < fullest else []
