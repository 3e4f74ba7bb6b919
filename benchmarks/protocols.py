"""The instances and runs behind the figures on search quality."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from typing import Any, NamedTuple

from islands.config.budget import Budget
from islands.config.load import load_config
from islands.errors import IslandsError
from islands.experiments.experiment import Trial, grid
from islands.experiments.instances import find_problems, instance_name
from islands.experiments.report.labels import natural_order
from islands.results.store import read_table

ISLANDS = 2
SHORT_SECONDS, LONG_SECONDS = 9.5, 95.0


class BenchmarkSet(NamedTuple):
    title: str
    folder: str
    short: float = SHORT_SECONDS
    long: float = LONG_SECONDS
    include: tuple[str, ...] = ("*",)
    exclude: tuple[str, ...] = ()


# These came with the competition for testing programs, and were no part of it.
_ITC2019_TESTS = (
    "bet-sum18",
    "lums-sum17",
    "pu-c8-spr07",
    "pu-cs-fal07",
    "pu-llr-spr07",
    "wbg-fal10",
)

SETS = {
    "socha": BenchmarkSet("Socha", "socha", exclude=("hard02",)),  # which has no published figure
    "itc2002": BenchmarkSet("ITC-2002", "itc2002"),
    "itc2007": BenchmarkSet("ITC-2007", "itc2007"),
    "lewis": BenchmarkSet("Lewis", "lewis"),
    "itc2019": BenchmarkSet("ITC-2019", "itc2019", 60, 600, exclude=_ITC2019_TESTS),
    "ctt": BenchmarkSet("Curriculum timetabling", "ctt", 30, 150, include=("comp*",)),
    "ctt-large": BenchmarkSet("Larger curriculum terms", "ctt", 30, 150, exclude=("comp*",)),
    "universities": BenchmarkSet("Universities", "universities", 30, 300),
}
FEASIBILITY_SET = "lewis"  # run only until a timetable is feasible
POST_ENROLMENT_SETS = "socha", "itc2002", "itc2007"

# Two of each post-enrolment set, whose cost is not 0 after a brief search.
SAMPLE = "medium03", "hard01", "competition01", "competition04", "comp-2007-2-4", "comp-2007-2-9"
ABLATION_STEPS = 5_000_000


class Variant(NamedTuple):
    name: str
    islands: int = ISLANDS
    settings: tuple[str, ...] = ()
    steps: int = ABLATION_STEPS


VARIANTS = (
    Variant("default"),
    Variant("one island", islands=1),
    Variant("unconnected", settings=("migration.topology=none",)),
    Variant("one island, twice the steps", islands=1, steps=2 * ABLATION_STEPS),
    Variant("no recombination", settings=("population.recombine=false",)),
    Variant("population of 4", settings=("population.size=4",)),
    Variant("the same with crossover", settings=("population.size=4", "population.crossover=0.5")),
    Variant("no Kempe chains", settings=("search.kempe_chains=false",)),
    Variant("no relaxation", settings=("search.loosening=0",)),
    Variant("eight islands", islands=8),
)


@dataclass(frozen=True)
class Selection:
    """The instances that were asked for and found."""

    sets: dict[str, dict[str, Path]]  # by set and instance, in natural order; no set is empty

    @classmethod
    def find(
        cls, folders: Sequence[Path], sets: Sequence[str], patterns: Sequence[str] = ("*",)
    ) -> "Selection":
        found = {name: _instances(folders, SETS[name], patterns) for name in sets}
        return cls({name: instances for name, instances in found.items() if instances})

    def of(self, *sets: str) -> dict[str, Path]:
        return {name: path for each in sets for name, path in self.sets.get(each, {}).items()}

    @property
    def sample(self) -> dict[str, Path]:
        paths = self.of(*POST_ENROLMENT_SETS)
        return {name: paths[name] for name in SAMPLE if name in paths}


def _instances(
    folders: Sequence[Path], wanted: BenchmarkSet, patterns: Sequence[str]
) -> dict[str, Path]:
    places = [folder / wanted.folder for folder in folders if (folder / wanted.folder).is_dir()]
    paths = {instance_name(path): path for path in find_problems(places[:1])}

    def matches(name: str, wildcards: Sequence[str]) -> bool:
        return any(fnmatch(name.casefold(), wildcard.casefold()) for wildcard in wildcards)

    return {
        name: paths[name]
        for name in sorted(paths, key=natural_order)
        if matches(name, wanted.include) and not matches(name, wanted.exclude)
        if matches(name, patterns)
    }


def timed(problems: Sequence[Path], seconds: float, seeds: Sequence[int]) -> list[Trial]:
    return grid(problems, [load_config()], Budget(seconds=seconds), seeds, ISLANDS)


def until_feasible(problems: Sequence[Path], seconds: float, seeds: Sequence[int]) -> list[Trial]:
    """With no soft rule, the first feasible timetable costs 0, and that ends the run."""
    rules = "last_slot", "three_in_a_row", "single_class", "same_day"
    config = load_config("default", [f"weights.{rule}=0" for rule in rules])
    return grid(problems, [config], Budget(seconds=seconds), seeds, ISLANDS)


def plain_chain(problems: Sequence[Path], seeds: Sequence[int]) -> list[Trial]:
    """One annealing chain, never relaxed, with the processor time of a short run's islands."""
    config = load_config("default", ("search.loosening=0", "population.size=1"))
    return grid(problems, [config], Budget(seconds=ISLANDS * SHORT_SECONDS), seeds, 1)


def ablation(problems: Sequence[Path], seeds: Sequence[int]) -> list[Trial]:
    configs = [
        load_config("default", each.settings).model_copy(update={"name": each.name})
        for each in VARIANTS
    ]
    return [
        Trial(problem, config, Budget(steps=variant.steps), variant.islands, seed)
        for seed in seeds
        for problem in problems
        for variant, config in zip(VARIANTS, configs, strict=True)
    ]


def stored(out: Path, table: str) -> list[dict[str, Any]]:
    """A results table's rows. A figure must not rest on only the files that could be read."""

    def refuse(path: Path, why: str) -> None:
        raise IslandsError(f"{path}: {why}")

    return read_table(out, table, refuse).to_pylist() if (out / table).is_dir() else []
