"""Which runs may be pooled, and which may be compared."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from islands.counting import counted
from islands.experiments.report.labels import (
    budget_label,
    config_labels,
    instance_labels,
    natural_order,
    problem_key,
)
from islands.experiments.report.stored_runs import StoredRun
from islands.results.identity import RunKey


@dataclass(frozen=True)
class Sample:
    """Runs that differ only in their seed, best first."""

    label: str  # the configuration, told apart from any other of its name
    runs: list[StoredRun]

    @property
    def key(self) -> RunKey:
        return self.runs[0].key

    @cached_property
    def costs(self) -> list[int]:
        """The soft costs of the feasible runs."""
        return [run.soft for run in self.runs if run.feasible and run.soft is not None]

    @property
    def all_feasible(self) -> bool:
        return len(self.costs) == len(self.runs)


@dataclass(frozen=True)
class Scenario:
    """Samples whose costs can be compared: one problem, under one set of weights and one budget."""

    instance: str
    budget: str
    samples: list[Sample]
    standard: bool  # whether its costs mean what published ones do


def scenarios_of(runs: Sequence[StoredRun]) -> list[Scenario]:
    """Sorted by budget, then instance, then configuration."""
    grouped: defaultdict[Any, defaultdict[Any, list[StoredRun]]]
    grouped = defaultdict(lambda: defaultdict(list))
    by_budget = defaultdict(list)
    for run in runs:
        key = run.key
        scenario = (problem_key(key), budget_label(key), run.unusual_weights)
        grouped[scenario][key.config, key.config_hash, key.islands].append(run)
        by_budget[scenario[1]].append(run)

    instances = instance_labels(runs)
    # Each budget has tables of its own, so a name need only be unambiguous among its runs.
    configs = {budget: config_labels(members) for budget, members in by_budget.items()}
    islands = {budget: {run.key.islands for run in group} for budget, group in by_budget.items()}
    scenarios = []
    for (problem, budget, _), by_config in grouped.items():
        mixed = len(islands[budget]) > 1
        samples = [
            Sample(
                configs[budget][name, digest] + (f", {counted(count, 'island')}" if mixed else ""),
                sorted(members, key=lambda run: (run.rank_key, run.key.seed)),
            )
            for (name, digest, count), members in by_config.items()
        ]
        samples.sort(key=lambda sample: natural_order(sample.label))
        key = samples[0].key
        if not mixed:
            budget += f" on {counted(key.islands, 'island')}"
        standard = samples[0].runs[0].standard_weights and key.previous_hash is None
        scenarios.append(Scenario(instances[problem], budget, samples, standard))

    def place(scenario: Scenario) -> Any:
        key = scenario.samples[0].key
        budget = key.until_feasible, key.budget_steps or 0, key.budget_seconds or 0
        return budget, natural_order(scenario.instance)

    return sorted(scenarios, key=place)
