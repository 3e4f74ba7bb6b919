"""What a sweep is asked to run: instances × configurations × seeds."""

import glob
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from islands.budget import Budget
from islands.config import Config
from islands.errors import InputError, did_you_mean
from islands.formats.tables.sources import holds_tables, is_workbook
from islands.run.limits import check_islands, check_seed

MOST_RUNS = 1_000_000
_SEED_RANGE = re.compile(r"([0-9]{1,30})(?:(?:-|–|\.\.)([0-9]{1,30}))?")


@dataclass(frozen=True)
class Trial:
    """One run to be made."""

    problem: Path
    config: Config
    budget: Budget
    islands: int | None  # None: one for each of the engine's cores
    seed: int
    previous: Path | None = None  # the timetable to re-plan


def grid(
    problems: Sequence[Path],
    configs: Sequence[Config],
    budget: Budget,
    seeds: Sequence[int],
    islands: int | None = None,
    previous: Path | None = None,
) -> list[Trial]:
    """Seed by seed, so that a sweep cut short, or a machine that slows, treats all alike."""
    check_run_count(len(problems) * len(configs) * len(seeds))
    islands = None if islands is None else check_islands(islands)
    return [
        Trial(problem, config, budget, islands, seed, previous)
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


def find_problems(paths: Iterable[str | Path], base: Path = Path()) -> list[Path]:
    """The problems that files, folders of problems and wildcards stand for, each once."""
    found: dict[Path, Path] = {}
    for given in paths:
        for path in _matches(Path(given).expanduser(), base):
            for problem in _problems_in(path):
                found.setdefault(problem.resolve(), problem)
    return list(found.values())


def instance_name(problem: Path) -> str:
    """What its runs are called in the results, known without reading it."""
    return Path(os.path.normpath(problem.absolute())).name if problem.is_dir() else problem.stem


def _matches(given: Path, base: Path) -> list[Path]:
    path = base / given
    if path.exists():
        return [path]
    # Path.glob takes no absolute pattern.
    if matches := sorted(glob.glob(str(given), root_dir=base, recursive=True)):  # noqa: PTH207
        return [base / match for match in matches]
    beside = path.parent.iterdir() if path.parent.is_dir() else ()
    suggestion = did_you_mean(path.name, (other.name for other in beside))
    raise InputError(f"{path} does not exist.{suggestion}")


def _is_problem(path: Path) -> bool:
    return path.suffix.lower() == ".tim" or is_workbook(path) or holds_tables(path)


def _problems_in(path: Path) -> list[Path]:
    if path.suffix.lower() == ".toml":
        raise InputError(f"{path} is not a problem. Give it after --experiment or --config.")
    if not path.is_dir() or holds_tables(path):
        return [path]
    # Hidden files include the "._" twins that macOS leaves, and "~$" marks an open workbook.
    inside = [entry for entry in sorted(path.iterdir()) if not entry.name.startswith((".", "~$"))]
    if problems := list(filter(_is_problem, inside)):
        return problems
    deeper = next(path.glob("*/*.tim"), None)
    hint = f" Did you mean {deeper.parent}?" if deeper else ""
    raise InputError(f"{path} holds no .tim file, workbook or folder of tables.{hint}")
