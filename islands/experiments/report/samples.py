"""Which runs may be pooled, which may be compared, and what each group is called."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from islands.counting import counted
from islands.experiments.report.stored_runs import StoredRun
from islands.model.weights import Weights
from islands.results.identity import RunKey, dotted

_MOST_SETTINGS_NAMED = 3
_STANDARD_WEIGHTS = Weights().model_dump()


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
        scenario = (_problem(key), budget_label(key), _weights(run.settings))
        grouped[scenario][key.config, key.config_hash, key.islands].append(run)
        by_budget[scenario[1]].append(run)

    instances = _instance_labels(runs)
    # Each budget has tables of its own, so a name need only be unambiguous among its runs.
    configs = {budget: _config_labels(members) for budget, members in by_budget.items()}
    islands = {budget: {run.key.islands for run in group} for budget, group in by_budget.items()}
    scenarios = []
    for (problem, budget, weights), by_config in grouped.items():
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
        standard = not weights and key.previous_hash is None
        scenarios.append(Scenario(instances[problem], budget, samples, standard))

    def place(scenario: Scenario) -> Any:
        key = scenario.samples[0].key
        budget = key.until_feasible, key.budget_steps or 0, key.budget_seconds or 0
        return budget, natural_order(scenario.instance)

    return sorted(scenarios, key=place)


def budget_label(key: RunKey) -> str:
    """Different for any two different budgets."""
    if key.until_feasible:
        return f"the first feasible timetable or {budget_label(key._replace(until_feasible=False))}"
    if key.budget_steps is not None:
        return f"{key.budget_steps:,} steps"
    if key.budget_seconds is None:
        return "an unknown budget"
    return f"{str(key.budget_seconds).removesuffix('.0')} s"


def _problem(key: RunKey) -> tuple[str, str, str | None]:
    return key.instance, key.instance_hash, key.previous_hash


def _instance_labels(runs: Sequence[StoredRun]) -> dict[tuple[str, str, str | None], str]:
    problems = {_problem(run.key) for run in runs}
    digests = defaultdict(set)
    for name, digest, _ in problems:
        digests[name].add(digest)
    return {
        (name, digest, previous): name
        + (f" #{digest[:8]}" if len(digests[name]) > 1 else "")
        + (f" (re-planned from #{previous[:8]})" if previous else "")
        for name, digest, previous in problems
    }


def _config_labels(runs: Sequence[StoredRun]) -> dict[tuple[str, str], str]:
    """Configurations that share a name are told apart by the settings in which they differ."""
    namesakes: defaultdict[str, dict[str, dict[str, Any]]] = defaultdict(dict)
    for run in runs:
        namesakes[run.key.config][run.key.config_hash] = _flat_settings(run.settings)
    labels = {}
    for name, variants in namesakes.items():
        first = next(iter(variants.values()))
        differing = sorted(
            key
            for key in set().union(*variants.values())
            if not key.startswith("checkpoint.")
            and any(settings.get(key) != first.get(key) for settings in variants.values())
        )
        details = {
            digest: ", ".join(f"{key}={settings.get(key, 'unset')}" for key in differing)
            for digest, settings in variants.items()
        }
        telling = len(differing) <= _MOST_SETTINGS_NAMED
        telling &= len(set(details.values())) == len(variants)
        for digest, detail in details.items():
            suffix = f" ({detail})" if telling else f" #{digest[:8]}"
            labels[name, digest] = name if len(variants) == 1 else name + suffix
    return labels


@cache
def _flat_settings(text: str | None) -> dict[str, Any]:
    try:
        return dotted(json.loads(text or "{}"))
    except (ValueError, AttributeError):
        return {}  # the hash still keeps such a run apart from unlike ones


@cache
def _weights(text: str | None) -> tuple[str, ...]:
    """Those that are not standard, leaving out the one that is no part of the soft cost."""
    settings = _flat_settings(text)
    return tuple(
        f"{rule}={settings[f'weights.{rule}']}"
        for rule, standard in _STANDARD_WEIGHTS.items()
        if rule != "moved" and settings.get(f"weights.{rule}", standard) != standard
    )


def natural_order(text: str) -> list[Any]:
    """Sorts big_3 before big_11."""
    parts = re.split(r"([0-9]{1,18})", text)
    return [int(part) if index % 2 else part.casefold() for index, part in enumerate(parts)]
