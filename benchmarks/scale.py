"""One island's time and memory as problems grow.

    python -m benchmarks.scale [--tables] [PROBLEM...]

Generated problems come first, plain ones and then tables with weeks, sections, travel and rules;
then any that are given. Each is read and searched in a process of its own.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.large_tables import write_university
from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.formats.problem import read_problem
from islands.model.generate import generate
from islands.model.problem import Problem
from islands.solvers.general.kernels import entry
from islands.solvers.general.kernels.state import Search
from islands.solvers.registry import compile_kernels, new_island


def _generated(*arguments: Any, **sizes: Any) -> Problem:
    return generate(*arguments, **sizes)[0]


BUDGET = 60  # seconds
TIMED = 3  # seconds of annealing, or as many as it took to become feasible
TABLES = 200, 2_000, 10_000  # classes
GENERATED = {
    "medium × 1": partial(_generated, "medium"),
    "medium × 10": partial(_generated, "medium", 10),
    "medium × 50": partial(_generated, "medium", 50),
    "medium, larger": partial(_generated, "medium", events=20_000, rooms=600, students=60_000),
}


class _SearchClock:
    """Times the general solver's search, apart from loading and copying timetables."""

    def __init__(self) -> None:
        self.seconds, self._perform = 0.0, entry.perform
        entry.perform = self._timed

    def _timed(self, state: Search, task: int) -> None:
        began = time.process_time()
        self._perform(state, task)
        if task in (entry.PLACE, entry.ANNEAL, entry.RECOMBINE):
            self.seconds += time.process_time() - began


def measure(name: str, make: Callable[[], Problem]) -> str:
    """Times are the process's, so that other work on the machine counts for little."""
    config, now = load_config(), time.process_time
    began, problem = now(), make()
    read = now() - began
    compile_kernels(problem, config)
    began = now()
    island = new_island(problem, config, Budget(seconds=BUDGET), seed=1, index=0)
    built, clock = now() - began, _SearchClock()
    began = now()
    status = island.advance(1, 0)
    while not (status.best and status.best.feasible) and status.progress < 1:
        status = island.advance(1, 0.02, now() - began)
    placed, later = now() - began, status
    while now() - began < placed + max(placed, TIMED) and later.progress < 1 and not later.optimal:
        later = island.advance(1, 0.5, now() - began)
    spent = now() - began
    step = (spent - placed) / max(1, later.steps - status.steps)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
    is_feasible = status.best is not None and score(problem, status.best.timetable).feasible
    cells = (
        name,
        *(f"{len(each):,}" for each in (problem.events, problem.rooms, problem.students)),
        f"{read:.2f} s",
        f"{built:.2f} s",
        f"{placed:.2f} s" if is_feasible else "never",
        f"{step * 1e6:.2f} µs",
        f"{clock.seconds / spent:.0%}" if clock.seconds else "",
        f"{megabytes:.0f} MB",
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problems", type=Path, nargs="*")
    parser.add_argument("--tables", action="store_true", help="leave out the plain problems")
    arguments = parser.parse_args()
    problems: dict[str, Callable[[], Problem]] = {} if arguments.tables else {**GENERATED}
    sizes = "Events | Rooms | Students"
    print(f"| Problem | {sizes} | Input | Set-up | Feasible | A step | In search | Peak memory |")
    print("|---|" + "--:|" * 9)
    with tempfile.TemporaryDirectory() as scratch:
        for classes in TABLES:
            write_university(folder := Path(scratch, str(classes)), classes)
            problems[f"tables of {classes:,}"] = partial(read_problem, folder)
        problems |= {path.name: partial(read_problem, path) for path in arguments.problems}
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            for name, make in problems.items():
                print(pool.apply(measure, (name, make)), flush=True)


if __name__ == "__main__":
    main()
