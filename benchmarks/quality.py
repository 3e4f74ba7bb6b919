"""Regenerate the figures on search quality, as Markdown.

    python -m benchmarks.quality INSTANCES --out DIR [--published CSV] [--parts PART...]

INSTANCES holds the folders socha, itc2002, itc2007 and lewis. Only missing runs are made.
"""

import argparse
import sys
from functools import partial
from pathlib import Path

from benchmarks import protocols, quality_tables
from benchmarks.protocols import FEASIBILITY_SET, LONG_SECONDS, SETS, SHORT_SECONDS, instances_of
from cluster import RayEngine
from islands.errors import IslandsError
from islands.experiments.experiment import Trial
from islands.experiments.sweep import sweep
from islands.results.published import Records, read_published
from islands.run.local import LocalEngine

SEEDS = {"short": 5, "long": 2, "lewis": 1, "ablation": 20, "chain": 3, "cpsat": 1}

say = partial(print, file=sys.stderr, flush=True)


def trials_of(part: str, folder: Path, sets: list[str], seeds: int) -> list[Trial]:
    if part == "ablation":
        return protocols.ablation(folder, seeds)
    if part == "lewis":
        return protocols.until_feasible(instances_of(folder, FEASIBILITY_SET), LONG_SECONDS, seeds)
    problems = [path for name in sets for path in instances_of(folder, name)]
    if part == "chain":
        return protocols.plain_chain(problems, seeds)
    return protocols.timed(problems, SHORT_SECONDS if part == "short" else LONG_SECONDS, seeds)


def make_runs(part: str, folder: Path, out: Path, sets: list[str], seeds: int) -> None:
    if part == "cpsat":
        from benchmarks.cpsat import compare

        compare(protocols.sample_of(folder), SHORT_SECONDS, protocols.ISLANDS, seeds, out)
        return
    # A budget of steps gives the same result on either engine.
    with LocalEngine() if part == "ablation" else RayEngine() as engine:
        trials = trials_of(part, folder, sets, seeds)
        result = sweep(trials, out, engine, notify=say)
    say(f"{part}: {result}")
    if result.missing or result.failed:
        sys.exit(1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instances", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--published", type=Path, help="other solvers' results, as for `report`")
    parser.add_argument("--parts", nargs="*", choices=SEEDS, default=list(SEEDS), help="to run")
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--seeds", type=int, help=f"in place of {SEEDS}")
    options = parser.parse_args()
    folder, out = options.instances, options.out
    if not any(instances_of(folder, name) for name in (*SETS, FEASIBILITY_SET)):
        parser.error(f"{folder} has none of the folders {', '.join((*SETS, FEASIBILITY_SET))}")
    try:
        published = read_published(options.published) if options.published else Records()
        for part in options.parts:
            make_runs(part, folder, out / part, options.sets, options.seeds or SEEDS[part])
        print(quality_tables.describe(folder, out, published))
    except IslandsError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
