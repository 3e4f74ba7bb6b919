"""What watching costs: a live run's time on publishing and saving, and the time to answer.

python -m benchmarks.status_speed PROBLEM [--time 30] [--folder DIR]

Give the folder that `benchmarks.report_speed --folder` fills, to ask among 10,000 runs.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import islands
from islands.results.live import Heartbeat
from islands.run.output import Output

WATCHED = (
    (Heartbeat, "publish"),
    (Heartbeat, "instructions"),
    (Output, "write_tables"),
    (Output, "write_timetable"),
)
processor_seconds: Counter[str] = Counter()


def timed(method: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        began = time.thread_time()
        answer = method(*arguments)
        processor_seconds[method.__name__] += time.thread_time() - began  # type: ignore[assignment]
        return answer

    return call


def ask(folder: Path) -> str:
    command = [sys.executable, "-m", "cli", "status", str(folder), "--json"]
    began, before = time.monotonic(), resource.getrusage(resource.RUSAGE_CHILDREN)
    answer = subprocess.run(command, capture_output=True, check=True).stdout
    seconds, after = time.monotonic() - began, resource.getrusage(resource.RUSAGE_CHILDREN)
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return f"{len(json.loads(answer)['runs']):,} runs in {seconds:.2f} s ({used:.2f} s of CPU)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem")
    parser.add_argument("--time", type=float, default=30)
    parser.add_argument("--folder", type=Path)
    options = parser.parse_args()
    problem = islands.read_problem(options.problem)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        islands.solve(problem, steps=1, out=Path(scratch, "imports"))
        for owner, name in WATCHED:
            setattr(owner, name, timed(getattr(owner, name)))
        folder = options.folder or Path(scratch)
        run = pool.submit(islands.solve, problem, time=options.time, islands=1, out=folder)
        for _ in range(3):
            time.sleep(options.time / 4)
            print("status:", ask(folder))
        searched = run.result().run.search_seconds
    for name, seconds in processor_seconds.items():
        print(f"{name}: {seconds / searched:.2%} of one core")


if __name__ == "__main__":
    main()
