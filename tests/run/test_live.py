"""Watching and steering a live run through its results folder."""

import json
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

import islands
from islands.results import live
from islands.results.live import Instruction, instruct, live_path, live_sweep
from islands.run.local import LocalEngine
from islands.run.runner import run_job
from islands.run.status import status
from islands.run.steering import stop
from tests.support.runs import PATIENCE, crowded, job_of, stopping, table, wait_until


@pytest.fixture(autouse=True)
def quick_heartbeat(monkeypatch):
    monkeypatch.setattr(live, "BEAT_SECONDS", 0.1)
    monkeypatch.setattr(live, "LOOK_SECONDS", 0.05)


@contextmanager
def live_run(out, engine=None, **budget):
    """Gives the future of its result, once `status` has it feasible."""
    interrupt, job = threading.Event(), job_of(islands=1 if engine is None else 2, **budget)
    with ThreadPoolExecutor() as pool:
        options = {"stop": interrupt, "page": False, "keep_population": True}
        future = pool.submit(run_job, job, engine or LocalEngine(), out, **options)
        try:
            wait_until(
                lambda: (out / "runs").is_dir() and any(r.feasible for r in status(out).runs)
            )
            yield future
        finally:
            interrupt.set()


def only_run(out):
    (run,) = status(out).runs
    return run


def test_a_live_run_shows_its_figures_and_its_row_catches_up(tmp_path):
    with live_run(tmp_path, seconds=3600):
        wait_until(lambda: table(tmp_path, "runs")[0]["feasible"])
        run = only_run(tmp_path)
        assert table(tmp_path, "progress")
        assert "running\n  feasible, soft cost" in str(status(tmp_path))
    assert (run.status, run.islands, run.nodes, run.resume) == ("running", 1, 1, None)
    assert run.search_seconds + run.remaining_seconds == pytest.approx(3600, abs=1)
    assert run.soft >= only_run(tmp_path).soft
    assert run.trend == sorted(run.trend, reverse=True)
    assert only_run(tmp_path).status == "interrupted"
    assert only_run(tmp_path).resume == f"islands resume {tmp_path} --run {run.run_id}"
    assert status(tmp_path).to_arrow()["run_id"].to_pylist() == [run.run_id]


@pytest.mark.parametrize("budget", [{"seconds": 3600}, {"steps": 10**13}])
def test_a_stopped_run_cools_and_finishes_but_is_not_taken_for_a_whole_one(budget, tmp_path):
    with live_run(tmp_path, **budget) as future:
        assert stop(tmp_path, within=0.5) == [only_run(tmp_path).run_id]
        run = future.result(PATIENCE).run
    assert (run.status, run.stopped_by, run.as_planned) == ("finished", "stop", False)
    assert run.budget_seconds == budget.get("seconds")
    temperatures = [row["temperature"] or 0 for row in table(tmp_path, "progress")]
    assert temperatures[-1] < max(temperatures) / 2
    with pytest.raises(islands.InputError, match="Nothing is running"):
        stop(tmp_path)


def test_time_is_added_to_a_live_run_without_stopping_it(tmp_path):
    with live_run(tmp_path, seconds=600) as future:
        with pytest.raises(islands.InputError, match="add to it with --time"):
            islands.resume(tmp_path, steps=5)
        assert islands.resume(tmp_path, time="2h") == []
        wait_until(lambda: table(tmp_path, "runs")[0]["budget_seconds"] == 7800)
        wait_until(lambda: only_run(tmp_path).remaining_seconds > 7200)
        assert not future.done()
    assert (future.result().run.resumes, future.result().run.extensions) == (0, 1)


def test_a_run_on_ray_is_watched_added_to_and_stopped(ray_engine, tmp_path):
    with live_run(tmp_path, ray_engine, steps=10**13) as future:
        islands.resume(tmp_path, steps=10**13)
        stop(tmp_path, within=0.3)
        run = future.result(PATIENCE).run
    assert (run.stopped_by, run.budget_steps, run.islands_restored) == ("stop", 2 * 10**13, 0)


@pytest.fixture
def abandoned(tmp_path):
    """The live file of a run on another machine, which holds no lock that shows here."""
    with live_run(tmp_path, seconds=3600):
        path = live_path(tmp_path, only_run(tmp_path).run_id)
        stored = json.loads(path.read_text())
    path.write_text(json.dumps(stored | {"process": ["elsewhere", 1]}))
    return path


def test_a_run_on_another_machine_is_killed_once_it_falls_silent(abandoned, tmp_path):
    os.utime(abandoned, (time.time() + 60,) * 2)
    assert only_run(tmp_path).status == "running"
    os.utime(abandoned, (time.time() - 6,) * 2)
    assert only_run(tmp_path).status == "killed"
    assert "To carry on: islands resume" in str(status(tmp_path))


def test_an_instruction_that_nobody_takes_is_taken_back(abandoned, tmp_path):
    assert instruct(tmp_path, {abandoned.stem: Instruction("stop")}, 0.1) == []
    assert list(abandoned.parent.iterdir()) == [abandoned]


@pytest.mark.parametrize("content", ["", "[1]", '{"version": 1}', '{"version": 99}'])
def test_a_live_file_that_cannot_be_read_gives_way_to_the_row(content, tmp_path):
    engine, interrupt = stopping(LocalEngine())
    run_id = run_job(job_of(steps=2000), engine, tmp_path, stop=interrupt, page=False).run.run_id
    live_path(tmp_path, run_id).write_text(content)
    assert only_run(tmp_path).status == "interrupted"


def test_a_sweep_is_shown_and_hears_a_stop(tmp_path):
    islands.solve(crowded(), steps=1, out=tmp_path)
    with live_sweep(tmp_path, "islands sweep a") as sweep, ThreadPoolExecutor() as pool:
        sweep.publish(total=9, ended=4, failed=1, running=2, remaining_seconds=65)
        line = "running, 4 of 9 runs ended, 1 failed, 2 under way, about 1:05 left"
        wait_until(lambda: line in str(status(tmp_path)))
        assert not sweep.stop_requested
        pool.submit(stop, tmp_path)
        wait_until(lambda: sweep.stop_requested)
    (report,) = status(tmp_path).sweeps
    assert (report.status, report.resume) == ("stopped", "islands sweep a")
    with live_sweep(tmp_path, "islands sweep a") as sweep:
        sweep.publish(total=5, ended=5, failed=0, running=0, remaining_seconds=0)
    assert [(each.status, each.resume) for each in status(tmp_path).sweeps] == [("finished", None)]
