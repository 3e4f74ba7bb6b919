"""What a report calls each budget, instance and configuration."""

import hashlib
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from islands.counting import counted
from islands.experiments.report.identity import Method, ProblemKey, method_of, problem_key
from islands.experiments.report.samples import Sample
from islands.experiments.report.stored_runs import Settings
from islands.results.identity import RunKey

_MOST_SETTINGS_NAMED = 3


class _Column(NamedTuple):
    """Samples that are of one configuration, whatever their names."""

    method: Method
    config_hash: str  # only if the method is not enough
    budget: str  # only if budgets are being compared


def budget_label(key: RunKey) -> str:
    """Different for any two different budgets."""
    if key.budget_steps is not None:
        ends = [f"{key.budget_steps:,} steps"]
    else:
        ends = ["an unknown budget" if key.budget_seconds is None else _time(key.budget_seconds)]
    if key.stall_seconds is not None:
        ends.insert(0, f"a stall of {_time(key.stall_seconds)}")
    if key.target is not None:
        ends.insert(0, f"reaching cost {key.target}")
    if key.until_feasible:
        ends.insert(0, "the first feasible timetable")
    return " or ".join(ends)


def states_budget(name: str) -> bool:
    return _states(name, "time|steps")


def instance_labels(keys: Iterable[RunKey]) -> dict[ProblemKey, str]:
    """Each has the name that comes first. Namesakes are told apart by their hashes."""
    names: dict[str, str] = {}
    problems = {problem_key(key): names.setdefault(key.instance_hash, key.instance) for key in keys}
    namesakes = Counter(names.values())
    return {
        (digest, previous): name
        + (f" #{digest[:8]}" if namesakes[name] > 1 else "")
        + (f" (re-planned from #{previous[:8]})" if previous else "")
        for (digest, previous), name in problems.items()
    }


def config_labels(samples: Sequence[Sample], by_islands: bool, by_budget: bool) -> list[str]:
    """For a study's samples. The flags say whether rivals differ in their islands, and budgets."""
    columns = _columns(samples, by_budget)
    members = defaultdict(list)
    for column, sample in zip(columns, samples, strict=True):
        members[column].append(sample)
    namesakes = defaultdict(list)
    for column, its_samples in members.items():
        name, method, ending = _usual_name(its_samples), column.method, ""
        if method.start is not None:
            ending += ", from a start"
        if by_islands and not _states(name, "islands"):
            ending += f", {counted(method.islands, 'island')}"
        if by_budget and not states_budget(name):
            ending += f", {column.budget}"
        namesakes[name, ending].append(column)
    labels: dict[_Column, str] = {}
    for (name, ending), alike in namesakes.items():
        problems = [problem_key(sample.key) for column in alike for sample in members[column]]
        # Settings may go with the instance, as in an experiment's groups. A note says so.
        apart = len(set(problems)) == len(problems) and not _release_changed(alike, members)
        details = [""] * len(alike) if apart else _details(alike)
        labels |= {one: name + detail + ending for one, detail in zip(alike, details, strict=True)}
    return [labels[column] for column in columns]


def differing(variants: Sequence[Settings]) -> list[str]:
    return sorted(
        key
        for key in set().union(*variants)
        if any(settings.get(key) != variants[0].get(key) for settings in variants)
    )


def natural_order(text: str) -> list[Any]:
    """Sorts big_3 before big_11."""
    parts = re.split(r"([0-9]{1,18})", text)
    return [int(part) if index % 2 else part.casefold() for index, part in enumerate(parts)]


def _columns(samples: Sequence[Sample], by_budget: bool) -> list[_Column]:
    """A hash will not do across instances: it changes where a problem has its own weights."""
    plain = [_Column(method_of(each.first), "", each.budget * by_budget) for each in samples]
    places = Counter(zip(plain, (problem_key(sample.key) for sample in samples), strict=True))
    unclear = {column for (column, _), count in places.items() if count > 1}
    return [
        column._replace(config_hash=sample.key.config_hash)
        if column in unclear or column.method.settings == "{}"
        else column
        for column, sample in zip(plain, samples, strict=True)
    ]


def _usual_name(samples: Sequence[Sample]) -> str:
    """The commonest, then "default", and then the earliest."""
    names = Counter(run.key.config for sample in samples for run in sample.stored)
    return max(names, key=lambda name: (states_budget(name), names[name], name == "default"))


def _release_changed(alike: Sequence[_Column], members: dict[_Column, list[Sample]]) -> bool:
    """A hash that stands for two sets of settings shows that a default has changed."""
    hashed = {(each.key.config_hash, one.method.settings) for one in alike for each in members[one]}
    return len({one.method.release for one in alike}) > 1 or len(dict(hashed)) < len(hashed)


def _details(alike: Sequence[_Column]) -> list[str]:
    """What tells namesakes apart."""
    if len({column.method.release for column in alike}) == len(alike):
        return [f" (release {column.method.release})" for column in alike]
    facts = [
        json.loads(method.settings)
        | {"release": method.release, "islands": method.islands, "start": (method.start or "")[:8]}
        for method, _, _ in alike
    ]
    keys = differing(facts)
    details = [", ".join(f"{key}={each.get(key, 'unset')}" for key in keys) for each in facts]
    if len(keys) <= _MOST_SETTINGS_NAMED and len(set(details)) == len(alike):
        return [f" ({detail})" for detail in details]
    return [f" #{hashlib.sha256(repr(column).encode()).hexdigest()[:8]}" for column in alike]


def _states(name: str, keys: str) -> bool:
    return re.search(f"(?:^| )(?:{keys})=", name) is not None


def _time(seconds: float) -> str:
    return f"{str(seconds).removesuffix('.0')} s"
