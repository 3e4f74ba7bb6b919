"""Reading a configuration: a TOML file or preset, with single keys overridden."""

import json
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ValidationError

from islands.config.settings import Config
from islands.errors import InputError, did_you_mean
from islands.formats.text.toml import read_toml

if TYPE_CHECKING:
    from islands.model.problem import Problem


def presets_folder() -> Path:
    """`configs/` sits inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "configs" if (package / "configs").is_dir() else package.parent / "configs"


def load_config(
    name_or_path: str | Path = "default", overrides: Iterable[str] | Mapping[str, Any] = ()
) -> Config:
    """A preset or file, then overrides: `"table.key=value"` strings or a mapping of such keys."""
    path = _find(name_or_path)
    tables: dict[str, Any] = {"name": path.stem} | read_toml(path)
    config = _validate(tables, str(path))
    pairs = overrides.items() if isinstance(overrides, Mapping) else map(split_setting, overrides)
    for key, value in pairs:
        tables = config.model_dump() | {"weights": config.weights.model_dump(exclude_unset=True)}
        table, dot, setting = key.partition(".")
        value = as_builtin(value)
        if dot and isinstance(tables.get(table), dict):
            tables[table][setting] = value
        else:
            tables[key] = value
        config = _validate(tables, f"--set {key}")
    return config


def as_toml(config: Config) -> str:
    """Every setting, so that the file means the same when a default has changed."""

    def line(key: str, value: Any) -> str:
        # JSON's scalars are TOML's, except that TOML wants DEL escaped.
        return f"{key} = {json.dumps(value, ensure_ascii=False)}\n".replace("\x7f", r"\u007f")

    text = line("name", config.name)
    for table, settings in config.model_dump(exclude={"name"}).items():
        text += f"\n[{table}]\n" + "".join(line(*setting) for setting in settings.items())
    return text


def objective_warning(config: Config, problem: "Problem") -> str | None:
    """For weights that look like defaults, as in a copy of the preset, but add to the cost."""
    own, chosen = (each.for_problem(problem).weights for each in (Config(), config))
    added = [
        f"weights.{rule}"
        for rule, default in Config().weights
        if getattr(chosen, rule) == default != getattr(own, rule)
    ]
    if not added:
        return None
    return (
        f'The configuration "{config.name}" changes the objective of {problem.name}: it adds '
        f"{', '.join(added)} to the problem's own costs. Its soft costs cannot be compared with "
        "published ones, or with those of a plain `islands check`. If that is not meant, delete "
        "these weights from the configuration."
    )


def as_builtin(value: Any) -> Any:
    """Python's own number for one of NumPy's, which is known without the time to import it."""
    if isinstance(value, Mapping):
        return {key: as_builtin(inner) for key, inner in value.items()}
    return value.item() if getattr(value, "ndim", None) == 0 else value


def _find(name_or_path: str | Path) -> Path:
    presets = {path.stem: path for path in sorted(presets_folder().glob("*.toml"))}
    if isinstance(name_or_path, str) and name_or_path in presets:
        return presets[name_or_path]
    path = Path(name_or_path)
    if path.suffix or path.exists():
        return path
    raise InputError(
        f'No preset or file is called "{path}".{did_you_mean(str(path), presets)} '
        f"The presets are {', '.join(presets)}."
    )


def split_setting(override: str) -> tuple[str, Any]:
    key, equals, text = (part.strip() for part in override.partition("="))
    if not equals:
        raise InputError(f"--set {override}: give key=value, such as population.size=4.")
    try:
        return key, tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return key, text  # a shell strips the quotes that TOML wants around a word


def _validate(tables: dict[str, Any], where: str) -> Config:
    try:
        return Config.model_validate(tables)
    except ValidationError as error:
        # A choice of types fails once for each of them.
        by_key: dict[str, list[Any]] = {}
        for fault in error.errors():
            by_key.setdefault(".".join(map(str, fault["loc"][:2])), []).append(fault)
        lines = (f"{where}: {_describe(key, faults)}" for key, faults in by_key.items())
        raise InputError("\n".join(lines)) from None


def _describe(key: str, faults: list[Any]) -> str:
    kind, given = faults[0]["type"], faults[0]["input"]
    if kind == "extra_forbidden":
        return f'there is no setting "{key}".{_nearest_key(key, isinstance(given, dict))}'
    if kind == "model_type":
        return f'"{key}" is a table of settings. Its keys are {", ".join(_keys()[key])}.'
    if kind == "value_error":
        return str(faults[0]["ctx"]["error"])
    wanted = " or ".join(fault["msg"].removeprefix("Input should be ") for fault in faults)
    return f"{key} should be {wanted}, not {given!r}."


def _keys() -> dict[str, list[str]]:
    """Each table's keys, in full."""
    return {
        table: [f"{table}.{key}" for key in type(field.default).model_fields]
        for table, field in Config.model_fields.items()
        if isinstance(field.default, BaseModel)
    }


def _nearest_key(key: str, is_table: bool) -> str:
    tables = _keys()
    if is_table:
        return did_you_mean(key, tables) or f" The tables are {', '.join(tables)}."
    every = [known for keys in tables.values() for known in keys]
    misplaced = [known for known in every if known.split(".")[1] == key.split(".")[-1]]
    if misplaced:
        return f' Did you mean "{misplaced[0]}"?'
    if "." not in key:
        for known in every:
            if did_you_mean(key, [known.split(".")[1]]):
                return f' Did you mean "{known}"?'
    return did_you_mean(key, every) or f" The tables are {', '.join(tables)}."
