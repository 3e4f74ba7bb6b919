import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from islands.config.budget import Budget
from islands.config.load import load_config
from islands.errors import InputError
from islands.experiments import api, task_runner
from islands.experiments.experiment import grid
from islands.experiments.experiment_file import Flags, plan_trials
from islands.experiments.sweep import sweep
from islands.formats.tim.problem import write_tim
from islands.results.checkpoint import unfinished_runs
from islands.results.live import LOOK_SECONDS, Instruction, instruct, read_entries
from islands.results.schema import Run
from islands.results.store import write_run
from islands.run.local import LocalEngine
from islands.run.runner import run_job
from islands.run.watcher import Watcher
from tests.support.locks import without_locks
from tests.support.runs import (
    PATIENCE,
    Meddler,
    checkpoint_files,
    crowded,
    failing,
    job_of,
    once,
    table,
)

STEPS = 5_000


@pytest.fixture
def problem(tmp_path):
    write_tim(crowded(), tmp_path / "crowded.tim")
    return tmp_path / "crowded.tim"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def trials_of(*problems, seeds=(1, 2), steps=STEPS, islands=1, settings=()):
    config = load_config("default", ["migration.interval=0.25", *settings])
    return grid(problems, [config], Budget(steps=steps), seeds, islands)


def job_like(trial):
    return job_of(steps=STEPS, islands=trial.islands, seed=trial.seed, migration__interval=0.25)


@pytest.mark.parametrize("engine_name", ["local", "ray"])
def test_each_run_finds_what_it_would_find_alone(problem, out, engine_name, request):
    engine = LocalEngine(2) if engine_name == "local" else request.getfixturevalue("ray_engine")
    trials = trials_of(problem, seeds=(1, 2, 3))
    result = sweep(trials, out, engine)
    alone = [run_job(job_like(trial), LocalEngine()).soft for trial in trials]
    assert result.runs["soft"].to_pylist() == alone
    assert len({path.read_text() for path in out.glob("timetables/*.sln")}) == 3


def test_a_second_sweep_makes_only_what_is_missing(problem, out):
    sweep(trials_of(problem), out, LocalEngine())
    again = sweep(trials_of(problem), out, lambda: pytest.fail("started an engine for nothing"))
    assert (again.done, again.already_done) == (0, 2)
    more = sweep(trials_of(problem, seeds=(2, 3, 3)), out, LocalEngine())
    assert (more.total, more.done, more.runs["seed"].to_pylist()) == (2, 1, [2, 3])
    assert sorted(row["seed"] for row in table(out, "runs")) == [1, 2, 3]


@pytest.mark.slow
def test_a_changed_configuration_budget_or_instance_is_run_again(problem, out):
    def made(**changes):
        trials = trials_of(problem, seeds=[1], **changes)
        return sweep(trials, out, LocalEngine()).done

    assert [made(), made()] == [1, 0]
    assert [made(settings=["population.size=2"]), made(steps=STEPS + 1), made(islands=2)] == [1] * 3
    problem.write_text(problem.read_text().replace("\n", "\r\n"))
    assert made() == 0
    write_tim(replace(crowded(), capacity=crowded().capacity + 1), problem)
    assert made() == 1


def test_a_run_whose_row_is_damaged_is_named_and_made_again(problem, out):
    sweep(trials_of(problem), out, LocalEngine())
    damaged = next(out.glob("runs/*"))
    damaged.write_text("oops")
    told = []
    assert sweep(trials_of(problem), out, LocalEngine(), notify=told.append).done == 1
    assert sum(damaged.name in line for line in told) == 1


def test_a_failed_run_is_recorded_the_rest_go_on_and_a_second_sweep_mends_it(problem, out):
    engine = Meddler(LocalEngine(1), once(lambda _: failing(ZeroDivisionError("a bug"))))
    result = sweep(trials_of(problem), out, engine)
    assert (result.done, result.failed, result.refused) == (1, 1, 0)
    assert result.runs["status"].to_pylist() == ["failed", "finished"]
    assert "a bug" in result.runs["error"][0].as_py()
    assert sweep(trials_of(problem), out, engine).done == 1
    assert [row["status"] for row in table(out, "runs")] == ["finished"] * 2


@pytest.mark.slow
def test_an_unreadable_instance_fails_its_own_runs_until_it_is_mended(problem, out):
    cut = problem.with_name("cut.tim")
    cut.write_text(problem.read_text()[:200])
    for _ in range(2):
        assert sweep(trials_of(cut, problem), out, LocalEngine()).refused == 2
        errors = [row["error"] for row in table(out, "runs")]
        assert ["cut.tim, line" in (error or "") for error in errors] == [False, False, True, True]
    with pytest.raises(InputError, match=r"cut\.tim"):
        sweep(trials_of(cut), out, LocalEngine())
    cut.write_text(problem.read_text())
    sweep(trials_of(cut, problem), out, LocalEngine())
    assert [row["status"] for row in table(out, "runs")] == ["finished"] * 4


