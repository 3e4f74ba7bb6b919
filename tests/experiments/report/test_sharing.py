"""A large folder is read by several processes, to the same effect."""

import subprocess
import sys
from pathlib import Path

import joblib
import pytest

from islands.experiments.report import sharing
from islands.experiments.report.page import write_page
from islands.experiments.report.report import build_report
from islands.results.store import table_path
from tests.support.results import store_runs


@pytest.fixture
def report_of(monkeypatch):
    def report_of(*folders, shared):
        monkeypatch.setattr(sharing, "MANY_FILES", 0 if shared else 10**9)
        report = write_page(build_report(folders), Path("report.html"))
        return report, Path("report.html").read_text()

    return report_of


def test_the_page_and_the_skipped_files_are_the_same(tmp_path, monkeypatch, report_of):
    monkeypatch.chdir(tmp_path)
    first, second, *_ = store_runs(Path("a"), range(260))
    store_runs(Path("b"), [5, None, 7], instance="beta")
    damaged = [
        table_path(Path("a"), "runs", first.run_id),
        table_path(Path("a"), "progress", second.run_id),
    ]
    for path in damaged:
        path.write_text("spoilt")
    report, page = report_of("a", "b", shared=True)
    assert (report.runs, list(report.skipped)) == (262, damaged)
    assert page == report_of("a", "b", shared=False)[1]


def test_relative_folders_follow_the_working_directory(tmp_path, monkeypatch, report_of):
    for place, cost in ("here", 1), ("there", 2):
        for name in "a", "b":
            store_runs(tmp_path / place / name, [cost], instance=name)
        monkeypatch.chdir(tmp_path / place)
        report, _ = report_of("a", "b", shared=True)
        assert ([row.best for row in report.summary], report.skipped) == ([cost, cost], {})


@pytest.mark.skipif(joblib.cpu_count() < 2, reason="one core reads in the caller's process")
def test_only_the_caller_answers_an_interrupt():
    program = """
import signal
from islands.experiments.report.sharing import read_batches

def read(batch, skip):
    signal.raise_signal(signal.SIGINT)
    return batch

signal.signal(signal.SIGINT, signal.default_int_handler)
print(read_batches(read, [1, 2], 10**6, print))
try:
    read(3, print)
except KeyboardInterrupt:
    print("interrupted")
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[1, 2]\ninterrupted\n", "")
