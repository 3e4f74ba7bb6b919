"""An experiment as a TOML file, as flags, or as flags that override a file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import product
from pathlib import Path
from typing import Any

from islands.config.budget import Budget
from islands.config.load import presets_folder, split_setting
from islands.errors import InputError, did_you_mean
from islands.experiments.experiment import GivenProblem, Trial, check_run_count, grid, parse_seeds
from islands.experiments.instances import find_problems, instance_name
from islands.experiments.vary import Varied, read_varied, variations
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
    "target": ((int, float), "0"),
    "until_feasible": ((bool,), "true"),
    "stall": ((str, int, float), '30 or "2m"'),
    "islands": ((int,), "2"),
    "ignore_unsupported": ((bool,), "true"),
    "vary": ((dict,), "{ population.size = [4, 8] }"),
    "set": ((dict,), "{ population.size = 8 }"),
}
_TOP_KEYS = _GROUP_KEYS | {"group": ((dict,), "[[group]] tables")}
_VARIANT_KEYS = {
    "name": ((str,), '"no-migration"'),
    "base": ((str,), '"default"'),
    "set": _GROUP_KEYS["set"],
}
_PLURAL = {"instances", "match", "configs", "seeds", "group"}
_ADDED = "set", "vary"  # a group's add to the top-level ones


@dataclass(frozen=True, kw_only=True)
class Flags:
    """What the command line says. Each that is given takes the place of the file's key."""

    problems: Sequence[GivenProblem | str] = ()
    configs: Sequence[str] = ()
    seeds: str | None = None
    time: float | str | None = None
    steps: float | str | None = None
    target: float | None = None
    until_feasible: bool = False
    stall: float | str | None = None
    islands: int | None = None
    settings: Sequence[str] | Mapping[str, Any] = ()  # applied after the file's
    vary: Sequence[str] | Mapping[str, Any] = ()
    previous: Path | None = None
    ignore_unsupported: bool = False


def plan_trials(experiment: str | None, flags: Flags, notify: Notify) -> list[Trial]:
    """`experiment` is a file, or the name of one that ships with the package."""
    given = find_problems(flags.problems, notify=notify)
    path = None if experiment is None else _find(experiment)
    groups = {"": {}} if path is None else _read_groups(path, notify)
    base = Path() if path is None else path.parent
    trials: list[Trial] = []
    offered: dict[GivenProblem, None] = {}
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
    problems: list[GivenProblem], group: Mapping[str, Any], flags: Flags, base: Path, where: str
) -> list[Trial]:
    # The file's keys are tried alone first, so that a fault in a flag is not blamed on the file.
    with _located(where):
        _budget(group, Flags())
        seeds = parse_seeds(",".join(map(str, group.get("seeds", [DEFAULT_SEEDS]))))
        islands = check_islands(group["islands"]) if "islands" in group else None
        variants = flags.configs or group.get("configs", ["default"])
        sources = [_variant(variant, Path() if flags.configs else base) for variant in variants]
        sources = [(source, group.get("set", {}) | settings) for source, settings in sources]
        varied = read_varied(group.get("vary", {}))
        for variation, source in product(variations(varied), sources):
            variation.config(*source, alone=True)
    budget, given = _budget(group, flags), flags.settings
    changes = dict(given) if isinstance(given, Mapping) else dict(map(split_setting, given))
    seeds = seeds if flags.seeds is None else parse_seeds(flags.seeds)
    islands = islands if flags.islands is None else flags.islands
    every = variations(_varied(varied, flags, changes))
    check_run_count(len(problems) * len(sources) * len(every) * len(seeds))
    trials, ignore = [], flags.ignore_unsupported or group.get("ignore_unsupported", False)
    for variation in every:
        alone = len(sources) == 1
        configs = [variation.config(source, own | changes, alone) for source, own in sources]
        its_budget, its_islands = variation.budget(budget), variation.islands(islands)
        trials += grid(problems, configs, its_budget, seeds, its_islands, flags.previous, ignore)
    places = {seed: place for place, seed in enumerate(seeds)}
    return sorted(trials, key=lambda trial: places[trial.seed])


def _budget(group: Mapping[str, Any], flags: Flags) -> Budget:
    time, steps = flags.time, flags.steps
    if time is None and steps is None:
        time, steps = group.get("time"), group.get("steps")
    return budget_of(
        time,
        steps,
        group.get("target") if flags.target is None else flags.target,
        flags.until_feasible or group.get("until_feasible", False),
        group.get("stall") if flags.stall is None else flags.stall,
    )


def _varied(in_file: Varied, flags: Flags, changes: Mapping[str, Any]) -> Varied:
    """A flag that fixes a key overrides the file's list for it, and contradicts `--vary`."""
    fixed = {key: f"--set {key}" for key in changes}
    if flags.time is not None or flags.steps is not None:
        fixed |= dict.fromkeys(("time", "steps"), "--steps" if flags.time is None else "--time")
    if flags.islands is not None:
        fixed["islands"] = "--islands"
    varied = read_varied(flags.vary)
    for key in varied.keys() & fixed.keys():
        raise InputError(f"Give either --vary {key} or {fixed[key]}, not both.")
    return {key: values for key, values in in_file.items() if key not in fixed} | varied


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
    top |= {key: dotted(top.get(key, {})) for key in _ADDED}
    groups = {}
    for number, table in enumerate(top.pop("group", ()), 1):
        where = f"{path}, group {number}"
        with _located(where):
            own = _checked(table, _GROUP_KEYS)
        replaced = {"time", "steps"} if own.keys() & {"time", "steps"} else ()
        inherited = {key: value for key, value in top.items() if key not in replaced}
        added = {key: top[key] | dotted(own.get(key, {})) for key in _ADDED}
        groups[where] = inherited | own | added | {"own instances": "instances" in own}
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


def _matching(problems: Sequence[GivenProblem], patterns: list[str]) -> list[GivenProblem]:
    return [
        problem
        for problem in problems
        for names in [(instance_name(problem).casefold(), problem.name.casefold())]
        if any(fnmatchcase(name, pattern.casefold()) for name in names for pattern in patterns)
    ]


def _among(given: Sequence[GivenProblem], instances: list[str], base: Path) -> list[GivenProblem]:
    own = {problem.resolve() for problem in find_problems(instances, base)}
    return [problem for problem in given if isinstance(problem, Path) and problem.resolve() in own]


@contextmanager
def _located(where: str) -> Iterator[None]:
    """Puts the place in the file before the message of any InputError."""
    try:
        yield
    except InputError as error:
        if not where:
            raise
        raise InputError(f"{where}: {re.sub('--(?=set |vary )', '', str(error))}") from None
