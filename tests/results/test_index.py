"""An index saves opening files, and never changes an answer."""

import os
import shutil
from dataclasses import replace

import pytest

from islands.results import index
from islands.results.index import read_indexed
from islands.results.store import read_table, remove_run, table_path, write_run
from tests.support.results import make_run


@pytest.fixture
def runs(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "SETTLED_SECONDS", -1)
    monkeypatch.setattr(index, "FEWEST_FILES", 1)
    monkeypatch.setattr(index, "_BATCH", 2)
    runs = [make_run(cost, run_id=f"run{2 * cost}", counts={"a": cost}) for cost in range(5)]
    for run in runs:
        write_run(tmp_path, run)
    read_indexed(tmp_path, "runs", pytest.fail)
    return runs


def assert_true_to_the_files(folder):
    for _ in range(2):
        skipped, expected = {}, {}
        rows = read_indexed(folder, "runs", skipped.__setitem__)
        assert rows.equals(read_table(folder, "runs", expected.__setitem__))
        assert skipped == expected


def test_the_second_reading_opens_no_file(tmp_path, runs, monkeypatch):
    monkeypatch.setattr(index, "read_file", lambda *_: pytest.fail("opened a run's file"))
    assert_true_to_the_files(tmp_path)


def test_runs_that_are_added_replaced_removed_or_damaged_are_noticed(tmp_path, runs):
    write_run(tmp_path, make_run(7, run_id="run3"))
    write_run(tmp_path, replace(runs[0], soft=99))
    remove_run(tmp_path, runs[2].run_id)
    table_path(tmp_path, "runs", runs[4].run_id).write_text("oops")
    assert_true_to_the_files(tmp_path)


def test_a_change_that_keeps_the_size_and_the_date_is_noticed(tmp_path, runs):
    path = table_path(tmp_path, "runs", runs[0].run_id)
    before = path.stat()
    path.write_bytes(bytes(before.st_size))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert_true_to_the_files(tmp_path)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-40], lambda data: data.replace(b"run4", b"run5")],
    ids=["empty", "half written", "altered"],
)
def test_a_damaged_index_is_not_believed(tmp_path, runs, damage):
    path = tmp_path / ".index" / "runs"
    whole = path.read_bytes()
    path.write_bytes(damage(whole))
    assert_true_to_the_files(tmp_path)
    assert path.read_bytes() == whole


def test_a_folder_that_cannot_take_an_index_is_still_read(tmp_path, runs):
    shutil.rmtree(tmp_path / ".index")
    (tmp_path / ".index").touch()
    assert_true_to_the_files(tmp_path)


def test_a_file_that_has_just_been_written_is_not_trusted_to_stay(tmp_path, runs, monkeypatch):
    shutil.rmtree(tmp_path / ".index")
    monkeypatch.setattr(index, "SETTLED_SECONDS", 600)
    assert_true_to_the_files(tmp_path)
    assert not (tmp_path / ".index").exists()
