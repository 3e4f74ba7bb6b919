"""What a report calls each budget, instance and configuration."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from islands.experiments.report.stored_runs import USUAL_WEIGHTS, StoredRun
from islands.results.identity import RunKey

ProblemKey = tuple[str, str, str | None]
Settings = dict[str, Any]  # under keys such as "population.size"

_MOST_SETTINGS_NAMED = 3


def budget_label(key: RunKey) -> str:
    """Different for any two different budgets."""
    if key.until_feasible:
        return f"the first feasible timetable or {budget_label(key._replace(until_feasible=False))}"
    if key.budget_steps is not None:
        return f"{key.budget_steps:,} steps"
    if key.budget_seconds is None:
        return "an unknown budget"
    return f"{str(key.budget_seconds).removesuffix('.0')} s"


def problem_key(key: RunKey) -> ProblemKey:
    return key.instance, key.instance_hash, key.previous_hash


def instance_labels(runs: Sequence[StoredRun]) -> dict[ProblemKey, str]:
    problems = {problem_key(run.key) for run in runs}
    digests = defaultdict(set)
    for name, digest, _ in problems:
        digests[name].add(digest)
    return {
        (name, digest, previous): name
        + (f" #{digest[:8]}" if len(digests[name]) > 1 else "")
        + (f" (re-planned from #{previous[:8]})" if previous else "")
        for name, digest, previous in problems
    }


def config_labels(runs: Sequence[StoredRun]) -> dict[tuple[str, str], str]:
    """By name and hash. Namesakes are told apart by the settings in which they differ."""
    namesakes: defaultdict[str, dict[str, Settings]] = defaultdict(dict)
    # A problem with its own soft rules zeroes the configuration's weights, and so changes its hash.
    # To the user that is still the same configuration.
    zeroed = {}
    for run in runs:
        if run.standard_weights and run.unusual_weights:
            zeroed[run.key.config, run.key.config_hash] = run.flat_settings
        else:
            namesakes[run.key.config][run.key.config_hash] = run.flat_settings
    twins = {}
    for (name, digest), settings in zeroed.items():
        variants, chosen = namesakes[name], settings | USUAL_WEIGHTS
        if digest not in variants:
            alike = (other for other in variants if not _differing([variants[other], chosen]))
            twins[name, digest] = twin = next(alike, digest)
            variants.setdefault(twin, chosen)
    labels = {
        (name, digest): name + suffix
        for name, variants in namesakes.items()
        for digest, suffix in _suffixes(variants).items()
    }
    return labels | {(name, digest): labels[name, twin] for (name, digest), twin in twins.items()}


def _suffixes(variants: dict[str, Settings]) -> dict[str, str]:
    if len(variants) == 1:
        return dict.fromkeys(variants, "")
    differing = _differing([*variants.values()])
    details = {
        digest: ", ".join(f"{key}={settings.get(key, 'unset')}" for key in differing)
        for digest, settings in variants.items()
    }
    if len(differing) <= _MOST_SETTINGS_NAMED and len(set(details.values())) == len(variants):
        return {digest: f" ({detail})" for digest, detail in details.items()}
    return {digest: f" #{digest[:8]}" for digest in variants}


def _differing(variants: Sequence[Settings]) -> list[str]:
    return sorted(
        key
        for key in set().union(*variants)
        if not key.startswith("checkpoint.")
        and any(settings.get(key) != variants[0].get(key) for settings in variants)
    )


def natural_order(text: str) -> list[Any]:
    """Sorts big_3 before big_11."""
    parts = re.split(r"([0-9]{1,18})", text)
    return [int(part) if index % 2 else part.casefold() for index, part in enumerate(parts)]
