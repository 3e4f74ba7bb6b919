"""What the command costs beyond its search, with the kernels already compiled.

    python -m benchmarks.overhead PROBLEM [--time 5] [--repeats 3] [--engine local ray]

Choose a problem whose cost does not reach 0, or the share spent searching means little.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pyarrow.parquet as pq

ISLANDS = 2


def wall_seconds(*arguments: object) -> float:
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "cli", *map(str, arguments)], capture_output=True)
    if done.returncode not in (0, 3):
        sys.exit(done.stderr.decode())
    return time.perf_counter() - began


def one_run(problem: Path, engine: str, seconds: float) -> tuple[float, float]:
    """Seconds beyond the budget, and the share of the search time that islands searched for."""
    with tempfile.TemporaryDirectory() as out:
        options = "--time", seconds, "--islands", ISLANDS, "--engine", engine, "--out", out
        wall = wall_seconds("solve", problem, *options)
        (run,) = pq.read_table(Path(out, "runs")).to_pylist()
    searched = run["search_seconds"]
    return wall - min(seconds, searched), run["busy_seconds"] / searched / ISLANDS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", type=Path)
    parser.add_argument("--time", type=float, default=5)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--engine", nargs="+", default=["local", "ray"])
    options = parser.parse_args()
    one_run(options.problem, "local", 0.1)  # fills the cache
    print(f"--help: {median(wall_seconds('--help') for _ in range(options.repeats)):.2f} s\n")
    print("| Engine | Beyond --time, median | Longest | Share spent searching, median |")
    print("|---|---|---|---|")
    for engine in options.engine:
        runs = [one_run(options.problem, engine, options.time) for _ in range(options.repeats)]
        beyond, shares = zip(*runs, strict=True)
        print(f"| {engine} | {median(beyond):.2f} s | {max(beyond):.2f} s | {median(shares):.1%} |")


if __name__ == "__main__":
    main()
