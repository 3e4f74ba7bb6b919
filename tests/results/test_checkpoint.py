import shutil
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import issparse

from islands.checker.score import score
from islands.errors import InputError
from islands.model.arrays import relation
from islands.model.timetable import Timetable
from islands.model.week import Period, Week
from islands.model.weights import Weights
from islands.results import checkpoint_format
from islands.results.archive import DamagedError, pack, unpack
from islands.results.checkpoint import Checkpoints, RunBusyError, is_busy, unfinished_runs
from islands.results.problem_store import pack_problem, unpack_problem
from islands.run.local import LocalEngine
from islands.run.runner import resume_run, run_job
from tests.support.locks import NO_LOCK_ERRORS, without_locks
from tests.support.runs import Listener, checkpoint_files, crowded, job_of, stopping, with_extras
from tests.support.terms import random_term, random_timetable


@pytest.fixture
def stopped(tmp_path):
    """The name of an interrupted run in `tmp_path`."""
    engine, stop = stopping(LocalEngine())
    return run_job(job_of(), engine, tmp_path, stop=stop, page=False).run.run_id


def test_every_field_of_a_problem_is_stored():
    problem = crowded(
        week=Week(("Mo", "Di"), (Period(0, 1, 540, 600), Period(0, 3), Period(1, 1))),
        titles=("Zoë 数学", "$array", *[""] * 83),
        teaching=relation([0, 1], [3, 3], (3, 85)),
        order=[[1, 2]],
        closed=[False, True, False],
        weights=Weights(last_slot=4, moved=9),
        previous=Timetable.empty(85),
    )
    assert_same(unpack_problem(pack_problem(problem)), problem)


@pytest.mark.parametrize("kind", ["extras", "offerings"])
def test_every_field_of_a_real_term_is_stored(kind):
    problem = with_extras() if kind == "extras" else random_term(1)
    if kind == "offerings":
        problem = replace(problem, previous=random_timetable(problem, 1))
    copy = unpack_problem(pack_problem(replace(problem, warnings=("doubt",))))
    assert_same(copy, replace(problem, warnings=("doubt",)))
    assert copy.fingerprint == problem.fingerprint


def assert_same(ours, theirs):
    assert type(ours) is type(theirs)
    if issparse(ours):
        ours, theirs = ours.toarray(), theirs.toarray()
    if isinstance(ours, np.ndarray):
        np.testing.assert_array_equal(ours, theirs, strict=True)
    elif is_dataclass(ours):
        for field in fields(ours):
            assert_same(getattr(ours, field.name), getattr(theirs, field.name))
    elif isinstance(ours, tuple):
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    else:
        assert ours == theirs


def test_no_changed_or_missing_byte_is_read_as_other_data():
    packed = pack({"name": "x", "array": np.arange(6).reshape(2, 3)})
    for place in range(len(packed)):
        flipped = packed[:place] + bytes([packed[place] ^ 0xFF]) + packed[place + 1 :]
        for damaged in flipped, packed[:place]:
            try:
                tree = unpack(damaged)
            except DamagedError:
                continue
            assert (tree["name"], tree["array"].tolist()) == ("x", [[0, 1, 2], [3, 4, 5]])


def test_python_objects_are_never_stored():
    with pytest.raises(TypeError):
        pack(np.array([object()]))


@pytest.mark.parametrize(
    "damage",
    [
        lambda old: old[:-99],
        lambda old: b"",
        lambda old: old[:999] + b"oops" + old[1003:],
        lambda old: pack([1]),
    ],
    ids=["cut short", "empty", "overwritten", "another archive"],
)
def test_a_damaged_checkpoint_gives_way_to_the_one_before(damage, stopped, tmp_path):
    _, newest = checkpoint_files(tmp_path)
    newest.write_bytes(damage(newest.read_bytes()))
    listener = Listener()
    result = resume_run(tmp_path, stopped, LocalEngine(), watcher=listener, page=False)
    assert f"{newest} is damaged" in listener.warnings[0]
    assert result.timetable == run_job(job_of(), LocalEngine()).timetable


def test_when_all_are_damaged_the_error_says_so_and_nothing_is_deleted(stopped, tmp_path):
    files = checkpoint_files(tmp_path)
    for path in files:
        path.write_text("oops")
    with pytest.raises(InputError, match=r"Every checkpoint in .* is damaged"):
        resume_run(tmp_path, stopped, LocalEngine())
    assert checkpoint_files(tmp_path) == files


@pytest.mark.parametrize(
    "later", [{"version": checkpoint_format.VERSION + 1}, {"config": '{"novelty": 1}'}]
)
def test_a_later_releases_checkpoint_is_refused_and_not_taken_for_damage(later, stopped, tmp_path):
    newest = checkpoint_files(tmp_path)[-1]
    newest.write_bytes(pack(unpack(newest.read_bytes()) | later))
    with pytest.raises(InputError, match="Upgrade"):
        resume_run(tmp_path, stopped, LocalEngine())


@pytest.mark.parametrize("error", NO_LOCK_ERRORS)
def test_a_run_is_saved_and_resumed_where_there_are_no_locks(error, monkeypatch, tmp_path):
    without_locks(monkeypatch, error)
    engine, stop = stopping(LocalEngine())
    run_id = run_job(job_of(steps=5000), engine, tmp_path, stop=stop, page=False).run.run_id
    assert resume_run(tmp_path, run_id, LocalEngine(), page=False).status == "finished"
    assert not any((tmp_path / "checkpoints").iterdir())


def test_a_run_is_never_resumed_twice_at_once(stopped, tmp_path):
    with Checkpoints(tmp_path, stopped):
        assert is_busy(tmp_path, stopped)
        with pytest.raises(RunBusyError):
            resume_run(tmp_path, stopped, LocalEngine())
    assert not is_busy(tmp_path, stopped)


@pytest.mark.slow
@pytest.mark.parametrize("run_id", ["default", "paper"])
def test_a_version_1_checkpoint_resumes_with_no_other_file(run_id, tmp_path):
    stored = Path(__file__).with_name("checkpoints-1") / f"{run_id}.checkpoint"
    (tmp_path / "checkpoints" / run_id).mkdir(parents=True)
    shutil.copy(stored, tmp_path / "checkpoints" / run_id / "1.checkpoint")
    before = checkpoint_format.decode(stored.read_bytes())
    assert before.problem.fingerprint == crowded().fingerprint
    assert unfinished_runs(tmp_path) == [run_id]
    result = resume_run(tmp_path, run_id, LocalEngine())
    assert (result.status, result.feasible) == ("finished", True)
    assert result.soft <= score(before.problem, before.state.best.timetable).soft
    assert result.run.moves > before.state.moves > 0
