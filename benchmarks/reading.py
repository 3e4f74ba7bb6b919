"""How long problems take to load: `python -m benchmarks.reading [PROBLEM...]`.

With no problem named, it generates one of 20,000 events, 600 rooms and 60,000 students as tables.
"""

import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from islands.formats.problem import read_problem
from islands.formats.tables.problem.write import write_tables
from islands.model.generate import generate


def write_large(folder: Path) -> None:
    problem, _ = generate("medium", events=20_000, rooms=600, students=60_000)
    write_tables(problem, folder)


def load(path: Path) -> str:
    wall, cpu = time.perf_counter(), time.process_time()
    problem = read_problem(path)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return (
        f"{path.name}: {len(problem.events):,} events and {len(problem.students):,} students "
        f"in {wall:.2f} s ({cpu:.2f} s of CPU), {peak / 1e6:.0f} MB"
    )


def main() -> None:
    # A process for each task, so that the peak memory is that of one load.
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as scratch:
        paths = [Path(name) for name in sys.argv[1:]]
        if not paths:
            paths = [Path(scratch, "generated")]
            pool.submit(write_large, paths[0]).result()
        for line in pool.map(load, paths):
            print(line, flush=True)


if __name__ == "__main__":
    main()