@pytest.mark.parametrize("damaged", [False, True])
def test_an_interrupted_run_is_resumed_or_failing_that_started_again(problem, out, damaged):
    trials = trials_of(problem)
    stop = threading.Event()
    engine = Meddler(LocalEngine(1), once(lambda _: stop.set(), share=0.6))
    assert sweep(trials, out, engine, stop=stop).missing == 2
    for path in checkpoint_files(out) if damaged else ():
        path.write_text("oops")
    runs = sweep(trials, out, LocalEngine()).runs.to_pylist()
    assert [run["resumes"] for run in runs] == [0 if damaged else 1, 0]
    assert runs[0]["soft"] == run_job(job_like(trials[0]), LocalEngine()).soft
    assert (len(table(out, "runs")), unfinished_runs(out)) == (2, [])


@pytest.mark.slow
@pytest.mark.parametrize("lock_error", [None, "ENOLCK"])
def test_sweeps_that_share_a_folder_make_each_run_once(problem, out, monkeypatch, lock_error):
    if lock_error:
        without_locks(monkeypatch, lock_error)
    trials = trials_of(problem, seeds=range(6))
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda _: sweep(trials, out, LocalEngine(1)), range(3)))
    assert sum(result.done for result in results) == 6
    assert [len(result.runs) for result in results] == [6] * 3
    assert sorted(row["seed"] for row in table(out, "runs")) == list(range(6))


@pytest.mark.slow
def test_a_run_that_a_solve_is_making_is_waited_for(problem, out, monkeypatch):
    (trial,) = trials_of(problem, seeds=[1])
    searching, tries, claim = threading.Event(), threading.Semaphore(0), task_runner.claim
    monkeypatch.setattr(task_runner, "claim", lambda *both: tries.release() or claim(*both))

    class Dawdler(Watcher):
        def searching(self, *_):
            if not searching.is_set():
                searching.set()
                assert all(tries.acquire(timeout=PATIENCE) for _ in range(2))

    with ThreadPoolExecutor() as pool:
        solve = pool.submit(run_job, job_like(trial), LocalEngine(), out, watcher=Dawdler())
        assert searching.wait(PATIENCE)
        result = sweep([trial], out, LocalEngine())
    assert (result.done, result.already_done) == (0, 1)
    assert [row["run_id"] for row in table(out, "runs")] == [solve.result().run.run_id]


def test_runs_fill_the_cores_and_progress_counts_them(problem, out):
    seen = []
    trials = trials_of(problem, seeds=range(4), islands=2)
    sweep(trials, out, LocalEngine(5), on_progress=seen.append)
    assert max(progress.running for progress in seen) == 2
    assert (seen[0].ended, seen[-1].ended, seen[-1].total) == (0, 4, 4)


def test_a_stop_rule_is_part_of_what_a_run_is(problem, out):
    def stopped_by(**rule):
        result = api.sweep(problem, seeds=1, steps=STEPS, islands=1, out=out, **rule)
        return result.done, result.runs["stopped_by"][0].as_py()

    assert stopped_by(until_feasible=True) == (1, "until_feasible")
    assert stopped_by(target=10_000) == (1, "target")
    assert stopped_by() == (1, "steps")
    assert stopped_by(target=10_000) == (0, "target")


def test_a_run_that_was_told_to_finish_early_is_kept_and_made_again(problem, out):
    (row,) = sweep(trials_of(problem, seeds=[1]), out, LocalEngine()).runs.to_pylist()
    write_run(out, Run(**row | {"as_planned": False}))
    assert sweep(trials_of(problem, seeds=[1]), out, LocalEngine()).done == 1
    assert sorted(row["as_planned"] for row in table(out, "runs")) == [False, True]


def test_a_sweep_that_is_told_to_stop_starts_no_more_and_its_report_names_the_rest(problem, out):
    def stop(progress):
        if progress.ended == 0 and not told:
            (name,) = (entry.name for entry in read_entries(out) if entry.kind == "sweep")
            told.append(pool.submit(instruct, out, {name: Instruction("stop")}, PATIENCE))
            time.sleep(2 * LOOK_SECONDS)

    told = []
    with ThreadPoolExecutor() as pool:
        result = sweep(
            trials_of(problem, seeds=range(1, 51)), out, LocalEngine(1), on_progress=stop
        )
    assert 0 < result.done == 50 - result.missing < 50
    assert not result.interrupted
    (entry,) = read_entries(out)
    assert (entry.facts["status"], entry.facts["ended"]) == ("stopped", result.done)
    (note,) = (note for note in api.report(out).notes if "Missing" in note)
    assert f"{result.done} of 50 runs" in note
    assert f"crowded with default (seeds {result.done + 1}-50)" in note


def test_a_setting_that_the_solver_ignores_is_warned_of_before_the_engine_starts(problem, out):
    def warnings(vary):
        told, flags = [], Flags(problems=[problem], vary=[vary], islands=1)
        with pytest.raises(ZeroDivisionError):
            sweep(plan_trials(None, flags, told.append), out, lambda: 1 / 0, notify=told.append)
        return told

    ignored, repeated = warnings("paper.ls2=true,false")
    assert "paper.ls2 has no effect on crowded" in ignored
    assert repeated.endswith("reads: paper.ls2=true; paper.ls2=false.")
    assert warnings("population.size=1,2") == []


def test_a_problem_that_has_been_read_is_swept_and_reported_on(out):
    vary = {"islands": np.array([1, 2])}
    swept = api.sweep(crowded(), seeds=[1], steps=5e3, vary=vary, out=out)
    assert list(api.report(swept).results[0].means) == ["islands=1", "islands=2"]
    assert api.best(swept, problems=crowded())[0].checked
