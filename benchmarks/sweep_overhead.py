"""What a sweep spends on each run beyond its search, and once at the start.

    python -m benchmarks.sweep_overhead [--engine ray] [--runs 20]

Each run has all the cores, so runs follow one another and none hides another's overhead.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyarrow.parquet as pq

from islands.formats.tim.problem import write_tim
from islands.model.generate import generate


def beyond_search(problem: Path, engine: str, runs: int) -> float:
    with tempfile.TemporaryDirectory() as out:
        options = "--seeds", f"1-{runs}", "--time", "0.2", "--engine", engine, "--out", out
        started = time.perf_counter()
        command = [sys.executable, "-m", "cli", "sweep", str(problem), *options]
        subprocess.run(command, check=True, capture_output=True)
        seconds = time.perf_counter() - started
        searched = pq.read_table(Path(out) / "runs")["search_seconds"].to_pylist()
    return seconds - sum(min(0.2, each) for each in searched)  # overrunning is overhead too


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", default="ray", choices=["ray", "local"])
    parser.add_argument("--runs", type=int, default=20)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        problem = Path(scratch) / "medium.tim"
        write_tim(generate("medium")[0], problem)
        beyond_search(problem, "local", 1)  # compiles, if need be
        one, many = (beyond_search(problem, options.engine, n) for n in (1, 1 + options.runs))
    each = (many - one) / options.runs
    print(f"{options.engine}: {each:.2f} s a run, and {one - each:.1f} s once")


if __name__ == "__main__":
    main()
