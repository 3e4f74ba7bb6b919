"""An experiment as a TOML file, as flags, or as flags that override a file."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from islands.config.load import load_config, presets_folder
from islands.errors import InputError, did_you_mean
from islands.experiments.experiment import Trial, check_run_count, grid, parse_seeds
from islands.experiments.instances import find_problems, instance_name
from islands.formats.text.decoding import Notify
from islands.formats.text.toml import read_toml
from islands.results.identity import dotted
from islands.run.limits import budget_of, check_islands

DEFAULT_SEEDS = "1-10"

# Each key's types, and how to write it. A list of those types is accepted for the plural keys.
_GROUP_KEYS: dict[str, tuple[tuple[type, ...], str]] = {
    "instances": ((str,), '["socha", "extra/*.tim"]'),
    "match": ((str,), '["medium*"]'),
    "configs": ((str, dict), '["default", "paper"]'),
    "seeds": ((str, int), '"1-10"'),
    "time": ((str, int, float), '90 or "15m"'),
    "steps": ((str, int, float), "2e8"),
    "islands": ((int,), "2"),
    "set": ((dict,), "{ population.size = 8 }"),
}
_TOP_KEYS = _GROUP_KEYS | {"group": ((dict,), "[[group]] tables")}
_VARIANT_KEYS = {
    "name": ((str,), '"no-migration"'),
    "base": ((str,), '"default"'),
    "set": _GROUP_KEYS["set"],
}
_PLURAL = {"instances", "match", "configs", "seeds", "group"}


@dataclass(frozen=True, kw_only=True)
class Flags:
    """What the command line says. Each that is given takes the place of the file's key."""

    problems: list[Path] = field(default_factory=list)
    configs: list[str] = field(default_factory=list)
    seeds: str | None = None
    time: str | None = None
    steps: str | None = None
    islands: int | None = None
    settings: list[str] = field(default_factory=list)  # applied after the file's
    previous: Path | None = None


def plan_trials(experiment: str | None, flags: Flags, notify: Notify) -> list[Trial]:
    """`experiment` is a file, or the name of one that ships with the package."""
    given = find_problems(flags.problems, notify=notify)
    path = None if experiment is None else _find(experiment)
    groups = {"": {}} if path is None else _read_groups(path, notify)
    base = Path() if path is None else path.parent
    trials: list[Trial] = []
    offered: dict[Path, None] = {}
    for where, group in groups.items():
        with _located(where):
            candidates = given or find_problems(group.get("instances", ()), base, notify)
            if not candidates:
                raise InputError("There is nothing to run. Name problems, or a folder of them.")
        offered |= dict.fromkeys(candidates)
        problems = _matching(candidates, group.get("match", ["*"]))
        if given and "match" not in group and group.get("own instances"):
            problems = _among(given, group["instances"], base)
        if not problems:
            notify(f"Warning: {where}: no instance belongs to this group.")
        trials += _trials(problems, group, flags, base, where)
        check_run_count(len(trials))
    used = {trial.problem for trial in trials}
    if not used:
        raise InputError(f'{path}: no instance is in any group. Check each group\'s "match".')
    if unused := [instance_name(problem) for problem in offered if problem not in used]:
        notify(f"Warning: left out, as no group of {path} has them: {', '.join(unused)}.")
    return trials


def _trials(
    problems: list[Path], group: Mapping[str, Any], flags: Flags, base: Path, where: str
) -> list[Trial]:
    with _located(where):
        budget = budget_of(group.get("time"), group.get("steps"))
        seeds = parse_seeds(",".join(map(str, group.get("seeds", [DEFAULT_SEEDS]))))
        islands = check_islands(group["islands"]) if "islands" in group else None
    if flags.time is not None or flags.steps is not None:
        budget = budget_of(flags.time, flags.steps)
    if flags.seeds is not None:
        seeds = parse_seeds(flags.seeds)
    if flags.islands is not None:
        islands = flags.islands
    variants = flags.configs or group.get("configs", ["default"])
    configs = []
    for variant in variants:
        with _located(where):
            source, settings = _variant(variant, Path() if flags.configs else base)
            settings = group.get("set", {}) | settings
            load_config(source, settings)
        # Loaded again, so that a fault in a flag is not blamed on the file.
        spelled = [
            f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in settings.items()
        ]
        configs.append(load_config(source, [*spelled, *flags.settings]))
    return grid(problems, configs, budget, seeds, islands, flags.previous)


