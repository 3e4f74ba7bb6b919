"""What a sweep is asked to run: instances × configurations × seeds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.errors import InputError
from islands.model.problem import Problem
from islands.run.limits import check_islands, check_seed

GivenProblem = Path | Problem

MOST_RUNS = 1_000_000
_SEED_RANGE = re.compile(r"([0-9]{1,30})(?:(?:-|–|\.\.)([0-9]{1,30}))?")


@dataclass(frozen=True)
class Trial:
    """One run to be made."""

    problem: GivenProblem
    config: Config
    budget: Budget
    islands: int | None  # None: one for each of the engine's cores
    seed: int
    previous: Path | None = None  # the timetable to re-plan
    ignore_unsupported: bool = False

    @property
    def reading(self) -> tuple[GivenProblem, Path | None, bool]:
        """Trials that agree in this share what is read."""
        return self.problem, self.previous, self.ignore_unsupported


def grid(
    problems: Sequence[GivenProblem],
    configs: Sequence[Config],
    budget: Budget,
    seeds: Sequence[int],
    islands: int | None = None,
    previous: Path | None = None,
    ignore_unsupported: bool = False,
) -> list[Trial]:
    """Seed by seed, so that a sweep cut short, or a machine that slows, treats all alike."""
    check_run_count(len(problems) * len(configs) * len(seeds))
    islands = None if islands is None else check_islands(islands)
    return [
        Trial(problem, config, budget, islands, seed, previous, ignore_unsupported)
        for seed in map(check_seed, seeds)
        for problem in problems
        for config in configs
    ]


def check_run_count(count: int) -> None:
    if count > MOST_RUNS:
        raise InputError(
            f"{count:,} runs is more than a sweep's limit of {MOST_RUNS:,}. Use fewer seeds."
        )


def parse_seeds(text: str) -> list[int]:
    """The seeds in a text such as "1-10" or "1,2,7-9", each once."""
    seeds: list[int] = []
    for part in re.split(r"[,\s]+", re.sub(r"\s*([-–])\s*", r"\1", text).strip(", ")):
        match = _SEED_RANGE.fullmatch(part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise InputError(
                f'"{text}" is not a list of seeds. Give whole numbers and rising ranges, '
                "such as 1-10 or 1,2,7-9."
            )
        first, last = check_seed(int(match[1])), check_seed(int(match[2] or match[1]))
        check_run_count(len(seeds) + last - first + 1)
        seeds += range(first, last + 1)
    return list(dict.fromkeys(seeds))


def spell_seeds(seeds: Sequence[int]) -> str:
    """Rising seeds as `parse_seeds` takes them."""
    ranges = groupby(enumerate(seeds), lambda pair: pair[1] - pair[0])
    spans = ([seed for _, seed in members] for _, members in ranges)
    return ",".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
