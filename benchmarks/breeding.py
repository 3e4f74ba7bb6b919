"""The default island against one that only anneals, in the same time.

    python -m benchmarks.breeding PROBLEM... --seconds N [--seeds N]

A PROBLEM may be a folder of them. The two islands run side by side, on a core each.
"""

import argparse
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import islands
from benchmarks.memetic import costs, heading, row
from benchmarks.quality_tables import log_ratio
from islands.experiments.instances import find_problems


def _costs(path: Path, seeds: int, seconds: float, breeds: bool) -> list[int]:
    problem, settings = islands.read_problem(path), {"population.recombine": breeds}
    return costs(problem, seeds, time=seconds, islands=1, settings=settings)


def _ratio(logarithms: np.ndarray) -> str:
    """Given [problem, seed]: the geometric mean, and its standard error over the seeds."""
    by_seed = logarithms.mean(axis=0)
    return f"{np.exp(by_seed.mean()):.3f} ± {by_seed.std(ddof=1) / np.sqrt(len(by_seed)):.3f}"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("problems", type=Path, nargs="+", metavar="PROBLEM")
    parser.add_argument("--seconds", type=float, required=True, help="of each run")
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args(arguments)
    if options.seeds < 2:
        parser.error("a standard error needs two seeds or more")
    heading("Problem", "Default", "One chain", "Ratio")
    found, logarithms = [], []
    with ProcessPoolExecutor(2) as pool:
        for path in find_problems(options.problems):
            given = path, options.seeds, options.seconds
            both = [pool.submit(_costs, *given, breeds) for breeds in (True, False)]
            default, chain = (np.array(each.result()) for each in both)
            found.append((default.mean(), chain.mean()))
            logarithms.append(np.array([*map(log_ratio, default, chain)]))
            row(path.stem, *found[-1], _ratio(logarithms[-1][None]))
    row("Sum; geometric mean", *np.sum(found, axis=0), _ratio(np.array(logarithms)))


if __name__ == "__main__":
    main()
