"""Picking out instances and configurations, and renaming them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from islands.counting import some_of
from islands.errors import InputError, did_you_mean
from islands.experiments.report.samples import Study

Names = dict[str, set[str]]  # by label: itself, and all that its runs call it


def select(
    studies: Sequence[Study],
    instances: Sequence[str],
    configs: Sequence[str],
    rename: Mapping[str, str] | Iterable[str],
) -> list[Study]:
    """What the patterns match, in their order. No pattern stands for all."""
    known_instances: Names = {}
    known_configs: Names = {}
    for study in studies:
        for scenario, sample in study.samples:
            label = scenario.instance
            known_instances.setdefault(label, {label}).update(scenario.names)
            names = (run.key.config for run in sample.stored)
            known_configs.setdefault(sample.label, {sample.label}).update(names)
    rows = _picked(instances, known_instances, "instance")
    columns = _picked(configs, known_configs, "configuration")
    new = _new_names(rename, [*known_instances, *known_configs])
    for labels in rows, columns:
        for name, count in Counter(new.get(label, label) for label in labels).items():
            if count > 1:
                raise InputError(f'Renaming would leave two called "{name}". Choose another name.')

    chosen = [study for each in studies if (study := _narrowed(each, rows, columns, new)).planned]
    if studies and not chosen:
        raise InputError("None of these configurations was run on any of these instances.")
    return chosen


def _narrowed(
    study: Study, rows: dict[str, int], columns: dict[str, int], new: dict[str, str]
) -> Study:
    configs = sorted(filter(columns.__contains__, study.configs), key=columns.__getitem__)
    scenarios, used = [], set[str]()
    for scenario in sorted(study.planned, key=lambda each: rows.get(each.instance, 0)):
        found = {sample.label: sample for sample in scenario.planned if sample.label in columns}
        if found and scenario.instance in rows:
            used.update(found)
            samples = [replace(found[c], label=new.get(c, c)) for c in configs if c in found]
            name = new.get(scenario.instance, scenario.instance)
            scenarios.append(replace(scenario, instance=name, planned=samples))
    return replace(study, configs=[new.get(c, c) for c in configs if c in used], planned=scenarios)


def _picked(patterns: Sequence[str], known: Names, noun: str) -> dict[str, int]:
    """The place of the first pattern that matches each label."""
    places: dict[str, int] = {}
    for place, pattern in enumerate(patterns):
        matches = [pattern] if pattern in known else []
        matches = matches or [
            label
            for label, names in known.items()
            if any(fnmatchcase(name.casefold(), pattern.casefold()) for name in names)
        ]
        if not matches:
            raise InputError(f'No {noun} is called "{pattern}".{_hint(pattern, list(known))}')
        places = dict.fromkeys(matches, place) | places
    return places if patterns else dict.fromkeys(known, 0)


def _new_names(rename: Mapping[str, str] | Iterable[str], labels: list[str]) -> dict[str, str]:
    pairs = rename.items() if isinstance(rename, Mapping) else (_split(r, labels) for r in rename)
    new = dict(pairs)
    for old, name in new.items():
        if old not in labels:
            raise InputError(f'There is nothing called "{old}" to rename.{_hint(old, labels)}')
        if not name.strip():
            raise InputError(f'Give a new name for "{old}", as in --rename "{old}=NEW".')
    return new


def _split(option: str, labels: list[str]) -> tuple[str, str]:
    """OLD=NEW, where either may hold "=" as the names from `--vary` do."""
    olds = [label for label in labels if option.startswith(f"{label}=")]
    old = max(olds, key=len) if olds else option.rpartition("=")[0] or option
    return old, option[len(old) + 1 :]


def _hint(name: str, labels: list[str]) -> str:
    return did_you_mean(name, labels) or f" The names are {some_of(labels, 10)}."
