"""The runs behind the figures on search quality."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from islands.budget import Budget
from islands.config import load_config
from islands.errors import IslandsError
from islands.experiments.experiment import Trial, find_problems, grid
from islands.results.store import read_table

ISLANDS = 2
SHORT_SECONDS, LONG_SECONDS = 9.5, 95.0
SETS = ("socha", "itc2002", "itc2007")
FEASIBILITY_SET = "lewis"
UNPUBLISHED = ("hard02",)

# Two of each set, whose cost is not 0 after a brief search.
SAMPLE = (
    "socha/medium03",
    "socha/hard01",
    "itc2002/competition01",
    "itc2002/competition04",
    "itc2007/comp-2007-2-4",
    "itc2007/comp-2007-2-9",
)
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
    Variant("population of 4", settings=("population.size=4",)),
    Variant("the same with crossover", settings=("population.size=4", "population.crossover=0.5")),
    Variant("no Kempe chains", settings=("search.kempe_chains=false",)),
    Variant("no loosening", settings=("search.loosening=0",)),
    Variant("eight islands", islands=8),
)


def instances_of(folder: Path, name: str) -> list[Path]:
    """A set's files in natural order, or none if the set is not there."""
    found = find_problems([folder / name]) if (folder / name).is_dir() else []
    kept = (path for path in found if path.stem not in UNPUBLISHED)
    return sorted(kept, key=lambda path: (len(path.stem), path.stem))


def sample_of(folder: Path) -> list[Path]:
    return [path for name in SAMPLE if (path := folder / f"{name}.tim").exists()]


def timed(problems: Sequence[Path], seconds: float, seeds: int) -> list[Trial]:
    return grid(problems, [load_config()], Budget(seconds=seconds), range(1, seeds + 1), ISLANDS)


def until_feasible(problems: Sequence[Path], seconds: float, seeds: int) -> list[Trial]:
    """With no soft rule, the first feasible timetable costs 0, and that ends the run."""
    rules = "last_slot", "three_in_a_row", "single_class", "same_day"
    config = load_config("default", [f"weights.{rule}=0" for rule in rules])
    return grid(problems, [config], Budget(seconds=seconds), range(1, seeds + 1), ISLANDS)


def plain_chain(problems: Sequence[Path], seeds: int) -> list[Trial]:
    """One annealing chain, never loosened, with the processor time of a short run's islands."""
    config = load_config("default", ("search.loosening=0", "population.size=1"))
    return grid(problems, [config], Budget(seconds=ISLANDS * SHORT_SECONDS), range(1, seeds + 1), 1)


def ablation(folder: Path, seeds: int) -> list[Trial]:
    configs = [
        load_config("default", each.settings).model_copy(update={"name": each.name})
        for each in VARIANTS
    ]
    return [
        Trial(problem, config, Budget(steps=variant.steps), variant.islands, seed)
        for seed in range(1, seeds + 1)
        for problem in sample_of(folder)
        for variant, config in zip(VARIANTS, configs, strict=True)
    ]


def stored(out: Path, table: str) -> list[dict[str, Any]]:
    """A results table's rows. A figure must not rest on only the files that could be read."""

    def refuse(path: Path, why: str) -> None:
        raise IslandsError(f"{path}: {why}")

    return read_table(out, table, refuse).to_pylist() if (out / table).is_dir() else []
