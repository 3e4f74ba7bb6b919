"""A grid of configurations, each named by what sets it apart."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any, NamedTuple

from islands.config.budget import Budget
from islands.config.load import as_builtin, load_config, split_setting
from islands.config.settings import Config
from islands.errors import InputError
from islands.experiments.experiment import check_run_count
from islands.run.limits import budget_of, check_islands

Varied = dict[str, dict[str, Any]]  # each key's values, by how they are written in a name


class Variation(NamedTuple):
    """One value for each key."""

    name: str
    values: dict[str, Any]

    def config(self, source: Any, settings: Mapping[str, Any], alone: bool) -> Config:
        """`alone` if no other preset or file is being varied."""
        base = load_config(source, settings)
        if not self.values:
            return base
        name = self.name if alone and base.name == "default" else f"{base.name} {self.name}"
        changes = {key: value for key, value in self.values.items() if key not in _OF_THE_RUN}
        try:
            return load_config(source, {**settings, **changes, "name": name})
        except InputError as error:
            raise InputError(str(error).replace("--set ", "--vary ")) from None

    def budget(self, usual: Budget) -> Budget:
        if not self.values.keys() & {"time", "steps"}:
            return usual
        own = budget_of(self.values.get("time"), self.values.get("steps"))
        return replace(usual, seconds=own.seconds, steps=own.steps)

    def islands(self, usual: int | None) -> int | None:
        return check_islands(self.values["islands"]) if "islands" in self.values else usual


_OF_THE_RUN = "islands", "time", "steps"


def read_varied(given: Iterable[str] | Mapping[str, Any]) -> Varied:
    """From texts such as "population.size=4,8", or a mapping of each key to its values."""
    varied: Varied = {}
    for key, values in _of_mapping(given) if isinstance(given, Mapping) else map(_of_text, given):
        if key in varied:
            raise InputError(f"--vary {key} is given twice. List its values once: {key}=A,B,C.")
        if key == "name":
            raise InputError("--vary name: the names are made from what is varied. Leave it out.")
        varied[key] = values
    return varied


def variations(varied: Varied) -> list[Variation]:
    """If nothing is varied, one that changes nothing."""
    check_run_count(prod(map(len, varied.values())))
    return [
        Variation(
            " ".join(f"{key}={text}" for key, text in zip(varied, texts, strict=True)),
            {key: varied[key][text] for key, text in zip(varied, texts, strict=True)},
        )
        for texts in product(*varied.values())
    ]


def _of_text(option: str) -> tuple[str, dict[str, Any]]:
    key, _, listed = (part.strip() for part in option.partition("="))
    texts = [text.strip() for text in listed.removeprefix("[").removesuffix("]").split(",")]
    if not key or not all(texts):
        raise InputError(
            f"--vary {option}: give a key and its values, such as population.size=4,8."
        )
    return key, {text.strip("\"'"): split_setting(f"{key}={text}")[1] for text in texts}


def _of_mapping(given: Mapping[str, Any]) -> Iterable[tuple[str, dict[str, Any]]]:
    for key, listed in given.items():
        is_list = isinstance(listed, Iterable) and not isinstance(listed, str | Mapping)
        if not is_list or not (values := list(map(as_builtin, listed))):
            raise InputError(f"To vary {key}, give a list of its values, not {listed!r}.")
        yield key, {str(v).lower() if isinstance(v, bool) else str(v): v for v in values}
