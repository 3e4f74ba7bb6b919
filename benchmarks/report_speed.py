"""Time `islands report`, and a sweep that has nothing to do, on a folder of made-up runs.

    python -m benchmarks.report_speed [--folder DIR] [--instances 50] [--configs 4] [--seeds 50]

The runs are stored as real ones are, under the keys of a real sweep. Each command is timed without
the folder's index, and then with it.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from islands.experiments.experiment_file import Flags, plan_trials
from islands.experiments.plans import write_plan
from islands.experiments.sweep_loop import plan_of
from islands.experiments.tasks import read_problems, tasks_of
from islands.formats.tim.problem import write_tim
from islands.model.generate import generate
from islands.results.identity import new_run_id
from islands.results.index import SETTLED_SECONDS
from islands.results.schema import Migration, Progress, Run
from islands.results.store import table_files, write_run
from islands.run.machine import describe_machine

SECONDS, ISLANDS, MOMENTS = 10, 2, 100


def fill(problems: Path, out: Path, instances: int, seeds: str, vary: str) -> None:
    for number in range(instances):
        write_tim(generate("small", seed=number)[0], problems / f"instance{number}.tim")
    flags = Flags(problems=[problems], seeds=seeds, vary=[vary], time=SECONDS, islands=ISLANDS)
    trials = plan_trials(None, flags, print)
    tasks = tasks_of(trials, read_problems(trials, print), lambda: ISLANDS)
    write_plan(out, plan_of(tasks))
    random, moments = np.random.default_rng(1), np.linspace(0.1, SECONDS, MOMENTS).tolist()
    for key, trial, _ in tasks.values():
        usual = (
            20 + 3 * int(key.instance.removeprefix("instance")) + int(trial.config.population.size)
        )
        soft, feasible = int(random.poisson(usual)), random.random() > 0.03
        unplaced = 0 if feasible else 1
        run = Run(
            run_id=new_run_id(key),
            **key._asdict(),
            settings=trial.config.model_dump_json(),
            standard_weights=True,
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
            moves=1000 * SECONDS * ISLANDS,
            counts={f"count{number}": number for number in range(12)},
            problem_path=str(trial.problem),
            **describe_machine(),
        )
        progress = [
            Progress(
                island=island,
                seconds=at,
                steps=int(1000 * at),
                hard=0,
                unplaced=unplaced,
                cost=cost,
            )
            for island in range(ISLANDS)
            for at in moments
            for cost in [soft + int(60 * (SECONDS - at) ** 2 / (1 + island))]
        ]
        migrations = [
            Migration(
                epoch=n, seconds=n, source=0, target=1, feasible=True, cost=soft, accepted=True
            )
            for n in range(1, 10)
        ]
        write_run(out, run, progress, (), migrations)
    time.sleep(SETTLED_SECONDS)


def measured(*arguments: object) -> str:
    command = [sys.executable, "-m", "cli", *map(str, arguments)]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    cpu, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    return f"{time.perf_counter() - started:5.1f} s, {cpu:5.1f} s of CPU, {megabytes:4.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, help="keep the runs here, and use any already here")
    for name, default in ("instances", 50), ("configs", 4), ("seeds", 50):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--keep-index", action="store_true", help="time only the later runs")
    options = parser.parse_args()
    seeds = f"1-{options.seeds}"
    vary = f"population.size={','.join(str(size + 1) for size in range(options.configs))}"
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.folder or Path(scratch)
        problems, out = folder / "instances", folder / "results"
        if not table_files(out, "runs"):
            fill(problems, out, options.instances, seeds, vary)
        grid = "--seeds", seeds, "--vary", vary, "--time", SECONDS, "--islands", ISLANDS
        commands = {
            "report": ("report", out),
            "sweep": ("sweep", problems, *grid, "--out", out),
            "report --html": ("report", out, "--html", Path(scratch) / "report.html"),
        }
        print(f"{len(table_files(out, 'runs')):,} runs")
        for name, arguments in commands.items():
            if not options.keep_index:
                shutil.rmtree(out / ".index", ignore_errors=True)
                print(f"{name:14} first: {measured(*arguments)}")
            print(f"{name:14} later: {measured(*arguments)}")


if __name__ == "__main__":
    main()
