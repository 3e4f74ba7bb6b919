"""Store a checkpoint of each preset in today's format: `python -m tests.support.checkpoints`.

Run it when the format gets a new version. The files of a released version must never change.
"""

import shutil
import tempfile
from pathlib import Path

from islands.results.checkpoint_format import VERSION
from islands.run.local import LocalEngine
from islands.run.runner import run_job
from tests.support.runs import checkpoint_files, job_of, stopping

if __name__ == "__main__":
    folder = Path(__file__).parents[1] / "results" / f"checkpoints-{VERSION}"
    folder.mkdir(exist_ok=True)
    for preset, steps in ("default", 100_000), ("paper", 5_000_000):
        job = job_of(steps=steps, config=preset, population__size=2, migration__interval=0.2)
        engine, stop = stopping(LocalEngine())
        with tempfile.TemporaryDirectory() as out:
            run_job(job, engine, Path(out), stop=stop, page=False)
            shutil.copy(checkpoint_files(Path(out))[-1], folder / f"{preset}.checkpoint")
