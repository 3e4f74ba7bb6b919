"""Adding to the budget of a run."""

import threading
from itertools import pairwise

import pytest

import islands
from islands.config.budget import Budget
from islands.results.checkpoint import population_path, unfinished_runs
from islands.results.checkpoint_format import decode
from islands.run.local import LocalEngine
from islands.run.runner import resume_run, run_job
from tests.support.runs import Listener, checkpoint_files, crowded, job_of, stopping, table

QUARTERS = {"migration.interval": 0.25}


def solved(out, **options):
    return islands.solve(crowded(), islands=2, settings=QUARTERS, out=out, **options)


def test_a_finished_run_carries_on_and_its_epochs_go_on_being_counted(tmp_path):
    first = solved(tmp_path, steps=40_000)
    assert unfinished_runs(tmp_path) == islands.resume(tmp_path) == []
    (second,) = islands.resume(tmp_path, steps=120_000)
    (row,) = table(tmp_path, "runs")
    assert (row["status"], row["budget_steps"], row["extensions"]) == ("finished", 160_000, 1)
    assert second.run.run_id == first.run.run_id
    assert 2 * 160_000 <= second.run.moves < 2 * 180_000
    assert second.soft <= first.soft
    # Three migrations, none at the first end, then at 80,000 and 120,000 steps.
    epochs = [row["epoch"] for row in table(tmp_path, "migrations") if row["source"] == 0]
    assert epochs == [1, 2, 3, 5, 6]
    steps = [row["steps"] for row in table(tmp_path, "progress") if row["island"] == 0]
    assert all(earlier <= later for earlier, later in pairwise(steps))


def test_the_islands_begin_again_exactly_as_they_ended(tmp_path):
    run_id, stop = solved(tmp_path, steps=20_000).run.run_id, threading.Event()
    ended = decode(population_path(tmp_path, run_id).read_bytes()).state
    stop.set()
    resume_run(tmp_path, run_id, LocalEngine(), more=Budget(steps=20_000), stop=stop, page=False)
    begun = decode(checkpoint_files(tmp_path)[-1].read_bytes()).state
    for before, after in zip(ended.islands, begun.islands, strict=True):
        assert after.status.progress == before.status.steps / 40_000
        assert {key: array.tobytes() for key, array in after.snapshot.items()} == {
            key: array.tobytes() for key, array in before.snapshot.items()
        }
    (result,) = islands.resume(tmp_path)  # what was added is remembered
    assert (result.status, result.run.budget_steps) == ("finished", 40_000)


def test_time_is_added_to_a_timed_run_whose_progress_steps_back(tmp_path):
    first, stop, shares = solved(tmp_path, time=0.1), threading.Event(), []
    listener = Listener()
    listener.searching = lambda _, share: shares.append(share) or stop.set()
    more = Budget(seconds=3600)
    run = resume_run(
        tmp_path, first.run.run_id, LocalEngine(), more=more, stop=stop, watcher=listener
    ).run
    assert (run.status, run.budget_seconds) == ("interrupted", 3600.1)
    assert shares[0] == pytest.approx(first.run.search_seconds / 3600.1)


def test_an_unfinished_run_gets_what_was_left_and_what_is_added(tmp_path):
    engine, stop = stopping(LocalEngine())
    run_job(job_of(steps=40_000), engine, tmp_path, stop=stop, page=False)
    (result,) = islands.resume(tmp_path, steps=10_000)
    assert (result.status, result.run.budget_steps) == ("finished", 50_000)
    assert result.run.moves >= 2 * 50_000


def test_the_latest_run_is_added_to_unless_one_is_named(tmp_path):
    older, latest = (solved(tmp_path, steps=1000, seed=seed).run.run_id for seed in (2, 1))
    assert [each.run.run_id for each in islands.resume(tmp_path, steps=1000)] == [latest]
    assert [each.run.run_id for each in islands.resume(tmp_path, steps=9, run=older)] == [older]
    with pytest.raises(islands.InputError, match=f'Did you mean "{older}"'):
        islands.resume(tmp_path, steps=1000, run=older[:-1])


def test_a_refused_addition_leaves_the_run_finished(tmp_path):
    run_id = solved(tmp_path, steps=1000).run.run_id
    with pytest.raises(islands.InputError, match="add to it with --steps"):
        islands.resume(tmp_path, time=5)
    population_path(tmp_path, run_id).write_text("oops")
    with pytest.raises(islands.InputError, match=r"is damaged.*--start"):
        islands.resume(tmp_path, steps=1000)
    assert [row["status"] for row in table(tmp_path, "runs")] == ["finished"]
    assert unfinished_runs(tmp_path) == []


def test_the_kept_population_stands_in_for_damaged_checkpoints_of_added_time(tmp_path):
    first = solved(tmp_path, steps=4000)
    engine, stop = stopping(LocalEngine(), share=0.7)
    more = Budget(steps=4000)
    resume_run(tmp_path, first.run.run_id, engine, more=more, stop=stop, page=False)
    for path in checkpoint_files(tmp_path):
        path.write_text("oops")
    (result,) = islands.resume(tmp_path)
    assert (result.status, result.run.budget_steps) == ("finished", 8000)
    assert result.soft <= first.soft