def _variant(variant: str | dict[str, Any], base: Path) -> tuple[str | Path, dict[str, Any]]:
    """The preset or file that an entry of `configs` starts from, and what it changes."""
    if isinstance(variant, str):
        variant = {"base": variant}
    elif "name" not in _checked(variant, _VARIANT_KEYS):
        raise InputError('a table in "configs" needs a name, such as name = "no-migration".')
    source = variant.get("base", "default")
    named = {"name": variant["name"]} if "name" in variant else {}
    return base / source if Path(source).suffix else source, dotted(variant.get("set", {})) | named


def _find(experiment: str) -> Path:
    shipped = {path.stem: path for path in sorted(presets_folder().glob("experiments/*.toml"))}
    path = shipped.get(experiment, Path(experiment))
    if path.suffix or path.exists():
        return path
    raise InputError(
        f'No experiment or file is called "{experiment}".{did_you_mean(experiment, shipped)} '
        f"The shipped experiments are {', '.join(shipped)}."
    )


def _read_groups(path: Path, notify: Notify) -> dict[str, dict[str, Any]]:
    """Each group with the top-level keys filled in, by its place in the file."""
    tables = read_toml(path, notify)
    if not tables:
        raise InputError(f'{path} is empty. Give it keys such as "instances", "seeds" and "time".')
    with _located(str(path)):
        top = _checked(tables, _TOP_KEYS)
    top["set"] = dotted(top.get("set", {}))
    groups = {}
    for number, table in enumerate(top.pop("group", ()), 1):
        where = f"{path}, group {number}"
        with _located(where):
            own = _checked(table, _GROUP_KEYS)
        replaced = {"time", "steps"} if own.keys() & {"time", "steps"} else ()
        inherited = {key: value for key, value in top.items() if key not in replaced}
        settings = top["set"] | dotted(own.get("set", {}))
        groups[where] = inherited | own | {"set": settings, "own instances": "instances" in own}
    return groups or {str(path): top}


def _checked(
    table: Mapping[str, Any], keys: Mapping[str, tuple[tuple[type, ...], str]]
) -> dict[str, Any]:
    """The table with a list for every plural key."""
    checked = {}
    for key, value in table.items():
        if key not in keys:
            hint = did_you_mean(key, keys) or f" The keys are {', '.join(keys)}."
            raise InputError(f'there is no key "{key}".{hint}')
        types, example = keys[key]
        values = value if key in _PLURAL and isinstance(value, list) else [value]
        if not values or any(type(one) not in types for one in values):
            raise InputError(f"{key} should be like {example}, not {value!r}.")
        checked[key] = values if key in _PLURAL else value
    return checked


def _matching(problems: list[Path], patterns: list[str]) -> list[Path]:
    return [
        problem
        for problem in problems
        for names in [(instance_name(problem).casefold(), problem.name.casefold())]
        if any(fnmatchcase(name, pattern.casefold()) for name in names for pattern in patterns)
    ]


def _among(given: list[Path], instances: list[str], base: Path) -> list[Path]:
    own = {problem.resolve() for problem in find_problems(instances, base)}
    return [problem for problem in given if problem.resolve() in own]


@contextmanager
def _located(where: str) -> Iterator[None]:
    """Puts the place in the file before the message of any InputError."""
    try:
        yield
    except InputError as error:
        if not where:
            raise
        raise InputError(f"{where}: {str(error).replace('--set ', 'set ')}") from None
