"""Time `islands report` on a folder of made-up runs, stored as real ones are.

python -m benchmarks.report_speed [--folder DIR] [--instances 50] [--configs 4] [--seeds 50]
"""

import argparse
import itertools
import json
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from islands.config.load import load_config
from islands.results.identity import RunKey, new_run_id
from islands.results.schema import Migration, Progress, Run
from islands.results.store import table_files, write_run

SECONDS, ISLANDS, MOMENTS = 10.0, 2, 100


def fill(folder: Path, instances: int, configs: int, seeds: int) -> None:
    random = np.random.default_rng(1)
    settings = load_config().model_dump_json()
    moments = np.linspace(0.1, SECONDS, MOMENTS)
    for instance, config, seed in itertools.product(range(instances), range(configs), range(seeds)):
        soft = int(random.poisson(20 + 3 * instance + config))
        feasible = random.random() > 0.03
        unplaced = 0 if feasible else 1
        name, method = f"instance{instance}", f"config{config}"
        key = RunKey(name, name, None, method, method, SECONDS, None, ISLANDS, seed)
        run = Run(
            run_id=new_run_id(key),
            **key._asdict(),
            settings=settings,
            engine="local",
            status="finished",
            feasible=feasible,
            hard=0,
            unplaced=unplaced,
            distance=20 * unplaced,
            soft=soft,
            started=datetime.now(UTC),
            search_seconds=SECONDS,
            feasible_seconds=0.1 if feasible else None,
            counts={f"count{number}": number for number in range(12)},
            version="made up",
        )
        progress = [
            Progress(island=island, seconds=at, steps=0, hard=0, unplaced=unplaced, cost=cost)
            for island in range(ISLANDS)
            for at in moments.tolist()
            for cost in [soft + int(60 * (SECONDS - at) ** 2 / (1 + island))]
        ]
        migrations = [
            Migration(
                epoch=n, seconds=n, source=0, target=1, feasible=True, cost=soft, accepted=True
            )
            for n in range(1, 10)
        ]
        write_run(folder, run, progress, (), migrations)


def timed(*arguments: str | Path) -> tuple[float, str]:
    command = [sys.executable, "-m", "cli", "report", *arguments]
    started = time.perf_counter()
    done = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True)
    return time.perf_counter() - started, done.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, help="keep the runs here, and use any already here")
    for name, default in ("instances", 50), ("configs", 4), ("seeds", 50):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, page = options.folder or Path(scratch), Path(scratch) / "report.html"
        if not table_files(folder, "runs"):
            fill(folder, options.instances, options.configs, options.seeds)
        seconds, output = timed(folder, "--json")
        print(f"{json.loads(output)['runs']:,} runs\n--json    {seconds:.1f} s")
        print(f"terminal  {timed(folder)[0]:.1f} s")
        seconds, _ = timed(folder, "--html", page)
        print(f"--html    {seconds:.1f} s, {page.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
