"""One island's time and memory as problems grow.

    python -m benchmarks.scale [PROBLEM...]

Generated problems come first, then any that are given. Each is searched in a process of its own.
"""

import argparse
import multiprocessing
import resource
import sys
import time
from functools import partial
from pathlib import Path

from islands.config.budget import Budget
from islands.config.load import load_config
from islands.formats.problem import read_problem
from islands.model.generate import generate
from islands.model.problem import Problem
from islands.solvers.registry import compile_kernels, new_island

PATIENCE = 120  # seconds
TIMED = 3  # seconds of annealing
GENERATED = {
    "medium × 1": partial(generate, "medium"),
    "medium × 10": partial(generate, "medium", 10),
    "medium × 50": partial(generate, "medium", 50),
    "medium, larger": partial(generate, "medium", events=20_000, rooms=600, students=60_000),
}


def measure(name: str, problem: Problem) -> str:
    config = load_config()
    compile_kernels(problem, config)
    began = time.perf_counter()
    island = new_island(problem, config, Budget(seconds=PATIENCE), seed=1, index=0)
    built = time.perf_counter() - began
    status = island.advance(1, 0)
    while not (status.best and status.best.feasible) and status.progress < 1:
        status = island.advance(1, 0.02, status.busy_seconds)
    feasible = f"{status.busy_seconds:.2f} s" if status.best and status.best.feasible else "never"
    began = time.thread_time()
    later = island.advance(1, TIMED, status.busy_seconds)
    step = (time.thread_time() - began) / max(1, later.steps - status.steps)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
    sizes = f"{len(problem.events):,} | {len(problem.rooms)} | {len(problem.students):,}"
    figures = f"{built:.2f} s | {feasible} | {step * 1e6:.2f} µs | {megabytes:.0f} MB"
    return f"| {name} | {sizes} | {figures} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problems", type=Path, nargs="*")
    given = {path.name: read_problem(path) for path in parser.parse_args().problems}
    problems = {name: make()[0] for name, make in GENERATED.items()} | given
    print("| Problem | Events | Rooms | Students | Set-up | Feasible | A step | Peak memory |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, problem in problems.items():
            print(pool.apply(measure, (name, problem)), flush=True)


if __name__ == "__main__":
    main()
