"""A large folder is read by several processes, to the same effect."""

from pathlib import Path

import pytest

from islands.present.report import sharing
from islands.present.report.page import write_page
from islands.present.report.report import build_report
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
