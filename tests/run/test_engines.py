"""One contract for both engines, and then what only processes can suffer."""

import os
import signal
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import numpy as np
import psutil
import pytest

from islands.errors import InputError
from islands.formats.timetable import read_timetable
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.results.checkpoint import unfinished_runs
from islands.run import supervisor
from islands.run.local import LocalEngine
from islands.run.runner import resume_run, run_job
from tests.support.runs import Listener, Meddler, crowded, failing, job_of, once, stopping, table


@pytest.fixture(params=["local", "ray"])
def engine(request):
    return LocalEngine() if request.param == "local" else request.getfixturevalue("ray_engine")


def plain_soft_cost(problem, slots):
    """The competition's three rules on its week of 5 × 9, apart from checker and search."""
    busy = (problem.enrolment @ np.eye(45, dtype=int)[slots]).reshape(-1, 9)
    in_a_row = busy[:, :-2] * busy[:, 1:-1] * busy[:, 2:]
    return busy[:, -1].sum() + in_a_row.sum() + (busy.sum(axis=1) == 1).sum()


@pytest.mark.slow
def test_a_timed_run_stores_a_checked_timetable_and_its_tables(engine, tmp_path):
    result = run_job(job_of(seconds=1), engine, tmp_path)
    assert result.feasible
    (row,) = table(tmp_path, "runs")
    assert (row["status"], row["engine"], row["soft"]) == ("finished", engine.name, result.soft)
    assert read_timetable(tmp_path / row["timetable"], crowded()) == result.timetable
    assert result.soft == plain_soft_cost(crowded(), result.timetable.slots)
    assert [row["slot"] for row in table(tmp_path, "assignments")] == list(result.timetable.slots)
    assert (
        min(row["cost"] for row in table(tmp_path, "progress") if not row["unplaced"])
        == result.soft
    )
    assert not any((tmp_path / "checkpoints").iterdir())


def test_steps_give_the_same_timetable_on_any_engine_and_cores(engine, undisturbed):
    result = run_job(job_of(), engine)
    assert result.timetable == undisturbed.timetable
    assert result.run.counts == undisturbed.run.counts
    assert result.run.counts["migrants_accepted"] > 0


def test_another_seed_gives_another_timetable(engine, undisturbed):
    assert run_job(job_of(seed=2), engine).timetable != undisturbed.timetable


def test_more_islands_than_cores_all_search_and_migrate(engine, tmp_path):
    count = engine.cores + 3
    job = job_of(steps=50_000, islands=count, migration__interval=0.25)
    assert run_job(job, engine, tmp_path, page=False).run.moves >= count * 50_000
    routes = [(row["epoch"], row["source"], row["target"]) for row in table(tmp_path, "migrations")]
    ring = [(epoch, i, (i + 1) % count) for epoch in (1, 2, 3) for i in range(count)]
    assert sorted(routes) == ring


def roomy():
    """Ten students with four classes each, and nothing in the way of cost 0."""
    enrolment = relation(np.arange(40) // 4, np.arange(40), (10, 40))
    return Problem.build(enrolment=enrolment, capacity=[1, 1, 1])


def test_a_run_ends_at_cost_zero_with_time_to_spare(engine):
    result = run_job(job_of(roomy(), seconds=60), engine)
    assert (result.status, result.soft) == ("finished", 0)
    assert result.run.search_seconds < 60


def test_the_race_to_cost_zero_has_one_winner_under_steps(engine):
    job = job_of(roomy(), steps=1_000_000, islands=4)
    result = run_job(job, engine)
    assert result.soft == 0
    assert result.timetable == run_job(job, LocalEngine(cores=1)).timetable


def test_runs_that_share_an_engine_do_not_disturb_each_other(engine, undisturbed):
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda seed: run_job(job_of(seed=seed), engine), [1, 2, 1]))
    assert [result.timetable == undisturbed.timetable for result in results] == [True, False, True]


