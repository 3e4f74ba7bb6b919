"""Problems, saboteurs and a running command, for the tests of runs."""

import io
import json
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
import psutil
import pyarrow.parquet as pq
import pytest

from cli import app
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.model.arrays import relation
from islands.model.extras import Extras, Unavailability
from islands.model.problem import Problem
from islands.model.rules import Rule
from islands.results.checkpoint_format import decode
from islands.run.engine import IslandLostError
from islands.run.runner import make_job
from islands.run.watcher import Watcher

COMMAND = [sys.executable, "-m", "cli"]
STEPS = 40_000
PATIENCE = 120  # seconds; only a failing test waits this long


def crowded(**fields):
    """Easy to make feasible, and too full for cost 0, so a run uses its whole budget."""
    random = np.random.default_rng(0)
    events = np.concatenate([random.choice(85, 10, replace=False) for _ in range(90)])
    enrolment = relation(np.repeat(np.arange(90), 10), events, (90, 85))
    fields = {"name": "crowded", "source": "tim"} | fields
    return Problem.build(enrolment=enrolment, capacity=[40, 40], **fields)


def with_extras(**changes):
    """Two labs to choose from, a double lecture in odd weeks, and a class with no room."""
    plain = Problem.build(
        name="faculty",
        events=("Lecture", "Lab A", "Lab B", "Walk"),
        enrolment=relation([0, 1, 2, 0], [0, 0, 0, 3], (3, 4)),
        capacity=[5, 5],
    )
    fields = {
        "duration": [2, 1, 1, 1],
        "weeks": [[1, 0, 1], [1, 1, 1], [1, 1, 1], [1, 1, 1]],
        "roomless": [0, 0, 0, 1],
        "courses": ("Lab",),
        "section_of": [-1, 0, 0, -1],
        "section_size": [-1, 2, 2, -1],
        "requests": relation([0, 1, 2], [0, 0, 0], (3, 1)),
        "unavailable": (Unavailability(kind="all", members=(), slots=(0,), weeks=(1,), weight=2),),
        # It cannot be met, so a run uses its whole budget.
        "rules": (Rule(type="min_per_day", kind="student", value=9, weight=1, place="row 2"),),
        "has_rules_table": True,
    }
    return replace(plain, extras=Extras.build(plain, **fields | changes))


def job_of(problem=None, *, seconds=None, steps=STEPS, islands=2, seed=1, config="default", **keys):
    """Settings are given with `__` for the dot."""
    settings = {key.replace("__", "."): value for key, value in keys.items()}
    budget = Budget(seconds=seconds) if seconds else Budget(steps=steps)
    return make_job(problem or crowded(), load_config(config, settings), budget, islands, seed)


def table(out, name):
    return pq.read_table(out / name).to_pylist()


def checkpoint_files(out):
    return sorted(out.glob("checkpoints/*/*.checkpoint"))


def saved_seconds(out):
    """The search time in the newest checkpoint, while a run may be replacing it."""
    with suppress(IndexError, FileNotFoundError):
        return decode(checkpoint_files(out)[-1].read_bytes()).state.search_seconds
    return 0


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


class Listener(Watcher):
    def __init__(self, on_tick=lambda state: None):
        self.warnings, self._on_tick = [], on_tick

    def searching(self, state, share):
        self._on_tick(state)

    def warn(self, message):
        self.warnings.append(message)


class Meddler:
    """A real engine, with `meddle(workers, island, request)` called before each request.

    A future that it returns stands in for the island's answer.
    """

    def __init__(self, engine, meddle):
        self.name, self.cores = engine.name, engine.cores
        self._engine, self._meddle = engine, meddle

    def open(self, job):
        workers = self._engine.open(job)
        work = workers.work
        workers.work = lambda index, request: (
            self._meddle(workers, index, request) or work(index, request)
        )
        return workers


def once(action, island=0, share=0.4):
    """A meddling that happens at one island's first request beyond a share of the budget."""
    done = []

    def meddle(workers, index, request):
        if index == island and request.until > share and not done:
            done.append(True)
            return action(workers)
        return None

    return meddle


def failing(error=None):
    future = Future()
    future.set_exception(error or IslandLostError("its process has gone"))
    return future


def stopping(engine, share=0.4):
    """An engine, and the event that it sets part-way through a run."""
    stop = threading.Event()
    return Meddler(engine, once(lambda _: stop.set(), share=share)), stop


def islands(*arguments, cwd=None, **options):
    """The command. It runs in this process, which saves seconds, unless `options` need another."""
    words = [*map(str, arguments)]
    if options:
        options |= {"capture_output": True, "text": True, "timeout": PATIENCE, "cwd": cwd}
        done = subprocess.run([*COMMAND, *words], **options)
        assert "Traceback" not in done.stderr
    else:
        done = _in_this_process(words, cwd or Path.cwd())
    done.json = json.loads(done.stdout) if "--json" in arguments and done.stdout else None
    return done


def _in_this_process(words, cwd):
    out, err, handler = io.StringIO(), io.StringIO(), signal.getsignal(signal.SIGINT)
    with (
        chdir(cwd),
        redirect_stdout(out),
        redirect_stderr(err),
        mock.patch.object(sys, "argv", ["islands", *words]),
        mock.patch.object(app, "_prepare_process"),
        pytest.raises(SystemExit) as end,
    ):
        app.main()
    signal.signal(signal.SIGINT, handler)
    return subprocess.CompletedProcess(words, end.value.code or 0, out.getvalue(), err.getvalue())


@contextmanager
def running(*arguments, out, command=COMMAND, **options):
    """A solve that has saved some of its search."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    process = psutil.Popen([*command, "solve", *map(str, arguments), "--out", out], **options)
    try:
        wait_until(
            lambda: (
                process.poll() is not None
                or (saved_seconds(out) > 0.3 and any(out.glob("timetables/[!.]*")))
            )
        )
        assert process.poll() is None, process.communicate()
        yield process
    finally:
        if process.poll() is None:
            process.kill()
        process.wait()
