"""Memory, checkpoints and tables over a long run of the real command.

    python -m benchmarks.soak PROBLEM [--minutes 30] [--islands 2] [--engine ray]

Choose a problem whose cost does not reach 0, or the run ends early.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pyarrow.parquet as pq

SAMPLES = 10
MEGABYTE = 1e6


def memory(command: psutil.Process) -> tuple[float, float, float]:
    """Resident megabytes: the command, its largest descendant, and all of them together."""
    sizes = []
    for process in command, *command.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            sizes.append(process.memory_info().rss / MEGABYTE)
    return sizes[0], max(sizes[1:], default=0), sum(sizes)


def checkpoint_kilobytes(out: Path) -> float:
    sizes = []
    for path in out.glob("checkpoints/*/*.checkpoint"):
        with suppress(FileNotFoundError):
            sizes.append(path.stat().st_size / 1e3)
    return max(sizes, default=0)


def soak(problem: Path, minutes: float, islands: int, engine: str, out: Path) -> None:
    options = f"--time {minutes}m --islands {islands} --engine {engine}".split()
    arguments = [sys.executable, "-m", "cli", "solve", str(problem), *options, "--out", str(out)]
    command = psutil.Popen(arguments, stdout=subprocess.DEVNULL)
    while command.poll() is None and not any(out.glob("timetables/[!.]*")):
        time.sleep(1)
    began = time.monotonic()
    print("| Minute | Command, MB | Largest other process, MB | All, MB | Checkpoint, kB |")
    print("|---|---|---|---|---|")
    for sample in range(SAMPLES):
        due = began + (sample + 0.5) / SAMPLES * minutes * 60
        with suppress(psutil.TimeoutExpired):
            command.wait(max(due - time.monotonic(), 0))
            break
        figures = (time.monotonic() - began) / 60, *memory(command), checkpoint_kilobytes(out)
        print("| {:.1f} | {:.0f} | {:.0f} | {:.0f} | {:.0f} |".format(*figures), flush=True)
    command.wait()
    (run,) = pq.read_table(out / "runs").to_pylist()
    share = run["busy_seconds"] / run["search_seconds"] / islands
    print(f"\n{run['status']} after {run['search_seconds']:.0f} s, at soft cost {run['soft']}")
    print(f"Islands searched for {share:.1%} of that time")
    print(f"Islands restored: {run['islands_restored']}; lost: {run['islands_lost']}")
    for table in "progress", "migrations":
        print(f"Rows of {table}: {pq.read_table(out / table).num_rows}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", type=Path)
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--islands", type=int, default=2)
    parser.add_argument("--engine", choices=["ray", "local"], default="ray")
    with tempfile.TemporaryDirectory() as out:
        soak(**vars(parser.parse_args()), out=Path(out))


if __name__ == "__main__":
    main()