def test_a_workers_own_error_is_recorded_and_raised(engine, tmp_path):
    pinned = crowded(pinned_slot=np.r_[0, np.full(84, -1)])
    with pytest.raises(InputError, match="pin"):
        # Past the early refusal, so that it is the islands that raise.
        run_job(replace(job_of(config="paper"), problem=pinned), engine, tmp_path)
    (row,) = table(tmp_path, "runs")
    assert row["status"] == "failed"
    assert "pin" in row["error"]
    assert unfinished_runs(tmp_path) == []


def test_stopping_and_resuming_on_any_engine_is_like_never_stopping(engine, undisturbed, tmp_path):
    first, stop = stopping(LocalEngine(), share=0.3)
    stopped = run_job(job_of(), first, tmp_path, stop=stop, page=False)
    second, stop = stopping(engine, share=0.7)
    again = resume_run(tmp_path, stopped.run.run_id, second, stop=stop, page=False)
    assert stopped.status == again.status == "interrupted"
    assert stopped.run.moves < again.run.moves < undisturbed.run.moves
    result = resume_run(tmp_path, stopped.run.run_id, LocalEngine(), page=False)
    assert result.timetable == undisturbed.timetable
    assert result.run.counts == undisturbed.run.counts
    assert [(row["status"], row["resumes"]) for row in table(tmp_path, "runs")] == [("finished", 2)]


@pytest.mark.slow
def test_a_stalled_island_does_not_hold_up_a_timed_run(engine, monkeypatch):
    monkeypatch.setattr(supervisor, "STALLED_SECONDS", 3600)
    listener = Listener()
    silent = Meddler(engine, once(lambda _: Future(), island=1, share=0))
    result = run_job(job_of(seconds=1), silent, watcher=listener)
    assert result.status == "finished"
    assert result.run.islands_lost >= 1
    assert any("Island 1 did not answer" in warning for warning in listener.warnings)


def test_a_lost_island_is_restored_exactly(engine, undisturbed):
    result = run_job(job_of(), Meddler(engine, once(lambda _: failing())), watcher=Listener())
    assert result.run.islands_restored >= 1
    assert result.timetable == undisturbed.timetable


@pytest.fixture
def signalled():
    """Sends a signal to an island's process, and leaves none of them stopped."""
    victims = []

    def sender(number):
        def send(workers):
            victims.append(psutil.Process(workers.pid(0)))
            os.kill(victims[-1].pid, number)

        return send

    yield sender
    for victim in victims:
        with suppress(psutil.NoSuchProcess):
            victim.kill()


def test_a_killed_actor_changes_nothing_but_the_record(
    ray_engine, undisturbed, signalled, tmp_path
):
    listener, killer = Listener(), Meddler(ray_engine, once(signalled(signal.SIGKILL)))
    result = run_job(job_of(), killer, tmp_path, watcher=listener, page=False)
    assert result.timetable == undisturbed.timetable
    assert table(tmp_path, "runs")[0]["islands_restored"] >= 1
    assert any("Island 0 died" in warning for warning in listener.warnings)


def test_a_frozen_actor_is_replaced_under_steps(ray_engine, undisturbed, signalled, monkeypatch):
    monkeypatch.setattr(supervisor, "STALLED_SECONDS", 2)
    freezer = Meddler(ray_engine, once(signalled(signal.SIGSTOP)))
    result = run_job(job_of(), freezer, watcher=Listener())
    assert result.run.islands_restored >= 1
    assert result.timetable == undisturbed.timetable


def test_a_frozen_actor_is_left_behind_by_a_timed_run(ray_engine, signalled, monkeypatch):
    if ray_engine.cores < 2:
        pytest.skip("on one core, the islands share the frozen process")
    monkeypatch.setattr(supervisor, "STALLED_SECONDS", 3600)
    freezer = Meddler(ray_engine, once(signalled(signal.SIGSTOP), share=0))
    result = run_job(job_of(seconds=1), freezer, watcher=Listener())
    assert result.status == "finished"
    assert result.run.islands_lost >= 1
